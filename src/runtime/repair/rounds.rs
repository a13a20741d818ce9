//! What the machine notes for a repair: the finished rounds of repeats before an error, and what it expected there.
#![cfg(not(omit = "repair"))]

use core::ops::Range;

use crate::runtime::input::{Input, Pos};

/// A terminal, and whether it would only have begun an option or a round.
pub(crate) type Wanted = (u32, bool);

#[derive(Clone, Copy)]
struct Round {
    start: Pos,
    end: Pos,
    /// The offsets of the ends of the terminals before those positions.
    after: (usize, usize),
    /// The round before it, plus one.
    previous: usize,
}

/// The rounds form lists that share their tails, so that keeping one costs nothing.
#[derive(Default)]
pub(crate) struct Rounds {
    all: Vec<Round>,
    newest: usize,
    kept: usize,
    pub(crate) wanted: Vec<Wanted>,
    pub(crate) error: Option<ErrorPlace>,
}

pub(crate) struct ErrorPlace {
    pub(crate) pos: Pos,
    rank: usize,
    rounds: usize,
    pub(crate) is_final: bool,
    pub(crate) wanted: Vec<Wanted>,
}

impl Rounds {
    /// A round takes the place of those inside it.
    pub(crate) fn note<'src>(&mut self, input: &mut impl Input<'src>, start: Pos, end: Pos) {
        self.undo(input, start);
        let after = (input.gap(start).start, input.gap(end).start);
        self.all.push(Round { start, end, after, previous: self.newest });
        self.newest = self.all.len();
    }

    pub(crate) fn undo<'src>(&mut self, input: &mut impl Input<'src>, pos: Pos) {
        while self.newest != 0 && self.all[self.newest - 1].after.1 > input.gap(pos).start {
            self.newest = self.all[self.newest - 1].previous;
        }
    }

    /// Called when the parse has come farther than before.
    pub(crate) fn keep(&mut self) {
        self.kept = self.newest;
    }

    pub(crate) fn restart(&mut self) {
        self.newest = 0;
    }

    /// A run that tries an `ERROR` in vain meets the same error again, which changes nothing.
    pub(crate) fn note_error(&mut self, pos: Pos, rank: usize, is_final: bool) {
        if is_final || self.error.as_ref().map_or(true, |known| known.rank < rank) {
            // As in a message, the first try of each terminal counts.
            let mut wanted = self.wanted.clone();
            wanted.sort_by_key(|wanted| wanted.0);
            wanted.dedup_by_key(|wanted| wanted.0);
            self.error = Some(ErrorPlace { pos, rank, rounds: self.kept, is_final, wanted });
        }
    }

    /// For each round before the error, in order: the text skipped before it, and where it ends.
    pub(crate) fn before_error<'src>(&self, input: &mut impl Input<'src>) -> Vec<(Range<usize>, usize)> {
        let (mut found, mut link) = (Vec::new(), self.error.as_ref().map_or(0, |error| error.rounds));
        while let Some(round) = self.all.get(link.wrapping_sub(1)) {
            found.push((input.gap(round.start), input.gap(round.end).start));
            link = round.previous;
        }
        found.reverse();
        found
    }
}
