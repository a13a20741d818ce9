//! How the rule methods give fields to tokens.
#![cfg(not(omit = "fields"))]

use super::methods::Mark;
use super::Engine;
use crate::runtime::input::{Input, Lexed, Pos};
use crate::runtime::output::Output;
use crate::runtime::tree::fields::OwnToken;

impl<I: Lexed, O: Output> Engine<'_, I, O> {
    /// Gives a field to the token at `pos`.
    #[inline(always)]
    pub(crate) fn name_token(&mut self, field: u16, pos: Pos, end: Pos) {
        self.output.named_leaf(self.kind(pos), field, pos, end);
    }

    /// Like `name_token`, for a token of the node that starts at `mark`. Only one that is far from there gets an entry.
    #[inline(always)]
    pub(crate) fn own_token(&mut self, field: u16, mark: Mark, pos: Pos, end: Pos) -> OwnToken {
        let Ok(distance) = u8::try_from(pos.wrapping_sub(mark.pos)) else {
            self.name_token(field, pos, end);
            return OwnToken::default();
        };
        OwnToken { field: field as u8, distance }
    }
}

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    /// Gives a field to what a terminal has just matched at `pos`, whether among tokens or characters.
    #[inline(always)]
    pub(crate) fn name_match(&mut self, field: u16, pos: Pos, end: Pos) {
        if self.input.leaf_kind(pos, 0).is_some() {
            return if end != pos {
                self.output.name_token(field)
            };
        }
        self.output.named_leaf(self.input.symbol_at(pos), field, pos, end);
    }
}
