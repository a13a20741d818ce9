//! What the lexer does before it runs its automaton: blanks, marks and words.
//!
//! Those are nearly all of a text. Looking them up in tables saves a jump on the first byte, which is hard to predict.

use std::collections::BTreeSet;

use super::{byte_ranges, Exit, Ranges, State, States, MAX_WORD_RANGES};
use crate::codegen::text::Byte;
use crate::runtime::lexeme::{LINE_END, SKIP};
use crate::runtime::terminals::START_STATE;
use crate::support::graph::reachable;

#[derive(Default)]
pub(super) struct Common {
    /// The bytes to pass over before each token.
    pub(super) blanks: Option<Ranges>,
    /// The tokens of one byte, with their kinds.
    pub(super) marks: Vec<(Byte, String)>,
    /// Those of them that start a longer token too, and the bytes that come second in such tokens.
    pub(super) longer: Option<(Ranges, Ranges)>,
    pub(super) word: Option<Word>,
}

/// A token that is a run of bytes, such as a name.
pub(super) struct Word {
    pub(super) first: Ranges,
    pub(super) rest: Ranges,
    /// After the run, these bytes may lead on to something else, such as the quote in `b"text"`.
    pub(super) unsure: Ranges,
    pub(super) exit: Exit,
}

impl Common {
    /// Also gives the states that the automaton need not enter from its start.
    pub(super) fn of(all: &States<'_>) -> (Self, Vec<u16>) {
        let (mut common, mut omitted) = (Common::default(), Vec::new());
        let (mut starting, mut second) = (Vec::new(), BTreeSet::new());
        for (&target, bytes) in &all.states[usize::from(START_STATE)].edges {
            let (state, kind) = (&all.states[usize::from(target)], all.automaton.accepts[usize::from(target)]);
            match &state.exit {
                _ if kind == SKIP && common.blanks.is_none() && is_run_of_blanks(all, target, bytes) => {
                    common.blanks = Some(byte_ranges(bytes));
                    omitted.push(target);
                }
                Exit::Kind(name) if kind > LINE_END && state.is_final() => {
                    common.marks.extend(bytes.iter().map(|&byte| (Byte(byte as u8), name.clone())));
                    omitted.push(target);
                }
                Exit::Kind(name) if kind > LINE_END && starts_longer_marks(state, bytes) => {
                    common.marks.push((Byte(bytes[0] as u8), name.clone()));
                    starting.push(bytes[0]);
                    second.extend(bytes_out_of(state));
                }
                _ => {}
            }
        }
        starting.sort_unstable();
        common.longer = (!starting.is_empty()).then(|| (byte_ranges(&starting), byte_ranges(&Vec::from_iter(second))));
        common.word = word(all);
        (common, omitted)
    }
}

/// Whether `state` follows one mark. If letters or blanks could go on with it, every such mark would be unsure.
fn starts_longer_marks(state: &State, bytes: &[usize]) -> bool {
    let is_rare = |byte: usize| byte < 0x80 && !(byte as u8).is_ascii_alphabetic() && byte != usize::from(b' ');
    matches!(bytes, &[only] if (only as u8).is_ascii_punctuation()) && bytes_out_of(state).all(is_rare)
}

/// Whether `target`, which skips text, only reads more of the `bytes` that lead to it.
fn is_run_of_blanks(all: &States<'_>, target: u16, bytes: &[usize]) -> bool {
    let row = |state: u16| all.automaton.transitions.chunks(all.automaton.class_count).nth(state.into());
    // A blank beyond ASCII may go on with the run, if it would start another as well.
    let leads_on = |(&own, &first): (&u16, &u16)| own == 0 || (own, first) == (target, target);
    let starts_rule =
        |&byte: &usize| all.skip_rules.iter().any(|rule| rule.first_bytes[byte / 64] >> (byte % 64) & 1 == 1);
    all.states[usize::from(target)].edges.get(&target).is_some_and(|own| own == bytes)
        && row(target).zip(row(START_STATE)).is_some_and(|(own, first)| own.iter().zip(first).all(leads_on))
        && !bytes.iter().any(starts_rule)
        && byte_ranges(bytes).len() <= MAX_WORD_RANGES
}

/// The token that a run of small letters is, if it is any run of some bytes.
fn word(all: &States<'_>) -> Option<Word> {
    let run = "q".repeat(40).chars().fold(START_STATE, |state, c| all.automaton.next(state, c));
    let (last, kind) = (&all.states[usize::from(run)], all.automaton.accepts[usize::from(run)]);
    let rest = last.edges.get(&run).filter(|rest| kind > LINE_END && byte_ranges(rest).len() <= MAX_WORD_RANGES)?;
    let next = |state: usize, byte: usize| usize::from(all.automaton.next(state as u16, char::from(byte as u8)));
    let within: Vec<Vec<usize>> =
        (0..all.states.len()).map(|state| rest.iter().map(|&byte| next(state, byte)).collect()).collect();
    let (mut first, mut unsure) = (Vec::new(), BTreeSet::new());
    for (&target, bytes) in &all.states[usize::from(START_STATE)].edges {
        let is_reached = reachable(&within, [usize::from(target)]);
        let reached = || (0..all.states.len()).filter(|&state| is_reached[state]);
        if reached().all(|state| all.automaton.accepts[state] == kind) {
            first.extend(bytes);
            unsure.extend(reached().flat_map(|state| bytes_out_of(&all.states[state])));
        }
    }
    first.sort_unstable();
    let unsure: Vec<usize> = unsure.into_iter().filter(|byte| !rest.contains(byte)).collect();
    let (first, rest, unsure) = (byte_ranges(&first), byte_ranges(rest), byte_ranges(&unsure));
    (!first.is_empty()).then(|| Word { first, rest, unsure, exit: last.exit.clone() })
}

fn bytes_out_of(state: &State) -> impl Iterator<Item = usize> + '_ {
    state.edges.values().flatten().copied().chain((0x80..=0xff).filter(|_| state.wide != Some(0)))
}
