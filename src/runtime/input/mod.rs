//! What a parser reads from.

pub(crate) mod characters;
#[cfg(test)]
pub(crate) mod external;
pub(crate) mod found;
pub(crate) mod gaps;
pub(crate) mod in_modes;
pub(crate) mod mixed;
pub(crate) mod partial;
pub(crate) mod tokens;
pub(crate) mod unclosed;
pub(crate) mod unfinished;

use core::ops::Range;

use super::lex::lexeme::Lexeme;
use super::report::error::{ErrorKind, ParseError};
use super::report::lines::Place;
use super::report::mistake::Seen;
use crate::runtime::Str;

/// A place in the input: a token's index, or a byte offset when there is no lexer.
pub(crate) type Pos = usize;

/// Set in the positions inside a scannerless rule. The other bits are a byte offset.
pub(crate) const IN_TEXT: Pos = 1 << 31;

/// The longest input, in bytes. Offsets are stored as `u32`.
pub(crate) const MAX_INPUT: usize = 1 << 30;

/// How many rule calls may be open at once, unless the caller says otherwise.
pub(crate) const DEFAULT_MAX_DEPTH: usize = 10_000;

/// A piece of the input, as actions and predicates see it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'src> {
    /// The matched text.
    pub text: &'src Str,
    /// Where it is, in bytes.
    pub span: Range<usize>,
}

impl<'src> Token<'src> {
    #[inline(always)]
    pub(crate) fn at(source: &'src Str, span: Range<usize>) -> Self {
        Token { text: &source[span.clone()], span }
    }
}

/// Among the terminals that an error wants: any token but the one that is there.
pub(crate) const ANY_OTHER: u32 = u32::MAX;

/// What stands at the place of an error.
pub(crate) struct Found {
    pub(crate) span: Range<usize>,
    pub(crate) seen: Seen,
    /// A bracket that is open here and never closed.
    pub(crate) unclosed: Option<Range<usize>>,
    /// Whether the input ends here.
    pub(crate) is_end: bool,
}

/// Tokens, characters, or both.
pub(crate) trait Input<'src> {
    /// Whether every position leads on to each later one.
    const IS_ONE_LIST: bool = true;

    fn source(&self) -> &'src Str;
    /// About how many positions there are.
    fn size(&self) -> usize;
    /// About how many terminals there are.
    fn terminal_count(&self) -> usize {
        self.size()
    }

    fn origin(&mut self) -> Pos;
    /// The next token's kind, or the next byte: what FIRST sets hold.
    fn symbol_at(&mut self, pos: Pos) -> u16;
    fn terminal(&mut self, pos: Pos, terminal: u32) -> Option<Pos>;
    /// Matches the text of `earlier` again.
    fn same_text(&mut self, pos: Pos, earlier: (Pos, Pos)) -> Option<Pos>;
    fn at_end(&mut self, pos: Pos) -> bool;
    /// Whether a parse that ends here has read everything that it must.
    fn is_finished(&mut self, pos: Pos) -> bool;
    /// One token or character on.
    fn advance(&mut self, pos: Pos) -> Option<Pos>;
    /// The bytes of a match whose `start` is aligned.
    fn span(&self, start: Pos, end: Pos) -> Range<usize>;
    /// The bytes that are skipped between the last terminal and the next.
    fn gap(&mut self, pos: Pos) -> Range<usize>;
    /// `unclosed` is what the parser knows of that. A list of all tokens knows better.
    fn found(&mut self, pos: Pos, unclosed: Option<Range<usize>>) -> Found;

    /// Whether a match against characters has run into the end of the input since this was last asked.
    #[cfg(not(omit = "characters"))]
    fn take_end_met(&mut self) -> bool {
        false
    }

    /// Whether the tokens end at `pos`, or more text could change one before it, or make that at `pos` a comment or a
    /// `wanted` terminal.
    fn has_unfinished_token(&mut self, pos: Pos, wanted: impl IntoIterator<Item = u32>) -> bool;

    /// The tokens that are cut so far.
    fn cut_tokens(&self) -> &[Lexeme] {
        &[]
    }

    /// Where the next terminal would start, after any skipped text.
    #[inline(always)]
    fn align(&mut self, pos: Pos) -> Pos {
        pos
    }

    /// Where the match `start..end` starts, without the skipped text.
    #[inline(always)]
    fn start_of(&mut self, start: Pos, _end: Pos) -> Pos {
        start
    }

    /// A number that grows along the input. Positions before the same terminal have the same.
    #[inline(always)]
    fn rank(&mut self, pos: Pos) -> usize {
        self.align(pos)
    }

    /// A number that is greater for the longer of two matches.
    fn length_to(&mut self, end: Pos) -> usize {
        end
    }

    /// What to record a terminal as that matched at `pos`, unless a list of tokens implies it.
    fn leaf_kind(&self, _pos: Pos, _terminal: u32) -> Option<u16> {
        None
    }

    /// Whether a pattern matches all of the text of `earlier`.
    fn is_excluded(&mut self, _terminal: u32, _earlier: (Pos, Pos)) -> bool {
        false
    }

    /// The position after so many characters or, if there are fewer, that of the end.
    fn after_characters(&mut self, pos: Pos, _count: usize) -> Result<Pos, Pos> {
        Err(pos)
    }

    /// Where a scannerless rule starts that an ordinary rule calls at `pos`.
    fn enter_text(&mut self, _pos: Pos) -> Option<Pos> {
        None
    }

    /// Where that ordinary rule goes on, after a match that is not empty. `@newline_after` may list the rule.
    fn leave_text(&mut self, _pos: Pos, end: Pos, _is_listed: bool) -> Pos {
        byte_offset(end)
    }

    /// Where an ordinary rule starts that a scannerless rule calls at `pos`.
    fn enter_tokens(&mut self, pos: Pos) -> Pos {
        byte_offset(pos)
    }

    /// Called when an `ERROR` that starts at `start` is to skip `error`. Gives whether the tokens have changed.
    fn give_up_on_brackets(&mut self, _start: Pos, _error: Pos) -> bool {
        false
    }

    #[inline(always)]
    fn token_of(&self, start: Pos, end: Pos) -> Token<'src> {
        Token::at(self.source(), self.span(start, end))
    }

    /// Whether any text is skipped before the next token or, with `needs_line_end`, a line end.
    #[inline]
    fn has_gap(&mut self, pos: Pos, needs_line_end: bool) -> bool {
        let gap = &self.source().as_bytes()[self.gap(pos)];
        let ends_line = |at: usize| matches!(gap[at..], [b'\n' | b'\r', ..] | [0xe2, 0x80, 0xa8 | 0xa9, ..]);
        (0..gap.len()).any(|at| !needs_line_end || ends_line(at))
    }
}

/// An input with a lexer.
pub(crate) trait Lexed {
    fn token_kind(&self, pos: Pos) -> u16;
    /// The position after the token at `pos`.
    fn after(&mut self, pos: Pos) -> Pos;
}

/// The byte offset that a position without a lexer, or in a scannerless rule, stands for.
#[inline(always)]
pub(crate) fn byte_offset(mut pos: Pos) -> usize {
    #[cfg(not(omit = "text_rules"))]
    {
        pos &= !IN_TEXT;
    }
    pos
}

/// Passes on an input that is within the size limit.
pub(crate) fn check_size(source: &Str) -> Result<&Str, ParseError> {
    if source.len() <= MAX_INPUT {
        return Ok(source);
    }
    let message = format!("the input is larger than the limit of {} MiB", MAX_INPUT >> 20);
    Err(ParseError::placed(ErrorKind::Limit, Place::FIRST, 0..0, message))
}
