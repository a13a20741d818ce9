//! One parse: the rule methods first, and the machine where they fail or run out of stack.

use core::mem;

use super::calls::Frame;
use super::{Machine, Stop};
use crate::runtime::engine::{Engine, Method};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::report::error::ParseError;
use crate::runtime::report::lines::{Lines, Place};

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    /// Parses with the machine from its function `entry`, after the rule methods have failed. Unless the output then
    /// holds a parse, it gives the last error. With a list for the errors that it gets past, it recovers.
    #[inline(never)]
    pub(crate) fn explain(&mut self, entry: u32, passed: Option<&mut Vec<ParseError>>) -> Result<(), ParseError> {
        let (source, mut machine) = (self.input.source(), Machine::after_methods(self));
        #[cfg(not(omit = "error_rules"))]
        if let Some(errors) = passed {
            let ((matched, mistakes), lines) = (machine.find_mistakes(entry), Lines::new(source));
            errors.extend(mistakes.into_iter().map(|mistake| mistake.worded(&|offset| lines.place(offset))));
            return if matched { Ok(()) } else { errors.pop().map_or(Ok(()), Err) };
        }
        let stop = machine.run_to_error(entry);
        machine.mistake_for(stop).map_or(Ok(()), |mistake| Err(mistake.worded_alone(source, Place::FIRST)))
    }

    /// Like `explain`, for the tests of pegen-rs. The machine would hide a fault of the rule methods from them.
    pub(crate) fn explain_without_second_chance(
        &mut self,
        entry: u32,
        mut passed: Option<&mut Vec<ParseError>>,
    ) -> Result<(), ParseError> {
        let has_run = self.max_depth >= self.program.depth_slack;
        let is_rejected = has_run && (!self.budget.is_spent() || self.budget.halted_at.is_some());
        self.explain(entry, passed.as_deref_mut())?;
        let has_errors = passed.is_some_and(|errors| !errors.is_empty());
        assert!(has_errors || !is_rejected, "the rule methods have rejected what the machine accepts");
        Ok(())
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
