//! Earley's parser, with Leo's shortcut over chains of tail calls so that right recursion is linear.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::budget::GaveUp;
use super::forest::{Call, CallId, Forest, NodeId, NONE, SHORTCUT, WHOLE};
use super::hashing::{reset, Table};
use super::labels::{Scope, NO_LABELS};
use super::ordered::{Attempt, Matcher};
use super::productions::{NonterminalId, Productions, SlotId, Symbol};
use crate::runtime::input::{Input, Pos};
use crate::runtime::machine::failures::{Expected, Failure, Failures};
use crate::runtime::report::error::ParseError;
use crate::runtime::report::lines::Place;

const ENTRY_CALL: CallId = 0;
/// Passing over an alternative makes no node, but takes time.
const ALTERNATIVES_PER_STEP: usize = 16;

/// The forest, or else the farthest place that a derivation gets to.
pub(super) fn parse<'src>(matcher: &mut Matcher<'_, impl Input<'src>>) -> Result<Result<Forest, Pos>, GaveUp> {
    let mut chart = Chart::new(matcher, Pos::MAX);
    chart.fill()?;
    let Chart { mut forest, accepted, pos, .. } = chart;
    let Some(&last) = accepted.last() else { return Ok(Err(matcher.input.align(pos as Pos))) };
    // A last NEWLINE is left over only if no derivation takes it.
    let end = matcher.input.align(forest.node(last).end as Pos);
    let root = forest.add_node(WHOLE, ENTRY_CALL, forest.node(last).end, NO_LABELS);
    for item in accepted {
        if matcher.input.align(forest.node(item).end as Pos) == end {
            forest.add_link(root, item, NONE);
        }
    }
    forest.finish(root, matcher.budget)?;
    Ok(Ok(forest))
}

/// Parses again, to collect what was expected at `farthest`.
pub(super) fn error<'src>(matcher: &mut Matcher<'_, impl Input<'src>>, farthest: Pos) -> Result<ParseError, GaveUp> {
    let mut chart = Chart::new(matcher, farthest);
    chart.fill()?;
    let failures = chart.failures;
    Ok(failures.mistake(&matcher.productions.texts, matcher.input).worded_alone(matcher.input.source(), Place::FIRST))
}

/// What the parser knows of a call, beyond what the forest keeps.
#[derive(Clone, Copy)]
struct Progress {
    newest_waiter: u32,
    /// Its empty match, once that has been handed to the waiters so far.
    empty_match: NodeId,
    /// The call that ends whenever this one does, at the top of a chain of tail calls.
    top: CallId,
    /// What it expects at its start is covered by an alias.
    is_muted: bool,
}

struct Chart<'a, 'm, I> {
    matcher: &'a mut Matcher<'m, I>,
    productions: &'m Productions,
    forest: Forest,
    progress: Vec<Progress>,
    /// Lists of the items that wait for a call: each with the one before it.
    waiters: Vec<(NodeId, u32)>,
    /// Items whose terminal has matched, under the place where it ends.
    scanned: BinaryHeap<Reverse<(u32, NodeId)>>,
    pos: u32,
    /// The next kind, or `None` where everything is tried for the sake of the error.
    kind: Option<u16>,
    nodes_here: Table<(SlotId, CallId, Scope), NodeId>,
    calls_here: Table<(Attempt, bool), CallId>,
    accepted: Vec<NodeId>,
    failures: Failures,
}

impl<'a, 'm, 'src, I: Input<'src>> Chart<'a, 'm, I> {
    fn new(matcher: &'a mut Matcher<'m, I>, farthest: Pos) -> Self {
        Chart {
            productions: matcher.productions,
            pos: matcher.input.origin() as u32,
            matcher,
            forest: Forest::default(),
            progress: Vec::new(),
            waiters: Vec::new(),
            scanned: BinaryHeap::new(),
            kind: None,
            nodes_here: Table::default(),
            calls_here: Table::default(),
            accepted: Vec::new(),
            failures: Failures { farthest, rank: farthest, ..Failures::default() },
        }
    }

