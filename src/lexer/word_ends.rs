//! Keeps a literal such as `'is not'` from matching the start of a longer word.
//!
//! A keyword needs no such care, because a longer name beats it. Here no token is longer, so the state after the
//! literal has to look at the next character. It accepts `INVALID`, which makes a scanner that is written as code
//! hand over to the tables; `Automaton::kind_before` does the rest.

use std::collections::HashMap;

use super::dfa::{too_large, Dfa};
use super::kinds::{Kinds, Purpose};
use super::pattern::Pattern;
use crate::diagnostic::Diagnostic;
use crate::runtime::lex::automaton::INVALID;
use crate::support::interner::Interner;

/// `accepts` has the kind of each state, and `purposes` what each of `patterns` is for.
pub(super) fn guard(
    dfa: &mut Dfa,
    accepts: &mut Vec<u16>,
    patterns: &[Pattern],
    purposes: &[Purpose],
    kinds: &mut Kinds<'_>,
) -> Result<(), Diagnostic> {
    let is_guarded: Vec<bool> = purposes.iter().map(|&purpose| kinds.ends_in_word(purpose)).collect();
    let mut answers = Interner::default();
    let mut rows = HashMap::new();
    for (state, accepted) in dfa.accepted.iter().enumerate() {
        let Some(&literal) = accepted.iter().find(|&&pattern| is_guarded[pattern]) else { continue };
        let others = accepted.iter().filter(|&&pattern| !is_guarded[pattern]).map(|&pattern| purposes[pattern]);
        let (at_word_end, inside_word) = (accepts[state], kinds.of_purposes(others.collect()));
        let mut targets = [0; 2];
        for (target, kind) in targets.iter_mut().zip([at_word_end, inside_word]) {
            let answer = accepts.len() + answers.intern(kind);
            if answer >= usize::from(u16::MAX) {
                return Err(too_large(&patterns[literal]));
            }
            *target = answer as u16;
        }
        rows.insert(state, targets);
        accepts[state] = INVALID;
    }
    if !rows.is_empty() {
        dfa.add_columns(&rows, answers.values.len());
        accepts.extend(answers.values);
    }
    Ok(())
}
