//! Parses the rules that `@skip` names. The lexer calls them while the parser waits for a token, so they have an
//! engine of their own.
#![cfg(not(omit = "skip_rules"))]

use alloc::collections::BTreeSet;
use core::mem;

use super::engine::recall::Memory;
use super::engine::Engine;
use super::input::{byte_offset, Input, Pos, IN_TEXT};
use super::lex::skipper::Skipped;
use super::machine::calls::Frame;
use super::machine::failures::Failures;
use super::machine::{Machine, Stop};
use super::output::Output;
use super::report::mistake::Limit;

pub(crate) struct SkipEngine<'src, I, O> {
    engine: Engine<'src, I, O>,
    memory: Memory,
    /// The calls that were nested too deep. The memo counts no depth, so it would let a second try through.
    refused: BTreeSet<(u32, Pos)>,
}

impl<'src, I: Input<'src>, O: Output> SkipEngine<'src, I, O> {
    pub(crate) fn new(mut engine: Engine<'src, I, O>) -> Self {
        engine.output = O::with_capacity(0);
        engine.forget();
        SkipEngine { engine, memory: Memory::default(), refused: BTreeSet::new() }
    }

    /// See `SkipCall`.
    pub(crate) fn call(&mut self, function: u32, offset: usize, is_invalid: bool) -> Skipped {
        let skipped = self.try_rule(function, offset, is_invalid);
        let (has_met_end, length) = (self.engine.input.take_end_met(), self.engine.input.source().len());
        match skipped {
            Skipped::Fails(reach) if has_met_end || reach == length => Skipped::Unfinished(reach),
            #[cfg(not(omit = "prefix"))]
            Skipped::To(end, _) => {
                let has_come_to_end = self.engine.budget.reach == self.engine.input.rank(length | IN_TEXT);
                Skipped::To(end, has_met_end || has_come_to_end)
            }
            skipped => skipped,
        }
    }

    fn try_rule(&mut self, function: u32, offset: usize, is_invalid: bool) -> Skipped {
        let (engine, start) = (&mut self.engine, offset | IN_TEXT);
        let (length, max_depth) = (engine.input.source().len(), engine.max_depth);
        if self.refused.contains(&(function, start)) {
            return Skipped::Refused(Limit::Depth(max_depth));
        }
        engine.output.rewind(0);
        engine.text_stack.current = 0;
        engine.budget.reach = 0;
        // Most often the rule's opener is just not there, and then it does not matter how far it came.
        let end_rank = engine.input.rank(length | IN_TEXT);
        let harmless = if is_invalid { engine.input.rank(start) } else { end_rank - 1 };
        // Methods that have given up once would read as much again before they did the next time.
        let quick = if engine.budget.is_spent() { None } else { engine.try_method(function, start, max_depth) };
        match quick {
            Some(Some(end)) => return Skipped::To(byte_offset(end), false),
            Some(None) if engine.budget.reach <= harmless => return Skipped::Fails(offset),
            _ => {}
        }
        match self.run_machine(function, start, max_depth) {
            (Stop::Matched(end), _) => Skipped::To(byte_offset(end), false),
            (Stop::Passed(_, Limit::Depth(_)), _) => {
                // What looked like an opener may be part of a token, and then each one inside it is tried in turn.
                // A run that goes twice as deep settles as many of those as the limit has levels.
                self.run_machine(function, start, max_depth.saturating_mul(2));
                self.refused.insert((function, start));
                Skipped::Refused(Limit::Depth(max_depth))
            }
            (Stop::Passed(_, limit), _) => Skipped::Refused(limit),
            (_, failures) if failures.rank == end_rank => Skipped::Fails(length),
            (_, failures) => Skipped::Fails(offset.max(byte_offset(failures.farthest))),
        }
    }

    fn run_machine(&mut self, function: u32, start: Pos, depth: usize) -> (Stop, Failures) {
        let (program, max_depth) = (self.engine.program, self.engine.max_depth);
        self.engine.text_stack.current = 0;
        let mut machine = Machine::new(&mut self.engine, program, (), depth);
        machine.memory = mem::take(&mut self.memory);
        let stop = machine.call_alone(Frame::default(), function, start);
        if let Stop::Passed(_, Limit::Depth(_)) = stop {
            machine.remember_deeper_than(max_depth);
        }
        let Machine { memory, failures, .. } = machine;
        (self.memory, self.engine.budget.reach) = (memory, failures.rank);
        (stop, failures)
    }
}
