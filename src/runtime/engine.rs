//! One parse: the rule methods first, and the machine where they fail or run out of stack.

use core::mem;

use super::budget::Budget;
use super::error::ParseError;
use super::input::{Input, Pos};
use super::machine::remembering::Memory;
use super::machine::{Machine, Stop};
use super::memo::Memo;
use super::output::Output;
use super::program::Program;
use super::seeds::Seeds;
use super::MEMO_SLOTS;

/// A rule as code. It gives the end of its match, or `None` and leaves the output as it was.
pub(crate) type Method<'src, I, O> = fn(&mut Engine<'src, I, O>, Pos) -> Option<Pos>;

/// The method for one of the program's functions, if the machine may call it.
pub(crate) type Methods<'src, I, O> = fn(u32) -> Option<Method<'src, I, O>>;

/// A generated parser's rules are methods of this.
pub(crate) struct Engine<'src, I, O> {
    pub(crate) input: I,
    pub(crate) output: O,
    pub(crate) program: &'src Program,
    pub(crate) methods: Methods<'src, I, O>,
    pub(crate) max_depth: usize,
    pub(crate) budget: Budget,
    #[cfg(not(omit = "memo"))]
    pub(crate) memo: Memo,
    /// For each memoized method, the farthest place where it was entered, plus one.
    #[cfg(not(omit = "memo"))]
    pub(crate) reached: [u32; MEMO_SLOTS],
    /// The machine's memo, between the calls that are handed over to it.
    #[cfg(not(omit = "memo"))]
    pub(crate) handed_over: Memory,
    #[cfg(not(omit = "seeds"))]
    pub(crate) seeds: Seeds,
}

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    pub(crate) fn new(input: I, program: &'src Program, methods: Methods<'src, I, O>, max_depth: usize) -> Self {
        Engine {
            output: O::with_capacity(input.terminal_count()),
            input,
            program,
            methods,
            max_depth,
            budget: Budget::from_here(),
            #[cfg(not(omit = "memo"))]
            memo: Memo::default(),
            #[cfg(not(omit = "memo"))]
            reached: [0; MEMO_SLOTS],
            #[cfg(not(omit = "memo"))]
            handed_over: Memory::default(),
            #[cfg(not(omit = "seeds"))]
            seeds: Seeds::default(),
        }
    }

    /// Gives whether the output holds a parse, and the errors. `entry` is the program's function for it.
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
    pub(crate) fn explain(&mut self, entry: u32, recover: bool) -> (bool, Vec<ParseError>) {
        Machine::after_methods(self).parse(entry, recover)
    }

    /// Whether the rule methods take the whole input. They track no errors, only how far they came.
    pub(crate) fn accepts(&mut self, entry: u32) -> bool {
        #[cfg(not(omit = "memo"))]
        self.forget();
        let origin = self.program.origin(entry, &mut self.input);
        let end = self.try_method(entry, origin, self.max_depth);
        #[cfg(not(omit = "memo"))]
        {
            self.drop_memos();
        }
        end.flatten().is_some_and(|end| self.input.is_finished(end))
    }

    /// Makes the rule methods start afresh.
    #[cfg(not(omit = "memo"))]
    pub(crate) fn forget(&mut self) {
        self.drop_memos();
        self.reached = [0; MEMO_SLOTS];
        self.budget.allow_rounds(self.input.size(), self.program.depth_slack);
    }

    /// Drops all that points into the output, or knows how far a call has looked.
    #[cfg(not(omit = "memo"))]
    pub(crate) fn drop_memos(&mut self) {
        (self.memo, self.handed_over) = Default::default();
        #[cfg(not(omit = "seeds"))]
        {
            self.seeds = Seeds::default();
        }
    }

    /// What a function's method makes of `start` within `depth` calls, unless there is none or it gives up.
    pub(crate) fn try_method(&mut self, function: u32, start: Pos, depth: usize) -> Option<Option<Pos>> {
        let method = (self.methods)(function)?;
        self.budget.allow_depth(depth.checked_sub(self.program.depth_slack)?);
        let end = method(self, start);
        self.note_reach(end.unwrap_or(start));
        (!self.budget.is_spent()).then_some(end)
    }

    #[inline(always)]
    pub(crate) fn note_reach(&mut self, pos: Pos) {
        self.budget.reach = self.budget.reach.max(self.input.rank(pos));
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
        if self.budget.is_spent() {
            return None;
        }
        let (program, depth) = (self.program, self.budget.depth + self.budget.reserve);
        let mut machine = Machine::new(self, program, (), depth);
        #[cfg(not(omit = "memo"))]
        mem::swap(&mut machine.memory, &mut machine.engine.handed_over);
        let (stop, farthest) = (machine.call_alone(function, start), machine.failures.rank);
        #[cfg(not(omit = "memo"))]
        {
            machine.engine.handed_over = mem::take(&mut machine.memory);
            if !self.budget.round() || self.output.size() > self.budget.records {
                return self.budget.give_up();
            }
        }
        self.budget.reach = self.budget.reach.max(farthest);
        match stop {
            Stop::Matched(end) => Some(end),
            Stop::Failed => None,
            _ => self.budget.give_up(),
        }
    }
}
