//! Gives fields to the entries of a tree.
#![cfg(not(omit = "fields"))]

use super::builder::{Builder, Entry};
use crate::runtime::program::{ERROR_NODE, TOKEN_NODE};

/// One of a node's tokens that has a field and no entry. Most names, literals and operators are kept so.
#[derive(Clone, Copy, Default)]
pub(crate) struct OwnToken {
    /// It is 0 if there is no such token.
    pub(crate) field: u8,
    /// How far it is from the node's start.
    pub(crate) distance: u8,
}

impl Entry {
    #[inline(always)]
    fn can_be_named(&self) -> bool {
        self.kind != ERROR_NODE && (self.kind != TOKEN_NODE || self.field != 0)
    }

    /// The innermost label wins.
    #[inline(always)]
    pub(crate) fn take_field(&mut self, field: u16) {
        if self.field & 1 == 0 && self.can_be_named() {
            self.field = field;
        }
    }
}

impl Builder {
    /// Gives a field to the node that was recorded last.
    #[inline(always)]
    pub(crate) fn name_node(&mut self, field: u16) {
        self.entries[self.last].field = field;
    }

    /// Tells the node that was recorded last of its own token.
    #[inline(always)]
    pub(crate) fn give_token(&mut self, token: OwnToken) {
        self.entries[self.last].token = token;
    }

    /// Gives a field to the entries after `mark` that can have one, or only to the first of those.
    #[inline(always)]
    pub(crate) fn name_after(&mut self, mark: usize, field: u16, only_first: bool) {
        let mut index = mark;
        while index != self.last {
            index = self.entries[index].next as usize;
            self.entries[index].take_field(field);
            if only_first && self.entries[index].can_be_named() {
                return;
            }
        }
    }
}
