//! How the machine uses the memo, and where it stops when that is not enough.
#![cfg(not(omit = "memo"))]

use super::calls::{go_to, Cursor, Flow, Frame};
use super::{Answer, Machine, Observer, Stop};
use crate::runtime::engine::memo::{is_first_visit, Outcome};
use crate::runtime::engine::seeds::Entered;
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::{Output, CHAIN_START};
use crate::runtime::program::MemoOp;
use crate::runtime::report::mistake::Limit;
use crate::runtime::REPEATS_ROUNDS;

/// Each limit is a fixed part, and a part for each position. Up to `LINEAR_ROUNDS` no other applies.
const LINEAR_ROUNDS: (usize, usize) = (1_000, 8);
const MAX_ROUNDS: (usize, usize) = (20_000_000, 128);
const MAX_RECORDS: (usize, usize) = (4_000_000, 16);
const POSITIONS_PER_REPEAT: usize = 64;

impl Frame {
    fn memo_key(&self, caller: &Frame) -> u32 {
        let mut key = self.mode << 16 | self.function;
        #[cfg(not(omit = "invalid_rules"))]
        {
            key ^= u32::from(caller.is_muted) << 31;
        }
        key
    }
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    #[inline(always)]
    pub(crate) fn memo_step(&mut self, at: &mut Cursor<'src>, op: MemoOp) -> Flow {
        let (function, is_memoized) = match op {
            MemoOp::Recall(rule) => (rule, !is_first_visit(&mut self.memory.reached[rule as usize], at.pos)),
            MemoOp::Remember(function) => (function, true),
            MemoOp::FirstVisit(rest, place) => {
                if is_first_visit(&mut self.memory.reached[rest as usize], at.pos) || self.may_repeat_round() {
                    at.op = place as usize;
                }
                return Flow::Next;
            }
            MemoOp::Count(place) => {
                at.op = place as usize;
                return self.count_rounds(1, at.pos);
            }
            MemoOp::Link(id, alt, field) => {
                let output = &mut self.engine.output;
                output.record(id, alt, output.mark(), CHAIN_START, at.pos);
                output.name_token(field);
                return Flow::Next;
            }
            MemoOp::Chain => {
                let start = self.engine.input.start_of(at.frame.start as usize, at.pos);
                self.engine.output.close_chain(at.frame.mark as usize, start, at.pos);
                return Flow::Next;
            }
        };
        self.call(at, function, is_memoized)
    }

    /// Rounds from the memo leave chains, and one chain costs a walk of the whole tree. So a few are just taken again.
    fn may_repeat_round(&mut self) -> bool {
        self.memory.repeated = self.memory.repeated.saturating_add(1);
        REPEATS_ROUNDS && self.memory.repeated <= self.engine.input.size() / POSITIONS_PER_REPEAT
    }

    /// Stops a parse that is taking quadratic time, before it takes minutes or all memory.
    pub(crate) fn count_rounds(&mut self, rounds: usize, pos: Pos) -> Flow {
        let size = self.engine.input.size();
        let passes =
            |count: usize, (fixed, each): (usize, usize)| count > size.saturating_mul(each).saturating_add(fixed);
        self.memory.counted_rounds = self.memory.counted_rounds.saturating_add(rounds);
        let (rounds, records) =
            (self.memory.counted_rounds, self.engine.output.record_count() + self.memory.memo.entry_count());
        if passes(rounds, LINEAR_ROUNDS) && (passes(rounds, MAX_ROUNDS) || passes(records, MAX_RECORDS)) {
            let reason =
                "left recursion, a label or the stack makes the parser read the same text again and again here";
            return Flow::Stop(Stop::Passed(pos, Limit::Work(reason)));
        }
        Flow::Next
    }

    /// After a run has stopped, notes the open calls that have more than `limit` others inside them.
    pub(crate) fn remember_deeper_than(&mut self, limit: usize) {
        let mut inside = self.depth;
        for index in 1..self.callers.len() {
            if inside <= limit {
                break;
            }
            let (caller, frame) = (self.callers[index - 1], self.callers[index]);
            let place = self.place_of_call(&frame);
            self.memory.memo.insert(frame.memo_key(&caller), place, Outcome::TOO_DEEP);
            inside -= self.program.functions[frame.function as usize].depth as usize;
        }
    }

