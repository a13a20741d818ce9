//! Gives every atom its target, and lists the terminals.

use std::collections::{HashMap, HashSet};

use super::expand::Parts;
use super::{foreign_names, token_rules};
use crate::diagnostic::{closest, Diagnostic};
use crate::grammar::settings::Settings;
use crate::grammar::{is_word, repeat_sign, Atom, Expr, ExprKind, Literal, Name, Rule, Target, TerminalId};
use crate::lexer::builtin::{self, Builtin};
use crate::lexer::{first_beyond_limit, Definition, Skips, Terminal};
use crate::limits;
use crate::notation::{Hint, Notation};
use crate::reader::literal_bytes;
use crate::source::{Sources, Span};

/// Those of scannerless rules come last. They are terminals of their own, even where an ordinary rule has the same.
pub(super) fn resolve(
    parts: &mut Parts,
    settings: &Settings,
    sources: &Sources,
    skips: Option<&Skips>,
    report: &mut Vec<Diagnostic>,
) -> Vec<Terminal> {
    let mut scope = Scope {
        is_scannerless: settings.scannerless,
        reads_bytes: settings.bytes.is_some(),
        sources: Some(sources),
        ..Scope::default()
    };
    scope.skipped = skips.iter().flat_map(|skips| &skips.patterns).filter_map(|pattern| pattern.name.clone()).collect();
    scope.tokens = parts.tokens.iter().map(|token| (token.name.text.clone(), token.clone())).collect();
    let [in_ordinary, in_text] = [false, true].map(|is_scannerless| names_in(parts, is_scannerless));
    let fragments = token_rules::fragments(&parts.tokens);
    for token in &parts.tokens {
        let name = &token.name.text;
        let is_part = in_text.contains(name)
            || fragments.contains(&name[..])
            || token.lexing.as_ref().is_some_and(|lexing| lexing.is_fragment);
        if !scope.skipped.contains(name) && (in_ordinary.contains(name) || !is_part) {
            scope.define_token(token);
        }
    }
    scope.names.extend(parts.rules.iter().enumerate().map(|(id, rule)| (rule.full_name(), Target::Rule(id))));
    scope.templates = parts.templates.iter().map(|rule| (rule.name.text.clone(), rule.parameters.len())).collect();
    for Name { text: name, span } in &settings.externs {
        match scope.names.get(name) {
            Some(&Target::Terminal(id)) if scope.terminals[id].definition == Definition::External => {}
            Some(_) => scope.report.push(
                Diagnostic::error(*span, format!("`{name}` is `@extern` but also defined"))
                    .hint("remove one of the two"),
            ),
            None => drop(scope.define(name, *span, Definition::External)),
        }
    }
    for rule in parts.rules.iter_mut().filter(|rule| !rule.is_scannerless) {
        rule.walk_mut(&mut |expr| scope.resolve_excluded(expr));
        rule.walk_mut(&mut |expr| scope.resolve(expr));
    }
    for template in &parts.templates {
        template.parts().for_each(|expr| scope.check_in_template(expr, &template.parameters));
    }
    if !settings.scannerless && !scope.terminals.iter().any(|terminal| terminal.definition.is_own_token()) {
        for name in builtin::DEFAULT_TOKENS {
            scope.name(name, Span::default());
        }
    }
    scope.enter_text();
    for (id, rule) in parts.rules.iter_mut().enumerate().filter(|(_, rule)| rule.is_scannerless) {
        rule.walk_mut(&mut |expr| scope.resolve(expr));
        if rule.is_token() {
            scope.add(rule.name.text.clone(), rule.name.span, Definition::Rule(id));
            rule.alias.get_or_insert_with(|| rule.name.text.clone());
        }
        if let Some(first) = settings.externs.first() {
            let message = "a scannerless rule needs the grammar's own lexer, to go on after it";
            let error = Diagnostic::error(rule.name.span, message).hint("remove the flag, or `@extern`");
            scope.report.push(error.note(first.span, "an outside lexer is asked for here"));
        }
    }
    if let Some(terminal) = first_beyond_limit(&scope.terminals) {
        let message = format!("this passes the limit of {} literals and patterns in a grammar", limits::TERMINALS);
        scope.report.push(Diagnostic::error(terminal.span, message).hint("match many words with one pattern"));
    }
    report.append(&mut scope.report);
    scope.terminals
}

