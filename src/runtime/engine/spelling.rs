//! How the rule methods match terminals against characters.
#![cfg(not(omit = "characters"))]

use super::Engine;
use crate::runtime::input::characters::Scanned;
use crate::runtime::input::{byte_offset, Input, Pos};
use crate::runtime::lex::automaton::Quick;
use crate::runtime::lex::set::Set;
use crate::runtime::output::Output;
use crate::runtime::text::bom_length;

impl<'src, I: Scanned<'src>, O: Output> Engine<'src, I, O> {
    #[inline(always)]
    pub(crate) fn byte(&mut self, pos: Pos) -> u16 {
        self.input.characters().symbol_at(pos)
    }

    #[inline(always)]
    pub(crate) fn literal(&mut self, pos: Pos, terminal: u32, text: &str, is_word: bool) -> Option<Pos> {
        let end = self.pass_literal(pos, text, is_word)?;
        self.add_leaf(terminal, pos, end);
        Some(end)
    }

    #[inline(always)]
    pub(crate) fn pattern(&mut self, pos: Pos, terminal: u32, state: u16, quick: Quick, is_word: bool) -> Option<Pos> {
        let end = self.pass_pattern(pos, state, quick, is_word)?;
        self.add_leaf(terminal, pos, end);
        Some(end)
    }

    /// Passes over as many of these bytes as there are. This and the next two record no leaf.
    #[inline(always)]
    pub(crate) fn pass_run(&mut self, mut pos: Pos, bytes: &Set<512>) -> Pos {
        let rest = self.input.source().as_bytes().get(byte_offset(pos)..).unwrap_or_default();
        let (blocks, is_other) = (rest.chunks_exact(8), |byte: &u8| !bytes.has(u16::from(*byte)));
        let last = blocks.remainder();
        for block in blocks {
            match block.iter().position(is_other) {
                Some(length) => return pos + length,
                None => pos += 8,
            }
        }
        pos + last.iter().position(is_other).unwrap_or(last.len())
    }

    #[inline(always)]
    pub(crate) fn pass_literal(&mut self, pos: Pos, text: &str, is_word: bool) -> Option<Pos> {
        let (start, input) = (self.input.align(pos), self.input.characters());
        if !input.has_text(byte_offset(start), text.as_bytes()) {
            return None;
        }
        input.end_of_terminal(pos, start, text.len(), is_word)
    }

    #[inline(always)]
    pub(crate) fn pass_pattern(&mut self, pos: Pos, state: u16, quick: Quick, is_word: bool) -> Option<Pos> {
        let (start, input) = (self.input.align(pos), self.input.characters());
        let length = input.scan(byte_offset(start), state, quick)? - byte_offset(start);
        input.end_of_terminal(pos, start, length, is_word)
    }
}

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    pub(crate) fn start_of_input(&mut self, pos: Pos) -> Option<Pos> {
        (byte_offset(pos) <= bom_length(self.input.source())).then_some(pos)
    }

    /// Records a terminal that matched at `pos`, unless a list of tokens implies it.
    #[inline(always)]
    pub(crate) fn add_leaf(&mut self, terminal: u32, pos: Pos, end: Pos) {
        if let Some(kind) = self.input.leaf_kind(pos, terminal).filter(|_| end != pos) {
            self.output.leaf(kind, self.output.mark(), pos, self.input.align(pos), end);
        }
    }
}