    #[inline(always)]
    fn place_of_call(&mut self, frame: &Frame) -> Pos {
        #[cfg(not(omit = "text_stack"))]
        if self.program.functions[frame.function as usize].reaches_stack {
            return self.engine.text_stack.place(frame.start as usize, frame.stack_state);
        }
        frame.start as usize
    }

    /// Answers the call that `frame` is for, if its result is known.
    #[inline(always)]
    pub(crate) fn look_up(&mut self, at: &mut Cursor<'src>, frame: &Frame) -> Option<Flow> {
        #[cfg(not(omit = "text_stack"))]
        if self.engine.text_stack.unpaid > 0 {
            if let Some(stop) = self.count_stack_work(at.pos) {
                return Some(stop);
            }
        }
        #[cfg(not(omit = "seeds"))]
        if let Some(cycle) = self.program.functions[frame.function as usize].cycle {
            let place = [at.pos, self.place_of_call(frame), self.engine.input.rank(at.pos)];
            return match self.memory.seeds.enter(&self.memory.memo, frame.memo_key(&at.frame), cycle, place) {
                Entered::Seed(outcome) => Some(self.answer(at, outcome, Answer::Seed)),
                Entered::Known(outcome) => Some(self.answer(at, outcome, Answer::Memo)),
                Entered::TooTangled => {
                    let reason = "the grammar's left-recursive rules call one another in too many ways here";
                    Some(Flow::Stop(Stop::Passed(at.pos, Limit::Work(reason))))
                }
                Entered::Run => None,
            };
        }
        let place = frame.is_memoized.then(|| self.place_of_call(frame))?;
        let outcome = self.memory.memo.get(frame.memo_key(&at.frame), place)?;
        Some(self.answer(at, outcome, Answer::Memo))
    }

    #[inline(always)]
    fn answer(&mut self, at: &mut Cursor<'src>, outcome: Outcome, answer: Answer) -> Flow {
        if outcome == Outcome::TOO_DEEP {
            return Flow::Stop(Stop::Passed(at.pos, Limit::Depth(self.max_depth)));
        }
        let end = self.replay(outcome, at.pos);
        self.hide_rounds_of_shortcut(at, at.pos);
        self.watch_return(end, answer);
        go_to(at, end)
    }

    #[inline(always)]
    fn save(&mut self, frame: &Frame, end: Option<Pos>) -> Outcome {
        let mut outcome = Outcome::save(&mut self.engine.output, frame.mark as usize, frame.start as usize, end);
        outcome.rounds = self.rounds.newest as u32;
        let function = &self.program.functions[frame.function as usize];
        outcome.stack_after = self.engine.text_stack.state_to_save(function.reaches_stack);
        outcome
    }

    #[inline(always)]
    fn replay(&mut self, outcome: Outcome, start: Pos) -> Option<Pos> {
        let end = self.engine.replay_outcome(outcome)?;
        self.rounds.recall(&mut self.engine.input, start, outcome.rounds as usize);
        Some(end)
    }

    /// Takes the result of the call that is ending. Gives what to do if it is not over after all.
    #[inline(always)]
    pub(crate) fn note_result(&mut self, at: &mut Cursor<'src>, end: &mut Option<Pos>) -> Option<Flow> {
        let (frame, start) = (at.frame, at.frame.start as usize);
        #[cfg(not(omit = "seeds"))]
        if self.program.functions[frame.function as usize].cycle.is_some() {
            let outcome = self.save(&frame, *end);
            self.engine.output.rewind(frame.mark as usize);
            self.engine.text_stack.current = frame.stack_state;
            self.rounds.undo(&mut self.engine.input, start);
            let length = end.map(|end| self.engine.input.length_to(end));
            if let Some(best) = self.memory.seeds.offer(&mut self.memory.memo, outcome, length) {
                *end = self.replay(best, start);
                return None;
            }
            self.watch_growth(*end);
            (at.op, at.pos, at.mode) = (0, start, frame.mode);
            return Some(self.count_rounds(1, start));
        }
        if frame.is_memoized {
            let (key, outcome) = (frame.memo_key(self.callers.last()?), self.save(&frame, *end));
            let place = self.place_of_call(&frame);
            self.memory.memo.insert(key, place, outcome);
        }
        None
    }
}
