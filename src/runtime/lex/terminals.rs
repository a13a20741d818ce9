//! A grammar's terminals as tables.

use super::automaton::{Automaton, INVALID};
use super::commands::Command;
use super::keywords::Keywords;
use crate::runtime::{List, Text};

/// What `kind` gives after the last byte.
pub(crate) const NO_BYTE: u16 = 256;
/// What the automaton accepts where a pattern ends.
pub(crate) const MATCHED: u16 = 2;
/// The automaton's state before a token.
pub(crate) const START_STATE: u16 = 1;

/// The nesting of a bracket in which line ends count again.
pub(crate) const BLOCK_OPENER: i8 = 2;

/// A grammar's tokens.
#[derive(Clone)]
pub(crate) struct Lexicon {
    pub(crate) automaton: Automaton,
    /// One for each kind, unless all are plain.
    #[cfg(not(omit = "modes"))]
    pub(crate) commands: List<Command>,
    /// The automaton's state before a token, in each mode.
    #[cfg(not(omit = "modes"))]
    pub(crate) mode_starts: List<u16>,
    #[cfg(not(omit = "blocks"))]
    pub(crate) plain: PlainTokens,
    /// For each terminal, the kinds that it matches, sorted.
    pub(crate) terminals: List<List<u16>>,
    #[cfg(not(omit = "keywords"))]
    pub(crate) keywords: Keywords,
    /// For each kind: 1 if it opens a bracket, -1 if it closes one; or `BLOCK_OPENER` with such a sign.
    #[cfg(not(omit = "layout"))]
    pub(crate) nesting: List<i8>,
    /// For each kind, whether `@newline_after` lists it. It is empty without that.
    #[cfg(not(omit = "line_ends"))]
    pub(crate) line_enders: List<bool>,
    #[cfg(not(omit = "layout"))]
    pub(crate) newlines: bool,
    #[cfg(not(omit = "layout"))]
    pub(crate) indents: bool,
    /// The kind of the grammar's own NEWLINE token, after which indentation counts too.
    #[cfg(not(omit = "layout"))]
    pub(crate) own_newline: Option<u16>,
    /// Whether tokens depend on more than the text after them.
    #[cfg(not(omit = "layout"))]
    pub(crate) has_state: bool,
    #[cfg(not(omit = "fstrings"))]
    pub(crate) fstrings: List<FStringKinds>,
    /// Whether NAME and STRING are left out of the automaton, because all they could be is an error.
    #[cfg(not(omit = "broken_tokens"))]
    pub(crate) has_idle_tokens: bool,
}

/// The tokens that need no automaton: marks of one byte, and words, which are any run of some bytes.
#[derive(Clone)]
pub(crate) struct PlainTokens {
    pub(crate) blanks: List<(u8, u8)>,
    /// The bytes with which a match that starts with blanks may go on.
    pub(crate) continuations: List<(u8, u8)>,
    pub(crate) word_bytes: List<(u8, u8)>,
    /// By a token's first byte, its kind.
    pub(crate) kinds: [u16; 256],
    /// If a token's first byte and the byte after it have a bit in common in these two, it is left to the automaton.
    pub(crate) leaders: [u32; 256],
    pub(crate) followers: [u32; 256],
}

impl PlainTokens {
    /// Each opening has first bytes, their kind, and the ASCII bytes with which a longer token goes on.
    pub(crate) const fn new(
        blanks: List<(u8, u8)>,
        continuations: List<(u8, u8)>,
        word_bytes: List<(u8, u8)>,
        openings: &[(&[u8], u16, &[u8])],
    ) -> Self {
        const NOT_PLAIN: u32 = 1 << 31;
        let (mut kinds, mut leaders, mut followers) = ([INVALID; 256], [NOT_PLAIN; 256], [NOT_PLAIN; 256]);
        let mut index = 0;
        while index < openings.len() {
            let ((firsts, kind, nexts), bit) = (openings[index], 1 << (index % 31));
            let mut at = 0;
            while at < 0x80 {
                if at < firsts.len() {
                    (kinds[firsts[at] as usize], leaders[firsts[at] as usize]) = (kind, bit);
                }
                if at < nexts.len() {
                    followers[nexts[at] as usize] |= bit;
                }
                followers[0x80 + at] |= bit;
                at += 1;
            }
            index += 1;
        }
        PlainTokens { blanks, continuations, word_bytes, kinds, leaders, followers }
    }
}

/// The kinds of one sort of string's start, text and end.
pub(crate) type FStringKinds = [u16; 3];

pub(crate) enum Spelling {
    Exact(Text),
    /// Starts the automaton in this state.
    Pattern(u16),
}

/// The terminals that are matched against characters.
pub(crate) struct Patterns {
    pub(crate) automaton: Automaton,
    /// Each with whether it must not be followed by more of a word.
    pub(crate) terminals: List<(Spelling, bool)>,
    /// The number of the first of them.
    pub(crate) first_terminal: u32,
    /// Where their names start among those of the tokens.
    pub(crate) first_name: u32,
    /// The automaton's state for `@skip`.
    #[cfg(not(omit = "skipping"))]
    pub(crate) skip: Option<u16>,
}

/// A scannerless rule that `@skip` names.
pub(crate) struct SkipRule {
    pub(crate) name: Text,
    pub(crate) function: u32,
    /// The bytes that it can start with, and those that can come next, as bits.
    pub(crate) first_bytes: List<u64>,
    pub(crate) second_bytes: List<u64>,
    /// Its index among the names of comments.
    pub(crate) comment: u16,
}

#[inline(always)]
pub(crate) fn has_byte(bits: &[u64], byte: u8) -> bool {
    bits[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
}
