//! What an input does so that the text after a prefix costs nothing.
#![cfg(not(omit = "prefix"))]

use super::characters::Characters;
use super::tokens::Tokens;
use super::Pos;
use crate::runtime::lex::cutter::Cutter;
use crate::runtime::program::Names;
use crate::runtime::text::bom_length;

impl<'src> Tokens<'src> {
    #[inline]
    pub(crate) fn cut_lazily(mut cutter: Cutter<'src>, names: &'src Names, first_cut: usize) -> Self {
        let uncut = cutter.cut(bom_length(cutter.source), first_cut);
        Tokens { uncut, ..Tokens::of(cutter, names) }
    }

    /// Makes sure that there is a token at `pos`, if the text has so many.
    #[inline(always)]
    pub(crate) fn cut_up_to(&mut self, pos: Pos) {
        if pos >= self.cutter.lexemes.len() {
            self.cut_further(pos);
        }
    }

    #[cold]
    #[inline(never)]
    fn cut_further(&mut self, pos: Pos) {
        while let Some(at) = self.uncut.filter(|_| pos >= self.cutter.lexemes.len()) {
            self.uncut = self.cutter.cut(at, at + (at / 4).max(16));
        }
    }
}

impl Characters<'_> {
    /// If `is_open`, more text could change what was just tried at the offset `start`.
    #[inline(always)]
    pub(crate) fn note_open(&mut self, start: usize, is_open: bool) {
        self.scanner.open_starts.note_if(start, is_open);
    }

    /// A count has asked for so many characters, of `left` bytes. Counting them takes a small part of a parse's time.
    #[inline(always)]
    pub(crate) fn note_passed(&mut self, count: usize, left: usize) {
        self.unread_bytes = self.unread_bytes.saturating_add(if count > left { left } else { count - count / 64 });
    }
}
