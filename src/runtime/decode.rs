//! Turns a file's bytes into text.
#![cfg(not(omit = "main"))]

use std::io;
use std::io::Read;
use std::path::Path;

use super::report::error::{ErrorKind, ParseError};

/// Bytes that are not text.
pub(crate) struct Undecodable {
    /// The text up to the fault, so that the error can show its line.
    pub(crate) readable: String,
    pub(crate) error: ParseError,
}

/// Reads a file, or standard input for `None`. Gives `None` if it holds more than `limit` bytes.
pub(crate) fn read_limited(path: Option<&Path>, limit: usize) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    if let Some(path) = path {
        let file = std::fs::File::open(path)?;
        let size = file.metadata()?.len();
        if size > limit as u64 {
            return Ok(None);
        }
        bytes.try_reserve(size as usize)?;
        file.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    } else {
        io::stdin().lock().take(limit as u64 + 1).read_to_end(&mut bytes)?;
    }
    Ok((bytes.len() <= limit).then_some(bytes))
}

/// Accepts UTF-8, and UTF-16 with a byte-order mark.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String, Box<Undecodable>> {
    const ADVICE: &str = "save the file as UTF-8";
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err(undecodable(String::new(), format!("the file is UTF-32; {ADVICE}")))
        }
        [0xff, 0xfe, ..] => decode_utf16(&bytes[2..], u16::from_le_bytes),
        [0xfe, 0xff, ..] => decode_utf16(&bytes[2..], u16::from_be_bytes),
        _ if looks_like_utf16(&bytes) => {
            Err(undecodable(String::new(), format!("the file looks like UTF-16 without a byte-order mark; {ADVICE}")))
        }
        _ => String::from_utf8(bytes).map_err(|fault| {
            let (valid, rest) = fault.as_bytes().split_at(fault.utf8_error().valid_up_to());
            let cause = "it may be in a legacy code page such as Windows-1252";
            let message = format!("the file is not valid UTF-8 (byte 0x{:02X}): {cause}; {ADVICE}", rest[0]);
            undecodable(String::from_utf8_lossy(valid).into_owned(), message)
        }),
    }
}

/// ASCII text in UTF-16 has a zero in every other byte.
fn looks_like_utf16(bytes: &[u8]) -> bool {
    let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let holds = |text: usize| bytes.chunks_exact(2).take(8).all(|unit| is_text(unit[text]) && unit[1 - text] == 0);
    bytes.len() >= 8 && (holds(0) || holds(1))
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Box<Undecodable>> {
    let pairs = bytes.chunks_exact(2);
    let is_cut_short = !pairs.remainder().is_empty();
    let mut text = String::new();
    for c in char::decode_utf16(pairs.map(|pair| unit([pair[0], pair[1]]))) {
        match c {
            Ok(c) => text.push(c),
            Err(_) => return Err(undecodable(text, "the file is not valid UTF-16: half a surrogate pair".into())),
        }
    }
    if is_cut_short {
        return Err(undecodable(text, "the file is not valid UTF-16: it ends inside a character".into()));
    }
    Ok(text)
}

fn undecodable(readable: String, message: String) -> Box<Undecodable> {
    let error = ParseError::at(readable.as_ref(), readable.len()..readable.len(), message);
    Box::new(Undecodable { readable, error: ParseError { kind: ErrorKind::Input, ..error } })
}
