//! The deterministic automaton, while it is being built.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::alphabet::Alphabet;
use super::nfa::Nfa;
use super::pattern::Pattern;
use super::subsets::Subsets;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::runtime::lex::automaton::Automaton;
use crate::runtime::lex::nest_table::NestTable;
use crate::support::interner::Interner;

/// State 0 is dead.
pub(super) struct Dfa {
    alphabet: Alphabet,
    transitions: Vec<u16>,
    /// For each state, the patterns that accept there, sorted.
    pub(super) accepted: Vec<Vec<usize>>,
    /// See `Subsets::nests`. Whoever has patterns that nest sets the table for them.
    pub(super) nests: BTreeMap<u16, BTreeSet<usize>>,
    pub(super) nest_table: NestTable,
    pub(super) starts: Vec<u16>,
}

impl Dfa {
    /// Each of `groups` lists the patterns that run together from one start state.
    pub(super) fn build(patterns: &[Pattern], groups: &[Vec<usize>]) -> Result<Dfa, Diagnostic> {
        let mut nfa = Nfa::default();
        for pattern in patterns {
            nfa.add(pattern).ok_or_else(|| too_large(pattern))?;
        }
        let alphabet = Alphabet::of(&nfa.sets.values).ok_or_else(|| too_large(&patterns[patterns.len() - 1]))?;
        let mut subsets = Subsets::new(patterns, &nfa, &alphabet);
        let starts = groups.iter().map(|group| subsets.start(group)).collect();
        let mut transitions = Vec::new();
        while transitions.len() / alphabet.class_count < subsets.count() {
            let row = subsets.row(transitions.len() / alphabet.class_count);
            transitions.extend(row.ok_or_else(|| too_large(&patterns[subsets.culprit()]))?);
        }
        let (accepted, nests) = ((0..subsets.count()).map(|state| subsets.accepted_in(state)).collect(), subsets.nests);
        Ok(Dfa { accepted, nests, nest_table: NestTable::default(), alphabet, transitions, starts })
    }

    /// The ranges of characters that lead on from a state, by their target.
    pub(super) fn edges(&self, state: usize) -> Vec<(Vec<(u32, u32)>, usize)> {
        let mut by_target: BTreeMap<usize, Vec<(u32, u32)>> = BTreeMap::new();
        for (range, class) in self.alphabet.ranges() {
            let target = self.transitions[state * self.alphabet.class_count + usize::from(class)];
            by_target.entry(target.into()).or_default().push(range);
        }
        by_target.into_iter().filter(|edge| edge.0 != 0).map(|(target, ranges)| (ranges, target)).collect()
    }

    pub(super) fn next(&self, state: u16, c: char) -> u16 {
        self.transitions[usize::from(state) * self.alphabet.class_count + usize::from(self.alphabet.class_of(c.into()))]
    }

    /// Adds two columns that no character selects, and gives each state of `rows` its targets there. Those are new
    /// states that lead nowhere, numbered on from the present ones.
    pub(super) fn add_columns(&mut self, rows: &HashMap<usize, [u16; 2]>, new_states: usize) {
        let mut transitions = Vec::new();
        for (state, row) in self.transitions.chunks(self.alphabet.class_count).enumerate() {
            transitions.extend(row);
            transitions.extend(rows.get(&state).unwrap_or(&[0, 0]));
        }
        self.alphabet.class_count += 2;
        self.accepted.resize(self.accepted.len() + new_states, Vec::new());
        transitions.resize(self.accepted.len() * self.alphabet.class_count, 0);
        self.transitions = transitions;
    }

    /// Merges the states that give the same `accepts` on all input. The first start becomes state 1
    /// unless nothing can match from it. Also gives the start states.
    pub(super) fn finish(self, accepts: &[u16]) -> (Automaton, Vec<u16>) {
        let class_count = self.alphabet.class_count;
        let rows: Vec<&[u16]> = self.transitions.chunks(class_count).collect();
        let mut sorts = accepts.to_vec();
        self.nests.keys().zip((0..=u16::MAX).rev()).for_each(|(&state, own_sort)| sorts[usize::from(state)] = own_sort);
        let blocks = equivalent_states(&rows, &sorts);
        let renumber = |&state: &u16| blocks[usize::from(state)];
        let mut automaton = Automaton {
            ascii_classes: self.alphabet.ascii_classes(),
            wide_classes: self.alphabet.wide_classes(),
            class_count,
            end_class: self.alphabet.end_class(),
            transitions: Vec::new(),
            accepts: Vec::new(),
            nest_table: self.nest_table,
        };
        automaton.nest_table.nests.iter_mut().for_each(|nest| nest.state = renumber(&nest.state));
        for (state, row) in rows.iter().enumerate() {
            if usize::from(blocks[state]) == automaton.accepts.len() {
                automaton.transitions.extend(row.iter().map(renumber));
                automaton.accepts.push(accepts[state]);
            }
        }
        if automaton.accepts.len() == 1 {
            automaton.transitions.resize(2 * class_count, 0);
            automaton.accepts.push(0);
        }
        (automaton, self.starts.iter().map(renumber).collect())
    }
}

/// Moore's refinement. Blocks are numbered by their first state.
fn equivalent_states(rows: &[&[u16]], accepts: &[u16]) -> Vec<u16> {
    const WORK: usize = 4_000_000;
    let (mut blocks, mut count) = (accepts.to_vec(), 0);
    for _ in 0..WORK / (rows.len() * (rows[0].len() + 16)) {
        let mut signatures = Interner::default();
        let signature = |(state, row): (usize, &&[u16])| {
            let targets = row.iter().map(|&target| blocks[usize::from(target)]);
            signatures.intern(targets.chain([blocks[state]]).collect::<Vec<u16>>()) as u16
        };
        blocks = rows.iter().enumerate().map(signature).collect();
        if std::mem::replace(&mut count, signatures.values.len()) == count {
            return blocks;
        }
    }
    // An automaton that is too large to minimize quickly works as it is.
    (0..rows.len() as u16).collect()
}

pub(super) fn too_large(pattern: &Pattern) -> Diagnostic {
    let limit = limits::AUTOMATON_STATES;
    Diagnostic::error(pattern.span, format!("the automaton for this pattern is too large: it passes the limit of {limit} states, or on the work to build them"))
        .hint("large counts, and counts after a repeat of the same characters, multiply the states; do the counting in a rule or an action")
}
