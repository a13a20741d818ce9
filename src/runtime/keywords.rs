//! Tells keywords from names with one multiplication and one comparison.
#![cfg(not(omit = "keywords"))]

use super::List;

/// The bit that tells the cases of an ASCII letter apart, in each byte.
pub(crate) const CASE_BITS: u64 = 0x2020_2020_2020_2020;

/// A literal of at most sixteen bytes that a pattern matches too. The hash takes the first eight.
#[derive(Clone, Copy)]
pub(crate) struct Keyword {
    pub(crate) words: [u64; 2],
    ignored_bits: [u64; 2],
    length: usize,
    kind: u16,
}

impl Keyword {
    pub(crate) const fn new(text: &str, any_case: bool, kind: u16) -> Self {
        let bytes = text.as_bytes();
        let mut keyword = Keyword { words: [0; 2], ignored_bits: [0; 2], length: bytes.len(), kind };
        let mut at = 0;
        while at < bytes.len() {
            let ignored = if any_case && bytes[at].is_ascii_alphabetic() { 0x20 } else { 0 };
            keyword.ignored_bits[at / 8] |= ignored << (8 * (at % 8));
            keyword.words[at / 8] |= (bytes[at] as u64 | ignored) << (8 * (at % 8));
            at += 1;
        }
        keyword
    }
}

/// A perfect hash table. It always has a slot and an entry.
pub(crate) struct Keywords {
    pub(crate) multiplier: u64,
    /// Indexes into `entries`; the length is a power of two.
    pub(crate) slots: List<u16>,
    pub(crate) entries: List<Keyword>,
}

impl Keywords {
    #[inline(always)]
    pub(crate) fn slot(&self, word: u64) -> usize {
        ((word | CASE_BITS).wrapping_mul(self.multiplier) >> 48) as usize & (self.slots.len() - 1)
    }

    /// The kind of the keyword at `start..end`, which is not empty, or else `kind`.
    #[inline(always)]
    pub(crate) fn classify(&self, text: &[u8], start: usize, end: usize, kind: u16) -> u16 {
        let (length, word) = (end - start, first_word(text, start, end));
        let entry = &self.entries[self.slots[self.slot(word)] as usize];
        let is_keyword = (word | entry.ignored_bits[0] == entry.words[0]) & (length == entry.length);
        if usize::from(is_keyword) * length > 8
            && first_word(text, start + 8, end) | entry.ignored_bits[1] != entry.words[1]
        {
            return kind;
        }
        if is_keyword {
            entry.kind
        } else {
            kind
        }
    }
}

/// The first eight bytes of `start..end`, which is not empty.
#[inline(always)]
fn first_word(text: &[u8], start: usize, end: usize) -> u64 {
    let word = match text[start..].first_chunk() {
        Some(bytes) => u64::from_le_bytes(*bytes),
        None => text[start..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    };
    word & (u64::MAX >> (64 - 8 * (end - start).min(8)))
}
