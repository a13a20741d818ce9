//! What a lexer without words does before it runs its automaton: blanks, and marks of one byte.
//!
//! Looking a mark up in a table saves a jump on its byte, which is hard to predict. With words, `runtime::blocks` does
//! this job.

use super::{Exit, Ranges, States};
use crate::codegen::text::{spelled_ranges, Byte};
use crate::lexer::plain::Plain;
use crate::runtime::lexeme::LINE_END;
use crate::runtime::terminals::START_STATE;

#[derive(Clone, Default)]
pub(super) struct Common {
    /// The bytes to pass over before each token.
    pub(super) blanks: Option<Ranges>,
    /// The tokens of one byte that start no longer one, with their kinds.
    pub(super) marks: Vec<(Byte, String)>,
    /// The states that the automaton need not enter from its start.
    pub(super) omitted: Vec<u16>,
}

impl Common {
    pub(super) fn of(all: &States<'_>, plain: &Plain) -> Self {
        let mut common = Common::default();
        if plain.name.is_some() {
            return common;
        }
        for (&target, bytes) in &all.states[usize::from(START_STATE)].edges {
            let (state, kind) = (&all.states[usize::from(target)], all.automaton.accepts[usize::from(target)]);
            match &state.exit {
                _ if *bytes == plain.blanks => common.blanks = Some(spelled_ranges(bytes)),
                Exit::Kind(name) if kind > LINE_END && state.is_final() => {
                    common.marks.extend(bytes.iter().map(|&byte| (Byte(byte), name.clone())))
                }
                _ => continue,
            }
            common.omitted.push(target);
        }
        common
    }
}
