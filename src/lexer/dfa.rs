//! Builds the deterministic automaton.
//!
//! A state is a list of threads in order of preference. When a pattern accepts, its less preferred
//! threads are dropped: that gives each pattern the `regex` crate's match, while the scanner still
//! takes the longest match across patterns.

use std::collections::HashMap;

use super::alphabet::Alphabet;
use super::nfa::{Nfa, Node};
use super::pattern::Pattern;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::runtime::lex::automaton::Automaton;
use crate::support::interner::Interner;

/// State 0 is dead.
pub(super) struct Dfa {
    alphabet: Alphabet,
    transitions: Vec<u16>,
    /// For each state, the patterns that accept there, sorted.
    pub(super) accepted: Vec<Vec<usize>>,
    pub(super) starts: Vec<u16>,
}

impl Dfa {
    /// Each of `groups` lists the patterns that run together from one start state.
    pub(super) fn build(patterns: &[Pattern], groups: &[Vec<usize>]) -> Result<Dfa, Diagnostic> {
        let mut nfa = Nfa::default();
        for pattern in patterns {
            nfa.add(&pattern.hir).ok_or_else(|| too_large(pattern))?;
        }
        let alphabet = Alphabet::of(&nfa.sets.values).ok_or_else(|| too_large(&patterns[patterns.len() - 1]))?;
        let mut subsets = Subsets {
            patterns,
            nfa: &nfa,
            states: Interner::default(),
            seen: vec![0; nfa.nodes.len()],
            visit: 0,
            work: 0,
        };
        subsets.states.intern(Vec::new());
        let starts =
            groups.iter().map(|group| subsets.state(group.iter().map(|&pattern| nfa.starts[pattern]))).collect();
        let mut transitions = Vec::new();
        while transitions.len() / alphabet.class_count < subsets.states.values.len() {
            let row = subsets.row(transitions.len() / alphabet.class_count, &alphabet);
            transitions.extend(row.ok_or_else(|| too_large(&patterns[subsets.culprit(patterns.len())]))?);
        }
        let accepted_in = |threads: &Vec<u32>| {
            let accepting = threads.iter().filter(|&&node| matches!(nfa.nodes[node as usize], Node::Accept));
            accepting.map(|&node| nfa.owners[node as usize]).collect()
        };
        Ok(Dfa { accepted: subsets.states.values.iter().map(accepted_in).collect(), alphabet, transitions, starts })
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
        let blocks = equivalent_states(&rows, accepts);
        let renumber = |&state: &u16| blocks[usize::from(state)];
        let mut automaton = Automaton {
            ascii_classes: self.alphabet.ascii_classes(),
            wide_classes: self.alphabet.wide_classes(),
            class_count,
            transitions: Vec::new(),
            accepts: Vec::new(),
        };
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

struct Subsets<'a> {
    patterns: &'a [Pattern],
    nfa: &'a Nfa,
    states: Interner<Vec<u32>>,
    /// For each node, the last `visit` that met it.
    seen: Vec<usize>,
    visit: usize,
    work: usize,
}

impl Subsets<'_> {
    fn row(&mut self, state: usize, alphabet: &Alphabet) -> Option<Vec<u16>> {
        let mut moves = vec![Vec::new(); alphabet.class_count];
        self.work += alphabet.class_count * 4;
        for &node in &self.states.values[state] {
            if let Node::Consume { set, next } = self.nfa.nodes[node as usize] {
                self.work += alphabet.members[set].len();
                alphabet.members[set].iter().for_each(|&class| moves[class].push(next));
            }
            if self.work > limits::AUTOMATON_WORK {
                return None;
            }
        }
        let mut row: Vec<u16> = Vec::with_capacity(moves.len());
        for (class, nodes) in moves.iter().enumerate() {
            row.push(match class.checked_sub(1) {
                _ if nodes.is_empty() => 0,
                Some(previous) if moves[previous] == *nodes => row[previous],
                _ => self.state(nodes.iter().copied()),
            });
            if self.states.values.len() > limits::AUTOMATON_STATES || self.work > limits::AUTOMATON_WORK {
                return None;
            }
        }
        Some(row)
    }

    /// The state of all that `nodes` reach without consuming anything.
    fn state(&mut self, nodes: impl DoubleEndedIterator<Item = usize>) -> u16 {
        self.visit += 1;
        let mut threads = Vec::new();
        let mut accepted = None;
        let mut pending: Vec<usize> = nodes.rev().collect();
        while let Some(node) = pending.pop() {
            self.work += 1;
            let owner = Some(self.nfa.owners[node]);
            if owner == accepted || std::mem::replace(&mut self.seen[node], self.visit) == self.visit {
                continue;
            }
            match &self.nfa.nodes[node] {
                Node::Fork(targets) => pending.extend(targets.iter().rev()),
                Node::Consume { .. } => threads.push(node as u32),
                Node::Accept => {
                    threads.push(node as u32);
                    accepted = owner.filter(|&pattern| !self.patterns[pattern].is_exhaustive);
                }
            }
        }
        self.states.intern(threads) as u16
    }

    /// The pattern whose own threads take the most different forms.
    fn culprit(&self, pattern_count: usize) -> usize {
        let owner = |&node: &u32| self.nfa.owners[node as usize];
        let parts = self.states.values.iter().flat_map(|threads| threads.chunk_by(|a, b| owner(a) == owner(b)));
        let mut forms = vec![0; pattern_count];
        parts.collect::<std::collections::HashSet<_>>().into_iter().for_each(|part| forms[owner(&part[0])] += 1);
        (0..pattern_count).max_by_key(|&pattern| forms[pattern]).unwrap_or(0)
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
