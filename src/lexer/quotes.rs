//! Finds the marks that open and close a string or a comment, in the patterns' automata.

use std::collections::{HashSet, VecDeque};

use super::samples::{first_text, WORK};
use super::Lexer;
use crate::runtime::lex::automaton::{Automaton, NO_MATCH};
use crate::runtime::lex::terminals::{Spelling, START_STATE};
use crate::runtime::program::Quote;

/// As long as `<!--`.
const LONGEST_MARK: usize = 4;

pub(crate) fn is_mark(text: &str) -> bool {
    (1..=LONGEST_MARK).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_punctuation())
}

pub(crate) fn of_patterns(lexer: &Lexer) -> Vec<Quote> {
    let (mut quotes, mut work) = (Vec::new(), WORK);
    if lexer.has_tokens() {
        add_quotes(&lexer.tokens.lexicon.automaton, START_STATE, &mut work, &mut quotes);
    }
    let starts = lexer.patterns.terminals.iter().filter_map(|terminal| match terminal.0 {
        Spelling::Pattern(state) => Some(state),
        Spelling::Exact(_) => None,
    });
    for start in starts.chain(lexer.patterns.skip) {
        add_quotes(&lexer.patterns.automaton, start, &mut work, &mut quotes);
    }
    quotes
}

/// An opener is a mark after which any number of words leave the match unfinished.
fn add_quotes(automaton: &Automaton, start: u16, work: &mut usize, quotes: &mut Vec<Quote>) {
    let (mut pending, mut seen) = (VecDeque::from([(start, String::new())]), HashSet::from([0, start]));
    while let Some((state, opener)) = pending.pop_front() {
        let inside = automaton.state_after(state, "a a");
        let is_open = inside != 0 && automaton.accepts[usize::from(inside)] == NO_MATCH;
        if is_open && !opener.is_empty() && automaton.state_after(inside, " a") == inside {
            let closer = first_text(automaton, inside, work).filter(|closer| is_mark(closer));
            // `/**` is `/*` and more text.
            let is_known =
                |closer: &String| quotes.iter().any(|it| opener.starts_with(&it.opener) && it.closer == *closer);
            if let Some(closer) = closer.filter(|closer| !is_known(closer)) {
                quotes.push(Quote { opener: opener.clone(), closer, spans_lines: automaton.next(inside, '\n') != 0 });
            }
        }
        for mark in ('!'..='~').filter(|c| c.is_ascii_punctuation() && opener.len() < LONGEST_MARK) {
            let next = automaton.next(state, mark);
            if seen.insert(next) {
                pending.push_back((next, format!("{opener}{mark}")));
            }
        }
    }
}
