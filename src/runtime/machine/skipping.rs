//! What the machine does at `ERROR`, and at a `&&` that it recovers from.
#![cfg(not(omit = "error_rules"))]

use super::calls::{Cursor, Flow};
use super::failures::Expected;
use super::{Machine, Observer, Stop, QUIET, REPORTING, UNLISTED};
use crate::runtime::input::{Input, Pos, IN_TEXT};
use crate::runtime::output::Output;
use crate::runtime::program::ErrorOp;

/// As a choice's op: try the search one step further on.
pub(crate) const SEARCH: u32 = u32::MAX;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    pub(crate) fn error_step(&mut self, at: &mut Cursor<'src>, op: ErrorOp) -> Flow {
        match op {
            ErrorOp::Unlist if at.mode >= REPORTING => at.mode = UNLISTED,
            ErrorOp::Unlist => {}
            ErrorOp::Skip => {
                at.mode = if at.mode == UNLISTED { at.frame.mode } else { at.mode };
                return self.skip(at);
            }
            ErrorOp::Resumed => self.resumed(at),
        }
        Flow::Next
    }

    /// Whether a `&&` that has failed at `pos` lets the parse go on.
    pub(crate) fn forgives(&mut self, at: &Cursor<'src>, pos: Pos) -> bool {
        let rank = self.engine.input.rank(pos);
        if at.mode < REPORTING && self.choices.iter().rev().any(|choice| choice.op == SEARCH) {
            return true;
        }
        let recovery = &mut self.recovery;
        if recovery.forgiven.contains(&rank) {
            recovery.is_hit |= recovery.target.is_some_and(|target| target.1 == rank);
            recovery.barrier = Some(rank);
        }
        recovery.barrier.is_some_and(|barrier| barrier <= rank)
    }

    /// A parse that a `&&` has stopped must not go on through some other alternative.
    #[inline(always)]
    pub(crate) fn is_barred(&mut self, at: &Cursor<'src>) -> bool {
        self.recovery.barrier.is_some_and(|barrier| at.mode >= REPORTING && self.engine.input.rank(at.pos) >= barrier)
    }

    fn skip(&mut self, at: &mut Cursor<'src>) -> Flow {
        let (site, input) = ((at.frame.function, at.op), &mut self.engine.input);
        let (start, rank) = (input.align(at.pos), input.rank(at.pos));
        if let Some(&(_, _, end)) = self.recovery.skips.iter().find(|skip| (skip.0, skip.1) == (site, at.pos)) {
            let (mark, end) = (self.engine.output.mark(), if end == start { at.pos } else { end });
            let start = input.start_of(at.pos, end);
            #[cfg(not(omit = "characters"))]
            self.engine.add_leaf(u32::MAX, at.pos, end);
            self.engine.output.skipped(mark, start, end);
            self.forget_end();
            (at.pos, self.recovery.barrier) = (end, None);
            return Flow::Next;
        }
        let recovery = &self.recovery;
        let is_due = |target: &(Pos, usize)| rank == target.1 || (rank < target.1 && recovery.is_hit);
        let is_worth_trying = !recovery.hopeless.contains(&site) && !recovery.in_vain.contains(&(site, at.pos));
        let Some((target, target_rank)) =
            recovery.target.filter(is_due).filter(|_| is_worth_trying && at.mode >= REPORTING)
        else {
            return self.miss(at, Expected::Unlisted);
        };
        if input.give_up_on_brackets(start, target) {
            return Flow::Stop(Stop::Recut);
        }
        // The error may be at none of the tokens that follow here. Then the search starts at the first one after it.
        let mut first = Some(if I::IS_ONE_LIST && (start ^ target) & IN_TEXT == 0 { target } else { start });
        while let Some(pos) = first.filter(|&pos| input.rank(pos) < target_rank) {
            first = input.advance(pos);
        }
        self.search_at(at, at.op, first)
    }

    pub(crate) fn search_on(&mut self, at: &mut Cursor<'src>) -> Flow {
        let next = self.engine.input.advance(self.recovery.search.1);
        self.search_at(at, self.recovery.search.0, next)
    }

    /// Tries the rest of an `ERROR`'s alternative, which starts at `op`, at `pos`.
    fn search_at(&mut self, at: &mut Cursor<'src>, op: usize, pos: Option<Pos>) -> Flow {
        let Some(pos) = pos else {
            self.recovery.hopeless.push((at.frame.function, op));
            return Flow::Fail;
        };
        self.open_choice(at, SEARCH, false);
        self.recovery.search = (op, pos);
        (at.op, at.pos, at.mode) = (op, pos, QUIET);
        Flow::Next
    }

    /// Ends a search, and runs the alternative's rest again so that its failures count.
    fn resumed(&mut self, at: &mut Cursor<'src>) {
        let own_choices = &self.choices[at.frame.choices as usize..];
        if own_choices.last().is_some_and(|choice| choice.op == SEARCH) {
            self.restore(at, false);
            let (op, end) = self.recovery.search;
            self.recovery.skips.push(((at.frame.function, op), at.pos, end));
            self.recovery.target = None;
            at.op = op - 1;
        }
    }
}
