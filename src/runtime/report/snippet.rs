//! Shows pieces of a text: a line with a caret, or a token in quotes.

use core::ops::Range;

use crate::runtime::text::{char_boundary, char_length, line_end, line_start, readable};
use crate::runtime::Str;

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 60;
/// How many characters of a token are quoted in a message.
const QUOTED: usize = 32;

/// The line on which `span` starts, with carets under the span.
pub(crate) fn snippet(source: &Str, span: &Range<usize>, line: usize) -> String {
    let start = char_boundary(source, span.start);
    let before = readable(&source[line_start(source, 0, start)..start]);
    let (before, after) = (before.trim_end_matches('\r'), &source[start..line_end(source, start)]);
    let cut = before.char_indices().rev().nth(CONTEXT).map(|(at, c)| at + c.len_utf8());
    let mut shown = String::from(if cut.is_some() { "..." } else { "" });
    before[cut.unwrap_or(0)..].chars().for_each(|c| push_visible(&mut shown, c));
    let (indent, caret_start) = (display_width(&shown), shown.len());
    let (mut marked, mut at) = (caret_start, 0);
    for (count, c) in after.chars().enumerate() {
        if count == CONTEXT {
            shown.push_str("...");
            break;
        }
        push_visible(&mut shown, c);
        (marked, at) = (if start + at < span.end { shown.len() } else { marked }, at + char_length(c));
    }
    let carets = "^".repeat(display_width(&shown[caret_start..marked]).max(1));
    let gutter = " ".repeat(line.to_string().len());
    let numbered = format!(" {line} | {shown}");
    format!("{}\n {gutter} | {}{carets}", numbered.trim_end(), " ".repeat(indent))
}

/// `text` in quotes, on one line, and shortened if it is long.
pub(crate) fn quote(text: &str) -> String {
    with_quote(String::new(), text)
}

/// `before`, and then the `quote` of `text`.
pub(crate) fn with_quote(before: String, text: &str) -> String {
    let mark = if text.contains('\'') && !text.contains('"') { "\"" } else { "'" };
    let mut quoted = before + mark;
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == QUOTED => return quoted + "..." + mark,
            '\t' => quoted.push_str("\\t"),
            _ => push_visible(&mut quoted, c),
        }
    }
    quoted + mark
}

/// `before`, and then `c` in quotes, with its number unless it is ASCII: many others cannot be seen, or look like ASCII.
pub(crate) fn with_character(before: String, c: char) -> String {
    let number = if c.is_ascii() { String::new() } else { format!(" (U+{:04X})", c as u32) };
    with_quote(before, c.encode_utf8(&mut [0; 4])) + &number
}

/// `text` with nothing in it that could steer a terminal.
pub(crate) fn visible(text: &str) -> String {
    let mut shown = String::new();
    text.chars().for_each(|c| push_visible(&mut shown, c));
    shown
}

fn push_visible(out: &mut String, c: char) {
    let is_hidden = matches!(c as u32, 0x61c | 0x200b | 0x200e | 0x200f | 0x2028..=0x202e | 0x2060..=0x2069 | 0xfeff);
    match c {
        '\t' => out.push_str("    "),
        _ if c.is_control() || is_hidden => out.extend(c.escape_default()),
        _ => out.push(c),
    }
}

/// Terminal cells, from the main blocks of combining marks, East Asian scripts and emoji.
fn display_width(text: &str) -> usize {
    let cells = |c: char| match c as u32 {
        0x300..=0x36f | 0x483..=0x489 | 0x591..=0x5bd | 0x610..=0x61a | 0x64b..=0x65f | 0xe31 | 0xe34..=0xe3a => 0,
        0xe47..=0xe4e | 0x1160..=0x11ff | 0x1ab0..=0x1aff | 0x1dc0..=0x1dff | 0x200c | 0x200d | 0x20d0..=0x20ff => 0,
        0x3099 | 0x309a | 0xfe00..=0xfe0f | 0xfe20..=0xfe2f | 0xe0100..=0xe01ef => 0,
        0x1100..=0x115f | 0x231a | 0x231b | 0x23e9..=0x23ec | 0x2614 | 0x2615 | 0x2648..=0x2653 | 0x26a1 => 2,
        0x26aa | 0x26ab | 0x26bd | 0x26be | 0x26d4 | 0x2705 | 0x270a | 0x270b | 0x2728 | 0x274c | 0x274e => 2,
        0x2753..=0x2755 | 0x2757 | 0x2795..=0x2797 | 0x2b1b | 0x2b1c | 0x2b50 | 0x2b55 | 0x2e80..=0x303e => 2,
        0x3041..=0xa4cf | 0xa960..=0xa97f | 0xac00..=0xd7a3 | 0xf900..=0xfaff | 0xfe30..=0xfe6f => 2,
        0xff01..=0xff60 | 0xffe0..=0xffe6 | 0x17000..=0x1b2ff | 0x1f300..=0x1f64f | 0x1f680..=0x1f6ff => 2,
        0x1f7e0..=0x1f7f0 | 0x1f90c..=0x1f9ff | 0x1fa70..=0x1faff | 0x20000..=0x3fffd => 2,
        _ => 1,
    };
    text.chars().map(cells).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_stands_under_tabs_and_wide_characters() {
        assert_eq!(snippet("\t变 xy z", &(5..7), 1), " 1 |     变 xy z\n   |        ^^");
    }

    #[test]
    fn control_characters_are_escaped() {
        assert_eq!(snippet("\x1b[0m!", &(4..5), 1), " 1 | \\u{1b}[0m!\n   |          ^");
    }

    #[test]
    fn a_long_line_is_cut_around_the_place() {
        let line = format!("{}!{}", "a".repeat(500), "b".repeat(500));
        let wanted = format!(" 1 | ...{}!{}...\n   | {}^", "a".repeat(60), "b".repeat(59), " ".repeat(63));
        assert_eq!(snippet(&line, &(500..501), 1), wanted);
    }
}
