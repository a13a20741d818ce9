//! Puts users' text and long lists into Rust source.

use std::fmt::{self, Display, Write};
use std::ops::Range;

use crate::check::Checked;
use crate::diagnostic::Diagnostic;
use crate::grammar::Code;
use crate::reader::code::{bracketed_length, pieces, words, Dialect, Piece};
use crate::runtime::report::snippet::visible;
use crate::support::ranges::byte_ranges;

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

/// Sorted bytes as inclusive ranges of literals.
pub(super) fn spelled_ranges(bytes: &[u8]) -> Vec<(Byte, Byte)> {
    byte_ranges(bytes).into_iter().map(|(first, last)| (Byte(first), Byte(last))).collect()
}

/// A type without its comments and line ends, so that more code can follow it on a line.
pub(super) fn on_one_line(ty: &str) -> String {
    let parts = pieces(ty, Dialect::Rust)
        .map(|(piece, text)| if matches!(piece, Piece::Comment | Piece::Space) { " " } else { text });
    parts.collect::<String>().trim().to_string()
}

/// A type as it can stand behind `&mut`, where the `+` of `dyn Write + Send` needs brackets.
pub(super) fn referent(ty: &str) -> String {
    let ty = on_one_line(ty);
    let has_bounds =
        matches!(words(&ty).next(), Some("dyn" | "impl")) && ty.starts_with(['d', 'i']) && ty.contains('+');
    if has_bounds {
        format!("({ty})")
    } else {
        ty
    }
}

/// Removes the inner attributes and inner doc comments that the headers start with, and gives them with the comments
/// among them. rustc refuses them under `include!` and shows the line, so the line says why.
pub(super) fn take_inner_attributes(headers: &mut [Code]) -> Vec<String> {
    const WHY: &str = "// not under `include!`: use `mod`, or drop it from @header";
    let mut lines = Vec::new();
    let mut is_explained = false;
    for header in headers {
        let parts = opening_parts(&header.text);
        for part in &parts {
            let text = &header.text[part.range.clone()];
            if !part.is_inner || is_explained {
                lines.push(text.to_string());
                continue;
            }
            is_explained = true;
            // Nothing can follow a `//!` comment on its line.
            match text.strip_prefix("//!") {
                Some(doc) => lines.push(format!("#![doc = {}] {WHY}", Quoted(doc.trim_start().to_string()))),
                None => lines.push(format!("{text} {WHY}")),
            }
        }
        // Line ends stay, so that the rest still knows its lines in the grammar.
        let taken = ..parts.last().map_or(0, |part| part.range.end);
        header.text.replace_range(taken, &"\n".repeat(header.text[taken].matches('\n').count()));
    }
    lines
}

/// For a parser that is going to be included.
pub(crate) fn inner_attribute_warning(grammar: &Checked) -> Option<Diagnostic> {
    let has_inner = |header: &&Code| !opening_parts(&header.text).is_empty();
    let header = grammar.settings.headers.iter().find(has_inner)?;
    let message = "this header has an inner attribute or a `//!` comment, which Rust does not allow under `include!`";
    let hint = "put it on the module around the `include!`, as in `#[allow(…)] mod parser { include!(…); }`";
    Some(Diagnostic::warning(header.span, message).hint(hint))
}

/// An inner attribute, an inner doc comment, or a plain comment before one.
struct OpeningPart {
    range: Range<usize>,
    is_inner: bool,
}

fn opening_parts(code: &str) -> Vec<OpeningPart> {
    let mut parts = Vec::new();
    let mut at = 0;
    while let Some((piece, text)) = pieces(&code[at..], Dialect::Rust).next() {
        let (length, is_inner) = match piece {
            Piece::Space => {
                at += text.len();
                continue;
            }
            Piece::Comment => (text.len(), text[2..].starts_with('!')),
            _ => match inner_attribute_length(&code[at..]) {
                Some(length) => (length, true),
                None => break,
            },
        };
        parts.push(OpeningPart { range: at..at + length, is_inner });
        at += length;
    }
    // The comments after the last one belong to the first item.
    parts.truncate(parts.iter().rposition(|part| part.is_inner).map_or(0, |last| last + 1));
    parts
}

fn inner_attribute_length(code: &str) -> Option<usize> {
    let bracketed = Some(code.strip_prefix("#!")?.trim_start()).filter(|rest| rest.starts_with('['))?;
    Some(code.len() - bracketed.len() + bracketed_length(bracketed, Dialect::Rust)?)
}

pub(super) fn indent(depth: usize) -> String {
    "    ".repeat(depth)
}

/// The lifetimes that a type names and does not declare, other than the input's.
pub(super) fn free_lifetimes(ty: &str) -> Vec<String> {
    let parts: Vec<&str> =
        pieces(ty, Dialect::Rust).filter(|piece| piece.0 != Piece::Space).map(|piece| piece.1).collect();
    let (mut free, mut declared, mut is_declaring) = (Vec::new(), vec!["src", "static", "_"], false);
    for (index, &part) in parts.iter().enumerate() {
        is_declaring = (is_declaring || part == "for") && part != ">";
        let name = if part == "'" { parts.get(index + 1).copied() } else { part.strip_prefix('\'') };
        if let Some(name) = name.filter(|name| crate::grammar::is_name(name) && !declared.contains(name)) {
            free.extend((!is_declaring).then(|| format!("'{name}")));
            declared.push(name);
        }
    }
    free
}
