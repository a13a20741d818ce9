//! The W3C's classes and `#x20`. Many files borrow the backslash of regular expressions, which the W3C does not have.

use crate::reader::escapes::{escape, EscapeFault};
use crate::reader::textbook::characters::{self, named_set, Piece};

/// How many `[` a class may hold, so that a line full of them is read in linear time.
const OPENERS: usize = 8;

pub(super) struct Class {
    /// `None` if nothing can match it.
    pub(super) pattern: Option<String>,
    /// The place of the first backslash that was read in a way that the file gives no reason for.
    pub(super) doubt: Option<(usize, &'static str)>,
}

/// The number of the `#x20` that starts `text`, and its length.
pub(super) fn code_point(text: &str) -> Option<(u32, usize)> {
    let digits = text.strip_prefix("#x")?;
    let count = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
    (count > 0).then(|| (u32::from_str_radix(&digits[..count], 16).unwrap_or(u32::MAX), count + 2))
}

/// The length of the inside of a class, given the text after its `[`.
pub(super) fn length(text: &str) -> Option<usize> {
    let (mut at, mut openers) = (0, 0);
    while openers <= OPENERS {
        at += text[at..].find(['\\', ']', '[', '\n'])?;
        let rest = &text[at..];
        openers += usize::from(rest.starts_with('['));
        at += match rest.as_bytes() {
            [b']', ..] => return Some(at),
            [b'\n', ..] => return None,
            [b'[', ..] => named_set(rest).map_or(1, |(_, length)| length),
            [_, b'\\', ..] => 2,
            // `[^"\]` ends there, and `[^\]]` does not.
            [_, b']', ..] if rest[2..].trim_start_matches(|c: char| !"[] \n".contains(c)).starts_with(']') => 2,
            _ => 1,
        };
    }
    None
}

pub(super) fn read(text: &str, is_w3c: bool) -> Result<Class, EscapeFault> {
    let is_negated = text.starts_with('^') && text.len() > 1;
    let (mut pieces, mut doubt, mut at) = (Vec::new(), None, usize::from(is_negated));
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let (piece, length) = match code_point(rest) {
            Some((code, length)) if code > char::MAX.into() => {
                return Err((at..at + length, "this is not a Unicode character"));
            }
            Some((code, length)) => (Piece::Code(code), length),
            None => {
                named_set(rest).or_else(|| escaped(rest, is_w3c)).unwrap_or((Piece::plain(first), first.len_utf8()))
            }
        };
        if first == '\\' && length > 1 && is_w3c && !rest.starts_with(r"\\") {
            doubt.get_or_insert((at, "a backslash in a class is read as an escape here, though the W3C has none"));
        } else if first == '\\' && length == 1 && !is_w3c && rest.len() > 1 {
            doubt.get_or_insert((at, "this backslash is read as a member of the class, not as an escape"));
        }
        pieces.push((piece, at));
        at += length;
    }
    Ok(Class { pattern: characters::class(&pieces, text.len(), is_negated)?, doubt })
}

fn escaped(text: &str, is_w3c: bool) -> Option<(Piece, usize)> {
    let rest = text.strip_prefix('\\')?;
    match rest.chars().next()? {
        // A quote needs no escape in a class, and SPARQL's `[tbnrf\"']` means the backslash too.
        '"' | '\'' => None,
        c @ ('\\' | ']') => Some((Piece::Code(c.into()), 2)),
        c if c.is_ascii_punctuation() => (!is_w3c).then_some((Piece::Code(c.into()), 2)),
        _ => match escape(rest) {
            Ok((Some(c), length @ 1..)) => Some((Piece::Code(c.into()), length + 1)),
            _ => None,
        },
    }
}
