//! Patterns and token rules as a nondeterministic automaton over characters, whose forks are in order of preference.
//!
//! A rule is written out at each of its uses, unless it calls itself.

use std::collections::HashMap;

use regex_syntax::hir::{Hir, HirKind};

use super::difference::Difference;
use super::pattern::{can_be_empty, class_ranges, Body, Pattern};
use super::token_rules::{Bounds, Piece, TokenRules};
use crate::limits;
use crate::runtime::lex::nest_table::END_OF_TEXT;
use crate::support::graph::leading;
use crate::support::interner::Interner;

pub(super) enum Node {
    /// Consumes a character of the set with this number.
    Consume {
        set: usize,
        next: usize,
    },
    Fork(Vec<usize>),
    /// The fork of a lazy repeat.
    Lazy([usize; 2]),
    Accept,
    Call {
        start: usize,
        next: usize,
    },
    Return,
}

/// What becomes of the calls in a cycle of rules.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Calls {
    /// One after some text is written out, so text that only might nest needs no stack. Inside it the next one is a
    /// `Node::Call`, which leads nowhere.
    #[default]
    WrittenOut,
    Stacked,
}

#[derive(Default)]
pub(super) struct Nfa {
    pub(super) nodes: Vec<Node>,
    /// For each node, the pattern that it belongs to.
    pub(super) owners: Vec<usize>,
    /// For each pattern, its first node.
    pub(super) starts: Vec<usize>,
    /// For each pattern that is a token rule, its `Place::stack_node`.
    pub(super) stack_nodes: Vec<Option<usize>>,
    pub(super) sets: Interner<Vec<(u32, u32)>>,
    calls: Calls,
    /// The first node of each rule in a cycle, by the node that it goes on to. So a last call is a loop.
    entered: HashMap<(usize, usize), usize>,
    work: usize,
}

/// Where a piece stands.
#[derive(Clone, Copy)]
struct Place<'a> {
    rules: &'a TokenRules,
    /// The cycle of its rule, and whether that rule may have read nothing before it.
    cycle: Option<u32>,
    is_first: bool,
    is_nested: bool,
    /// The pattern's one node where a stack is needed: its `Call` or else its `Return`.
    stack_node: usize,
    depth: usize,
}

impl Nfa {
    pub(super) fn with(calls: Calls) -> Self {
        Nfa { calls, ..Nfa::default() }
    }

    /// Gives `None` if the automaton grows beyond the limit.
    pub(super) fn add(&mut self, pattern: &Pattern) -> Option<()> {
        let accept = self.node(Node::Accept)?;
        let (start, stack_node) = match &pattern.body {
            Body::Regex(hir) => (self.regex(hir, accept)?, None),
            Body::Piece(rules, piece) => {
                let stack_node = self.node(match self.calls {
                    Calls::WrittenOut => Node::Call { start: accept, next: accept },
                    Calls::Stacked => Node::Return,
                })?;
                let place = Place { rules, cycle: None, is_first: true, is_nested: false, stack_node, depth: 0 };
                (self.piece(piece, accept, place)?, Some(stack_node))
            }
        };
        self.stack_nodes.push(stack_node);
        self.starts.push(start);
        Some(())
    }

