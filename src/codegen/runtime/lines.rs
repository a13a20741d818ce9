//! Reads a runtime file as lines that know their brackets.
//!
//! The files are formatted by rustfmt, so whatever can have an attribute starts on a line of its own and ends at the
//! end of one. Strings and comments are told from code, so no bracket in them misleads.

use crate::reader::code::{pieces, Dialect, Piece};

#[derive(Clone)]
pub(super) struct Line {
    pub(super) text: String,
    /// Its words and marks, without comments.
    pub(super) code: Vec<&'static str>,
}

impl Line {
    pub(super) fn indentation(&self) -> usize {
        self.text.len() - self.text.trim_start().len()
    }

    /// Whether it only says something about the next line.
    pub(super) fn is_preface(&self) -> bool {
        (self.code.is_empty() && !self.text.is_empty())
            || (self.code.starts_with(&["#", "["]) && self.code.ends_with(&["]"]))
    }
}

/// How many lines the item, field, arm or statement has that `lines` start with. A closing expression
/// takes in the brace after it.
pub(super) fn length_of_element(lines: &[Line]) -> usize {
    let mut depth = 0;
    for (index, line) in lines.iter().enumerate() {
        depth += line.code.iter().filter(|part| matches!(**part, "(" | "[" | "{")).count() as isize;
        depth -= line.code.iter().filter(|part| matches!(**part, ")" | "]" | "}")).count() as isize;
        let next = lines.get(index + 1).and_then(|next| next.code.first().copied());
        let ends = match line.code.last().copied() {
            Some(";" | "}") => !matches!(next, Some("else" | ".")),
            // The bounds after a `where` end in commas too.
            Some(",") => line.indentation() == lines[0].indentation(),
            _ => false,
        };
        if depth < 0 || (depth == 0 && ends) {
            return index + 1;
        }
    }
    lines.len()
}

pub(super) fn read(source: &'static str) -> Vec<Line> {
    let blank = || Line { text: String::new(), code: Vec::new() };
    let mut lines = vec![blank()];
    for (piece, text) in pieces(source, Dialect::Rust) {
        // A checkout on Windows may have added the `\r`.
        let mut rows = text.split(if piece == Piece::Space { '\n' } else { '\0' }).map(|row| row.replace('\r', ""));
        if let Some(line) = lines.last_mut() {
            line.text.extend(rows.next());
            line.code.extend((!matches!(piece, Piece::Space | Piece::Comment)).then_some(text));
        }
        lines.extend(rows.map(|text| Line { text, ..blank() }));
    }
    lines
}
