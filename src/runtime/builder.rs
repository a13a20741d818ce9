//! Builds the tree while the parser backtracks.

use super::input::Output;
use super::input::Pos;

/// The kinds of node that come before the grammar's rules.
pub(crate) const TOKEN_NODE: u16 = 0;
pub(crate) const ERROR_NODE: u16 = 1;
/// Holds several nodes so that they can be saved as one. Readers see its children in its place.
pub(crate) const BUNDLE: u16 = u16::MAX;

/// Links are indexes, and 0 is none. Tokens need no entry: the gaps between children imply them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    pub(crate) kind: u16,
    pub(crate) alt: u16,
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) first_child: u32,
    pub(crate) next: u32,
}

/// Nodes without a parent so far form a chain from entry 0 to `last`; a mark is a place in it.
pub(crate) struct Builder {
    pub(crate) entries: Vec<Entry>,
    pub(crate) last: usize,
    /// Entries up to this one may be replayed, so rewinding keeps them.
    pinned: usize,
}

impl Builder {
    pub(crate) fn new(capacity: usize) -> Self {
        let mut entries = Vec::with_capacity(capacity.min(1 << 22) + 2);
        entries.push(Entry::default());
        Builder { entries, last: 0, pinned: 0 }
    }

    /// Adds a node without children.
    #[inline(always)]
    pub(crate) fn childless(&mut self, kind: u16, alt: u16, start: Pos, end: Pos) {
        self.append(self.last, Entry { kind, alt, start: start as u32, end: end as u32, first_child: 0, next: 0 });
    }

    #[inline(always)]
    fn append(&mut self, after: usize, entry: Entry) {
        self.last = self.entries.len();
        self.entries[after].next = self.last as u32;
        self.entries.push(entry);
    }

    #[inline(always)]
    fn holds_one_node(&self, mark: usize) -> bool {
        self.last != mark && self.entries[mark].next as usize == self.last
    }
}

impl Output for Builder {
    #[inline(always)]
    fn mark(&self) -> usize {
        self.last
    }

    #[inline(always)]
    fn rewind(&mut self, mark: usize) {
        self.last = mark;
        self.entries.truncate(mark.max(self.pinned) + 1);
    }

    #[inline]
    fn record(&mut self, kind: u32, alt: u16, mark: usize, start: Pos, end: Pos) {
        // Backtracking may have left a link here. With no children, this also clears the next read.
        self.entries[self.last].next = 0;
        let first_child = self.entries[mark].next;
        self.append(mark, Entry { kind: kind as u16, alt, start: start as u32, end: end as u32, first_child, next: 0 });
    }

    #[inline]
    fn save(&mut self, mark: usize) -> u32 {
        if self.last == mark {
            return 0;
        }
        if !self.holds_one_node(mark) {
            self.record(u32::from(BUNDLE), 0, mark, 0, 0);
        }
        self.pinned = self.pinned.max(self.last);
        self.last as u32
    }

    #[inline]
    fn replay(&mut self, saved: u32) {
        if saved != 0 {
            self.append(self.last, self.entries[saved as usize]);
        }
    }

    #[inline(always)]
    fn collapse(&mut self, kind: u32, alt: u16, mark: usize, start: Pos, end: Pos) {
        let child = &self.entries[self.last];
        let is_node = child.kind != BUNDLE && child.kind != TOKEN_NODE;
        if !((child.start, child.end) == (start as u32, end as u32) && is_node && self.holds_one_node(mark)) {
            self.record(kind, alt, mark, start, end);
        }
    }

    #[inline(always)]
    fn leaf(&mut self, terminal: u32, start: Pos, end: Pos) {
        self.childless(TOKEN_NODE, terminal as u16, start, end);
    }

    fn skipped(&mut self, mark: usize, start: Pos, end: Pos) {
        self.record(u32::from(ERROR_NODE), 0, mark, start, end);
    }
}
