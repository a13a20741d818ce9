//! Builds the tree while the parser backtracks.

use super::fields::OwnToken;
use crate::runtime::input::{Pos, IN_TEXT};
use crate::runtime::output::Output;
use crate::runtime::program::{ERROR_NODE, GHOST, TOKEN_NODE};

/// Holds several nodes so that they can be handled as one. Readers see its children in its place.
pub(crate) const BUNDLE: u16 = u16::MAX;
/// A left-recursive match whose nodes are not nested yet. `finish` does that.
pub(crate) const CHAIN: u16 = u16::MAX - 1;
/// In what the memo keeps: the entry is a copy that nothing changes.
const COPY: u32 = 1 << 31;
/// Empty nodes can double in number with each rule of a grammar, so no more than this many are copied for each terminal.
const COPIES_PER_TERMINAL: usize = 64;
/// In an `alt`: the node spans tokens, but a scannerless rule made it, so they are not its children.
pub(crate) const SCANNED: u16 = 1 << 14;

/// Links are indexes, and 0 is none. Tokens need no entry: the gaps between children imply them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entry {
    pub(crate) kind: u16,
    /// For a token, the index of its name.
    pub(crate) alt: u16,
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// For a token among characters, where the skipped text before it starts.
    pub(crate) first_child: u32,
    pub(crate) next: u32,
    /// Twice the index of its field's name, plus one if that is a label. A token with 0 can get none.
    #[cfg(not(omit = "fields"))]
    pub(crate) field: u16,
    #[cfg(not(omit = "fields"))]
    pub(crate) token: OwnToken,
}

impl Entry {
    #[inline(always)]
    pub(crate) fn new(kind: u16, alt: u16, start: Pos, end: Pos, first_child: u32) -> Self {
        Entry { kind, alt, start: start as u32, end: end as u32, first_child, ..Entry::default() }
    }

    #[inline(always)]
    pub(crate) fn field_number(&self) -> u16 {
        let mut field = 0;
        #[cfg(not(omit = "fields"))]
        {
            field |= self.field;
        }
        field
    }
}

/// Nodes without a parent so far form a chain from entry 0 to `last`; a mark is a place in it.
pub(crate) struct Builder {
    pub(crate) entries: Vec<Entry>,
    pub(crate) last: usize,
    /// Entries up to this one may be replayed, so rewinding keeps them.
    pinned: usize,
    pub(crate) has_chains: bool,
    /// About how many terminals the input has.
    terminals: usize,
    pub(crate) is_recovered: bool,
    /// How many entries `unshared` has made.
    copies: usize,
}

impl Builder {
    #[inline(always)]
    pub(crate) fn append(&mut self, after: usize, entry: Entry) {
        self.last = self.entries.len();
        self.entries[after].next = self.last as u32;
        if self.last == self.entries.capacity() {
            self.reserve_for_rest(entry.end);
        }
        self.entries.push(entry);
    }

    /// A grammar may make half a node for each token or ten, so the part up to `pos` has to tell.
    #[cold]
    #[inline(never)]
    fn reserve_for_rest(&mut self, pos: u32) {
        let per_terminal = (1.125 * self.last as f32 / pos as f32).clamp(1.0, 16.0);
        let expected = ((per_terminal * self.terminals as f32) as usize).min(1 << 24);
        self.entries.reserve(expected.saturating_sub(self.last).max(1));
    }

    #[inline(always)]
    fn holds_one(&self, mark: usize) -> bool {
        self.last != mark && self.entries[mark].next as usize == self.last
    }

    /// Gives the entry at `index` the place of the scannerless rule's match that it is all of. If it implies tokens,
    /// it stays behind as a bundle, and a chain stays behind until it is nested.
    pub(crate) fn lift(&mut self, index: usize, start: u32, end: u32) -> Entry {
        let inner = self.entries[index];
        let alt = if inner.kind == TOKEN_NODE { inner.alt } else { inner.alt | SCANNED };
        let needs_own_place = inner.kind == CHAIN || (inner.start as usize & IN_TEXT == 0 && inner.alt & GHOST == 0);
        if inner.alt & SCANNED != 0 || !needs_own_place {
            return Entry { alt, start, end, ..inner };
        }
        let kind = if inner.kind == CHAIN { CHAIN } else { BUNDLE };
        let mut outer = Entry::new(inner.kind, alt, start as usize, end as usize, index as u32);
        self.entries[index] = Entry { kind, alt: 0, next: 0, ..inner };
        outer.field = core::mem::take(&mut self.entries[index].field);
        outer
    }

