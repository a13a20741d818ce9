//! Puts users' text and long lists into Rust source.

use std::fmt::{self, Display, Write};

use crate::reader::code::{bracketed_length, pieces, Dialect, Piece};
use crate::runtime::snippet::visible;

const LINE_WIDTH: usize = 104;

/// A string literal, in ASCII so that no character can hide or reorder source text.
#[derive(Clone)]
pub(super) struct Quoted(pub(super) String);

impl Display for Quoted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        self.0.chars().try_for_each(|c| if c == '\'' { f.write_char(c) } else { c.escape_default().fmt(f) })?;
        f.write_char('"')
    }
}

/// A byte literal.
#[derive(Clone, Copy)]
pub(super) struct Byte(pub(super) u8);

impl Display for Byte {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            b'"' => f.write_str("b'\"'"),
            b' '..=b'~' | b'\t' | b'\n' | b'\r' => write!(f, "b'{}'", self.0.escape_ascii()),
            byte => write!(f, "{byte:#04x}"),
        }
    }
}

/// The items of a list, each followed by a comma, filled into lines.
pub(super) fn filled<T: Display>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    fill(items.into_iter().map(|item| format!("{item},")))
}

/// The lines of a comment that says `text`.
pub(super) fn comment_lines(text: &str) -> Vec<String> {
    fill(visible(text).split(' '))
}

/// Words filled into lines.
pub(super) fn fill<T: AsRef<str>>(words: impl IntoIterator<Item = T>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut().filter(|line| line.len() + word.as_ref().len() < LINE_WIDTH) {
            Some(line) => line.extend([" ", word.as_ref()]),
            None => lines.push(word.as_ref().to_string()),
        }
    }
    lines
}

/// Sorted numbers as inclusive ranges.
pub(super) fn ranges(members: impl IntoIterator<Item = usize>) -> Vec<(usize, usize)> {
    let mut ranges: Vec<(usize, usize)> = Vec::new();
    for member in members {
        match ranges.last_mut().filter(|range| range.1 + 1 == member) {
            Some(range) => range.1 = member,
            None => ranges.push((member, member)),
        }
    }
    ranges
}

/// A type without its comments and line ends, so that more code can follow it on a line.
pub(super) fn on_one_line(ty: &str) -> String {
    let parts = pieces(ty, Dialect::Rust)
        .map(|(piece, text)| if matches!(piece, Piece::Comment | Piece::Space) { " " } else { text });
    parts.collect::<String>().trim().to_string()
}

/// Removes the inner attributes and inner doc comments that `code` starts with, and gives them.
pub(super) fn take_inner_attributes(code: &mut String) -> Vec<String> {
    let mut taken = Vec::new();
    loop {
        let rest = code.trim_start();
        let length = match rest.get(..3) {
            Some("#![") => bracketed_length(&rest[2..], Dialect::Rust).map(|length| length + 2),
            Some("//!") => rest.lines().next().map(str::len),
            _ => None,
        };
        let Some(length) = length else { return taken };
        taken.push(rest[..length].to_string());
        *code = rest[length..].to_string();
    }
}

pub(super) fn indent(depth: usize) -> String {
    "    ".repeat(depth)
}
