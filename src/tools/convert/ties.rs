//! Where a token and skipped text match the same, ANTLR takes the earlier rule, and a `.gram` file the token.

use std::collections::{BTreeSet, HashSet, VecDeque};

use crate::lexer::Lexer;
use crate::runtime::lex::automaton::Automaton;
use crate::runtime::lex::lexeme::SKIP;
use crate::runtime::lex::terminals::START_STATE;

/// The class for a token that takes any character which is left, if some are skipped by themselves.
pub(super) fn unskipped_characters(lexer: &Lexer) -> Option<String> {
    let automaton = &lexer.tokens.lexicon.automaton;
    let (firsts, mut class) = (Vec::from_iter(firsts_of_runs(automaton)), String::new());
    for (index, &first) in firsts.iter().enumerate() {
        if automaton.accepts[usize::from(automaton.next(START_STATE, first))] == SKIP {
            let last = firsts.get(index + 1).and_then(|&next| (first..next).next_back()).unwrap_or(char::MAX);
            class += &format!(r"\x{{{:x}}}", u32::from(first));
            class.extend((last > first).then(|| format!(r"-\x{{{:x}}}", u32::from(last))));
        }
    }
    (!class.is_empty()).then(|| format!("[^{class}]"))
}

/// The shortest text that only the `old` lexer skips.
pub(super) fn no_longer_skipped(old: &Lexer, new: &Lexer) -> Option<String> {
    let [old, new] = [old, new].map(|lexer| lexer.has_tokens().then_some(&lexer.tokens.lexicon.automaton));
    let (old, new) = old.zip(new)?;
    let characters = &firsts_of_runs(old) | &firsts_of_runs(new);
    let (mut pending, mut seen) = (VecDeque::from([([START_STATE; 2], String::new())]), HashSet::new());
    while let Some(([one, other], text)) = pending.pop_front() {
        if old.accepts[usize::from(one)] == SKIP && new.accepts[usize::from(other)] > SKIP {
            return Some(text);
        }
        for &c in &characters {
            let states = [old.next(one, c), new.next(other, c)];
            if !states.contains(&0) && seen.insert(states) {
                pending.push_back((states, format!("{text}{c}")));
            }
        }
    }
    None
}

/// The automaton treats each character as it does the last of these that is not above it.
fn firsts_of_runs(automaton: &Automaton) -> BTreeSet<char> {
    let wide = automaton.wide_classes.iter().map(|&(first, _)| char::from_u32(first).unwrap_or('\u{e000}'));
    ('\0'..='\u{80}').chain(wide).collect()
}
