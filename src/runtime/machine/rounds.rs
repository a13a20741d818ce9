//! What the machine notes for a repair: the finished rounds of repeats before an error, and what it expected there.
//!
//! The rounds decide how long trials are, and so how many the effort pays for. Both engines must make the same repair,
//! so the list may not depend on which calls the memo or the rule methods have answered.
#![cfg(not(omit = "repair"))]

use core::ops::Range;

use super::calls::{Choice, Cursor};
use super::failures::{Expected, Failure};
use super::{Machine, Observer, REPORTING, UNLISTED};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::program::{MemoOp, Op, LINE_BREAK};

/// A terminal, and whether it would only have begun an option or a round.
pub(crate) type Wanted = (u32, bool);

#[derive(Clone, Copy)]
struct Round {
    start: Pos,
    /// The offset of the end of the last terminal in it.
    end_offset: usize,
    /// The round before it, plus one.
    previous: usize,
    /// Unless this is 0, it is a call that the memo answered, and stands for the rounds in this list after `start`.
    recalled: usize,
}

/// The rounds form lists that share their tails, so that keeping one costs nothing.
#[derive(Default)]
pub(crate) struct Rounds {
    all: Vec<Round>,
    pub(crate) newest: usize,
    kept: usize,
    wanted: Vec<Wanted>,
    repetition: Option<(Pos, Pos)>,
    pub(crate) error: Option<ErrorPlace>,
    /// Whether nobody will read a message about the error.
    pub(crate) is_trial: bool,
}

pub(crate) struct ErrorPlace {
    pub(crate) pos: Pos,
    rank: usize,
    rounds: usize,
    pub(crate) is_final: bool,
    /// Sorted.
    pub(crate) wanted: Vec<Wanted>,
    /// The match whose text a `\label` wants.
    pub(crate) repetition: Option<(Pos, Pos)>,
}

