//! What byte-order marks, lines and quotes are.

#[cfg(test)]
mod bytes;
mod utf8;

use core::ops::Range;

pub(crate) use self::utf8::*;
use crate::runtime::Str;

/// Where the line of `offset` starts, or `from` if that is later. A byte-order mark is in no line.
pub(crate) fn line_start(source: &Str, from: usize, offset: usize) -> usize {
    let is_inside_line_end = offset > from && source.as_bytes()[offset - 1..].starts_with(b"\r\n");
    let before = &source.as_bytes()[from..offset - usize::from(is_inside_line_end)];
    before.iter().rposition(is_line_end).map_or(bom_length(source).clamp(from, offset), |end| from + end + 1)
}

pub(crate) fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub(crate) fn line_end(source: &Str, offset: usize) -> usize {
    source.as_bytes()[offset..].iter().position(is_line_end).map_or(source.len(), |at| offset + at)
}

/// The line of `offset`, or as much of a long one as lies near it.
pub(crate) fn line_around(source: &Str, offset: usize) -> Range<usize> {
    const NEAR: usize = 128;
    let start = line_start(source, char_boundary(source, offset.saturating_sub(NEAR)), offset);
    start..line_end(&source[..char_boundary(source, offset + NEAR)], offset)
}

/// The blanks that the line of `offset` starts with.
#[cfg(not(omit = "utf8"))]
pub(crate) fn indentation_at(source: &str, offset: usize) -> &str {
    let line = &source[line_around(source, offset)];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// The blanks before `offset`, if nothing else is before it on its line.
#[inline]
pub(crate) fn margin_before(source: &Str, offset: usize) -> Option<Range<usize>> {
    let before = &source.as_bytes()[..offset];
    let start = before.iter().rposition(|byte| !matches!(byte, b' ' | b'\t')).map_or(0, |last| last + 1);
    matches!(before[..start], [] | [0xef, 0xbb, 0xbf] | [.., b'\n' | b'\r']).then_some(start..offset)
}

pub(crate) fn char_boundary(source: &Str, offset: usize) -> usize {
    (0..=offset.min(source.len())).rev().find(|&at| source.is_char_boundary(at)).unwrap_or(0)
}

pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '`')
}

/// How much of `rest` belongs to a broken string that `quote` has opened, and so to the same mistake.
pub(crate) fn rest_of_string(rest: &str, quote: char) -> usize {
    let end = rest.find([quote, '\n', '\r']).unwrap_or(rest.len());
    end + usize::from(rest[end..].starts_with(quote))
}
