//! Lines, columns and text for the parser's positions.

use std::ops::Range;

use super::repairs::Repairs;
use crate::runtime::input::{Input, Pos, IN_TEXT};
use crate::runtime::lex::lexeme::{span_of, Lexeme};
use crate::runtime::report::lines::{Lines, Place};
use crate::runtime::report::snippet::visible;

/// How many characters are quoted from each end of a long match.
const QUOTED: usize = 20;

pub(super) struct Places<'a> {
    /// What the user wrote. Lines and columns are always those of this text.
    pub(super) input: &'a str,
    pub(super) repairs: Option<&'a Repairs>,
    /// What is parsed: the input with these repairs.
    pub(super) source: &'a str,
    /// Empty without a lexer: positions are then byte offsets.
    pub(super) lexemes: Vec<Lexeme>,
    lines: Lines<'a>,
}

impl<'a> Places<'a> {
    pub(super) fn new(input: &'a str, repairs: Option<&'a Repairs>) -> Self {
        let source = repairs.map_or(input, |repairs| &repairs.edited.text);
        Places { input, repairs, source, lexemes: Vec::new(), lines: Lines::new(input) }
    }

    pub(super) fn has_tokens(&self) -> bool {
        !self.lexemes.is_empty()
    }

    /// One of the machine's positions as two places: where what is before it ends, and where what is after it starts.
    pub(super) fn around<'src>(&self, pos: Pos, input: &mut impl Input<'src>) -> (Pos, Pos) {
        if self.has_tokens() {
            return (pos, pos);
        }
        let gap = input.gap(pos);
        (gap.start, gap.end)
    }

    /// The lexer's token at one of the machine's positions, if there is one but no list of them all.
    pub(super) fn unlisted_token<'src>(&self, pos: Pos, input: &impl Input<'src>) -> Option<Range<usize>> {
        let token = input.cut_tokens().get(pos).filter(|_| !self.has_tokens() && pos & IN_TEXT == 0)?;
        Some(token.start as usize..token.end as usize)
    }

    pub(super) fn bytes(&self, start: Pos, end: Pos) -> Range<usize> {
        if self.has_tokens() {
            span_of(&self.lexemes, start, end)
        } else {
            start..end
        }
    }

    /// `LINE:COLUMN`.
    pub(super) fn place(&self, pos: Pos) -> String {
        let offset = self.bytes(pos, pos).start;
        let (line, column) = self.line_and_column(self.repairs.map_or(offset, |repairs| repairs.in_input(offset)));
        format!("{line}:{column}")
    }

    /// For an offset in the input.
    pub(super) fn line_and_column(&self, offset: usize) -> (u32, u32) {
        let Place { line, column, .. } = self.lines.place(offset);
        (line, column)
    }

    /// A match in quotes, on one line. A long one loses its middle, since a seed grows at its end.
    pub(super) fn quote(&self, start: Pos, end: Pos) -> String {
        let text = &self.source[self.bytes(start, end)];
        let shown = |part: &str| visible(&part.replace('\\', "\\\\").replace('"', "\\\"").replace('\t', "\\t"));
        let head = text.char_indices().nth(QUOTED).map_or(text.len(), |(at, _)| at);
        let tail = text.char_indices().nth_back(QUOTED - 1).map_or(0, |(at, _)| at);
        if head < tail {
            format!("\"{}\"...\"{}\"", shown(&text[..head]), shown(&text[tail..]))
        } else {
            format!("\"{}\"", shown(text))
        }
    }
}