    /// Nodes are made only at the current place, so the forest's own list is the queue of work.
    fn fill(&mut self) -> Result<(), GaveUp> {
        self.move_to(self.pos);
        self.open(self.matcher.attempt(self.productions.entry, self.pos, NO_LABELS), false, NONE);
        let (mut next, mut paid) = (0, 0);
        loop {
            while (next as usize) < self.forest.nodes.len() {
                self.step(next)?;
                next += 1;
                self.matcher.budget.spend(self.forest.size() - paid)?;
                paid = self.forest.size();
            }
            let Some(&Reverse((pos, _))) = self.scanned.peek() else { return Ok(()) };
            self.move_to(pos);
            while let Some(&Reverse((_, item))) = self.scanned.peek().filter(|next| next.0 .0 == pos) {
                self.scanned.pop();
                self.advance(item, NONE);
            }
        }
    }

    fn move_to(&mut self, pos: u32) {
        let input = &mut self.matcher.input;
        self.pos = pos;
        self.kind = (input.align(pos as Pos) < self.failures.farthest).then(|| input.symbol_at(pos as Pos));
        reset(&mut self.nodes_here);
        reset(&mut self.calls_here);
    }

    fn step(&mut self, id: NodeId) -> Result<(), GaveUp> {
        let node = self.forest.node(id);
        if node.slot == WHOLE {
            return self.complete(id, node.call);
        }
        let symbol = self.productions.slot(node.slot).symbol;
        match symbol {
            Symbol::Done(_) if node.call == ENTRY_CALL => self.accepted.push(id),
            Symbol::Done(_) => self.link(WHOLE, node.call, NO_LABELS, (id, NONE)),
            Symbol::Call(callee) => {
                self.matcher
                    .budget
                    .spend(self.productions.nonterminal(callee).alternatives.len() / ALTERNATIVES_PER_STEP)?;
                self.predict(id, callee);
            }
            _ => match self.end_of(symbol, node.scope)? {
                Some(end) if end > self.pos => self.scanned.push(Reverse((end, id))),
                Some(_) => self.advance(id, NONE),
                None if self.kind.is_none() => self.note_failure(id, symbol),
                None => {}
            },
        }
        Ok(())
    }

    /// Lookaheads are put to the PEG: read as context-free, `!a` could refuse what the PEG accepts.
    fn end_of(&mut self, symbol: Symbol, scope: Scope) -> Result<Option<u32>, GaveUp> {
        match symbol {
            // Its answer changes as the rule grows, so a derivation cannot be held to any one.
            Symbol::Test { is_circular: true, .. } => Ok(Some(self.pos)),
            Symbol::Test { subject, positive, .. } => {
                let outcome = self.matcher.call(self.matcher.attempt(subject, self.pos, scope))?;
                Ok((outcome.end().is_some() == positive).then_some(self.pos))
            }
            _ => self.matcher.scan(symbol, self.pos, scope),
        }
    }

    fn predict(&mut self, item: NodeId, callee: NonterminalId) {
        let node = self.forest.node(item);
        let alias = self.productions.nonterminal(callee).alias.filter(|_| self.kind.is_none());
        if let Some(alias) = alias {
            self.expect(item, Expected::Text(alias));
        }
        let key = (self.matcher.attempt(callee, self.pos, node.scope), alias.is_some() || self.is_muted(item));
        let call = match self.calls_here.get(&key) {
            Some(&call) => call,
            None => self.open(key.0, key.1, item),
        };
        let progress = &mut self.progress[call as usize];
        self.waiters.push((item, progress.newest_waiter));
        progress.newest_waiter = self.waiters.len() as u32 - 1;
        let empty_match = progress.empty_match;
        if empty_match != NONE {
            self.advance(item, empty_match);
        }
    }

    fn open(&mut self, attempt: Attempt, is_muted: bool, caller: NodeId) -> CallId {
        let call = self.forest.calls.len() as CallId;
        self.calls_here.insert((attempt, is_muted), call);
        self.forest.calls.push(Call { attempt, caller });
        self.progress.push(Progress { newest_waiter: NONE, empty_match: NONE, top: NONE, is_muted });
        for alternative in &self.productions.nonterminal(attempt.nonterminal).alternatives {
            if self.is_worth_trying(alternative.first) {
                self.forest.add_node(alternative.first, call, self.pos, attempt.scope);
            }
        }
        call
    }

