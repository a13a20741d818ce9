//! Which token rules to write. In a `.gram` file, only their use tells a token from a fragment.

use std::collections::{HashMap, HashSet};

use crate::check::Checked;
use crate::grammar::lexing::Outcome;
use crate::grammar::{ArgumentKind, Expr, Rule, Target};
use crate::support::graph::reachable;

pub(super) struct Tokens<'a> {
    /// Those that the lexer has, and their parts. A fragment that nothing uses would become a token.
    pub(super) kept: Vec<&'a Rule>,
    pub(super) skipped: Vec<&'a str>,
    /// Those that no ordinary rule can match, since the lexer never makes them.
    pub(super) never_made: HashSet<&'a str>,
    /// Those that other tokens use.
    pub(super) parts: Vec<&'a str>,
    /// Those that would become fragments, though the lexer has them.
    pub(super) idle: Vec<&'a str>,
}

impl<'a> Tokens<'a> {
    pub(super) fn of(grammar: &'a Checked) -> Self {
        let all = &grammar.tokens;
        let name = |token: &'a Rule| &token.name.text[..];
        let ids: HashMap<&str, usize> = all.iter().map(name).zip(0..).collect();
        let parts_of =
            |token: &Rule| token.parts().filter_map(Expr::name).filter_map(|it| ids.get(it).copied()).collect();
        let parts: Vec<Vec<usize>> = all.iter().map(parts_of).collect();
        let matched = grammar.rules.iter().flat_map(Rule::targets).filter_map(Target::terminal);
        let used: HashSet<&str> = matched.map(|terminal| &grammar.terminals[terminal].name[..]).collect();

        let is_fragment = |token: &Rule| token.lexing.as_ref().is_some_and(|lexing| lexing.is_fragment);
        let never_made: HashSet<&str> =
            all.iter().filter(|it| it.alts.is_empty() || is_fragment(it)).map(name).collect();
        let is_skipped = |token: &&Rule| match &token.lexing {
            Some(lexing) => !lexing.is_fragment && matches!(lexing.outcome, Outcome::Skipped | Outcome::Comment),
            None => grammar
                .settings
                .skip
                .iter()
                .flatten()
                .any(|it| it.kind == ArgumentKind::Name && it.text == token.name.text),
        };
        let skipped = Vec::from_iter(all.iter().filter(is_skipped).map(name));
        let is_needed = |id: usize| used.contains(name(&all[id])) || skipped.contains(&name(&all[id]));
        let is_made = |&id: &usize| !never_made.contains(name(&all[id])) && (all[id].lexing.is_some() || is_needed(id));
        let made = Vec::from_iter((0..all.len()).filter(is_made));

        let is_kept = reachable(&parts, made.iter().copied());
        let is_part = reachable(&parts, made.iter().flat_map(|&id| parts[id].iter().copied()));
        let idle = made.iter().filter(|&&id| is_part[id] && !is_needed(id)).map(|&id| name(&all[id])).collect();
        let kept = all.iter().zip(is_kept).filter_map(|(token, is_kept)| is_kept.then_some(token)).collect();
        let parts = all.iter().zip(is_part).filter_map(|(token, is_part)| is_part.then_some(name(token))).collect();
        Tokens { kept, skipped, never_made, parts, idle }
    }
}

/// Whether ANTLR has made it of a literal in an ordinary rule.
pub(super) fn is_implied(token: &Rule) -> bool {
    token.name.text.starts_with(['\'', '"'])
}
