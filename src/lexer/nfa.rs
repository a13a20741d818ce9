//! Patterns as a nondeterministic automaton over characters, whose forks are in order of preference.

use regex_syntax::hir::{Hir, HirKind, Repetition};

use super::pattern::{can_be_empty, class_ranges};
use crate::limits;
use crate::support::interner::Interner;

pub(super) enum Node {
    /// Consumes a character of the set with this number.
    Consume {
        set: usize,
        next: usize,
    },
    Fork(Vec<usize>),
    Accept,
}

#[derive(Default)]
pub(super) struct Nfa {
    pub(super) nodes: Vec<Node>,
    /// For each node, the pattern that it belongs to.
    pub(super) owners: Vec<usize>,
    /// For each pattern, its first node.
    pub(super) starts: Vec<usize>,
    pub(super) sets: Interner<Vec<(u32, u32)>>,
    work: usize,
}

impl Nfa {
    /// Gives `None` if the automaton grows beyond the limit.
    pub(super) fn add(&mut self, pattern: &Hir) -> Option<()> {
        let accept = self.node(Node::Accept)?;
        let start = self.compile(pattern, accept)?;
        self.starts.push(start);
        Some(())
    }

    /// The first node of `hir`, which goes on to `next`.
    fn compile(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        self.spend(1)?;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Some(next),
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                text.chars().rev().try_fold(next, |next, c| self.step(vec![(c.into(), c.into())], next))
            }
            HirKind::Class(class) => self.step(class_ranges(class), next),
            HirKind::Capture(group) => self.compile(&group.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.compile(part, next)),
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.compile(part, next)).collect::<Option<_>>()?;
                self.node(Node::Fork(starts))
            }
            HirKind::Repetition(repeat) => self.repeat(repeat, next),
        }
    }

    fn repeat(&mut self, repeat: &Repetition, exit: usize) -> Option<usize> {
        let fork = |again: usize| Node::Fork(if repeat.greedy { vec![again, exit] } else { vec![exit, again] });
        let (rest, mandatory) = match repeat.max {
            Some(max) => {
                let optional = |next, _| self.compile(&repeat.sub, next).and_then(|again| self.node(fork(again)));
                ((repeat.min..max).try_fold(exit, optional)?, repeat.min)
            }
            None => {
                let back = self.node(Node::Accept)?;
                let body = self.compile(&repeat.sub, back)?;
                self.nodes[back] = fork(body);
                match repeat.min {
                    // As `(x+)?`, so that an empty `x` still prefers to leave through the loop's own exit.
                    0 if can_be_empty(&repeat.sub) => (self.node(fork(body))?, 0),
                    0 => (back, 0),
                    min => (body, min - 1),
                }
            }
        };
        (0..mandatory).try_fold(rest, |next, _| self.compile(&repeat.sub, next))
    }

    fn step(&mut self, ranges: Vec<(u32, u32)>, next: usize) -> Option<usize> {
        self.spend(ranges.len() / 16)?;
        let set = self.sets.intern(ranges);
        self.node(Node::Consume { set, next })
    }

    fn node(&mut self, node: Node) -> Option<usize> {
        self.spend(1)?;
        self.nodes.push(node);
        self.owners.push(self.starts.len());
        Some(self.nodes.len() - 1)
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.work += work;
        (self.work <= limits::PATTERN_NODES).then_some(())
    }
}
