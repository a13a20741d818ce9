//! Turns byte offsets into the protocol's lines and columns, and back.

use gen_lsp_types::{Position, Range};

use crate::runtime::report::lines::LineIndex;

/// What a column counts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub(super) fn named(name: &str) -> Option<Self> {
        [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32].into_iter().find(|encoding| encoding.name() == name)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
        }
    }

    pub(super) fn units(self, c: char) -> usize {
        match self {
            Encoding::Utf8 => c.len_utf8(),
            Encoding::Utf16 => c.len_utf16(),
            Encoding::Utf32 => 1,
        }
    }
}

pub(crate) struct Text {
    text: String,
    encoding: Encoding,
    lines: LineIndex,
    /// For each character beyond ASCII: its end, and by how much bytes outnumber units up to there.
    surplus: Vec<(usize, usize)>,
    /// The width of a byte-order mark that the editor has and this text lacks.
    hidden: usize,
}

impl Text {
    pub(crate) fn new(text: String, encoding: Encoding) -> Self {
        let (mut surplus, mut total) = (Vec::new(), 0);
        for (at, c) in text.char_indices() {
            if !c.is_ascii() {
                total += c.len_utf8() - encoding.units(c);
                surplus.push((at + c.len_utf8(), total));
            }
        }
        Text { lines: LineIndex::of(&text), text, encoding, surplus, hidden: 0 }
    }

    pub(crate) fn after_byte_order_mark(self) -> Self {
        Text { hidden: self.encoding.units('\u{feff}'), ..self }
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.lines.place(&self.text, offset).line - 1;
        let column =
            self.units_before(offset) - self.units_before(self.lines.start_of_line(&self.text, line + 1).unwrap_or(0));
        Position::new(line, (column + self.hidden_on(line)) as u32)
    }

    pub(crate) fn range(&self, offsets: std::ops::Range<usize>) -> Range {
        Range::new(self.position(offsets.start), self.position(offsets.end))
    }

    /// Like `position`, from an earlier one. It takes as long as the text in between.
    pub(super) fn position_from(&self, (earlier, known): (usize, Position), offset: usize) -> Position {
        let (bytes, mut line, mut line_start) = (self.text.as_bytes(), known.line, None);
        for at in earlier..offset {
            if bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')) {
                (line, line_start) = (line + 1, Some(at + 1));
            }
        }
        let column = line_start.map_or(known.character, |_| 0) + self.width(line_start.unwrap_or(earlier)..offset);
        Position::new(line, column)
    }

    /// How many columns a part of one line takes.
    pub(super) fn width(&self, offsets: std::ops::Range<usize>) -> u32 {
        (self.units_before(offsets.end) - self.units_before(offsets.start)) as u32
    }

    /// A position past the end of its line, or of the text, stands for that end. One inside a character is before it.
    pub(crate) fn offset(&self, position: Position) -> usize {
        let line = position.line;
        let Some(start) = self.lines.start_of_line(&self.text, line.saturating_add(1)) else { return self.text.len() };
        let mut units_left = (position.character as usize).saturating_sub(self.hidden_on(line));
        for (at, c) in self.text[start..].char_indices() {
            if c == '\n' || c == '\r' || units_left < self.encoding.units(c) {
                return start + at;
            }
            units_left -= self.encoding.units(c);
        }
        self.text.len()
    }

    pub(crate) fn offsets(&self, range: Range) -> std::ops::Range<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    fn units_before(&self, offset: usize) -> usize {
        let wide = self.surplus.partition_point(|&(end, _)| end <= offset);
        offset - self.surplus[..wide].last().map_or(0, |&(_, total)| total)
    }

    fn hidden_on(&self, line: u32) -> usize {
        if line == 0 {
            self.hidden
        } else {
            0
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_the_agreed_units() {
        for (encoding, column) in [(Encoding::Utf8, 6), (Encoding::Utf16, 3), (Encoding::Utf32, 2)] {
            let text = Text::new("é\r\n\ré😀x\n".into(), encoding);
            assert_eq!(text.position(11), Position::new(2, column));
            assert_eq!(text.offset(Position::new(2, column)), 11);
        }
    }

    #[test]
    fn a_position_that_does_not_exist_moves_back() {
        let text = Text::new("😀\r\nb".into(), Encoding::Utf16);
        let offsets = [(0, 1), (0, 99), (1, 99), (9, 0)].map(|(line, column)| text.offset(Position::new(line, column)));
        assert_eq!(offsets, [0, 4, 7, 7]);
    }
}
