//! Lines and columns. Both start at 1. Columns count characters; `\n`, `\r\n` and `\r` each end a line.

use crate::runtime::text::bom_length;

/// `Lines` has a place at least every so many bytes.
const PLACE_STRIDE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) offset: u32,
    pub(crate) line: u32,
    pub(crate) column: u32,
}

impl Place {
    pub(crate) const FIRST: Place = Place { offset: 0, line: 1, column: 1 };

    /// The place at a later `offset`. It takes as long as the text in between.
    pub(crate) fn moved_to(self, source: &str, offset: usize) -> Place {
        let (from, to) = (self.offset as usize, char_boundary(source, offset));
        let ends_alone = |&(at, _): &(usize, &str)| !source[from + at..].starts_with("\r\n");
        let mut lines = source[from..to].match_indices('\r').filter(ends_alone).count() as u32;
        // Sums of bytes compile to vector instructions.
        for chunk in source.as_bytes()[from..to].chunks(128) {
            lines += u32::from(chunk.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>());
        }
        let columns = source[line_start(source, from, to)..to].chars().count() as u32;
        Place { offset: to as u32, line: self.line + lines, column: columns + if lines == 0 { self.column } else { 1 } }
    }
}

/// Where the line of `offset` starts, or `from` if that is later. A byte-order mark is in no line.
pub(crate) fn line_start(source: &str, from: usize, offset: usize) -> usize {
    let is_inside_line_end = source[from..offset].ends_with('\r') && source[offset..].starts_with('\n');
    let end = source[from..offset - usize::from(is_inside_line_end)].rfind(['\n', '\r']);
    end.map_or(bom_length(source).clamp(from, offset), |end| from + end + 1)
}

pub(crate) fn char_boundary(source: &str, offset: usize) -> usize {
    (0..=offset.min(source.len())).rev().find(|&at| source.is_char_boundary(at)).unwrap_or(0)
}

/// An index of one text, for many look-ups in any order.
pub(crate) struct Lines(Vec<Place>);

impl Lines {
    pub(crate) fn of(source: &str) -> Self {
        let (mut places, mut last) = (vec![Place::FIRST], Place::FIRST);
        for (at, byte) in source.bytes().enumerate() {
            if matches!(byte, b'\n' | b'\r') || at >= last.offset as usize + PLACE_STRIDE {
                last = last.moved_to(source, at + 1);
                places.push(last);
            }
        }
        Lines(places)
    }

    pub(crate) fn place(&self, source: &str, offset: usize) -> Place {
        self.0[self.0.partition_point(|place| place.offset as usize <= offset) - 1].moved_to(source, offset)
    }

    /// The offset at which a line starts, if the text has so many.
    pub(crate) fn start_of_line(&self, line: u32) -> Option<usize> {
        self.0.get(self.0.partition_point(|place| place.line < line)).map(|place| place.offset as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line_and_column(source: &str, offset: usize) -> (u32, u32) {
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
    fn the_index_gives_the_places_that_counting_from_the_start_does() {
        let source = format!("\u{feff}{}{}", "aé\r\n变\r😀 some longer line\n\n".repeat(40), "é😀".repeat(99));
        let lines = Lines::of(&source);
        for offset in 0..source.len() + 2 {
            assert_eq!(lines.place(&source, offset), Place::FIRST.moved_to(&source, offset));
        }
        let starts = [1, 2, 3, 161, 162].map(|line| lines.start_of_line(line));
        assert_eq!(starts, [Some(0), Some(8), Some(12), Some(source.len() - 6 * 99), None]);
    }
}
