//! What a parser reads from and what it writes to.

use super::error::ParseError;
use std::ops::Range;

/// A place in the input: a token's index, or a byte offset when there is no lexer.
pub(crate) type Pos = usize;

/// The longest input, in bytes. Offsets are stored as `u32`.
pub(crate) const MAX_INPUT: usize = 1 << 30;

/// How many rule calls may be open at once, unless the caller says otherwise.
pub(crate) const DEFAULT_MAX_DEPTH: usize = 10_000;

/// A piece of the input, as actions and predicates see it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'src> {
    /// The matched text.
    pub text: &'src str,
    /// Where it is, in bytes.
    pub span: Range<usize>,
}

/// What stands at the place of an error, in words.
pub(crate) struct Found {
    pub(crate) span: Range<usize>,
    pub(crate) what: String,
    /// The offset of a bracket that is open here and never closed.
    pub(crate) unclosed: Option<usize>,
}

/// Tokens or characters.
pub(crate) trait Input<'src> {
    /// Whether matched terminals must be recorded, because no token list implies them.
    const NEEDS_LEAVES: bool;

    fn source(&self) -> &'src str;
    /// Where a parse starts.
    fn origin(&self) -> Pos;
    /// Where the next terminal would start, after any skipped text.
    fn align(&mut self, pos: Pos) -> Pos;
    /// The next token's kind, or the next byte: what FIRST sets hold.
    fn kind(&mut self, pos: Pos) -> u16;
    fn terminal(&mut self, pos: Pos, terminal: u32) -> Option<Pos>;
    /// Matches the text of `earlier` again.
    fn same_text(&mut self, pos: Pos, earlier: (Pos, Pos)) -> Option<Pos>;
    /// Whether a pattern matches all of the text of `earlier`.
    fn is_excluded(&mut self, _terminal: u32, _earlier: (Pos, Pos)) -> bool {
        false
    }
    fn at_end(&mut self, pos: Pos) -> bool;
    /// Whether a parse that ends here has read everything that it must.
    fn is_finished(&mut self, pos: Pos) -> bool;
    /// One token or character on.
    fn advance(&mut self, pos: Pos) -> Option<Pos>;
    /// The bytes of a match whose `start` is aligned.
    fn span(&mut self, start: Pos, end: Pos) -> Range<usize>;
    /// `opened` is where the rule that wanted a closing bracket here began, if one did.
    fn found(&mut self, pos: Pos, opened: Option<Pos>) -> Found;

    #[inline(always)]
    fn token(&mut self, start: Pos, end: Pos) -> Token<'src> {
        let span = self.span(start, end);
        Token { text: &self.source()[span.clone()], span }
    }
}

/// A tree under construction, or the actions to run later.
pub(crate) trait Output {
    fn mark(&self) -> usize;
    /// Forgets what was recorded after `mark`.
    fn rewind(&mut self, mark: usize);
    /// Records a match that holds everything after `mark`.
    fn record(&mut self, id: u32, alt: u16, mark: usize, start: Pos, end: Pos);
    /// Keeps what was recorded after `mark` for `replay`, whatever is rewound meanwhile.
    fn save(&mut self, mark: usize) -> u32;
    fn replay(&mut self, saved: u32);

    /// Like `record`, unless the match is just one other node.
    fn collapse(&mut self, id: u32, alt: u16, mark: usize, start: Pos, end: Pos) {
        self.record(id, alt, mark, start, end);
    }
    fn leaf(&mut self, _terminal: u32, _start: Pos, _end: Pos) {}
    /// Records what recovery passed over.
    fn skipped(&mut self, _mark: usize, _start: Pos, _end: Pos) {}
}

/// The length of a leading byte-order mark.
pub(crate) fn bom_length(source: &str) -> usize {
    if source.starts_with('\u{feff}') {
        3
    } else {
        0
    }
}

/// Passes on an input that is within the size limit.
pub(crate) fn check_size(source: &str) -> Result<&str, ParseError> {
    if source.len() <= MAX_INPUT {
        return Ok(source);
    }
    Err(ParseError::new(source, 0..0, format!("the input is larger than the limit of {} MiB", MAX_INPUT >> 20)))
}

/// The bracket that `opener` asks for.
pub(crate) fn closing_bracket(opener: &str) -> Option<&'static str> {
    match opener {
        "(" => Some(")"),
        "[" => Some("]"),
        "{" => Some("}"),
        _ => None,
    }
}
