//! How the rule methods of a context-free grammar know when they are right.
//!
//! They parse by ordered choice, and note a doubt wherever a choice could have gone another way too. As long as they
//! never go back over a doubt, they do just what the search would do, and so find the first derivation.
#![cfg(not(omit = "search"))]

use super::methods::Mark;
use super::{Engine, Method};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::report::mistake::Limit;

#[derive(Default)]
pub(crate) struct Doubts {
    /// The rank of the last choice in doubt, plus one.
    pub(crate) until: usize,
    /// Whether the input is known to have no derivation.
    pub(crate) is_rejected: bool,
    /// The limit that a search has passed, and that another would only pass again.
    pub(crate) passed_limit: Option<(Pos, Limit)>,
    /// The ops of all passes of the search, and whether those may take only linear time.
    pub(crate) searched_ops: usize,
    pub(crate) is_sparing: bool,
}

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    #[inline(always)]
    pub(crate) fn doubt(&mut self, choice: Pos) {
        self.doubts.until = self.doubts.until.max(self.input.rank(choice) + 1);
    }

    /// Tries the other ways of a choice, since they seldom get far. Not after a doubt: the memo would answer without it.
    #[inline(never)]
    pub(crate) fn doubt_if_matches(&mut self, choice: Pos, rivals: Method<'src, I, O>) {
        let mark = self.output.mark();
        if !self.has_doubt_from(choice) && rivals(self, choice).is_some() {
            self.output.rewind(mark);
            self.doubt(choice);
        }
    }

    #[inline(always)]
    pub(crate) fn has_doubt_from(&mut self, start: Pos) -> bool {
        self.doubts.until > self.input.rank(start)
    }

    #[inline(always)]
    pub(crate) fn give_up_if_in_doubt(&mut self, mark: Mark) {
        if self.has_doubt_from(mark.pos) {
            self.budget.give_up();
        }
    }

    /// Called after the methods have tried the whole input. It counts only if they have not taken it.
    pub(crate) fn note_verdict(&mut self, has_ended: bool) {
        if self.doubts.until > 0 {
            self.budget.give_up();
        }
        self.doubts.is_rejected = has_ended && !self.budget.is_spent();
    }
}
