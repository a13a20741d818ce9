//! Notes the long matches that the rule methods give up, so that the machine does not leave them to the methods again.
#![cfg(not(omit = "memo"))]

use super::methods::Mark;
use super::Engine;
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::NOTES_ABANDONED;

/// A match that fails this far behind the farthest one is worth telling the machine about.
const LONG_MATCH: usize = 512;
const MOST_ABANDONED: usize = 1 << 12;

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    #[inline(always)]
    pub(crate) fn note_abandoned(&mut self, mark: Mark, pos: Pos) {
        if NOTES_ABANDONED && self.budget.reach > self.input.rank(mark.start(pos)) + LONG_MATCH {
            self.abandon(mark.pos);
        }
    }

    #[cold]
    #[inline(never)]
    fn abandon(&mut self, start: Pos) {
        if self.budget.abandoned.len() == MOST_ABANDONED {
            self.budget.abandoned.clear();
        }
        self.budget.abandoned.push(start);
    }
}
