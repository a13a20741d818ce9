//! Remembers how rules fared, so that none runs more than a few times at a place.
#![cfg(not(omit = "memo"))]

use crate::runtime::input::{Pos, IN_TEXT};
use crate::runtime::output::Output;

/// A rule's result: where it ended, and what it recorded.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Outcome {
    /// The end plus one, or 0 for a failure.
    reach: u32,
    saved: u32,
    /// In the machine, the list of finished rounds as it was at the end.
    #[cfg(not(omit = "repair"))]
    pub(crate) rounds: u32,
    /// The state of the stack plus one, or 0 if the rule cannot reach the stack.
    #[cfg(not(omit = "text_stack"))]
    pub(crate) stack_after: u32,
}

impl Outcome {
    pub(crate) const FAILED: Outcome = Outcome {
        reach: 0,
        saved: 0,
        // No round has been noted.
        rounds: 0,
        stack_after: 0,
    };
    /// The call alone passes the limit on depth.
    pub(crate) const TOO_DEEP: Outcome = Outcome { saved: u32::MAX, ..Outcome::FAILED };

    #[inline(always)]
    pub(crate) fn save(output: &mut impl Output, mark: usize, start: Pos, end: Option<Pos>) -> Self {
        let Some(end) = end else { return Outcome::FAILED };
        Outcome { reach: end as u32 + 1, saved: output.save(mark, start, end), ..Outcome::FAILED }
    }

    #[inline(always)]
    pub(crate) fn replay(self, output: &mut impl Output) -> Option<Pos> {
        output.replay(self.saved);
        (self.reach as usize).checked_sub(1)
    }
}

struct MemoEntry {
    key: u32,
    pos: u32,
    outcome: Outcome,
    /// The entry before this one in the same bucket, plus one.
    previous: u32,
}

/// A hash table whose hash is the position, so that neighbouring places share cache lines.
#[derive(Default)]
pub(crate) struct Memo {
    /// The last entry of each bucket, plus one. The length is 0 or a power of two.
    heads: Vec<u32>,
    entries: Vec<MemoEntry>,
    /// Among tokens and among characters, the position after the farthest entry. Most calls are made beyond it.
    horizons: [Pos; 2],
}

impl Memo {
    #[inline]
    pub(crate) fn get(&self, key: u32, pos: Pos) -> Option<Outcome> {
        if pos >= self.horizons[usize::from(pos >= IN_TEXT)] {
            return None;
        }
        let mut link = self.heads[self.bucket(pos)];
        loop {
            let entry = self.entries.get((link as usize).wrapping_sub(1))?;
            if (entry.key, entry.pos) == (key, pos as u32) {
                return Some(entry.outcome);
            }
            link = entry.previous;
        }
    }

    #[inline]
    pub(crate) fn insert(&mut self, key: u32, pos: Pos, outcome: Outcome) {
        if self.entries.len() >= self.heads.len() {
            self.make_room();
        }
        let horizon = &mut self.horizons[usize::from(pos >= IN_TEXT)];
        *horizon = (pos + 1).max(*horizon);
        let bucket = self.bucket(pos);
        let previous = core::mem::replace(&mut self.heads[bucket], self.entries.len() as u32 + 1);
        self.entries.push(MemoEntry { key, pos: pos as u32, outcome, previous });
    }

    #[inline(always)]
    fn bucket(&self, pos: Pos) -> usize {
        pos & self.heads.len().wrapping_sub(1)
    }

    #[cold]
    fn make_room(&mut self) {
        self.heads = vec![0; (4 * self.heads.len()).max(256)];
        for index in 0..self.entries.len() {
            let bucket = self.bucket(self.entries[index].pos as usize);
            self.entries[index].previous = core::mem::replace(&mut self.heads[bucket], index as u32 + 1);
        }
    }

    pub(crate) fn entry_count(&self) -> usize {
        self.entries.len()
    }

    /// Keeps the first `count` entries.
    pub(crate) fn keep_first(&mut self, count: usize) {
        for entry in self.entries.split_off(count.min(self.entries.len())).iter().rev() {
            let bucket = self.bucket(entry.pos as usize);
            self.heads[bucket] = entry.previous;
        }
    }
}

/// Whether a rule is entered beyond every earlier call. Such a call need not touch the memo: if
/// the parser ever comes back, the second call fills it.
#[inline(always)]
pub(crate) fn is_first_visit(reached: &mut u32, pos: Pos) -> bool {
    let is_first = pos as u32 >= *reached;
    if is_first {
        *reached = pos as u32 + 1;
    }
    is_first
}
