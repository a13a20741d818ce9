//! One parse: the rule methods first, and the machine where they fail or run out of stack.

use core::mem;

use super::calls::Frame;
use super::{Machine, Stop};
use crate::runtime::engine::{Engine, Method};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::report::error::ParseError;
use crate::runtime::report::lines::Lines;

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    /// Gives whether the output holds a parse, and the errors. `entry` is the program's function for it.
    #[inline(always)]
    pub(crate) fn parse(&mut self, entry: u32, recover: bool) -> (bool, Vec<ParseError>) {
        if self.accepts(entry) {
            return (true, Vec::new());
        }
        self.explain(entry, recover)
    }

    /// Like `parse`, for the tests of pegen-rs. The machine would hide a fault of the rule methods from them.
    pub(crate) fn parse_without_second_chance(&mut self, entry: u32, recover: bool) -> (bool, Vec<ParseError>) {
        if self.accepts(entry) {
            return (true, Vec::new());
        }
        let has_run = self.max_depth >= self.program.depth_slack;
        let is_rejected = has_run && (!self.budget.is_spent() || self.budget.halted_at.is_some());
        let (matched, errors) = self.explain(entry, recover);
        assert!(!(is_rejected && errors.is_empty()), "the rule methods have rejected what the machine accepts");
        (matched, errors)
    }

    /// Parses with the machine, after the rule methods have failed.
    #[inline(never)]
    pub(crate) fn explain(&mut self, entry: u32, recover: bool) -> (bool, Vec<ParseError>) {
        let (matched, mistakes) = Machine::after_methods(self).parse(entry, recover);
        let lines = Lines::new(self.input.source());
        (matched, mistakes.into_iter().map(|mistake| mistake.worded(&lines)).collect())
    }

    /// Calls a rule that may nest in itself, and so stands for up to `calls` calls.
    #[inline(always)]
    pub(crate) fn counted(&mut self, start: Pos, function: u32, calls: usize, rule: Method<'src, I, O>) -> Option<Pos> {
        if !self.budget.has_room(calls) {
            return self.hand_over(function, start);
        }
        self.budget.depth -= calls;
        let end = rule(self, start);
        self.budget.depth += calls;
        end
    }

    /// Lets the machine, whose stack is on the heap, make one call.
    #[cold]
    #[inline(never)]
    fn hand_over(&mut self, function: u32, start: Pos) -> Option<Pos> {
        #[cfg(not(omit = "seeds"))]
        if self.seeds.grows_at(self.input.rank(start)) {
            return self.budget.give_up();
        }
        #[cfg(not(omit = "search"))]
        if self.program.forks.is_context_free() {
            return self.budget.give_up();
        }
        if self.budget.is_spent() {
            return None;
        }
        let (program, depth) = (self.program, self.budget.depth + self.budget.reserve);
        let mut machine = Machine::new(self, program, (), depth);
        machine.memory = mem::take(&mut machine.engine.handed_over);
        let (stop, farthest) = (machine.call_alone(Frame::default(), function, start), machine.failures.rank);
        machine.engine.handed_over = mem::take(&mut machine.memory);
        #[cfg(not(omit = "memo"))]
        if !self.budget.round() || self.output.record_count() > self.budget.most_records {
            return self.budget.give_up();
        }
        self.budget.reach = self.budget.reach.max(farthest);
        match stop {
            Stop::Matched(end) => Some(end),
            Stop::Failed => None,
            _ => self.budget.give_up(),
        }
    }
}
