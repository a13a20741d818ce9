//! The insides of literals and classes, with the escapes of all dialects.

use crate::reader::escapes::{escape, EscapeFault};
use crate::reader::textbook::characters::{self, named_set, Piece};

/// Whose escapes a file has, where the tools disagree.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Escapes {
    Common,
    /// `\0x41`.
    Pointlander,
    /// `\u` with up to six digits.
    Peglib,
}

/// The text between the quotes or brackets, cut into pieces.
pub(super) struct Inside {
    /// Each with its place.
    pieces: Vec<(Piece, usize)>,
    length: usize,
    /// The place of the first byte escape above 127 that is no part of a UTF-8 character.
    pub(super) lone_byte: Option<usize>,
    /// The place of the first `\uXXXX` that cpp-peglib would read as a longer escape.
    pub(super) long_escape: Option<usize>,
}

impl Inside {
    pub(super) fn read(text: &str, is_class: bool, escapes: Escapes) -> Result<Inside, EscapeFault> {
        let mut inside = Inside { pieces: Vec::new(), length: text.len(), lone_byte: None, long_escape: None };
        let mut bytes = Vec::new();
        let mut at = 0;
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            let (piece, length) = match named_set(rest).filter(|_| is_class) {
                Some(set) => set,
                None if first == '\\' => {
                    let end = at + 1 + rest[1..].chars().next().map_or(0, char::len_utf8);
                    let (code, length) = escaped(&rest[1..], escapes).map_err(|fault| (at..end, fault))?;
                    (Piece::Code(code), length + 1)
                }
                None => (Piece::plain(first), first.len_utf8()),
            };
            let (written, after) = rest.split_at(length);
            let is_byte = matches!(written.as_bytes(), [b'\\', b'x' | b'1'..=b'3', ..]);
            bytes
                .push(piece.code().and_then(|code| u8::try_from(code).ok()).filter(|byte| is_byte && !byte.is_ascii()));
            let is_short = matches!(written.as_bytes(), [b'\\', b'u', b'1', _, _, _]);
            if is_short && after.starts_with(|c: char| c.is_ascii_hexdigit()) {
                inside.long_escape.get_or_insert(at);
            }
            inside.pieces.push((piece, at));
            at += length;
        }
        inside.decode_runs(&bytes, is_class);
        Ok(inside)
    }

    /// Joins each run of bytes that spells UTF-8. `bytes` says which pieces are bytes.
    fn decode_runs(&mut self, bytes: &[Option<u8>], is_class: bool) {
        let (mut decoded, mut done) = (Vec::new(), 0);
        for run in bytes.chunk_by(|one, next| one.is_some() == next.is_some()) {
            let pieces = &self.pieces[done..done + run.len()];
            done += run.len();
            match String::from_utf8(run.iter().flatten().copied().collect()) {
                Ok(text) if !text.is_empty() => decoded.extend(text.chars().map(|c| (Piece::plain(c), pieces[0].1))),
                Ok(_) => decoded.extend_from_slice(pieces),
                Err(_) => {
                    self.lone_byte.get_or_insert(pieces[0].1);
                    decoded.extend_from_slice(pieces);
                }
            }
        }
        // In `[\xc2-\xdf\x80-\xbf]`, the ends of two ranges spell a character by chance.
        if !is_class || self.lone_byte.is_none() {
            self.pieces = decoded;
        }
    }

    pub(super) fn text(&self) -> Result<String, EscapeFault> {
        let character = |(piece, at): &(Piece, usize)| {
            piece.code().and_then(char::from_u32).ok_or((*at..at + 2, "this escape is not a Unicode character"))
        };
        self.pieces.iter().map(character).collect()
    }

    /// If it `is_negated`, the first piece is the `^` that says so.
    pub(super) fn class(&self, is_negated: bool) -> Result<Option<String>, EscapeFault> {
        characters::class(&self.pieces[usize::from(is_negated)..], self.length, is_negated)
    }
}

/// The code point that the text after a backslash stands for, and the length of that text.
fn escaped(rest: &str, escapes: Escapes) -> Result<(u32, usize), &'static str> {
    if let Some((code, length)) = hexadecimal(rest, "0x", 8).filter(|_| escapes == Escapes::Pointlander) {
        return (code <= char::MAX.into()).then_some((code, length)).ok_or("this escape is not a Unicode character");
    }
    if escapes == Escapes::Peglib {
        let most = if rest.starts_with("u0") || rest.starts_with("u10") { 6 } else { 5 };
        if let Some(long @ (_, 6..)) = hexadecimal(rest, "u", most) {
            return Ok(long);
        }
    }
    if let Some(byte) = hexadecimal(rest, "x", 2) {
        return Ok(byte);
    }
    if let Some((unit, 5)) = hexadecimal(rest, "u", 4) {
        return Ok(match (unit, hexadecimal(&rest[5..], "\\u", 4)) {
            (0xd800..0xdc00, Some((low @ 0xdc00..0xe000, _))) => {
                (0x10000 + ((unit - 0xd800) << 10) + (low - 0xdc00), 11)
            }
            _ => (unit, 5),
        });
    }
    match rest.chars().next() {
        Some('e') => Ok((0x1b, 1)),
        Some(c) if c.is_ascii_punctuation() || c == ' ' => Ok((c.into(), 1)),
        _ => match escape(rest)? {
            (Some(c), length @ 1..) => Ok((c.into(), length)),
            _ => Err("this escape stands for no character"),
        },
    }
}

/// The number of at most `most` digits after `prefix`, and the length of both.
fn hexadecimal(text: &str, prefix: &str, most: usize) -> Option<(u32, usize)> {
    let digits = text.strip_prefix(prefix)?;
    let count = digits.bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
    Some((u32::from_str_radix(&digits[..count], 16).ok()?, prefix.len() + count))
}