    fn complete(&mut self, whole: NodeId, call: CallId) -> Result<(), GaveUp> {
        if self.forest.calls[call as usize].attempt.start == self.pos {
            self.progress[call as usize].empty_match = whole;
        } else if self.tail_caller(call).is_some() {
            let top = self.top_of_chain(call);
            self.link(WHOLE, top, NO_LABELS, (SHORTCUT, whole));
            return Ok(());
        }
        let mut next = self.progress[call as usize].newest_waiter;
        while let Some(&(item, older)) = self.waiters.get(next as usize) {
            // An item that cannot go on makes no node, but takes time all the same.
            self.matcher.budget.spend(usize::from(!self.is_worth_trying(self.forest.node(item).slot + 1)))?;
            self.advance(item, whole);
            next = older;
        }
        Ok(())
    }

    /// The call that ends whenever `call` does, if nothing else waits for that.
    fn tail_caller(&self, call: CallId) -> Option<CallId> {
        let &(item, older) = self.waiters.get(self.progress[call as usize].newest_waiter as usize)?;
        let (item, attempt) = (self.forest.node(item), self.forest.calls[call as usize].attempt);
        let is_last = matches!(self.productions.slot(item.slot + 1).symbol, Symbol::Done(_));
        // A cycle in the forest must not pass through a shortcut, or oldest links could go round it.
        let is_in_cycle = self.productions.nonterminal(attempt.nonterminal).cycle.is_some();
        (older == NONE && is_last && !is_in_cycle).then_some(item.call)
    }

    fn top_of_chain(&mut self, bottom: CallId) -> CallId {
        let is_new = |this: &Self, call: CallId| this.progress[call as usize].top == NONE;
        let mut last = bottom;
        while let Some(caller) = self.tail_caller(last).filter(|_| is_new(self, last)) {
            last = caller;
        }
        let top = if is_new(self, last) { last } else { self.progress[last as usize].top };
        let mut call = bottom;
        while call != last {
            self.progress[call as usize].top = top;
            call = self.tail_caller(call).unwrap_or(last);
        }
        top
    }

    /// Moves an item over its symbol, which ends here.
    #[inline]
    fn advance(&mut self, item: NodeId, whole: NodeId) {
        let node = self.forest.node(item);
        let slot = self.productions.slot(node.slot);
        if (node.end < self.pos || !slot.must_consume) && self.is_worth_trying(node.slot + 1) {
            let scope = self.matcher.scope_after(slot.symbol, node.scope, node.end, self.pos);
            self.link(node.slot + 1, node.call, scope, (item, whole));
        }
    }

    #[inline]
    fn link(&mut self, slot: SlotId, call: CallId, scope: Scope, (before, last): (NodeId, NodeId)) {
        let known = self.nodes_here.entry((slot, call, scope));
        let node = *known.or_insert_with(|| self.forest.add_node(slot, call, self.pos, scope));
        self.forest.add_link(node, before, last);
    }

    #[inline]
    fn is_worth_trying(&self, slot: SlotId) -> bool {
        self.kind.is_none_or(|kind| self.productions.can_start(slot, kind))
    }

    fn is_muted(&self, item: NodeId) -> bool {
        self.progress[self.forest.node(item).call as usize].is_muted
    }

    fn note_failure(&mut self, item: NodeId, symbol: Symbol) {
        let expected = match symbol {
            Symbol::Terminal(terminal) => Expected::Text(terminal),
            Symbol::End | Symbol::Finished => Expected::End,
            Symbol::Same(label) => match self.matcher.labels.text(self.forest.node(item).scope, label) {
                Some((start, end)) => Expected::Same(start, end),
                None => Expected::SomethingElse,
            },
            Symbol::Test { subject, positive: true, .. } => {
                let first = self.productions.nonterminal(subject).alternatives[0].first;
                return self.note_failure(item, self.productions.slot(first).symbol);
            }
            _ => Expected::SomethingElse,
        };
        self.expect(item, expected);
    }

    fn expect(&mut self, item: NodeId, expected: Expected) {
        if !self.is_muted(item) {
            let (pos, start) = (self.failures.farthest, self.forest.attempt(item).start as Pos);
            self.failures.add(pos, pos, Failure { wanted: expected, expected, is_optional: false });
            self.failures.add_opener(start, expected, &self.productions.texts);
        }
    }
}