/// The names that the ordinary rules use, or the scannerless ones.
fn names_in(parts: &Parts, is_scannerless: bool) -> HashSet<String> {
    let rules = parts.rules.iter().filter(|rule| rule.is_scannerless == is_scannerless);
    rules.flat_map(Rule::parts).filter_map(Expr::name).map(String::from).collect()
}

#[derive(Default)]
struct Scope<'a> {
    sources: Option<&'a Sources>,
    is_scannerless: bool,
    reads_bytes: bool,
    /// Whether the scannerless rules are being resolved.
    in_text: bool,
    /// The definitions of tokens, and the names of those in `@skip`.
    tokens: HashMap<String, Rule>,
    skipped: HashSet<String>,
    names: HashMap<String, Target>,
    /// The number of parameters of each rule that has some.
    templates: HashMap<String, usize>,
    literals: HashMap<(String, bool), TerminalId>,
    /// The tokens of an ANTLR grammar that a literal stands for.
    spelled: HashMap<String, TerminalId>,
    patterns: HashMap<String, TerminalId>,
    any: Option<TerminalId>,
    terminals: Vec<Terminal>,
    report: Vec<Diagnostic>,
}

impl Scope<'_> {
    fn resolve(&mut self, expr: &mut Expr) {
        self.join_characters(expr);
        let span = expr.span;
        let ExprKind::Atom(atom, target @ Target::Never) = &mut expr.kind else { return };
        *target = match atom {
            Atom::Name(name, arguments) if self.fits(name, arguments.len(), span) => self.name(name, span),
            Atom::Name(..) | Atom::Prose(_) => Target::Never,
            Atom::Literal(literal) => self.literal(literal, span),
            Atom::Pattern(pattern) => Target::Terminal(self.pattern(pattern, span)),
            Atom::End => Target::End,
            Atom::Any => Target::Terminal(self.any(span)),
        };
    }

    /// Among characters, `ANY` with a count is one token. Other notations had counts before that was so.
    fn join_characters(&mut self, expr: &mut Expr) {
        let ExprKind::Repeat { item, min, max, times, .. } = &mut expr.kind else { return };
        let is_any =
            item.target().and_then(Target::terminal).is_some_and(|id| self.terminals[id].definition == Definition::Any);
        let Some(file) = self.sources.map(|sources| sources.file(expr.span)) else { return };
        if !is_any || !(self.is_scannerless || self.in_text) || Notation::of(file) != Notation::Gram {
            return;
        }
        if let Some(times) = times {
            times.is_token = true;
        } else if file.slice(expr.span).ends_with('}') {
            let (count, unit) = (repeat_sign(*min, *max), if self.reads_bytes { "byte" } else { "character" });
            let id = self.add("ANY".into(), expr.span, Definition::Inline(format!("(?s:.){count}")));
            self.terminals[id].alias = Some(format!("{min} {unit}{}", if *min == 1 { "" } else { "s" }));
            expr.kind = ExprKind::Atom(Atom::Name(format!("ANY{count}"), Vec::new()), Target::Terminal(id));
        }
    }

    fn resolve_excluded(&mut self, expr: &mut Expr) {
        let ExprKind::Except { excluded, .. } = &mut expr.kind else { return };
        let name = excluded.to_string();
        if let ExprKind::Atom(Atom::Pattern(pattern), target) = &mut excluded.kind {
            *target = Target::Terminal(self.add(name, excluded.span, Definition::Excluded(pattern.clone())));
        }
    }

    /// A rule with parameters is checked even if nothing uses it.
    fn check_in_template(&mut self, expr: &Expr, parameters: &[Name]) {
        let ExprKind::Atom(Atom::Name(name, arguments), _) = &expr.kind else { return };
        if !parameters.iter().any(|parameter| &parameter.text == name) {
            self.fits(name, arguments.len(), expr.span);
        } else if !arguments.is_empty() {
            let error = Diagnostic::error(expr.span, format!("the parameter `{name}` takes no arguments"));
            self.report.push(error.hint("give the arguments where the rule is used"));
        }
    }

    /// Whether `name` exists and takes this many arguments. Reports it if not.
    fn fits(&mut self, name: &str, arguments: usize, span: Span) -> bool {
        let builtin = self.builtin(name, span).filter(|builtin| !self.is_scannerless || builtin.needs_no_lexer());
        let is_defined = self.names.contains_key(name) || self.tokens.contains_key(name);
        let of_builtin = builtin.map(|builtin| usize::from(matches!(builtin, Builtin::Other(Target::Push))));
        let error = match self.templates.get(name).copied().or(is_defined.then_some(0)).or(of_builtin) {
            Some(wanted) if wanted == arguments => return true,
            Some(wanted) => {
                let plural = if wanted == 1 { "" } else { "s" };
                Diagnostic::error(span, format!("`{name}` takes {wanted} argument{plural}, but is given {arguments}"))
                    .hint(Hint::GiveArguments)
            }
            None => self.undefined(name, span),
        };
        self.report.push(error);
        false
    }

    /// What `name` is where the grammar does not define it.
    fn builtin(&self, name: &str, span: Span) -> Option<Builtin> {
        let is_plain = || self.sources.is_some_and(|sources| Notation::at(span, sources).has_plain_names());
        builtin::lookup(name).filter(|_| !is_plain())
    }

    fn undefined(&self, name: &str, span: Span) -> Diagnostic {
        let error = Diagnostic::error(span, format!("`{name}` is not defined"));
        if self.builtin(name, span).is_some() {
            return error.hint(Hint::DefineToken(name.to_string()));
        }
        let builtins = builtin::names().filter(|_| !self.is_scannerless);
        let is_copy = |name: &&String| name.ends_with('>');
        let defined =
            self.names.keys().filter(|name| !is_copy(name)).chain(self.templates.keys()).chain(self.tokens.keys());
        let candidates = defined.map(String::as_str).chain(builtins.map(|name| name as &str));
        // Comparing with every name is slow, and errors beyond the limit are not shown.
        let meant = (self.report.len() <= limits::DIAGNOSTICS).then(|| closest(name, candidates)).flatten();
        let foreign =
            self.sources.and_then(|sources| foreign_names::hint(name, span, sources.file(span), !self.is_scannerless));
        // Any short name is close to another, as `EOI` is to `EOL`.
        let is_slip = |meant: &&str| foreign.is_none() || name.len() > 3 || meant.eq_ignore_ascii_case(name);
        let meant = meant.filter(is_slip);
        // The span also covers any arguments.
        let place = Span { end: span.end.min(span.start + name.len()), ..span };
        error.hint(foreign.unwrap_or_else(|| Hint::Define(name.to_string()))).did_you_mean_at(place, meant)
    }

    fn name(&mut self, name: &str, span: Span) -> Target {
        if let Some(&target) = self.names.get(name) {
            return target;
        }
        if let Some(token) = self.tokens.get(name).cloned() {
            if self.in_text {
                return self.define_token(&token);
            }
            let error = Diagnostic::error(span, format!("`{name}` is skipped, so an ordinary rule can never see it"));
            self.report.push(error.hint("take it out of `@skip`, or read it back from the tree with `comments()`"));
            return Target::Never;
        }
        match builtin::lookup(name) {
            Some(builtin) if self.in_text && !builtin.works_in_text() => {
                let message =
                    format!("`{name}` cannot stand in a scannerless rule, which has no tokens and skips nothing");
                let hint = "write a pattern for its text, or move it to an ordinary rule and call that";
                self.report.push(Diagnostic::error(span, message).hint(hint));
                Target::Never
            }
            Some(Builtin::Token(definition)) => Target::Terminal(self.define(name, span, definition)),
            Some(Builtin::Keyword(word)) => {
                self.literal(&Literal { text: word.into(), is_soft: false, any_case: false }, span)
            }
            Some(Builtin::Other(target)) => target,
            None => Target::Never,
        }
    }

    fn define_token(&mut self, token: &Rule) -> Target {
        let id = match token.token_pattern() {
            Some((pattern, span)) => {
                self.patterns.entry(pattern.to_string()).or_insert(self.terminals.len());
                self.define(&token.name.text, span, Definition::Named(pattern.to_string()))
            }
            None => self.define_token_rule(token),
        };
        let terminal = &mut self.terminals[id];
        (terminal.alias, terminal.comment) = (token.alias.clone().or(terminal.alias.take()), token.comment.clone());
        Target::Terminal(id)
    }

    /// As ANTLR does, errors call one of its tokens by its text if it has only one.
    fn define_token_rule(&mut self, token: &Rule) -> TerminalId {
        let (text, lexing) =
            (token_rules::only_text(token, &self.tokens), token.lexing.clone().filter(|_| !self.in_text));
        let alias =
            text.clone().filter(|_| lexing.is_some()).map(|text| Literal { any_case: false, ..text }.to_string());
        if let Some(literal) = lexing.as_ref().and_then(|lexing| lexing.literal.clone()) {
            self.spelled.entry(literal).or_insert(self.terminals.len());
        }
        let id = self.define(&token.name.text, token.name.span, Definition::TokenRule(text, lexing));
        self.terminals[id].alias = alias;
        id
    }

    fn any(&mut self, span: Span) -> TerminalId {
        let name = if self.is_scannerless { "ANY" } else { "any token" };
        let id = self.any.unwrap_or_else(|| self.add(name.into(), span, Definition::Any));
        *self.any.insert(id)
    }

    fn enter_text(&mut self) {
        (self.in_text, self.any) = (true, None);
        self.names.retain(|_, target| matches!(target, Target::Rule(_)));
        self.literals.clear();
        self.spelled.clear();
        self.patterns.clear();
    }

    fn pattern(&mut self, pattern: &str, span: Span) -> TerminalId {
        if let Some(&id) = self.patterns.get(pattern) {
            return id;
        }
        let id = self.add(Atom::Pattern(pattern.into()).to_string(), span, Definition::Inline(pattern.into()));
        self.patterns.insert(pattern.into(), id);
        id
    }

    fn literal(&mut self, written: &Literal, span: Span) -> Target {
        let file = self.sources.map(|sources| sources.file(span)).filter(|_| self.reads_bytes);
        let literal = &file
            .map_or_else(|| written.clone(), |file| Literal { text: literal_bytes(written, span, file), ..*written });
        if literal.text.is_empty() {
            return Target::Empty;
        } else if let Some(&id) = self.spelled.get(&literal.text) {
            return Target::Terminal(id);
        }
        let text = if literal.any_case { literal.text.to_ascii_lowercase() } else { literal.text.clone() };
        let id = *self.literals.entry((text, literal.any_case)).or_insert(self.terminals.len());
        if id == self.terminals.len() {
            let name = Literal { is_soft: false, any_case: false, ..written.clone() }.to_string();
            self.add(name, span, Definition::Literal(Literal { is_soft: true, ..literal.clone() }));
        }
        // One use in single quotes reserves a word everywhere.
        if let Definition::Literal(known) = &mut self.terminals[id].definition {
            known.is_soft &= literal.is_soft || !is_word(&literal.text);
        }
        Target::Terminal(id)
    }

    fn define(&mut self, name: &str, span: Span, definition: Definition) -> TerminalId {
        self.names.insert(name.to_string(), Target::Terminal(self.terminals.len()));
        self.add(name.to_string(), span, definition)
    }

    fn add(&mut self, name: String, span: Span, definition: Definition) -> TerminalId {
        let in_text = self.in_text;
        self.terminals.push(Terminal { name, alias: None, comment: String::new(), span, definition, in_text });
        self.terminals.len() - 1
    }
}
