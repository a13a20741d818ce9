//! Makes small mistakes in a sound text.

use std::ops::Range;

use fastrand::Rng;

const ATTEMPTS: usize = 100;

/// `text` with one token deleted, inserted or replaced so that it is rejected, and the bytes of `text`
/// that this touched, which are none for an insertion. A new token is a copy of one of `tokens`.
pub fn slipped(
    text: &str,
    tokens: &[Range<usize>],
    seed: u64,
    is_rejected: impl Fn(&str) -> bool,
) -> Option<(String, Range<usize>)> {
    // Layout, such as the end of a line, is not what a slip is about.
    let visible: Vec<&Range<usize>> = tokens.iter().filter(|&token| !text[token.clone()].trim().is_empty()).collect();
    let mut random = Rng::with_seed(seed);
    for _ in 0..ATTEMPTS {
        let place = Range::clone(random.choice(&visible)?);
        let other = &text[Range::clone(random.choice(&visible)?)];
        let (touched, new) = match random.u8(..3) {
            0 => (place, ""),
            1 => (place.start..place.start, other),
            _ => (place, other),
        };
        let faulty = joined([&text[..touched.start], new, &text[touched.end..]]);
        if is_rejected(&faulty) {
            return Some((faulty, touched));
        }
    }
    None
}

/// `text` with a slip in the first half of each of `count` equal parts, unless it is too short to keep them apart.
pub fn with_several_slips(
    text: &str,
    tokens: &[Range<usize>],
    count: usize,
    seed: u64,
    is_rejected: impl Fn(&str) -> bool,
) -> Option<String> {
    const LEAST_TOKENS_EACH: usize = 100;
    let length = Some(tokens.len() / count).filter(|&length| length >= LEAST_TOKENS_EACH)?;
    let (mut faulty, mut done) = (String::new(), 0);
    for (index, part) in tokens.chunks(length).take(count).enumerate() {
        let seed = seed * count as u64 + index as u64;
        let (slipped, _) = slipped(text, &part[..length / 2], seed, &is_rejected)?;
        let end = part[length - 1].end;
        faulty += &slipped[done..slipped.len() - (text.len() - end)];
        done = end;
    }
    Some(faulty + &text[done..])
}

/// Puts a space where two pieces would touch, so that their tokens do not run together.
fn joined(pieces: [&str; 3]) -> String {
    let is_visible = |c: char| !c.is_whitespace();
    let mut text = String::new();
    for piece in pieces {
        if text.ends_with(is_visible) && piece.starts_with(is_visible) {
            text.push(' ');
        }
        text.push_str(piece);
    }
    text
}
