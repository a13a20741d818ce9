//! One string, as JSON or Python writes it.

use crate::diagnostic::Diagnostic;
use crate::reader::code::quote_length;
use crate::reader::cursor::invalid_text;
use crate::reader::escapes::escape;
use crate::source::{SourceFile, Span};

#[derive(Default)]
pub(super) struct Quoted {
    pub(super) text: String,
    pub(super) end: usize,
    /// Whether its quotes or its prefix are not JSON's.
    pub(super) is_python: bool,
    /// The backslashes that start no escape, and stand for themselves.
    pub(super) odd_escapes: Vec<Span>,
}

pub(super) fn starts(text: &str) -> bool {
    text.strip_prefix(['r', 'R', 'u', 'U']).unwrap_or(text).starts_with(['"', '\''])
}

/// A string must start at `start`. Bad escapes go to `faults`.
pub(super) fn read(file: &SourceFile, start: usize, faults: &mut Vec<Diagnostic>) -> Result<Quoted, Diagnostic> {
    let text = &file.text;
    let is_raw = text[start..].starts_with(['r', 'R']);
    let opener = start + usize::from(text[start..].starts_with(char::is_alphabetic));
    let quotes = &text[opener..opener + quote_length(&text[opener..])];
    let mut string = Quoted { is_python: opener > start || quotes != "\"", ..Quoted::default() };
    let mut at = opener + quotes.len();
    while !text[at..].starts_with(quotes) {
        let c = text[at..].chars().next().filter(|&c| c != '\n' || quotes.len() == 3);
        let c = c.ok_or_else(|| invalid_text(quotes, file.span(opener..opener + 1)))?;
        at += c.len_utf8();
        let rest = &text[at..];
        if c != '\\' {
            string.text.push(c);
        } else if is_raw {
            let kept = usize::from(rest.starts_with(['\\', '"', '\'', '\n']));
            string.text += &text[at - 1..at + kept];
            at += kept;
        } else if let Some((c, length)) = json_escape(rest, string.is_python).or_else(|| escape(rest).ok()) {
            string.text.extend(c);
            string.odd_escapes.extend((length == 0).then(|| file.span(at - 1..at)));
            at += length;
        } else {
            faults.push(bad_escape(file.span(at - 1..at + 1)));
        }
    }
    Ok(Quoted { end: at + quotes.len(), ..string })
}

pub(super) fn bad_escape(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this escape stands for no character")
        .hint(r#"escapes look like \n, \" or \u00e9; write \\ for a backslash"#)
}

/// The escapes that only JSON has: `\/`, and a pair of surrogates.
fn json_escape(rest: &str, is_python: bool) -> Option<(Option<char>, usize)> {
    if rest.starts_with('/') && !is_python {
        return Some((Some('/'), 1));
    }
    let unit = |at: usize, prefix: &str| {
        let digits = rest.get(at..)?.strip_prefix(prefix)?.get(..4).filter(|digits| !digits.starts_with('+'))?;
        u16::from_str_radix(digits, 16).ok()
    };
    let c = char::decode_utf16([unit(0, "u")?, unit(5, "\\u")?]).next()?.ok()?;
    (c.len_utf16() == 2).then_some((Some(c), 11))
}
