//! Random characters for pest's built-in rules.

use fastrand::Rng;

/// Mostly letters, which few lookaheads before `ANY` forbid.
const ANY: &str = "abcdefghijkxyzABXZ0179  _-.,é€😀\n\t\"\\";
/// The tries for a character with a Unicode property, below each of these bounds. Small codes have the first turn.
const SEARCHES: [(usize, char); 4] = [(2, '\u{80}'), (50, '\u{3100}'), (5_000, '\u{10000}'), (20_000, '\u{20000}')];

/// Gives none for a rule that takes no character, or for a property that is too rare to come upon.
pub fn for_built_in(name: &str, random: &mut Rng) -> Option<char> {
    Some(match name {
        "ANY" => random.choice(Vec::from_iter(ANY.chars()))?,
        "ASCII" => random.char('\0'..='\x7f'),
        "ASCII_DIGIT" => random.digit(10),
        "ASCII_NONZERO_DIGIT" => random.char('1'..='9'),
        "ASCII_BIN_DIGIT" => random.digit(2),
        "ASCII_OCT_DIGIT" => random.digit(8),
        "ASCII_HEX_DIGIT" => in_any_case(random.digit(16), random),
        "ASCII_ALPHA_LOWER" => random.lowercase(),
        "ASCII_ALPHA_UPPER" => random.uppercase(),
        "ASCII_ALPHA" => random.alphabetic(),
        "ASCII_ALPHANUMERIC" => random.alphanumeric(),
        _ => with_property(name, random)?,
    })
}

pub fn in_any_case(c: char, random: &mut Rng) -> char {
    if random.bool() {
        c.to_ascii_uppercase()
    } else {
        c.to_ascii_lowercase()
    }
}

/// Often one of the ends, where a mistake would be.
pub fn in_range(first: char, last: char, random: &mut Rng) -> char {
    match random.u8(..6) {
        0 => last,
        2.. if first < last => random.char(first..=last),
        _ => first,
    }
}

fn with_property(name: &str, random: &mut Rng) -> Option<char> {
    let has_property = pest::unicode::by_name(name)?;
    for (tries, bound) in SEARCHES {
        if let Some(found) = (0..tries).map(|_| random.char(..bound)).find(|&c| has_property(c)) {
            return Some(found);
        }
    }
    None
}
