//! How the rule methods use the memo.
#![cfg(not(omit = "memo"))]

use super::memo::{is_first_visit, Memo, Outcome};
use super::seeds::{Entered, Seeds};
use super::text_stack::slot_reaches_stack;
use super::{Engine, Method};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::MEMO_SLOTS;

/// The machine's own memo. The engine keeps it between the calls that it hands over.
#[derive(Default)]
pub(crate) struct Memory {
    pub(crate) memo: Memo,
    /// For each function, the farthest place where it was entered, plus one.
    pub(crate) reached: Vec<u32>,
    #[cfg(not(omit = "seeds"))]
    pub(crate) seeds: Seeds,
    /// How many rounds were taken that the memo cannot share.
    pub(crate) counted_rounds: usize,
    /// How many rounds were taken again without asking the memo.
    pub(crate) repeated: usize,
}

impl Memory {
    pub(crate) fn begin(&mut self, functions: usize) {
        self.reached.resize(functions, 0);
        self.seeds = Seeds::default();
    }
}

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    /// Makes the rule methods start afresh.
    pub(crate) fn forget(&mut self) {
        self.start_afresh();
        self.budget.allow_rounds(self.input.size(), self.program.depth_slack);
    }

    /// The same, with what is left of their budget.
    pub(crate) fn start_afresh(&mut self) {
        self.drop_memos();
        self.reached = [0; MEMO_SLOTS];
        self.doubts.until = 0;
    }

    /// Drops all that points into the output, or knows how far a call has looked.
    pub(crate) fn drop_memos(&mut self) {
        (self.memo, self.handed_over) = Default::default();
        self.seeds = Seeds::default();
    }

    /// A call that goes through the memo only if the rule has been this far before.
    #[inline(always)]
    pub(crate) fn recall(&mut self, slot: usize, start: Pos, rule: Method<'src, I, O>) -> Option<Pos> {
        if is_first_visit(&mut self.reached[slot], start) {
            return rule(self, start);
        }
        self.revisit(slot, start, rule)
    }

    #[inline(never)]
    pub(crate) fn revisit(&mut self, slot: usize, start: Pos, rule: Method<'src, I, O>) -> Option<Pos> {
        let place = self.place_in_memo(slot, start)?;
        if let Some(known) = self.memo.get(slot as u32, place) {
            return self.replay_outcome(known);
        }
        let mark = self.output.mark();
        let end = rule(self, start);
        let mut outcome = Outcome::save(&mut self.output, mark, start, end);
        outcome.stack_after = self.text_stack.state_to_save(slot_reaches_stack(slot));
        self.memo.insert(slot as u32, place, outcome);
        if self.output.record_count() > self.budget.most_records {
            self.budget.give_up();
        }
        end
    }

    #[inline(always)]
    fn place_in_memo(&mut self, slot: usize, start: Pos) -> Option<Pos> {
        #[cfg(not(omit = "text_stack"))]
        if slot_reaches_stack(slot) {
            return self.place_with_stack(start);
        }
        Some(start)
    }

    #[inline(always)]
    pub(crate) fn replay_outcome(&mut self, outcome: Outcome) -> Option<Pos> {
        self.text_stack.take_state_of(outcome);
        outcome.replay(&mut self.output)
    }

    /// Runs a left-recursive rule for as long as its match gets longer.
    #[cfg(not(omit = "seeds"))]
    pub(crate) fn grow(&mut self, slot: u32, cycle: u32, start: Pos, round: Method<'src, I, O>) -> Option<Pos> {
        let place = self.place_in_memo(slot as usize, start)?;
        match self.seeds.enter(&self.memo, slot, cycle, [start, place, self.input.rank(start)]) {
            Entered::Seed(known) | Entered::Known(known) => return self.replay_outcome(known),
            Entered::TooTangled => return self.budget.give_up(),
            Entered::Run => {}
        }
        let mark = self.mark(start);
        loop {
            let may_go_on = self.budget.round() && self.output.record_count() <= self.budget.most_records;
            let end = if may_go_on { round(self, start) } else { self.budget.give_up() };
            let mut outcome = Outcome::save(&mut self.output, mark.output, start, end);
            outcome.stack_after = self.text_stack.state_to_save(slot_reaches_stack(slot as usize));
            self.output.rewind(mark.output);
            self.text_stack.current = mark.stack_state;
            self.note_reach(end.unwrap_or(start));
            if let Some(best) = self.seeds.offer(&mut self.memo, outcome, end.map(|end| self.input.length_to(end))) {
                return self.replay_outcome(best);
            }
        }
    }
}
