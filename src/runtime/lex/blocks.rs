//! Finds the words and marks in 64 bytes at once.
//!
//! Those are nearly all the tokens of a program. Whether a blank, a word or a mark comes next is hard to predict, so
//! bit masks say where they start and end, and no branch asks. Any other token is left to the automaton.
#![cfg(not(omit = "blocks"))]

use core::ops::Range;

use super::cutter::Cutter;
use super::lexeme::{add_lexeme, Lexeme};
use super::terminals::{Lexicon, PlainTokens};
use crate::runtime::{as_constant, CUTS_IN_RUNS};

const LENGTH: usize = 64;

/// A block's bytes, and as many more as a word that starts in it is compared by.
type Bytes = [u8; LENGTH + 8];

/// Each mask has a bit for each byte.
#[derive(Default)]
pub(crate) struct Block {
    offset: usize,
    words: u64,
    /// The first and the last bytes of the words and marks.
    starts: u64,
    ends: u64,
}

impl Block {
    #[inline(always)]
    fn new(lexicon: &Lexicon, bytes: &Bytes, offset: usize, limit: usize) -> Self {
        let (words, blanks) = words_and_blanks(lexicon, bytes);
        // What stands in the last byte may go on in the next block.
        let mut ends = !blanks & !(words & (words >> 1)) & (u64::MAX >> 1);
        if CUTS_IN_RUNS && limit < offset + LENGTH {
            ends &= (1 << limit.saturating_sub(offset + 1)) - 1;
        }
        Block { offset, words, starts: !blanks & !(words & (words << 1)), ends }
    }

    pub(crate) fn reset(&mut self) {
        self.ends = 0;
    }

    /// Drops what comes before `at`, and gives whether anything is left. Inside a word the masks are of no use.
    #[inline(always)]
    fn skip_to(&mut self, at: usize) -> bool {
        let done = at.wrapping_sub(self.offset);
        if !(1..LENGTH).contains(&done) || self.words >> (done - 1) & 0b11 == 0b11 {
            return false;
        }
        (self.starts, self.ends) = (self.starts & (u64::MAX << done), self.ends & (u64::MAX << done));
        self.ends != 0
    }
}

impl Cutter<'_> {
    /// Adds the words and marks from `at` on that end before `limit`, and moves to where the automaton must take over.
    #[inline(always)]
    pub(crate) fn cut_words(&mut self, at: &mut usize, limit: usize, lexemes: &mut Vec<Lexeme>) {
        let (plain, text, before) = (&as_constant(self.lexicon).plain, self.source.as_bytes(), *at);
        if before + size_of::<Bytes>() > text.len() {
            return;
        }
        *at = self.cut_plain(before, limit, lexemes);
        let is_in = |ranges: &[(u8, u8)], at: usize| ranges.iter().any(|range| (range.0..=range.1).contains(&text[at]));
        let may_go_on = !plain.continuations.is_empty() && *at > before;
        if may_go_on && (is_in(&plain.continuations, *at) || is_in(&plain.blanks, *at)) {
            while *at > before && is_in(&plain.blanks, *at - 1) {
                *at -= 1;
            }
        }
    }

    /// Gives the place of the next token that is not plain.
    #[inline(never)]
    fn cut_plain(&mut self, mut at: usize, limit: usize, lexemes: &mut Vec<Lexeme>) -> usize {
        let (lexicon, text) = (as_constant(self.lexicon), self.source.as_bytes());
        let mut is_known = self.block.skip_to(at);
        loop {
            let offset = if is_known { self.block.offset } else { at };
            let Some(bytes) = text[offset..].first_chunk() else { return at };
            if !is_known {
                self.block = Block::new(lexicon, bytes, offset, limit);
            }
            if self.block.ends == 0 {
                return at;
            }
            let (mut starts, mut ends) = (self.block.starts, self.block.ends);
            while ends != 0 {
                let (start, end) = (starts.trailing_zeros() as usize, ends.trailing_zeros() as usize + 1);
                if !self.add_plain(bytes, offset, start..end, lexemes) {
                    return offset + start;
                }
                (starts, ends) = (starts & starts.wrapping_sub(1), ends & (ends - 1));
            }
            (at, is_known) = (offset + starts.trailing_zeros() as usize, false);
        }
    }

    /// Adds a word or a mark of the block at `offset`, unless it may be some other token. Gives whether it did.
    #[inline(always)]
    fn add_plain(
        &mut self,
        bytes: &Bytes,
        offset: usize,
        Range { start, end }: Range<usize>,
        lexemes: &mut Vec<Lexeme>,
    ) -> bool {
        let (lexicon, first, next) = (as_constant(self.lexicon), usize::from(bytes[start]), usize::from(bytes[end]));
        if lexicon.plain.leaders[first] & lexicon.plain.followers[next] != 0 {
            return false;
        }
        let mut kind = lexicon.plain.kinds[first];
        #[cfg(not(omit = "layout"))]
        if !self.lay_out(kind, offset + start, offset + end, lexemes) {
            return true;
        }
        // Telling a keyword takes long, so no branch above waits for it.
        #[cfg(not(omit = "keywords"))]
        {
            kind = lexicon.keywords.classify(bytes, start, end, kind);
        }
        add_lexeme(lexemes, kind, offset + start, offset + end, self.source.len());
        self.note_last_token(kind);
        true
    }
}

#[inline(never)]
fn words_and_blanks(lexicon: &Lexicon, bytes: &Bytes) -> (u64, u64) {
    let PlainTokens { word_bytes, blanks, .. } = &as_constant(lexicon).plain;
    (mask_of(bytes, word_bytes), mask_of(bytes, blanks))
}

/// The compiler makes vector instructions of the comparisons.
#[inline(always)]
fn mask_of(bytes: &Bytes, ranges: &[(u8, u8)]) -> u64 {
    let mut flags = [0; LENGTH];
    for &(first, last) in ranges {
        let mut index = 0;
        while index < LENGTH {
            flags[index] |= ((bytes[index].wrapping_sub(first) <= last - first) as u8) << (index / 8);
            index += 1;
        }
    }
    // Each row of eight flags has its own bit, so the rows fit on top of one another.
    let mut stacked = 0;
    for row in flags.chunks_exact(8) {
        stacked |= u64::from_le_bytes(row.try_into().unwrap_or_default());
    }
    transposed(stacked)
}

/// Moves bit `i` of byte `j` to bit `j` of byte `i`, by swapping squares of one, two and four bits.
#[inline(always)]
fn transposed(mut bits: u64) -> u64 {
    for (distance, squares) in [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0xf0f0_f0f0)] {
        let differing = (bits ^ (bits >> distance)) & squares;
        bits ^= differing ^ (differing << distance);
    }
    bits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_byte_of_a_block_has_its_own_bit() {
        for place in 0..LENGTH {
            let mut bytes = [b'-'; LENGTH + 8];
            bytes[place] = b'k';
            assert_eq!(mask_of(&bytes, &[(b'0', b'9'), (b'a', b'z')]), 1 << place);
            assert_eq!(mask_of(&bytes, &[(b'-', b'-')]), !(1 << place));
        }
    }
}
