//! Finds the terminals of a scannerless grammar whose text `@skip` always takes first.

use std::collections::{BTreeSet, HashSet};

use super::Checked;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Rule, Target};
use crate::lexer::Definition;
use crate::runtime::lex::automaton::{Automaton, NO_MATCH};
use crate::runtime::lex::terminals::Spelling;

/// How many transitions all the searches together may look at.
const STEPS: usize = 2_000_000;

pub(super) fn skipped_terminals(grammar: &Checked) -> Vec<Diagnostic> {
    let patterns = &grammar.lexer.patterns;
    let Some(skip) = patterns.skip else { return Vec::new() };
    let mut warnings = Vec::new();
    let mut steps_left = STEPS;
    let targets = grammar.rules.iter().filter(|rule| !rule.is_scannerless).flat_map(Rule::targets);
    for id in BTreeSet::from_iter(targets.filter_map(Target::terminal)) {
        let terminal = &grammar.terminals[id];
        let is_taken = match &patterns.terminals[id].0 {
            _ if matches!(terminal.definition, Definition::Excluded(_)) => false,
            Spelling::Exact(text) => takes_start_of(&patterns.automaton, skip, text),
            &Spelling::Pattern(start) => takes_start_of_all(&patterns.automaton, skip, start, &mut steps_left),
        };
        if is_taken {
            let message = format!("`{}` can never match: `@skip` always takes its text first", terminal.name);
            let hint = "without a lexer, skipping comes before each terminal; make `@skip` leave this text alone";
            warnings.push(Diagnostic::warning(terminal.span, message).hint(hint));
        }
    }
    warnings
}

fn takes_start_of(automaton: &Automaton, mut skip: u16, text: &str) -> bool {
    for c in text.chars() {
        skip = automaton.next(skip, c);
        if accepts(automaton, skip) {
            return true;
        }
    }
    false
}

/// Runs both side by side, in search of a text that the pattern accepts before `@skip` has accepted any of it.
fn takes_start_of_all(automaton: &Automaton, skip: u16, pattern: u16, steps_left: &mut usize) -> bool {
    let row =
        |state: u16| &automaton.transitions[usize::from(state) * automaton.class_count..][..automaton.class_count];
    let mut seen = HashSet::from([(skip, pattern)]);
    let mut pending = vec![(skip, pattern)];
    while let Some((skip, pattern)) = pending.pop() {
        if accepts(automaton, pattern) || *steps_left < automaton.class_count {
            return false;
        }
        *steps_left -= automaton.class_count;
        for (&skip, &pattern) in row(skip).iter().zip(row(pattern)) {
            if pattern != 0 && !accepts(automaton, skip) && seen.insert((skip, pattern)) {
                pending.push((skip, pattern));
            }
        }
    }
    // A pattern that matches nothing at all is not the fault of `@skip`.
    pattern != 0
}

fn accepts(automaton: &Automaton, state: u16) -> bool {
    automaton.accepts[usize::from(state)] != NO_MATCH
}
