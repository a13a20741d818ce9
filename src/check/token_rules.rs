//! Checks token rules, and finds the fragments and the rules that have only one text.

use std::collections::{HashMap, HashSet};

use super::expand::Parts;
use crate::diagnostic::{closest, Diagnostic};
use crate::grammar::settings::Settings;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Literal, Rule};
use crate::lexer::builtin;
use crate::notation::{Hint, Notation};
use crate::reader::literal_bytes;
use crate::source::{Sources, Span};

/// How many items a rule's one text may be put together from.
const MOST_LETTERS: usize = 256;

/// With `@bytes`, their literals are bytes afterwards.
pub(super) fn check(parts: &mut Parts, settings: &Settings, sources: &Sources, report: &mut Vec<Diagnostic>) {
    let ordinary = HashSet::from_iter(parts.rules.iter().chain(&parts.templates).map(|rule| &rule.name.text[..]));
    let names = Names { tokens: parts.tokens.iter().map(|token| &token.name.text[..]).collect(), ordinary, sources };
    for rule in parts.tokens.iter().filter(|rule| rule.is_token_rule) {
        let heading = [(rule.is_scannerless, "the flag `scannerless`"), (!rule.parameters.is_empty(), "parameters")];
        report.extend(heading.into_iter().filter(|fault| fault.0).map(|fault| refusal(rule.name.span, fault.1)));
        report.extend(rule.all_alts().filter_map(alternative_fault));
        for expr in rule.parts() {
            report.extend(item_fault(expr).or_else(|| names.fault(expr, report.len())));
        }
    }
    for rule in parts.tokens.iter_mut().filter(|_| settings.bytes.is_some()) {
        rule.walk_mut(&mut |expr| {
            if let ExprKind::Atom(Atom::Literal(literal), _) = &mut expr.kind {
                literal.text = literal_bytes(literal, expr.span, sources.file(expr.span));
            }
        });
    }
}

fn refusal(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("a token rule cannot have {what}"))
        .hint("it goes into the lexer as a pattern does; a `scannerless` rule can do more")
}

fn alternative_fault(alt: &Alt) -> Option<Diagnostic> {
    let action = alt.action.as_ref().map(|action| refusal(action.span_with_brackets(), "an action"));
    let name = alt.name.as_ref().map(|name| refusal(name.span, "names for its alternatives"));
    let label = alt.items.iter().find_map(|item| item.label.as_ref()).map(|label| refusal(label.span, "labels"));
    action.or(name).or(label).or(alt.marker.map(|(_, span)| refusal(span, "levels")))
}

fn item_fault(expr: &Expr) -> Option<Diagnostic> {
    let what = match &expr.kind {
        ExprKind::Lookahead { .. } => "a lookahead",
        ExprKind::Cut | ExprKind::Forced(_) => "a cut or `&&`",
        ExprKind::Predicate { .. } => "a predicate",
        ExprKind::Backreference(_) | ExprKind::Repeat { times: Some(_), .. } => "a back-reference",
        ExprKind::Atom(Atom::Name(_, arguments), _) if !arguments.is_empty() => "arguments",
        _ => return None,
    };
    Some(refusal(expr.span, what))
}

struct Names<'a> {
    tokens: HashSet<&'a str>,
    ordinary: HashSet<&'a str>,
    sources: &'a Sources,
}

impl Names<'_> {
    fn fault(&self, expr: &Expr, earlier_faults: usize) -> Option<Diagnostic> {
        let (name, notation) =
            (expr.name().filter(|name| !self.tokens.contains(name))?, Notation::at(expr.span, self.sources));
        if self.ordinary.contains(name) {
            let error = Diagnostic::error(expr.span, format!("a token rule cannot use the ordinary rule `{name}`"));
            return Some(error.hint(Hint::MakeToken(name.to_string())));
        } else if builtin::lookup(name).is_some() && !notation.has_plain_names() {
            return builtin::in_token_rule(name).is_none().then(|| refusal(expr.span, &format!("`{name}`")));
        }
        let error = Diagnostic::error(expr.span, format!("`{name}` is not defined")).hint(Hint::Define(name.into()));
        // Comparing with every name is slow, and errors beyond the limit are not shown.
        let candidates = self.tokens.iter().copied().filter(|_| earlier_faults <= crate::limits::DIAGNOSTICS);
        Some(error.did_you_mean(closest(name, candidates)))
    }
}

/// The tokens that the lexer does not know unless an ordinary rule uses them.
pub(super) fn fragments(tokens: &[Rule]) -> HashSet<&str> {
    let mut fragments = HashSet::new();
    for rule in tokens.iter().filter(|rule| rule.is_token_rule && rule.lexing.is_none()) {
        fragments.extend(rule.parts().filter_map(Expr::name).filter(|&name| name != rule.name.text));
        fragments.extend(rule.has_unseen_use.then_some(&rule.name.text[..]));
    }
    fragments
}

/// The one text of a token rule, letter case aside. ANTLR's users spell `select` as `S E L E C T`, with `S: [sS]`.
pub(super) fn only_text(rule: &Rule, tokens: &HashMap<String, Rule>) -> Option<Literal> {
    let (mut text, mut cases) = (String::new(), HashSet::new());
    let mut pending = vec![&rule.alts[..]];
    let mut exprs: Vec<&Expr> = Vec::new();
    for _ in 0..MOST_LETTERS {
        match pending.pop() {
            Some([only]) => exprs.extend(only.exprs().rev()),
            Some(alts) => {
                text.push(letter_in_both_cases(&Vec::from_iter(alts.iter().map(Alt::to_string)).join("|"))?);
                cases.insert(true);
            }
            None => {}
        }
        let Some(expr) = exprs.pop() else {
            let literal = Literal { any_case: cases.contains(&true), is_soft: false, text };
            return (cases.len() < 2 && !literal.text.is_empty()).then_some(literal);
        };
        match &expr.kind {
            ExprKind::Atom(Atom::Literal(literal), _) => {
                text += &literal.text;
                cases.extend(literal.text.contains(char::is_alphabetic).then_some(literal.any_case));
            }
            ExprKind::Atom(Atom::Pattern(pattern), _) => {
                text.push(letter_in_both_cases(pattern)?);
                cases.insert(true);
            }
            ExprKind::Atom(Atom::Name(name, _), _) => pending.push(&tokens.get(name)?.alts),
            ExprKind::Group(alts) => pending.push(alts),
            _ => return None,
        }
    }
    None
}

/// The letter in `[sS]` or in `'s'|'S'`.
fn letter_in_both_cases(written: &str) -> Option<char> {
    let (&[b'[', one, other, b']'] | &[b'\'', one, b'\'', b'|', b'\'', other, b'\'']) = written.as_bytes() else {
        return None;
    };
    (one != other && one.eq_ignore_ascii_case(&other)).then(|| char::from(one.to_ascii_lowercase()))
}