    /// `close_text`, where there is more to do than to move one token.
    fn close_parts_of_text(&mut self, mark: usize, gap: Pos, start: Pos, end: Pos) {
        let mut first = if self.last == mark || gap == start { 0 } else { self.entries[mark].next as usize };
        while first != 0 && self.entries[first].kind != TOKEN_NODE {
            first = self.entries[first].first_child as usize;
        }
        if first != 0 {
            self.entries[first].first_child = gap as u32;
        }
        let only = self.entries[self.last];
        let is_token_of_run = only.kind == TOKEN_NODE && only.start as usize & IN_TEXT == 0;
        if self.holds_one(mark) && only.kind != BUNDLE && !is_token_of_run {
            match self.lift(self.last, start as u32, end as u32) {
                lifted if lifted.first_child == only.first_child => self.entries[self.last] = lifted,
                lifted => self.append(mark, lifted),
            }
        } else if self.last != mark || start != end {
            self.record(u32::from(BUNDLE), SCANNED, mark, start, end);
        }
    }

    /// An empty match can stand in a tree twice. It gets children of its own, so that each entry has one place.
    #[cold]
    fn unshared(&mut self, mut top: Entry) -> Entry {
        let mut index = self.entries.len();
        top.first_child = self.copy_of(top.first_child);
        while let Some(&Entry { first_child, next, .. }) = self.entries.get(index) {
            self.entries[index].first_child = self.copy_of(first_child);
            self.entries[index].next = self.copy_of(next);
            index += 1;
        }
        top
    }

    fn copy_of(&mut self, index: u32) -> u32 {
        if index == 0 || self.copies / COPIES_PER_TERMINAL > self.terminals + 1_000 {
            return index;
        }
        self.copies += 1;
        self.entries.push(self.entries[index as usize]);
        self.entries.len() as u32 - 1
    }

    /// The other way from `finish`, for a tree that has been repaired.
    pub(crate) fn of_finished(entries: Vec<Entry>, root: usize) -> Self {
        Builder { entries, last: root, pinned: 0, has_chains: false, terminals: 0, is_recovered: true, copies: 0 }
    }

    /// The entries, and the root's index.
    pub(crate) fn finish(mut self) -> (Vec<Entry>, usize) {
        let root = self.last;
        self.entries[root].next = 0;
        self.nest_chains(root);
        (self.entries, root)
    }
}

impl Output for Builder {
    fn with_capacity(size: usize) -> Self {
        // A large tree starts with a sample, which is quick to move once its full size is known.
        let mut entries = Vec::with_capacity(if size > 1 << 17 { size / 32 } else { size + 2 });
        entries.push(Entry::default());
        Builder { entries, last: 0, pinned: 0, has_chains: false, terminals: size, is_recovered: false, copies: 0 }
    }

