//! Remembers how rules fared, so that none runs more than a few times at a place.

use super::input::Output;
use super::input::Pos;

/// A rule's result: where it ended, and what it recorded.
#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    /// The end plus one, or 0 for a failure, so that a longer match compares greater.
    pub(crate) reach: u32,
    saved: u32,
}

impl Outcome {
    pub(crate) const FAILED: Outcome = Outcome { reach: 0, saved: 0 };

    #[inline(always)]
    pub(crate) fn save(output: &mut impl Output, mark: usize, end: Option<Pos>) -> Self {
        end.map_or(Outcome::FAILED, |end| Outcome { reach: end as u32 + 1, saved: output.save(mark) })
    }

    #[inline(always)]
    pub(crate) fn replay(self, output: &mut impl Output) -> Option<Pos> {
        output.replay(self.saved);
        (self.reach as usize).checked_sub(1)
    }
}

struct MemoEntry {
    key: u32,
    outcome: Outcome,
    /// The entry before this one at the same place, plus one.
    previous: u32,
}

/// A short chain of entries for each place.
#[derive(Default)]
pub(crate) struct Memo {
    heads: Vec<u32>,
    entries: Vec<MemoEntry>,
    /// How many places to make room for, once there is an entry.
    places: usize,
}

impl Memo {
    pub(crate) fn expecting(places: usize) -> Self {
        Memo { places, ..Memo::default() }
    }

    #[inline]
    pub(crate) fn get(&self, key: u32, pos: Pos) -> Option<Outcome> {
        let mut link = *self.heads.get(pos)?;
        loop {
            let entry = self.entries.get((link as usize).wrapping_sub(1))?;
            if entry.key == key {
                return Some(entry.outcome);
            }
            link = entry.previous;
        }
    }

    #[inline]
    pub(crate) fn insert(&mut self, key: u32, pos: Pos, outcome: Outcome) {
        if pos >= self.heads.len() {
            self.make_room(pos);
        }
        let previous = std::mem::replace(&mut self.heads[pos], self.entries.len() as u32 + 1);
        self.entries.push(MemoEntry { key, outcome, previous });
    }

    #[cold]
    fn make_room(&mut self, pos: Pos) {
        self.heads.resize((pos + 1).max(2 * self.heads.len()).max(self.places), 0);
        self.entries.reserve(self.places / 2);
    }

    pub(crate) fn count(&self) -> usize {
        self.entries.len()
    }

    /// Keeps the first `count` entries.
    pub(crate) fn truncate(&mut self, count: usize) {
        for head in &mut self.heads {
            while *head as usize > count {
                *head = self.entries[*head as usize - 1].previous;
            }
        }
        self.entries.truncate(count);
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

/// Call on a memo hit. A rule that is asked for twice at one place is likely to be at the next, so
/// for a stretch of input its first visits are stored too.
#[inline(always)]
pub(crate) fn expect_revisits(reached: &mut u32, pos: Pos) {
    const STRETCH: u32 = 256;
    *reached = (*reached).max(pos as u32 + STRETCH);
}
