//! The pieces of an input that a repair deletes as a whole.

use core::ops::Range;

use crate::runtime::input::characters::Characters;
use crate::runtime::input::mixed::Mixed;
use crate::runtime::input::tokens::Tokens;
use crate::runtime::input::{byte_offset, Input, Pos, IN_TEXT};
use crate::runtime::lex::lexeme::{Lexeme, BAD_DEDENT, DEDENT, LINK};

/// How many units before an error a repair may lie, unless a clue points to it.
const BEHIND: usize = 96;

/// A token or, without a lexer, the longest terminal.
#[derive(Clone)]
pub(crate) struct Unit {
    pub(crate) span: Range<usize>,
    /// The index of its name.
    pub(crate) kind: u16,
    pub(crate) is_layout: bool,
}

impl Unit {
    pub(crate) fn has_text(&self) -> bool {
        !self.is_layout && !self.span.is_empty()
    }

    pub(crate) fn stray(span: Range<usize>) -> Option<Self> {
        (!span.is_empty()).then_some(Unit { span, kind: u16::MAX, is_layout: false })
    }

    fn of(lexeme: &Lexeme) -> Self {
        let span = lexeme.start as usize..lexeme.end as usize;
        Unit { span, kind: lexeme.kind, is_layout: (BAD_DEDENT..=DEDENT).contains(&lexeme.kind) }
    }
}

pub(crate) trait Units {
    /// Up to `BEHIND` units before `pos`, in order.
    fn units_before(&mut self, pos: Pos) -> Vec<Unit>;
    /// The unit at `pos` and the position after it, unless the input ends there.
    fn unit_at(&mut self, pos: Pos) -> Option<(Unit, Pos)>;
    fn offset_of_rank(&self, rank: usize) -> usize;
    /// Takes the lexemes out, and leaves these.
    fn swap_lexemes(&mut self, lexemes: Vec<Lexeme>) -> Vec<Lexeme>;
    /// Whether an action's position is an offset.
    fn is_offset(pos: Pos) -> bool;
    /// The position for an offset, if every offset has one.
    fn position_of(offset: usize) -> Option<Pos>;
}

impl Units for Tokens<'_> {
    fn units_before(&mut self, pos: Pos) -> Vec<Unit> {
        self.cutter.lexemes[pos.saturating_sub(BEHIND)..pos].iter().map(Unit::of).collect()
    }

    fn unit_at(&mut self, pos: Pos) -> Option<(Unit, Pos)> {
        Some((Unit::of(&self.cutter.lexemes[pos]), self.advance(pos)?))
    }

    fn offset_of_rank(&self, rank: usize) -> usize {
        self.cutter.lexemes[rank].start as usize
    }

    fn swap_lexemes(&mut self, lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
        core::mem::replace(&mut self.cutter.lexemes, lexemes)
    }

    fn is_offset(_pos: Pos) -> bool {
        false
    }

    fn position_of(_offset: usize) -> Option<Pos> {
        None
    }
}

impl Units for Mixed<'_> {
    /// The runs that the parser took are not marked, but those cut just before the error's are the likeliest.
    fn units_before(&mut self, pos: Pos) -> Vec<Unit> {
        let (mut units, mut limit) = (Vec::new(), self.gap(pos).start);
        let lexemes = &self.tokens.cutter.lexemes;
        let ends_by = |lexeme: &Lexeme, limit: usize| lexeme.kind != LINK && lexeme.end as usize <= limit;
        // Among characters, the nearest token counts. The last run may be one that only the machine cut, far away.
        let nearest =
            || (0..lexemes.len()).filter(|&at| ends_by(&lexemes[at], limit)).max_by_key(|&at| lexemes[at].end);
        let count = if pos & IN_TEXT == 0 { pos } else { nearest().map_or(0, |at| at + 1) };
        for lexeme in lexemes[..count].iter().rev().take(8 * BEHIND) {
            if ends_by(lexeme, limit) && units.len() < BEHIND {
                units.push(Unit::of(lexeme));
                limit = lexeme.start as usize;
            }
        }
        units.reverse();
        units
    }

    fn unit_at(&mut self, pos: Pos) -> Option<(Unit, Pos)> {
        let pos = if pos & IN_TEXT == 0 { pos } else { self.enter_tokens(pos) };
        Some((Unit::of(&self.tokens.cutter.lexemes[pos]), self.advance(pos)?))
    }

    fn offset_of_rank(&self, rank: usize) -> usize {
        rank / 3
    }

    fn swap_lexemes(&mut self, lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
        self.tokens.swap_lexemes(lexemes)
    }

    fn is_offset(pos: Pos) -> bool {
        pos & IN_TEXT != 0
    }

    fn position_of(offset: usize) -> Option<Pos> {
        Some(offset | IN_TEXT)
    }
}

impl Units for Characters<'_> {
    fn units_before(&mut self, pos: Pos) -> Vec<Unit> {
        let (source, end) = (self.source, self.rank(pos));
        let near = (end.saturating_sub(2 * BEHIND)..end).find(|&at| source.is_char_boundary(at)).unwrap_or(end);
        let line = source[near..end].find('\n').filter(|_| near > 0).map_or(near, |length| near + length);
        let (mut units, mut at) = (Vec::new(), line.max(self.origin()));
        while let Some((unit, next)) = self.unit_at(at).filter(|(unit, _)| unit.span.start < end) {
            units.push(Unit { span: unit.span.start..unit.span.end.min(end), ..unit });
            at = next;
        }
        units.split_off(units.len().saturating_sub(BEHIND))
    }

    fn unit_at(&mut self, pos: Pos) -> Option<(Unit, Pos)> {
        let (start, mut end, mut kind) = (self.align(pos), self.advance(pos)?, u16::MAX);
        for terminal in 0..self.terminal_ids() {
            // A pattern for what is inside a string would take in too much.
            let matched = self
                .terminal(pos, terminal)
                .filter(|&matched| matched >= end && !self.token_of(start, matched).text.contains('\n'));
            if let Some(matched) = matched.filter(|&matched| matched > end || kind == u16::MAX) {
                let text = self.token_of(start, matched).text;
                if !text.contains(' ') || text.starts_with(['"', '\'']) {
                    (end, kind) = (matched, terminal as u16);
                }
            }
        }
        if let Some(length) = self.broken_string(byte_offset(start)).filter(|_| end == start + 1) {
            (end, kind) = (start + length, u16::MAX);
        }
        Some((Unit { span: self.span(start, end), kind, is_layout: false }, end))
    }

    fn offset_of_rank(&self, rank: usize) -> usize {
        rank
    }

    fn swap_lexemes(&mut self, lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
        lexemes
    }

    fn is_offset(_pos: Pos) -> bool {
        true
    }

    fn position_of(offset: usize) -> Option<Pos> {
        Some(offset)
    }
}