    /// The first node of `hir`, which goes on to `next`.
    fn regex(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        self.spend(1)?;
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Some(next),
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                text.chars().rev().try_fold(next, |next, c| self.step(vec![(c.into(), c.into())], next))
            }
            HirKind::Class(class) => self.step(class_ranges(class), next),
            HirKind::Capture(group) => self.regex(&group.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.regex(part, next)),
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.regex(part, next)).collect::<Option<_>>()?;
                self.node(Node::Fork(starts))
            }
            HirKind::Repetition(repeat) => {
                let bounds = Bounds { min: repeat.min, max: repeat.max, is_lazy: !repeat.greedy };
                self.repeat(bounds, can_be_empty(&repeat.sub), next, &|nfa, next| nfa.regex(&repeat.sub, next))
            }
        }
    }

    fn piece(&mut self, piece: &Piece, next: usize, mut place: Place<'_>) -> Option<usize> {
        self.spend(1)?;
        place.depth = Some(place.depth + 1).filter(|&depth| depth <= limits::TOKEN_PIECES_DEEP)?;
        match piece {
            Piece::Text(hir) => self.regex(hir, next),
            Piece::End => self.step(vec![(END_OF_TEXT, END_OF_TEXT)], next),
            Piece::Call(rule) => self.call(*rule, next, place),
            Piece::Sequence(parts) => {
                let (mut start, first_count) = (next, leading(parts, |part| place.rules.can_be_empty(part)).count());
                for (index, part) in parts.iter().enumerate().rev() {
                    start =
                        self.piece(part, start, Place { is_first: place.is_first && index < first_count, ..place })?;
                }
                Some(start)
            }
            Piece::Choice(parts) => {
                let starts = parts.iter().map(|part| self.piece(part, next, place)).collect::<Option<_>>()?;
                self.node(Node::Fork(starts))
            }
            Piece::Repeat(item, bounds) => {
                let can_be_empty = place.rules.can_be_empty(item);
                self.repeat(*bounds, can_be_empty, next, &|nfa, next| nfa.piece(item, next, place))
            }
            Piece::Difference(difference) => self.difference(difference, next),
            // This is left only after an error.
            Piece::Except(..) => self.node(Node::Fork(Vec::new())),
        }
    }

    fn call(&mut self, rule: usize, next: usize, place: Place<'_>) -> Option<usize> {
        let cycle = place.rules.cycles[rule];
        let nests = cycle.is_some() && cycle == place.cycle && !place.is_first;
        let inside = Place { cycle, is_first: true, is_nested: place.is_nested || nests, ..place };
        match self.calls {
            _ if cycle.is_none() => self.piece(&place.rules.bodies[rule], next, inside),
            _ if self.entered.contains_key(&(rule, next)) => self.enter(rule, next, inside),
            Calls::WrittenOut if nests && place.is_nested => Some(place.stack_node),
            Calls::Stacked if next != place.stack_node => {
                let start = self.enter(rule, place.stack_node, inside)?;
                self.node(Node::Call { start, next })
            }
            _ => self.enter(rule, next, inside),
        }
    }

    fn enter(&mut self, rule: usize, next: usize, place: Place<'_>) -> Option<usize> {
        if let Some(&start) = self.entered.get(&(rule, next)) {
            return Some(start);
        }
        let start = self.node(Node::Accept)?;
        self.entered.insert((rule, next), start);
        self.nodes[start] = Node::Fork(vec![self.piece(&place.rules.bodies[rule], next, place)?]);
        Some(start)
    }

    fn repeat(
        &mut self,
        Bounds { min, max, is_lazy }: Bounds,
        can_be_empty: bool,
        exit: usize,
        item: &dyn Fn(&mut Self, usize) -> Option<usize>,
    ) -> Option<usize> {
        let fork = |again: usize| if is_lazy { Node::Lazy([exit, again]) } else { Node::Fork(vec![again, exit]) };
        let (rest, mandatory) = match max {
            Some(max) => {
                let optional = |next, _| item(self, next).and_then(|again| self.node(fork(again)));
                ((min..max).try_fold(exit, optional)?, min)
            }
            None => {
                let back = self.node(Node::Accept)?;
                let body = item(self, back)?;
                self.nodes[back] = fork(body);
                match min {
                    // As `(x+)?`, so that an empty `x` still prefers to leave through the loop's own exit.
                    0 if can_be_empty => (self.node(fork(body))?, 0),
                    0 => (back, 0),
                    min => (body, min - 1),
                }
            }
        };
        (0..mandatory).try_fold(rest, |next, _| item(self, next))
    }

    fn difference(&mut self, Difference(states): &Difference, next: usize) -> Option<usize> {
        let first = self.nodes.len();
        states.iter().try_for_each(|_| self.node(Node::Accept).map(drop))?;
        for (node, state) in (first..).zip(states) {
            let steps = state.edges.iter().map(|(ranges, target)| self.step(ranges.clone(), first + target));
            let ways = steps.chain(state.accepts.then_some(Some(next))).collect::<Option<_>>()?;
            self.nodes[node] = Node::Fork(ways);
        }
        Some(first)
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
