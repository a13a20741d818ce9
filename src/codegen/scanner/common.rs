//! What a lexer without words does before it runs its automaton: blanks, and marks of one byte.
//!
//! Looking a mark up in a table saves a jump on its byte, which is hard to predict. With words,
//! `runtime::lex::blocks` does this job.

use super::{Exit, States};
use crate::codegen::text::Byte;
use crate::lexer::plain::Plain;
use crate::runtime::lex::lexeme::LINE_END;
use crate::runtime::lex::terminals::START_STATE;

#[derive(Clone, Default)]
pub(super) struct Common {
    /// The bytes to pass over before each token, and the tokens of one byte that start no longer one, with their kinds.
    pub(super) first_bytes: Vec<(Byte, String)>,
    /// The states that the automaton need not enter from its start.
    pub(super) omitted: Vec<u16>,
}

impl Common {
    pub(super) fn of(all: &States<'_>, plain: &Plain) -> Self {
        let mut common = Common::default();
        if !plain.word_bytes.is_empty() {
            return common;
        }
        let is_plain = |byte: &u8| {
            plain.openings.iter().any(|opening| opening.bytes.contains(byte) && opening.followers.is_empty())
        };
        for (&target, bytes) in &all.states[usize::from(START_STATE)].edges {
            let (state, kind) = (&all.states[usize::from(target)], all.automaton.accepts[usize::from(target)]);
            let name = match &state.exit {
                _ if bytes.iter().all(|byte| plain.blanks.bytes.contains(byte)) => "SKIP",
                Exit::Kind(name) if kind > LINE_END && state.is_final() && bytes.iter().all(is_plain) => name,
                _ => continue,
            };
            common.first_bytes.extend(bytes.iter().map(|&byte| (Byte(byte), name.to_string())));
            common.omitted.push(target);
        }
        common
    }
}
