//! Lines and columns. Both start at 1. Columns count characters; `\n`, `\r\n` and `\r` each end a line.

use core::fmt;
use core::ops::Range;

use super::snippet::{snippet, visible};
use crate::runtime::text::{char_boundary, is_line_end, line_end, line_start};
use crate::runtime::Str;

/// An index has a place every so many bytes.
const PLACE_STRIDE: usize = 256;

/// The lines of one text, to look up many places in any order.
#[derive(Clone, Debug)]
pub struct Lines<'src> {
    pub(crate) source: &'src Str,
    index: LineIndex,
}

impl<'src> Lines<'src> {
    /// Reads `source` once.
    pub fn new(source: &'src Str) -> Self {
        Lines { source, index: LineIndex::of(source) }
    }

    /// The line and the column of a byte offset, as errors count them.
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        let Place { line, column, .. } = self.place(offset);
        (line as usize, column as usize)
    }

    /// A message of your own, as `ParseError::render` shows one. `severity` is a word such as "warning".
    pub fn render(&self, file_name: &str, severity: &str, span: Range<usize>, message: impl fmt::Display) -> String {
        let place = self.place(span.start);
        place.heading(file_name, severity, &message.to_string()) + &snippet(self.source, &span, place.line as usize)
    }

    pub(crate) fn place(&self, offset: usize) -> Place {
        self.index.place(self.source, offset)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) offset: u32,
    pub(crate) line: u32,
    pub(crate) column: u32,
}

impl Place {
    pub(crate) const FIRST: Place = Place { offset: 0, line: 1, column: 1 };

    /// The place at a later `offset`. It takes as long as the text in between.
    pub(crate) fn moved_to(self, source: &Str, offset: usize) -> Place {
        let (from, to) = (self.offset as usize, char_boundary(source, offset));
        let start = line_start(source, from, to);
        let (passed, columns) = (&source.as_bytes()[from..start], source[start..to].chars().count() as u32);
        let ends_line = |(&byte, &next): (&u8, &u8)| u8::from((byte == b'\n') | (byte == b'\r') & (next != b'\n'));
        let mut lines = u32::from(passed.last().is_some_and(is_line_end));
        // Sums of bytes compile to vector instructions.
        for (chunk, nexts) in passed.chunks(128).zip(passed.get(1..).unwrap_or_default().chunks(128)) {
            lines += u32::from(chunk.iter().zip(nexts).map(ends_line).sum::<u8>());
        }
        Place { offset: to as u32, line: self.line + lines, column: columns + if lines == 0 { self.column } else { 1 } }
    }

    pub(crate) fn heading(self, file_name: &str, severity: &str, message: &str) -> String {
        visible(&format!("{file_name}:{}:{}: {severity}: {message}", self.line, self.column)) + "\n"
    }
}

/// `Lines`, for those who own the text.
#[derive(Clone, Debug)]
pub(crate) struct LineIndex(Vec<Place>);

impl LineIndex {
    pub(crate) fn of(source: &Str) -> Self {
        let mut places = vec![Place::FIRST];
        for count in 1..=source.len() / PLACE_STRIDE {
            places.push(places[count - 1].moved_to(source, count * PLACE_STRIDE));
        }
        LineIndex(places)
    }

    pub(crate) fn place(&self, source: &Str, offset: usize) -> Place {
        self.0[offset.min(source.len()) / PLACE_STRIDE].moved_to(source, offset)
    }

    /// The offset at which a line starts, if the text has so many.
    pub(crate) fn start_of_line(&self, source: &Str, line: u32) -> Option<usize> {
        let mut place = self.0[self.0.partition_point(|place| place.line < line).saturating_sub(1)];
        while place.line < line {
            let end = Some(line_end(source, place.offset as usize)).filter(|&end| end < source.len())?;
            place = place.moved_to(source, end + 1);
        }
        Some(place.offset as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line_and_column(source: &Str, offset: usize) -> (u32, u32) {
        let Place { line, column, .. } = Place::FIRST.moved_to(source, offset);
        (line, column)
    }

    #[test]
    fn every_kind_of_line_end_counts_once() {
        assert_eq!(line_and_column("a\r\nb\rc\né!", 9), (4, 2));
        assert_eq!(line_and_column("a\r\n", 2), (1, 3));
        assert_eq!(line_and_column("\u{feff}ab", 4), (1, 2));
        assert_eq!(line_and_column(&"\n".repeat(1_000), 999), (1_000, 1));
    }

    #[test]
    fn a_place_is_the_same_from_any_earlier_one() {
        let source = "\u{feff}\r\r\né\n\n\ra\r\n\r";
        let offsets = [3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14, 15];
        let places = [(1, 1), (2, 1), (2, 2), (3, 1), (3, 2), (4, 1), (5, 1), (6, 1), (6, 2), (6, 3), (7, 1), (8, 1)];
        for (offset, wanted) in offsets.into_iter().zip(places) {
            for earlier in 0..=offset {
                let Place { line, column, .. } = Place::FIRST.moved_to(source, earlier).moved_to(source, offset);
                assert_eq!((line, column), wanted, "from {earlier} to {offset}");
            }
        }
    }

    #[test]
    fn the_index_gives_the_places_that_counting_from_the_start_does() {
        let source = format!("\u{feff}{}{}", "aé\r\n变\r😀 some longer line\n\n".repeat(40), "é😀".repeat(99));
        let lines = LineIndex::of(&source);
        for offset in 0..source.len() + 2 {
            assert_eq!(lines.place(&source, offset), Place::FIRST.moved_to(&source, offset));
        }
        let starts = [1, 2, 3, 161, 162].map(|line| lines.start_of_line(&source, line));
        assert_eq!(starts, [Some(0), Some(8), Some(12), Some(source.len() - 6 * 99), None]);
    }
}
