//! Passes over runs of similar bytes, eight at a time.

use super::automaton::{Automaton, INVALID};
use super::lexeme::SKIP;

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
const HIGH_BITS: u64 = 0x80 * EACH_BYTE;

/// The end of the run of bytes that lie in the ASCII `ranges`.
#[inline(always)]
pub(crate) fn skip_while<const N: usize>(text: &[u8], at: usize, ranges: [(u8, u8); N]) -> usize {
    find_byte(text, at, |word| match ranges[..] {
        // Only a byte outside borrows or carries.
        [(first, last)] => {
            let below = word.wrapping_sub(u64::from(first) * EACH_BYTE);
            (below | word.wrapping_add(u64::from(0x7f - last) * EACH_BYTE) | word) & HIGH_BITS
        }
        _ => in_ranges(word, ranges) ^ HIGH_BITS,
    })
}

/// Like `skip_while`, but also passes the characters beyond ASCII that leave the automaton in `state`.
#[inline(always)]
pub(crate) fn skip_in_state<const N: usize>(
    text: &[u8],
    mut at: usize,
    ranges: [(u8, u8); N],
    automaton: &Automaton,
    state: u16,
) -> usize {
    loop {
        at = skip_while(text, at, ranges);
        match text.get(at).filter(|byte| !byte.is_ascii()).map(|_| skip_wide(text, at, automaton, state)) {
            Some(end) if end > at => at = end,
            _ => return at,
        }
    }
}

#[cold]
#[inline(never)]
fn skip_wide(text: &[u8], mut at: usize, automaton: &Automaton, state: u16) -> usize {
    while let Some(bytes) = text.get(at).and_then(|lead| text.get(at..at + lead.leading_ones() as usize)) {
        match core::str::from_utf8(bytes).ok().and_then(|wide| wide.chars().next()) {
            Some(c) if automaton.next(state, c) == state => at += bytes.len(),
            _ => break,
        }
    }
    at
}

/// Passes the bytes whose kind is `SKIP`, mostly one blank or an indentation. Gives the next one's kind, if it has one.
#[inline(always)]
pub(crate) fn mark_after_blanks(text: &[u8], at: &mut usize, kinds: &[u16; 256]) -> Option<u16> {
    let kind_at = |at: usize| text.get(at).map_or(INVALID, |&byte| kinds[usize::from(byte)]);
    while kind_at(*at) == SKIP {
        *at = if kind_at(*at + 1) == SKIP { skip_copies(text, *at + 2, text[*at + 1]) } else { *at + 1 };
    }
    Some(kind_at(*at)).filter(|&kind| kind != INVALID)
}

/// The end of the run of one byte.
#[inline(always)]
pub(crate) fn skip_copies(text: &[u8], at: usize, byte: u8) -> usize {
    find_byte(text, at, |word| word ^ (u64::from(byte) * EACH_BYTE))
}

/// The place of the next byte that lies in the ASCII `ranges`, or the end. Unless the closure is inlined too, the
/// ranges are read at run time.
#[inline(always)]
#[rustfmt::skip]
pub(crate) fn skip_until<const N: usize>(text: &[u8], at: usize, ranges: [(u8, u8); N]) -> usize {
    find_byte(text, at, #[inline(always)] |word| first_in_ranges(word, ranges))
}

/// Like `in_ranges` but shorter, since it may be wrong after the first byte that is in a range, which borrows.
#[inline(always)]
fn first_in_ranges<const N: usize>(word: u64, ranges: [(u8, u8); N]) -> u64 {
    let (mut inside, mut index) = (0, 0);
    while index < N {
        inside |= match ranges[index] {
            (0, last) => word.wrapping_sub(u64::from(last + 1) * EACH_BYTE),
            (only, last) if only == last => (word ^ (u64::from(only) * EACH_BYTE)).wrapping_sub(EACH_BYTE),
            range => in_ranges(word, [range]),
        };
        index += 1;
    }
    inside & !word & HIGH_BITS
}

/// `stops` sets a bit in the first byte that ends the run, and in none before it.
#[inline(always)]
fn find_byte(text: &[u8], mut at: usize, stops: impl Fn(u64) -> u64) -> usize {
    // Offsets fit in 32 bits, and saying so saves a test for overflow.
    while let Some(bytes) = text.get(at as u32 as usize..at as u32 as usize + 8).and_then(<[u8]>::first_chunk) {
        let found = stops(u64::from_le_bytes(*bytes));
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while at < text.len() && stops(u64::from(text[at])) & 0xff == 0 {
        at += 1;
    }
    at
}

/// Adding to the low seven bits of a byte carries into its high bit, and never further.
#[inline(always)]
fn in_ranges<const N: usize>(word: u64, ranges: [(u8, u8); N]) -> u64 {
    let (low_bits, mut inside, mut index) = (word & !HIGH_BITS, 0, 0);
    while index < N {
        let (first, last) = ranges[index];
        inside |= (low_bits + u64::from(0x80 - first) * EACH_BYTE) & !(low_bits + u64::from(0x7f - last) * EACH_BYTE);
        index += 1;
    }
    inside & !word & HIGH_BITS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_at_every_place_agrees_with_a_plain_loop() {
        let ranges = [(0, 9), (b'a', b'z'), (0x7f, 0x7f)];
        for byte in 0..=255u8 {
            let is_inside = ranges.iter().any(|&(first, last)| (first..=last).contains(&byte));
            for place in 0..20 {
                let (mut inside, mut outside) = ([b'k'; 20], [b'-'; 20]);
                (inside[place], outside[place]) = (byte, byte);
                assert_eq!(skip_while(&inside, 0, ranges), if is_inside { 20 } else { place });
                for (first, last) in ranges {
                    let mut run = [last; 20];
                    run[place] = byte;
                    let end = if (first..=last).contains(&byte) { 20 } else { place };
                    assert_eq!(skip_while(&run, 0, [(first, last)]), end);
                }
                assert_eq!(skip_until(&outside, 0, ranges), if is_inside { place } else { 20 });
            }
        }
    }
}
