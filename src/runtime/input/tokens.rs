//! The input as a list of tokens.
#![cfg(not(omit = "lexer"))]

use core::ops::Range;

use super::{Found, Input, Lexed, Pos};
use crate::runtime::lex::automaton::INVALID;
use crate::runtime::lex::cutter::Cutter;
use crate::runtime::lex::lexeme::{span_of, Lexeme, DEDENT, END, NEWLINE};
use crate::runtime::program::Names;
use crate::runtime::text::bom_length;

pub(crate) struct Tokens<'src> {
    /// Its last lexeme is `END`.
    pub(crate) cutter: Cutter<'src>,
    pub(crate) names: &'src Names,
    /// Whether an outside lexer has cut them.
    #[cfg(not(omit = "layout"))]
    pub(crate) is_imported: bool,
    /// The offsets of the brackets that recovery has given up on, each with where it stops counting.
    #[cfg(not(omit = "error_rules"))]
    pub(crate) given_up: Vec<(usize, usize)>,
    /// Where the tokens that are cut so far end, unless those are all.
    #[cfg(not(omit = "prefix"))]
    pub(crate) uncut: Option<usize>,
}

impl Lexed for Tokens<'_> {
    #[inline(always)]
    fn token_kind(&self, pos: Pos) -> u16 {
        self.cutter.lexemes.get(pos).map_or(END, |lexeme| lexeme.kind)
    }

    #[inline(always)]
    fn after(&mut self, pos: Pos) -> Pos {
        self.cut_up_to(pos + 1);
        pos + 1
    }
}

impl<'src> Input<'src> for Tokens<'src> {
    fn source(&self) -> &'src str {
        self.cutter.source
    }

    fn size(&self) -> usize {
        self.cutter.lexemes.len()
    }

    #[inline(always)]
    fn cut_tokens(&self) -> &[Lexeme] {
        &self.cutter.lexemes
    }

    fn origin(&mut self) -> Pos {
        0
    }

    #[inline(always)]
    fn symbol_at(&mut self, pos: Pos) -> u16 {
        self.token_kind(pos)
    }

    #[inline]
    fn terminal(&mut self, pos: Pos, terminal: u32) -> Option<Pos> {
        let matches = match self.cutter.lexicon.terminals[terminal as usize][..] {
            [only] => only == self.token_kind(pos),
            ref kinds => kinds.binary_search(&self.token_kind(pos)).is_ok(),
        };
        self.cut_up_to(pos + usize::from(matches));
        matches.then_some(pos + 1)
    }

    fn same_text(&mut self, pos: Pos, (start, end): (Pos, Pos)) -> Option<Pos> {
        self.cut_up_to(pos + end - start);
        (start..end).zip(pos..).all(|(earlier, here)| self.are_alike(earlier, here)).then_some(pos + end - start)
    }

    #[inline(always)]
    fn at_end(&mut self, pos: Pos) -> bool {
        self.token_kind(pos) == END
    }

    fn is_finished(&mut self, pos: Pos) -> bool {
        self.cut_up_to(pos + 1);
        self.at_end(pos + usize::from(self.token_kind(pos) == NEWLINE))
    }

    fn advance(&mut self, pos: Pos) -> Option<Pos> {
        (!self.at_end(pos)).then(|| self.after(pos))
    }

    #[inline(always)]
    fn span(&self, start: Pos, end: Pos) -> Range<usize> {
        span_of(&self.cutter.lexemes, start, end)
    }

    #[inline(always)]
    fn gap(&mut self, pos: Pos) -> Range<usize> {
        let before = self.cutter.lexemes.get(pos.wrapping_sub(1));
        before.map_or(bom_length(self.source()), |before| before.end as usize)..self.span(pos, pos).start
    }

    fn found(&mut self, pos: Pos, _unclosed: Option<Range<usize>>) -> Found {
        // Broken text may have swallowed the closing bracket.
        self.describe(pos, self.unclosed_bracket(pos).filter(|_| self.token_kind(pos) != INVALID))
    }

    fn has_unfinished_token(&mut self, pos: Pos, wanted: impl IntoIterator<Item = u32>) -> bool {
        self.is_unfinished(pos, wanted)
    }

    #[cfg(not(omit = "error_rules"))]
    fn give_up_on_brackets(&mut self, start: Pos, error: Pos) -> bool {
        self.forget_brackets(start, error)
    }
}

impl<'src> Tokens<'src> {
    #[inline(always)]
    pub(crate) fn cut_from(mut cutter: Cutter<'src>, names: &'src Names) -> Self {
        cutter.cut(bom_length(cutter.source), usize::MAX);
        Tokens::of(cutter, names)
    }

    #[inline(always)]
    pub(crate) fn of(cutter: Cutter<'src>, names: &'src Names) -> Self {
        Tokens {
            cutter,
            names,
            #[cfg(not(omit = "layout"))]
            is_imported: false,
            #[cfg(not(omit = "error_rules"))]
            given_up: Vec::new(),
            uncut: None,
        }
    }

    pub(crate) fn text_at(&self, pos: Pos) -> &'src str {
        self.token_of(pos, pos + 1).text
    }

    pub(crate) fn are_alike(&self, one: Pos, other: Pos) -> bool {
        let kinds = [self.token_kind(one), self.token_kind(other)];
        if kinds.iter().any(|&kind| kind <= DEDENT) {
            return kinds[0] == kinds[1];
        }
        self.text_at(one) == self.text_at(other)
    }
}
