//! What a rule does depends on the modifiers of the rules that led to it. This finds the ways that differ.

use std::collections::HashMap;

use super::syntax::{Definition, Modifier, Term, GAP_RULES};
use crate::support::graph::{reachable, reversed};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    /// White space is matched between items.
    Spaced,
    /// It is not.
    Compound,
    /// Nor do rules make nodes.
    Atomic,
}

/// A rule, as some caller gets it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Way {
    pub(super) rule: usize,
    pub(super) has_node: bool,
    pub(super) mode: Mode,
}

pub(super) struct Modes<'a> {
    definitions: &'a [Definition],
    pub(super) ids: HashMap<&'a str, usize>,
    /// Those of `GAP_RULES` that are defined.
    pub(super) gap_rules: Vec<usize>,
    /// For each rule: whether it matches white space if its caller does;
    depends_on_spacing: Vec<bool>,
    /// whether it makes nodes even for an atomic caller;
    pub(super) breaks_atoms: Vec<bool>,
    /// and whether it can be called after some text.
    pub(super) comes_later: Vec<bool>,
}

impl<'a> Modes<'a> {
    pub(super) fn of(definitions: &'a [Definition]) -> Self {
        let ids: HashMap<&str, usize> = definitions.iter().map(|rule| &rule.name.text[..]).zip(0..).collect();
        let gap_rules = Vec::from_iter(GAP_RULES.iter().filter_map(|name| ids.get(name).copied()));
        let callee = |&(term, _): &(&Term, bool)| ids.get(term.name()?).copied();
        let terms = Vec::from_iter(definitions.iter().map(Definition::terms));
        let calls: Vec<Vec<usize>> = terms.iter().map(|terms| terms.iter().filter_map(callee).collect()).collect();
        let (all, mut callers) = (0..definitions.len(), reversed(&calls));

        let has_modifier = |id: usize, two: [Modifier; 2]| two.contains(&definitions[id].modifier);
        let resetting = all.clone().filter(|&id| has_modifier(id, [Modifier::Compound, Modifier::NonAtomic]));
        let breaks_atoms = reachable(&callers, resetting);

        let inherits = |id: usize| has_modifier(id, [Modifier::None, Modifier::Silent]) && !definitions[id].is_gap();
        callers.iter_mut().for_each(|callers| callers.retain(|&id| inherits(id)));
        let has_gaps = |id: usize| !gap_rules.is_empty() && terms[id].iter().any(|(term, _)| term.has_gaps());
        let depends_on_spacing = reachable(&callers, all.filter(|&id| inherits(id) && has_gaps(id)));

        let later = terms.iter().flatten().filter(|(_, is_first)| !is_first).filter_map(callee);
        let comes_later = reachable(&calls, later.chain(gap_rules.iter().copied()));
        Modes { definitions, ids, gap_rules, depends_on_spacing, breaks_atoms, comes_later }
    }

    pub(super) fn way_of(&self, rule: usize, caller: Mode) -> Way {
        let definition = &self.definitions[rule];
        let has_node = match definition.modifier {
            Modifier::Silent => false,
            Modifier::None | Modifier::Atomic => caller != Mode::Atomic,
            Modifier::Compound | Modifier::NonAtomic => true,
        };
        let mode = match definition.modifier {
            Modifier::Atomic => Mode::Atomic,
            Modifier::Compound => Mode::Compound,
            _ if definition.is_gap() => Mode::Atomic,
            Modifier::NonAtomic => Mode::Spaced,
            _ if caller == Mode::Compound && !self.depends_on_spacing[rule] => Mode::Spaced,
            _ => caller,
        };
        Way { rule, has_node, mode }
    }

    /// The way in which a parse starts with the rule.
    pub(super) fn plain_way(&self, rule: usize) -> Way {
        self.way_of(rule, Mode::Spaced)
    }
}