impl Rounds {
    /// A round takes the place of those inside it.
    fn note<'src>(&mut self, input: &mut impl Input<'src>, start: Pos, end: Pos) {
        self.undo(input, start);
        let end_offset = input.gap(end).start;
        if end_offset > input.gap(start).start {
            self.all.push(Round { start, end_offset, previous: self.newest, recalled: 0 });
            self.newest = self.all.len();
        }
    }

    /// Notes the rounds again that a call at `start` had added to `list`.
    pub(crate) fn recall<'src>(&mut self, input: &mut impl Input<'src>, start: Pos, list: usize) {
        let Some(last) = self.last_after(input, list, start) else { return };
        self.all.push(Round { start, previous: self.newest, recalled: list, ..last });
        self.newest = self.all.len();
    }

    /// The last round of a list, if it ends after `pos`.
    fn last_after<'src>(&self, input: &mut impl Input<'src>, list: usize, pos: Pos) -> Option<Round> {
        self.all.get(list.wrapping_sub(1)).copied().filter(|round| round.end_offset > input.gap(pos).start)
    }

    pub(crate) fn undo<'src>(&mut self, input: &mut impl Input<'src>, pos: Pos) {
        while let Some(round) = self.last_after(input, self.newest, pos) {
            self.newest = round.previous;
        }
    }

    /// For the search, which knows them only in the end. Each is a start and an end, and inner ones come first.
    #[cfg(not(omit = "search"))]
    pub(crate) fn set_before_error<'src>(&mut self, input: &mut impl Input<'src>, finished: &[(Pos, Pos)]) {
        self.restart();
        finished.iter().for_each(|&(start, end)| self.note(input, start, end));
        self.kept = self.newest;
    }

    fn come_farther(&mut self) {
        self.kept = self.newest;
        self.wanted.clear();
        self.repetition = None;
    }

    pub(crate) fn restart(&mut self) {
        self.newest = 0;
    }

    pub(crate) fn forget_error(&mut self) {
        self.error = None;
    }

    /// A run that tries an `ERROR` in vain meets the same error again, which changes nothing.
    pub(crate) fn note_error(&mut self, pos: Pos, rank: usize, is_final: bool) {
        if is_final || self.error.as_ref().map_or(true, |known| known.rank < rank) {
            // As in a message, the first try of each terminal counts.
            let mut wanted = self.wanted.clone();
            wanted.sort_by_key(|wanted| wanted.0);
            wanted.dedup_by_key(|wanted| wanted.0);
            self.error =
                Some(ErrorPlace { pos, rank, rounds: self.kept, is_final, wanted, repetition: self.repetition });
        }
    }

    /// For each round before the error, in order: the text skipped before it, and where it ends.
    pub(crate) fn before_error<'src>(&self, input: &mut impl Input<'src>) -> Vec<(Range<usize>, usize)> {
        let mut found = Vec::new();
        let mut lists = Vec::from_iter(self.error.as_ref().map(|error| (error.rounds, input.origin())));
        while let Some((list, after)) = lists.pop() {
            let Some(round) = self.last_after(input, list, after) else { continue };
            lists.push((round.previous, after));
            match round.recalled {
                0 => found.push((input.gap(round.start), round.end_offset)),
                inner => lists.push((inner, round.start)),
            }
        }
        found.reverse();
        found
    }
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    /// Called at an op that closes a choice, while that is still open.
    #[inline(always)]
    pub(crate) fn note_round(&mut self, at: &Cursor<'src>, op: Op) {
        // The rest of a chain has noted its rounds one by one.
        #[cfg(not(omit = "memo"))]
        if let Some(Op::Memo(MemoOp::Chain)) = at.ops.get(at.op) {
            return;
        }
        // Without one of its rounds, a label would have another text.
        #[cfg(not(omit = "labels"))]
        if self.labels.last().is_some_and(|label| label.1 == label.2) {
            return;
        }
        // Nor can later text do without a round that has changed the stack.
        #[cfg(not(omit = "text_stack"))]
        if self.choices.last().is_some_and(|round| round.stack_state != self.engine.text_stack.current) {
            return;
        }
        if let Some(round) = self.choices.last().filter(|_| matches!(op, Op::Progress(_)) && at.mode >= REPORTING) {
            self.rounds.note(&mut self.engine.input, round.pos as usize, at.pos);
        }
    }

    /// Called after a failure at the farthest place was added.
    pub(crate) fn note_wanted(&mut self, at: &Cursor<'src>, failure: Failure) {
        if self.failures.all.len() == 1 {
            self.rounds.come_farther();
        }
        match failure.wanted {
            _ if at.mode == UNLISTED => {}
            Expected::Text(terminal) => self.rounds.wanted.push((terminal, failure.is_optional)),
            Expected::LineBreak(true) => self.rounds.wanted.push((LINE_BREAK, failure.is_optional)),
            Expected::Same(start, end) => self.rounds.repetition = Some((start, end)),
            _ => {}
        }
    }

    /// Called where a `&&` stops the parse.
    pub(crate) fn note_halt(&mut self, pos: Pos) {
        if self.engine.input.rank(pos) > self.failures.rank || self.failures.all.is_empty() {
            self.rounds.come_farther();
        } else {
            // In `a (b c)? &&d`, the mistake is in `c` if the parse came that far.
            self.rounds.note_error(self.failures.farthest, self.failures.rank, false);
        }
    }

    /// Called before the parse goes back to a choice.
    #[inline(always)]
    pub(crate) fn undo_rounds(&mut self, at: &Cursor<'src>, choice: &Choice) {
        if !W::IS_QUIET && choice.mode >= REPORTING && at.pos != choice.pos as usize {
            self.rounds.undo(&mut self.engine.input, choice.pos as usize);
        }
    }

    /// Called after a call that began at `start`. A rule method that had made it would have noted nothing.
    #[inline(always)]
    pub(crate) fn hide_rounds_of_shortcut(&mut self, at: &Cursor<'src>, start: Pos) {
        if !W::IS_QUIET && matches!(at.ops.get(at.op.wrapping_sub(2)), Some(Op::Shortcut(_))) {
            self.rounds.undo(&mut self.engine.input, start);
        }
    }
}
