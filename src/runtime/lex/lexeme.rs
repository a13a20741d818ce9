//! A token as it is stored, and the kinds that every lexer has.

use alloc::collections::BTreeMap;
use core::mem;
use core::ops::Range;

pub(crate) const END: u16 = 0;
pub(crate) const BAD_DEDENT: u16 = 2;
pub(crate) const NEWLINE: u16 = 3;
pub(crate) const INDENT: u16 = 4;
pub(crate) const DEDENT: u16 = 5;
/// The scanner gives this kind and the next, but no token has them.
pub(crate) const SKIP: u16 = 6;
pub(crate) const LINE_END: u16 = 7;
/// In a list that is cut in runs, this stands between two of them. See `mixed`.
pub(crate) const LINK: u16 = SKIP;

/// The skipped text that no pattern can find again, by its start: its end, and its index among the names of comments.
pub(crate) type RuleComments = BTreeMap<usize, (usize, u16)>;

#[derive(Clone, Copy)]
pub(crate) struct Lexeme {
    pub(crate) kind: u16,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Lexeme {
    #[inline(always)]
    pub(crate) fn new(kind: u16, start: usize, end: usize) -> Self {
        Lexeme { kind, start: start as u32, end: end as u32 }
    }
}

/// Adds a token of a text of this `length`.
#[inline(always)]
pub(crate) fn add_lexeme(lexemes: &mut Vec<Lexeme>, kind: u16, start: usize, end: usize, length: usize) {
    if lexemes.len() == lexemes.capacity() {
        // No reference leaves the caller, so that it can keep the list in registers.
        return *lexemes = with_one_more(mem::take(lexemes), Lexeme::new(kind, start, end), length);
    }
    lexemes.push(Lexeme::new(kind, start, end));
}

/// Expects the whole text to have a few more tokens for its size than the part so far. Doubling would waste more.
#[cold]
fn with_one_more(mut lexemes: Vec<Lexeme>, lexeme: Lexeme, length: usize) -> Vec<Lexeme> {
    let more = lexemes.len() as f32 * (1.125 * length as f32 / lexeme.end as f32 - 1.0);
    lexemes.reserve_exact((more as usize).min(length).min(lexemes.len().max(1 << 23)));
    lexemes.push(lexeme);
    lexemes
}

/// The bytes of the tokens `start..end`. An empty match stands at the next token.
#[inline(always)]
pub(crate) fn span_of(lexemes: &[Lexeme], start: usize, end: usize) -> Range<usize> {
    let first = lexemes[start].start as usize;
    first..if end != start { lexemes[end - 1].end as usize } else { first }
}
