//! Spells the directives and the rules, each on one line. The formatter lays them out.

use super::names::{as_name, has_own_node, Names};
use super::ties;
use super::tokens::{is_implied, Tokens};
use crate::check::Checked;
use crate::grammar::{Alt, ArgumentKind, Atom, Expr, ExprKind, Literal, Name, Rule, RuleId, Sequence, Target};
use crate::reader::rule_named;

pub(super) struct Writer<'a> {
    pub(super) grammar: &'a Checked,
    pub(super) tokens: &'a Tokens<'a>,
    pub(super) names: &'a Names,
}

impl Writer<'_> {
    pub(super) fn directives(&self, definitions: &[(Option<RuleId>, &Rule)]) -> String {
        let (settings, starts, mut text) = (&self.grammar.settings, &self.grammar.starts, String::new());
        text += if settings.scannerless { "@scannerless\n" } else { "" };
        text += if self.grammar.is_context_free() { "@context_free\n" } else { "" };
        if let Some(skip) = &settings.skip {
            let patterns =
                skip.iter().filter(|it| it.kind == ArgumentKind::Pattern).map(|it| format!(" /{}/", it.text));
            let named = self.tokens.skipped.iter().map(|&name| format!(" {}", self.names.of_tokens[name]));
            text += &format!("@skip{}\n", String::from_iter(patterns.chain(named)));
        }
        let named_start = self.names.of_rules.iter().position(|name| name == "start");
        if named_start.or(definitions.iter().find_map(|&(id, _)| id)).as_slice() != &starts[..] {
            text += &format!(
                "@start {}\n",
                Vec::from_iter(starts.iter().map(|&id| &self.names.of_rules[id][..])).join(" ")
            );
        }
        text + "\n"
    }

    pub(super) fn rule(&self, id: RuleId) -> String {
        let (rule, name) = (&self.grammar.rules[id], &self.names.of_rules[id]);
        let named = rule_named(name, rule.name.span);
        let node = match has_own_node(rule) {
            true => Some(&self.names.of_nodes[&rule.name.text][..]).filter(|node| node != name),
            false => (rule.is_hidden && !named.is_hidden && !self.is_only_root(id)).then_some("_"),
        };
        let mut alts = self.renamed(rule);
        for alt in &mut alts {
            let own = alt.name.as_ref().map(|old| self.names.of_nodes.get(&old.text).map_or("_", String::as_str));
            alt.name = own.or(node).map(|text| Name { text: text.into(), span: alt.span });
        }
        let is_like_token = Rule { alts: alts.clone(), is_scannerless: rule.is_scannerless, ..named }.defines_token();
        let heading = heading(name, rule.is_scannerless.then_some("scannerless"), rule.alias.as_deref());
        match is_like_token {
            true => format!("{heading}: ({:#})\n", Sequence(&alts, " | ")),
            false => format!("{heading}: {:#}\n", Sequence(&alts, " | ")),
        }
    }

    /// A hidden entry rule has a node all the same, as the root.
    fn is_only_root(&self, id: RuleId) -> bool {
        self.grammar.starts.contains(&id) && !self.grammar.rules.iter().any(|rule| rule.callees().contains(&id))
    }

    pub(super) fn token(&self, token: &Rule) -> String {
        let (old, flag) = (&token.name.text, token.is_token_rule.then_some("token"));
        let heading = heading(&self.names.of_tokens[old], flag, is_implied(token).then_some(old));
        let body = Sequence(&self.renamed(token), " | ").to_string();
        let is_catch_all =
            body == "ANY" && !self.tokens.skipped.contains(&&old[..]) && !self.tokens.parts.contains(&&old[..]);
        match is_catch_all.then(|| ties::unskipped_characters(&self.grammar.lexer)).flatten() {
            Some(class) => format!("{heading}: /{class}/\n"),
            None => format!("{heading}: {body}\n"),
        }
    }

    pub(super) fn rule_of_idle_tokens(&self) -> String {
        let idle = Vec::from_iter(self.tokens.idle.iter().map(|&name| &self.names.of_tokens[name][..]));
        if idle.is_empty() {
            return String::new();
        }
        let comment = "# If only other tokens used these, they would be fragments.";
        format!("\n{comment}\n{}: {}\n", self.names.of_idle_tokens, idle.join(" | "))
    }

    fn renamed(&self, rule: &Rule) -> Vec<Alt> {
        let mut copy = Rule { alts: rule.alts.clone(), ..Rule::default() };
        copy.walk_mut(&mut |expr| self.rename(expr, rule.defines_token()));
        copy.for_each_alt_mut(&mut |alt| {
            alt.marker = None;
            alt.items
                .iter_mut()
                .filter_map(|item| item.label.as_mut())
                .for_each(|label| label.text = as_name(&label.text));
            // pest's `SOI` has become this.
            let is_pushed = alt.exprs().any(|expr| expr.target() == Some(Target::Push));
            alt.items.retain(|item| is_pushed || item.label.is_some() || item.expr.target() != Some(Target::Empty));
        });
        copy.alts
    }

    fn rename(&self, expr: &mut Expr, is_in_token: bool) {
        let ExprKind::Atom(atom, target) = &mut expr.kind else { return };
        let token = match (&*atom, *target) {
            (_, Target::Terminal(terminal)) => Some(&self.grammar.terminals[terminal].name[..]),
            (Atom::Name(name, _), _) if is_in_token => Some(&name[..]),
            _ => None,
        };
        let is_never_made = |name: &str| self.tokens.never_made.contains(name) || self.tokens.skipped.contains(&name);
        if !is_in_token && (*target == Target::Never || token.is_some_and(is_never_made)) {
            let nothing = Literal { text: String::new(), is_soft: false, any_case: false };
            let item = Box::new(Expr::atom(Atom::Literal(nothing), expr.span));
            let never = Expr::new(ExprKind::Lookahead { item, positive: false }, expr.span);
            expr.kind = ExprKind::Group(vec![Alt::of([never], expr.span)]);
        } else if let Some(name) =
            target.rule().map(|id| &self.names.of_rules[id]).or(token.and_then(|it| self.names.of_tokens.get(it)))
        {
            *atom = Atom::Name(name.clone(), Vec::new());
        } else if let Atom::Pattern(pattern) = atom {
            *pattern = between_slashes(pattern);
        }
    }
}

fn heading(name: &str, flag: Option<&str>, alias: Option<&str>) -> String {
    let alias = alias.map(|text| format!("as {}", Literal { text: text.into(), is_soft: false, any_case: false }));
    let flags = Vec::from_iter(flag.into_iter().chain(alias.as_deref()));
    match flags.is_empty() {
        true => name.to_string(),
        false => format!("{name} ({})", flags.join(", ")),
    }
}

fn between_slashes(pattern: &str) -> String {
    let (mut text, mut is_escaped) = (String::new(), false);
    for c in pattern.chars() {
        if c == '/' && !is_escaped {
            text.push('\\');
        }
        text.push(c);
        is_escaped = c == '\\' && !is_escaped;
    }
    text
}
