//! What is special about a text in UTF-8.
#![cfg(not(omit = "utf8"))]

use alloc::borrow::Cow;

/// The length of a leading byte-order mark.
pub(crate) fn bom_length(source: &str) -> usize {
    source.len() - source.strip_prefix('\u{feff}').unwrap_or(source).len()
}

pub(crate) const fn char_length(c: char) -> usize {
    c.len_utf8()
}

/// As trees and messages show it.
pub(crate) fn readable(text: &str) -> Cow<'_, str> {
    text.into()
}

pub(crate) fn from_readable(text: String) -> String {
    text
}

/// The length of the first `count` characters, if there are so many.
#[inline]
pub(crate) fn length_of_characters(text: &str, count: usize) -> Option<usize> {
    if text.as_bytes().get(..count)?.is_ascii() {
        return Some(count);
    }
    text.char_indices().map(|(at, _)| at).chain([text.len()]).nth(count)
}

/// Adds what a reader has given to `text`, and says how many bytes it has taken: all but half a character at the end,
/// unless that `is_last`. A byte that is no UTF-8 becomes a substitute of its length, and is listed with its offset.
pub(crate) fn append_decoded(read: &[u8], is_last: bool, text: &mut String, faults: &mut Vec<(usize, u8)>) -> usize {
    let mut rest = read;
    loop {
        let fault = match core::str::from_utf8(rest) {
            Ok(valid) => {
                text.push_str(valid);
                return read.len();
            }
            Err(fault) => fault,
        };
        let (valid, after) = rest.split_at(fault.valid_up_to());
        text.push_str(core::str::from_utf8(valid).unwrap_or_default());
        if fault.error_len().is_none() && !is_last {
            return read.len() - after.len();
        }
        faults.push((text.len(), after[0]));
        text.push('\x1a');
        rest = &after[1..];
    }
}
