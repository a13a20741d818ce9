//! Nests the nodes of left-recursive matches whose rounds came from the memo.
#![cfg(not(omit = "chains"))]

use super::builder::{Builder, Entry, BUNDLE, CHAIN, SCANNED};
use crate::runtime::input::IN_TEXT;
use crate::runtime::output::{Output, CHAIN_START};
use crate::runtime::program::TOKEN_NODE;

impl Builder {
    pub(crate) fn nest_chains(&mut self, root: usize) {
        let mut pending = Vec::from_iter(self.has_chains.then_some(root));
        while let Some(index) = pending.pop() {
            if self.entries[index].kind == CHAIN {
                self.nest_chain(index);
            }
            let Entry { kind, start, end, first_child, next, .. } = self.entries[index];
            pending.extend((next != 0).then_some(next as usize));
            pending.extend((first_child != 0 && kind != TOKEN_NODE && start != end).then_some(first_child as usize));
        }
    }

    /// Records a chain's nodes as the parser would have without the memo, and puts the outermost in its place.
    fn nest_chain(&mut self, index: usize) {
        let (chain, mark) = (self.entries[index], self.entries.len());
        if chain.alt & SCANNED != 0 {
            // Other entries may share what it was lifted from.
            self.entries.push(self.entries[chain.first_child as usize]);
            self.nest_chain(mark);
            let Entry { kind, alt, first_child, .. } = self.lift(mark, chain.start, chain.end);
            return self.entries[index] = Entry { kind, alt, first_child, ..chain };
        }
        self.entries.push(Entry::default());
        self.last = mark;
        let mut pending = vec![chain.first_child];
        while let Some(link) = pending.pop() {
            let entry = self.entries[link as usize];
            pending.extend((entry.next != 0).then_some(entry.next));
            let is_same_sort = entry.start & IN_TEXT as u32 == chain.start & IN_TEXT as u32;
            if entry.kind == BUNDLE && entry.alt == 0 && entry.field_number() == 0 && is_same_sort {
                pending.extend((entry.first_child != 0).then_some(entry.first_child));
            } else if entry.start == CHAIN_START as u32 {
                if entry.field_number() != 0 {
                    self.name_first(entry.field_number(), mark);
                }
                self.record(entry.kind.into(), entry.alt, mark, chain.start as usize, entry.end as usize);
            } else {
                self.append(self.last, entry);
            }
        }
        let Entry { kind, alt, first_child, .. } = self.entries[self.last];
        self.entries[index] = Entry { kind, alt, first_child, ..chain };
    }
}
