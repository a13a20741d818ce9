//! Finds the bytes that the lexer can pass over without its automaton.

use super::wide_targets;
use crate::runtime::lex::automaton::{Automaton, NO_MATCH};
use crate::runtime::lex::lexeme::SKIP;
use crate::runtime::lex::terminals::START_STATE;

/// A token that starts with one of them takes the slow way.
const MAX_CONTINUATIONS: usize = 4;

/// Any run of the `bytes` is skipped, and nothing else, unless one of the `continuations` follows it.
#[derive(Clone, Default)]
pub(crate) struct Blanks {
    pub(crate) bytes: Vec<u8>,
    /// The other bytes with which a match may go on, as `/` does in `/(\s|\/\/.*)+/`.
    pub(crate) continuations: Vec<u8>,
}

impl Blanks {
    /// The choices, from the most bytes to the fewest. None holds a byte that `is_taken`.
    pub(super) fn choices(automaton: &Automaton, is_taken: &dyn Fn(u8) -> bool) -> Vec<Blanks> {
        let after = |byte: u8| automaton.next(START_STATE, byte.into());
        let is_skipped = |byte: &u8| automaton.accepts[usize::from(after(*byte))] == SKIP && !is_taken(*byte);
        let like_space = |byte: &u8| after(*byte) == after(b' ');
        let all = (0..0x80).filter(is_skipped).filter(|byte| like_space(byte) || char::from(*byte).is_whitespace());
        let few = (0..0x80).filter(is_skipped).filter(like_space);
        let is_wide_taken = (0x80..=0xff).any(is_taken);
        [all.collect(), few.collect()]
            .into_iter()
            .filter_map(|bytes| Blanks::of(automaton, bytes, is_wide_taken))
            .collect()
    }

    fn of(automaton: &Automaton, bytes: Vec<u8>, is_wide_taken: bool) -> Option<Blanks> {
        let states = states_in_runs(automaton, &bytes);
        if !states.iter().all(|&state| matches!(automaton.accepts[usize::from(state)], SKIP | NO_MATCH)) {
            return None;
        }
        let goes_on = |byte: &u8| states.iter().any(|&state| automaton.next(state, char::from(*byte)) != 0);
        let mut continuations = Vec::from_iter((0..0x80).filter(|byte| !bytes.contains(byte)).filter(goes_on));
        if continuations.len() > MAX_CONTINUATIONS {
            return None;
        }
        let has_wide = |&state: &u16| wide_targets(automaton, state) != [0];
        let is_simple = continuations.is_empty() && !is_wide_taken && goes_on_as_it_starts(automaton, &states);
        if !is_simple && states.iter().any(has_wide) {
            continuations.extend(0x80..=0xff);
        }
        Some(Blanks { bytes, continuations })
    }
}

/// The states that the automaton can be in after one or more of these bytes.
fn states_in_runs(automaton: &Automaton, bytes: &[u8]) -> Vec<u16> {
    let (mut states, mut pending) = (Vec::new(), vec![START_STATE]);
    while let Some(state) = pending.pop() {
        for next in bytes.iter().map(|&byte| automaton.next(state, byte.into())) {
            if next != 0 && !states.contains(&next) {
                states.push(next);
                pending.push(next);
            }
        }
    }
    states
}

/// Whether a run goes on only with characters that would start one as well, as in `/\s+/`.
fn goes_on_as_it_starts(automaton: &Automaton, states: &[u16]) -> bool {
    let row =
        |state: u16| &automaton.transitions[usize::from(state) * automaton.class_count..][..automaton.class_count];
    let starts_run = |first: u16| states.contains(&first) && automaton.accepts[usize::from(first)] == SKIP;
    let fits = |(own, &first): (&u16, &u16)| *own == 0 || (states.contains(own) && starts_run(first));
    states.iter().all(|&state| row(state).iter().zip(row(START_STATE)).all(fits))
}
