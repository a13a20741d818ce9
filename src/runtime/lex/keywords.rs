//! Tells keywords from names with one multiplication and one comparison.
#![cfg(not(omit = "keywords"))]

use super::automaton::INVALID;
use crate::runtime::List;

/// The bit that tells the cases of an ASCII letter apart, in each byte.
pub(crate) const CASE_BITS: u64 = 0x2020_2020_2020_2020;

/// One key holds a keyword of up to this many bytes.
pub(crate) const SHORT_KEYWORD: usize = 8;

/// By a token's length, what makes a key of the eight bytes at its start: which of them it has, and a bit that no
/// keyword's byte has. That marks its end or, in the first byte, that there are more.
const KEY_PARTS: [(u64, u64); 64] = {
    let (mut parts, mut length) = ([(u64::MAX, 0x80); 64], 0);
    while length < 8 {
        parts[length] = ((1 << (8 * length)) - 1, 0x80 << (8 * length));
        length += 1;
    }
    parts[8].1 = 0;
    parts
};

/// A literal of at most sixteen ASCII bytes that a pattern matches too. Its size is a power of two, for a quick index.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Keyword {
    /// The keys of its first eight bytes and of the others.
    pub(crate) keys: [u64; 2],
    ignored_bits: [u64; 2],
    /// What to keep of a token's kind and what to add, if their first keys differ and if not. A branch would be hard
    /// to predict. `INVALID` asks for a look at the second key.
    changes: [(u16, u16); 2],
    kind: u16,
}

impl Keyword {
    pub(crate) const fn new(text: &str, any_case: bool, kind: u16) -> Self {
        let bytes = text.as_bytes();
        let changes = [(u16::MAX, 0), (0, if bytes.len() <= SHORT_KEYWORD { kind } else { INVALID })];
        let keys = [KEY_PARTS[bytes.len()].1, KEY_PARTS[bytes.len().saturating_sub(8)].1];
        let (mut keyword, mut at) = (Keyword { keys, ignored_bits: [0; 2], changes, kind }, 0);
        while at < bytes.len() {
            let ignored = if any_case && bytes[at].is_ascii_alphabetic() { 0x20 } else { 0 };
            keyword.ignored_bits[at / 8] |= ignored << (8 * (at % 8));
            keyword.keys[at / 8] |= (bytes[at] as u64 | ignored) << (8 * (at % 8));
            at += 1;
        }
        keyword
    }

    /// Its kind, if it starts with `text` and goes on.
    pub(crate) fn kind_if_longer(&self, text: &[u8]) -> Option<u16> {
        let byte = |words: [u64; 2], at: usize| words.get(at / 8).map_or(0, |word| word.to_le_bytes()[at % 8] & 0x7f);
        let fits = |at: usize| text[at] | byte(self.ignored_bits, at) == byte(self.keys, at);
        (byte(self.keys, text.len()) != 0 && (0..text.len()).all(fits)).then_some(self.kind)
    }

    #[cold]
    #[inline(never)]
    fn classify_long(&self, text: &[u8], start: usize, end: usize, kind: u16) -> u16 {
        let has_key =
            |index: usize| key_of(text, start + 8 * index, end) | self.ignored_bits[index] == self.keys[index];
        if end - start > 8 && text[start..end].is_ascii() && has_key(0) && has_key(1) {
            self.kind
        } else {
            kind
        }
    }
}

/// A perfect hash table.
#[derive(Clone)]
pub(crate) struct Keywords {
    pub(crate) multiplier: u64,
    /// `CASE_BITS` if a keyword can be written in any case, or else 0.
    pub(crate) ignored_bits: u64,
    /// Indexes into `entries`; the length is a power of two, and at least 2.
    pub(crate) slots: List<u16>,
    pub(crate) entries: List<Keyword>,
}

impl Keywords {
    #[inline(always)]
    pub(crate) fn slot(&self, key: u64) -> usize {
        ((key | self.ignored_bits).wrapping_mul(self.multiplier) >> (64 - self.slots.len().ilog2())) as usize
    }

    /// The kind of the keyword at `start..end`, which is not empty, or else `kind`.
    #[inline(always)]
    pub(crate) fn classify(&self, text: &[u8], start: usize, end: usize, kind: u16) -> u16 {
        if end - start >= KEY_PARTS.len() {
            return kind;
        }
        let key = key_of(text, start, end);
        let entry = &self.entries[self.slots[self.slot(key)] as usize];
        let (kept, added) = entry.changes[usize::from(key | entry.ignored_bits[0] == entry.keys[0])];
        let found = kind & kept | added;
        if found == INVALID {
            return entry.classify_long(text, start, end, kind);
        }
        found
    }
}

#[inline(always)]
fn key_of(text: &[u8], start: usize, end: usize) -> u64 {
    let word = match text[start..].first_chunk() {
        Some(bytes) => u64::from_le_bytes(*bytes),
        None => text[start..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    let (own, marker) = KEY_PARTS[end - start];
    word & own | marker
}
