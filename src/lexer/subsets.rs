//! The subset construction.
//!
//! A state is a list of threads in order of preference. When a pattern accepts, its less preferred threads are dropped
//! if they yield. In a pattern all do, which gives the `regex` crate's match. In a token rule those do that have come
//! to a lazy repeat, which gives ANTLR's. The scanner still takes the longest match across patterns.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::alphabet::Alphabet;
use super::nfa::{Nfa, Node};
use super::pattern::Pattern;
use crate::limits;
use crate::support::interner::Interner;

/// Strings and comments inside a lazy repeat can be read in very many orders. Beyond so many states of its own, a token
/// rule is left to the runtime, as one that nests is.
const MOST_FORMS: usize = 1_000;

/// Twice its node, plus one if it yields.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread(u32);

impl Thread {
    fn new(node: usize, yields: bool) -> Self {
        Thread(2 * node as u32 + u32::from(yields))
    }

    fn node(self) -> usize {
        self.0 as usize / 2
    }

    fn yields(self) -> bool {
        self.0 % 2 == 1
    }
}

pub(super) struct Subsets<'a> {
    patterns: &'a [Pattern],
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    /// The first is dead.
    states: Interner<Vec<Thread>>,
    /// For each pattern, the lists that its threads make in the states.
    forms: Vec<HashSet<Vec<Thread>>>,
    /// The states in which the automaton gives up, which lead nowhere. Each with the patterns that may still match.
    pub(super) nests: BTreeMap<u16, BTreeSet<usize>>,
    /// For each thread, the last `visit` that met it.
    seen: Vec<usize>,
    visit: usize,
    work: usize,
}

impl<'a> Subsets<'a> {
    pub(super) fn new(patterns: &'a [Pattern], nfa: &'a Nfa, alphabet: &'a Alphabet) -> Self {
        let mut states = Interner::default();
        states.intern(Vec::new());
        let forms = vec![HashSet::new(); patterns.len()];
        Subsets {
            patterns,
            nfa,
            alphabet,
            states,
            forms,
            nests: BTreeMap::new(),
            seen: vec![0; 2 * nfa.nodes.len()],
            visit: 0,
            work: 0,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.states.values.len()
    }

    /// The state from which these patterns run together.
    pub(super) fn start(&mut self, group: &[usize]) -> u16 {
        let first = |&pattern: &usize| Thread::new(self.nfa.starts[pattern], !self.patterns[pattern].is_exhaustive);
        let mut threads = self.closure(&Vec::from_iter(group.iter().map(first)), None);
        threads.retain(|&it| !matches!(self.node_of(it), Node::Accept) || !self.patterns[self.owner(it)].must_consume);
        self.state(threads)
    }

    fn state(&mut self, threads: Vec<Thread>) -> u16 {
        if let Some(known) = self.states.get(&threads) {
            return known as u16;
        }
        let owners = &self.nfa.owners;
        let mut parts = threads.chunk_by(|one, other| owners[one.node()] == owners[other.node()]);
        let Some(stack_node) = parts.find_map(|part| self.node_to_give_up_at(part)) else {
            return self.states.intern(threads) as u16;
        };
        let state = self.states.intern(vec![Thread::new(stack_node, true)]) as u16;
        self.nests.entry(state).or_default().extend(threads.iter().map(|thread| owners[thread.node()]));
        state
    }

    /// `part` has the threads of one pattern in a new state.
    fn node_to_give_up_at(&mut self, part: &[Thread]) -> Option<usize> {
        let owner = self.owner(part[0]);
        let (stack_node, forms) = (self.nfa.stack_nodes[owner], &mut self.forms[owner]);
        let has_room = !self.patterns[owner].may_give_up || forms.len() < MOST_FORMS;
        if has_room && !forms.contains(part) {
            forms.insert(part.to_vec());
        }
        stack_node.filter(|&node| !forms.contains(part) || part.iter().any(|thread| thread.node() == node))
    }

    /// The targets of a state, by class. Gives `None` beyond a limit.
    pub(super) fn row(&mut self, state: usize) -> Option<Vec<u16>> {
        let alphabet = self.alphabet;
        let mut moves = vec![Vec::new(); alphabet.class_count];
        self.work += alphabet.class_count * 4;
        for &thread in &self.states.values[state] {
            if let Node::Consume { set, next } = *self.node_of(thread) {
                self.work += alphabet.members[set].len();
                alphabet.members[set].iter().for_each(|&class| moves[class].push(Thread::new(next, thread.yields())));
            }
            if self.work > limits::AUTOMATON_WORK {
                return None;
            }
        }
        let end_class = alphabet.end_class().map(usize::from);
        let mut row: Vec<u16> = Vec::with_capacity(moves.len());
        for (class, threads) in moves.iter().enumerate() {
            let at_end = end_class.filter(|&end| end == class);
            row.push(match class.checked_sub(1) {
                _ if threads.is_empty() => 0,
                Some(previous) if moves[previous] == *threads && at_end.is_none() => row[previous],
                _ => {
                    let threads = self.closure(threads, at_end);
                    self.state(threads)
                }
            });
            if self.count() > limits::AUTOMATON_STATES || self.work > limits::AUTOMATON_WORK {
                return None;
            }
        }
        Some(row)
    }

    /// All that `first` reach without consuming anything. Once the input is `at_end`, by that class, it stays so.
    fn closure(&mut self, first: &[Thread], at_end: Option<usize>) -> Vec<Thread> {
        self.visit += 1;
        let (mut threads, mut accepted) = (Vec::new(), None);
        let mut pending = Vec::from_iter(first.iter().rev().copied());
        while let Some(thread) = pending.pop() {
            self.work += 1;
            let (owner, yields) = (Some(self.owner(thread)), thread.yields());
            let is_seen = std::mem::replace(&mut self.seen[thread.0 as usize], self.visit) == self.visit;
            if is_seen || (owner == accepted && yields) {
                continue;
            }
            match self.node_of(thread) {
                Node::Fork(targets) => pending.extend(targets.iter().rev().map(|&next| Thread::new(next, yields))),
                Node::Lazy(targets) => pending.extend(targets.iter().rev().map(|&next| Thread::new(next, true))),
                &Node::Consume { set, next } => match at_end {
                    Some(end) if self.alphabet.members[set] == [end] => pending.push(Thread::new(next, yields)),
                    Some(_) => {}
                    None => threads.push(thread),
                },
                Node::Accept if owner == accepted => {}
                Node::Accept => {
                    threads.push(Thread::new(thread.node(), true));
                    accepted = owner;
                }
                Node::Call { .. } | Node::Return => threads.push(thread),
            }
        }
        threads
    }

    /// The patterns that accept in a state, in the order of their group.
    pub(super) fn accepted_in(&self, state: usize) -> Vec<usize> {
        let accepting = self.states.values[state].iter().filter(|&&it| matches!(self.node_of(it), Node::Accept));
        accepting.map(|&thread| self.owner(thread)).collect()
    }

    /// The pattern whose own threads take the most different forms.
    pub(super) fn culprit(&self) -> usize {
        (0..self.forms.len()).max_by_key(|&pattern| self.forms[pattern].len()).unwrap_or(0)
    }

    fn node_of(&self, thread: Thread) -> &'a Node {
        &self.nfa.nodes[thread.node()]
    }

    fn owner(&self, thread: Thread) -> usize {
        self.nfa.owners[thread.node()]
    }
}