    fn record_count(&self) -> usize {
        self.entries.len()
    }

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
        self.append(mark, Entry::new(kind as u16, alt, start, end, first_child));
    }

    #[inline]
    fn save(&mut self, mark: usize, start: Pos, end: Pos) -> u32 {
        if self.last == mark {
            return 0;
        }
        if !self.holds_one(mark) {
            self.record(u32::from(BUNDLE), 0, mark, start, end);
        }
        // The caller may still change the entry. Unless clearing its field undoes that, the memo gets a copy.
        let mut is_copied = self.entries[self.last].field_number() != 0;
        #[cfg(not(omit = "text_rules"))]
        {
            is_copied |= true;
        }
        if is_copied {
            self.entries.push(self.entries[self.last]);
        }
        self.pinned = self.entries.len() - 1;
        if is_copied {
            self.pinned as u32 | COPY
        } else {
            self.last as u32
        }
    }

    #[inline]
    fn replay(&mut self, saved: u32) {
        if saved != 0 {
            let mut entry = self.entries[(saved & !COPY) as usize];
            if entry.start == entry.end && entry.first_child != 0 {
                entry = self.unshared(entry);
            }
            self.append(self.last, entry);
            if saved & COPY == 0 {
                self.name_node(0);
            }
        }
    }

    fn close_chain(&mut self, mark: usize, start: Pos, end: Pos) {
        self.has_chains = true;
        self.record(u32::from(CHAIN), 0, mark, start, end);
    }

    #[inline(always)]
    fn collapse(&mut self, kind: u32, alt: u16, mark: usize, start: Pos, end: Pos) {
        let child = &self.entries[self.last];
        let mut is_all = (child.start, child.end) == (start as u32, end as u32);
        #[cfg(not(omit = "text_rules"))]
        {
            is_all |= start & IN_TEXT != 0;
        }
        if !(is_all && child.kind != BUNDLE && child.kind != TOKEN_NODE && self.holds_one(mark)) {
            return self.record(kind, alt & !GHOST, mark, start, end);
        }
        #[cfg(not(omit = "fields"))]
        match alt & GHOST {
            0 => self.name_node(0),
            _ => self.record(kind, alt, mark, start, end),
        }
    }

    #[inline(always)]
    fn leaf(&mut self, kind: u16, mark: usize, gap: Pos, start: Pos, end: Pos) {
        #[cfg(not(omit = "text_rules"))]
        self.rewind(mark);
        if start != end {
            self.append(self.last, Entry::new(TOKEN_NODE, kind, start, end, gap as u32));
        }
    }

    fn skipped(&mut self, mark: usize, start: Pos, end: Pos) {
        self.is_recovered = true;
        self.record(u32::from(ERROR_NODE), 0, mark, start, end);
    }

    #[inline(always)]
    fn close_text(&mut self, mark: usize, gap: Pos, start: Pos, end: Pos) {
        let is_alone = gap == start && self.holds_one(mark);
        match &mut self.entries[self.last] {
            only if is_alone && only.kind == TOKEN_NODE && only.start as usize & IN_TEXT != 0 => {
                (only.start, only.end) = (start as u32, end as u32);
            }
            _ => self.close_parts_of_text(mark, gap, start, end),
        }
    }

    fn close_tokens(&mut self, mark: usize, start: Pos, end: Pos) {
        let only = &self.entries[self.last];
        let is_covered = self.holds_one(mark) && (only.start, only.end) == (start as u32, end as u32);
        if !is_covered && (self.last != mark || start != end) {
            self.record(u32::from(BUNDLE), 0, mark, start, end);
        }
    }

    #[inline(always)]
    fn name_children(&mut self, field: u16, mark: usize) {
        self.name_after(mark, field, false);
    }

    #[inline(always)]
    fn named_leaf(&mut self, kind: u16, field: u16, start: Pos, end: Pos) {
        let mut token = Entry::new(TOKEN_NODE, kind, start, end, 0);
        token.field = field;
        self.append(self.last, token);
    }

    #[inline(always)]
    fn name_token(&mut self, field: u16) {
        self.name_node(field);
    }

    #[inline(always)]
    fn name_first(&mut self, field: u16, mark: usize) {
        self.name_after(mark, field, true);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_tree_is_moved_once_and_early() {
        const TOKENS: usize = 200_000;
        for nodes_per_token in [1, 3, 10] {
            let (mut builder, mut moved) = (Builder::with_capacity(TOKENS), 0);
            for index in 0..TOKENS * nodes_per_token {
                let (capacity, token) = (builder.entries.capacity(), index / nodes_per_token);
                builder.record(0, 0, builder.mark(), token, token + 1);
                moved += if builder.entries.capacity() == capacity { 0 } else { capacity };
            }
            assert_eq!(moved, TOKENS / 32);
            assert!(builder.entries.capacity() < TOKENS * nodes_per_token * 6 / 5);
        }
    }
}
