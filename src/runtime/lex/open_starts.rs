//! Notes the matches that have run into the end of a text, for a parse that is given only a part of its input.
#![cfg(not(omit = "prefix"))]

use alloc::collections::BTreeSet;
use core::ops::Range;
use core::ops::RangeInclusive;

use super::automaton::{Automaton, Scanner};

/// The offsets at which more text could change a match.
#[derive(Default)]
pub(crate) struct OpenStarts(BTreeSet<usize>);

impl OpenStarts {
    #[inline(always)]
    pub(crate) fn note_if(&mut self, start: usize, is_open: bool) {
        if is_open {
            self.note_start(start);
        }
    }

    #[cold]
    #[inline(never)]
    fn note_start(&mut self, start: usize) {
        self.0.insert(start);
    }

    /// Makes `first` the first of itself and those among `offsets`.
    #[inline]
    pub(crate) fn find_first(&self, offsets: RangeInclusive<usize>, first: &mut Option<usize>) {
        if !self.0.is_empty() {
            *first = self.0.range(offsets).next().copied().into_iter().chain(*first).min();
        }
    }
}

impl Scanner {
    /// Call after a scan of the bytes `read` has stopped in `state`. One that the scanner has cut short may have
    /// joined an earlier one that went to the end.
    #[inline]
    pub(crate) fn note_scan(&mut self, automaton: &Automaton, state: u16, read: Range<usize>, length: usize) {
        if state != 0 && (read.end == length || self.horizon == length) {
            let row = &automaton.transitions[usize::from(state) * automaton.class_count..][..automaton.class_count];
            self.open_starts.note_if(read.start, row.iter().any(|&next| next != 0));
        }
    }
}
