//! Finds the tokens that need no automaton: marks of one byte, and words, which are any run of some bytes.

use super::blanks::Blanks;
use crate::runtime::lex::automaton::Automaton;
use crate::runtime::lex::lexeme::LINE_END;
use crate::runtime::lex::terminals::{has_byte, Lexicon, PlainTokens, SkipRule, START_STATE};
use crate::support::ranges::byte_ranges;
use crate::switches::{Switch, Switches};

/// Each range is one more comparison for every byte of the input.
const MAX_RANGES: usize = 8;

/// Bytes that start tokens of one kind.
#[derive(Clone)]
pub(crate) struct Opening {
    pub(crate) bytes: Vec<u8>,
    pub(crate) kind: u16,
    /// After these the token may be a longer one, such as `b"text"` or `<=`. So it may after any byte beyond ASCII.
    pub(crate) followers: Vec<u8>,
}

#[derive(Clone, Default)]
pub(crate) struct Plain {
    pub(crate) blanks: Blanks,
    pub(crate) word_bytes: Vec<u8>,
    /// The kind of a word that is no keyword.
    pub(crate) name: Option<u16>,
    pub(crate) openings: Vec<Opening>,
}

impl Plain {
    /// Leaves the text to the automaton at which one of the rules competes with it.
    pub(crate) fn of(lexicon: &Lexicon, rules: &[SkipRule], switches: Switches) -> Self {
        let automaton = &lexicon.automaton;
        let is_contested = |byte: u8| rules.iter().any(|rule| has_byte(&rule.first_bytes, byte));
        let (name, word_bytes) = word(automaton).unzip();
        let word_bytes = word_bytes.filter(|_| switches.has(Switch::Blocks)).unwrap_or_default();
        let choices = Blanks::choices(automaton, &|byte| is_contested(byte) || word_bytes.contains(&byte));
        // Only blocks can go back to the start of a run.
        let fits = |blanks: &Blanks| {
            byte_ranges(&blanks.bytes).len() <= MAX_RANGES
                && ((name.is_some() && switches.has(Switch::Blocks) && switches.has(Switch::Continuations))
                    || blanks.continuations.is_empty())
        };
        let blanks = choices.into_iter().find(fits).unwrap_or_default();
        let mut plain = Plain { blanks, word_bytes, name, openings: Vec::new() };
        for byte in (0..0x80).filter(|byte| !plain.blanks.continuations.contains(byte)) {
            let Some(Opening { kind, followers, bytes }) = plain.opening(automaton, byte, rules) else { continue };
            // Layout would add the grammar's own NEWLINE before it is told from a keyword.
            if Some(kind) == lexicon.own_newline || lexicon.has_command(kind) {
                continue;
            }
            match plain.openings.iter_mut().find(|known| known.kind == kind && known.followers == followers) {
                Some(known) => known.bytes.push(byte),
                None => plain.openings.push(Opening { bytes, kind, followers }),
            }
        }
        plain
    }

    pub(crate) fn table(&self) -> PlainTokens {
        let openings = Vec::from_iter(self.openings.iter().map(|one| (&one.bytes[..], one.kind, &one.followers[..])));
        PlainTokens::new(
            byte_ranges(&self.blanks.bytes),
            byte_ranges(&self.blanks.continuations),
            byte_ranges(&self.word_bytes),
            &openings,
        )
    }

    fn opening(&self, automaton: &Automaton, byte: u8, rules: &[SkipRule]) -> Option<Opening> {
        let within: &[u8] = if self.word_bytes.contains(&byte) { &self.word_bytes } else { &[] };
        let rivals = Vec::from_iter(rules.iter().filter(|rule| has_byte(&rule.first_bytes, byte)));
        // What follows a word is not its second byte.
        if !within.is_empty() && !rivals.is_empty() {
            return None;
        }
        let mut states = vec![automaton.next(START_STATE, byte.into())];
        let kind = Some(automaton.accepts[usize::from(states[0])]).filter(|&kind| kind >= LINE_END)?;
        let mut visited = 0;
        while let Some(&state) = states.get(visited) {
            if automaton.accepts[usize::from(state)] != kind {
                return None;
            }
            for next in within.iter().map(|&byte| automaton.next(state, byte.into())) {
                states.extend((!states.contains(&next)).then_some(next));
            }
            visited += 1;
        }
        let leads_on = |byte: u8| states.iter().any(|&state| automaton.next(state, byte.into()) != 0);
        let starts_rival = |byte: u8| rivals.iter().any(|rule| has_byte(&rule.second_bytes, byte));
        let followers =
            (0..0x80).filter(|&byte| !within.contains(&byte) && (leads_on(byte) || starts_rival(byte))).collect();
        Some(Opening { bytes: vec![byte], kind, followers })
    }
}

/// The kind of a long run of letters, and the bytes that go on with it, if it is a token.
fn word(automaton: &Automaton) -> Option<(u16, Vec<u8>)> {
    for letter in [b'q', b'Q'] {
        let state = (0..40).fold(START_STATE, |state, _| automaton.next(state, letter.into()));
        let (kind, bytes) = (automaton.accepts[usize::from(state)], bytes_to(automaton, state, state));
        let fits = bytes.contains(&letter) && byte_ranges(&bytes).len() <= MAX_RANGES;
        if fits && kind > LINE_END {
            return Some((kind, bytes));
        }
    }
    None
}

/// The ASCII bytes that lead from one state to another.
fn bytes_to(automaton: &Automaton, from: u16, to: u16) -> Vec<u8> {
    (0..0x80).filter(|&byte| automaton.next(from, char::from(byte)) == to).collect()
}
