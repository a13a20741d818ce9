//! Tells keywords from names with one multiplication and one comparison.
#![cfg(not(omit = "keywords"))]

use super::List;

/// The bit that tells the cases of an ASCII letter apart, in each byte.
pub(crate) const CASE_BITS: u64 = 0x2020_2020_2020_2020;

/// A literal of at most eight bytes that a pattern matches too.
#[derive(Clone, Copy)]
pub(crate) struct Keyword {
    pub(crate) word: u64,
    ignored_bits: u64,
    length: usize,
    kind: u16,
}

impl Keyword {
    pub(crate) const fn new(text: &str, any_case: bool, kind: u16) -> Self {
        let bytes = text.as_bytes();
        let mut keyword = Keyword { word: 0, ignored_bits: 0, length: bytes.len(), kind };
        let mut at = 0;
        while at < bytes.len() {
            if any_case && bytes[at].is_ascii_alphabetic() {
                keyword.ignored_bits |= 0x20 << (8 * at);
            }
            keyword.word |= (bytes[at] as u64) << (8 * at) | keyword.ignored_bits;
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
        let length = end - start;
        let word = match text[start..].first_chunk() {
            Some(bytes) => u64::from_le_bytes(*bytes),
            None => text[start..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        let word = word & (u64::MAX >> (64 - 8 * length.min(8)));
        let entry = &self.entries[self.slots[self.slot(word)] as usize];
        let is_keyword = (word | entry.ignored_bits == entry.word) & (length == entry.length);
        if is_keyword {
            entry.kind
        } else {
            kind
        }
    }
}
