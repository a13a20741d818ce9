//! `@complete`: what could stand at the word before a cursor.
//!
//! The machine parses the text before that word, with a stand-in for it that no terminal may match. So it tries all.
#![cfg(not(omit = "complete"))]

use core::ops::Range;

use super::input::{Input, Pos};
use super::language::{Language, Open};
use super::machine::{Machine, Mode, Observer, Stop, QUIET, REPORTING, UNLISTED};
use super::output::Output;
use super::program::Vocabulary;
use super::text::{char_length, from_readable};
use crate::runtime::Str;

/// At the end of a text, layout would end the line and its blocks. A comment takes this in, and nothing is tried.
const STAND_IN: &str = "\u{1}";

/// Something that could stand at the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Suggestion<'a> {
    pub(crate) text: Option<&'a str>,
    pub(crate) name: &'a str,
    pub(crate) rule: &'a str,
    pub(crate) span: Range<usize>,
}

/// The terminals that a parse tries at one offset.
#[derive(Default)]
pub(crate) struct Tried {
    cursor: usize,
    /// Each with the function that asks for it.
    asked: Vec<(u32, u32)>,
    /// Those that a `!` has looked for.
    doubtful: Vec<u32>,
    is_reached: bool,
}

impl Tried {
    /// Parses a text from an entry point, and looks at the cursor in it.
    pub(crate) fn at_cursor<'t, I: Open<'t>, O: Output + Send + Sync + 't>(
        language: Language<'t>,
        (entry, max_depth): (u32, usize),
        (text, cursor): (&'t Str, usize),
    ) -> Self {
        let mut engine = language.engine::<I, O>(text, |_| None, max_depth);
        let mut machine = Machine::new(&mut engine, language.program, Tried { cursor, ..Tried::default() }, max_depth);
        let stop = machine.run(entry);
        let last = if let Stop::Matched(end) = stop { end } else { machine.failures.farthest };
        let is_reached = !machine.observer.asked.is_empty() || machine.observer.is_at(last, &mut machine.engine.input);
        #[cfg(not(omit = "error_rules"))]
        if !is_reached {
            machine.recover(entry, stop);
        }
        Tried { is_reached: is_reached || !machine.observer.asked.is_empty(), ..machine.observer }
    }

    /// Layout at the cursor still comes before it.
    fn is_at<'src>(&self, pos: Pos, input: &mut impl Input<'src>) -> bool {
        let gap = input.gap(pos);
        (gap.start..=gap.end).contains(&self.cursor)
            && input.advance(pos).is_some_and(|next| input.gap(next).start > self.cursor)
    }
}

impl Observer for Tried {
    fn admits<'src>(
        &mut self,
        terminal: u32,
        function: u32,
        mode: Mode,
        pos: Pos,
        input: &mut impl Input<'src>,
    ) -> bool {
        if !self.is_at(pos, input) {
            return true;
        }
        if mode == QUIET {
            self.doubtful.push(terminal);
        } else if mode >= REPORTING && mode != UNLISTED && !self.asked.contains(&(terminal, function)) {
            self.asked.push((terminal, function));
        }
        input.terminal(pos, terminal) == Some(pos)
    }
}

/// The text before a cursor.
pub(crate) struct Prompt<'a> {
    /// Before its last word it may have repairs, and lack what does not matter.
    pub(crate) text: &'a str,
    /// Where the cursor is in the input.
    pub(crate) cursor: usize,
    /// Runs `Tried::at_cursor`.
    pub(crate) parse: &'a dyn Fn((&Str, usize)) -> Tried,
}

impl Prompt<'_> {
    pub(crate) fn suggestions<'v>(&self, vocabulary: &'v Vocabulary) -> Vec<Suggestion<'v>> {
        let word = last_word_start(self.text);
        let mut found = self.suggestions_at(word, vocabulary);
        // A literal such as `#include` or `is not` starts before its last word.
        if word < self.text.len() || found.is_empty() {
            let literals = vocabulary.terminals.iter().map(|(_, text, any_case)| self.start_of(text, *any_case));
            let mut starts = Vec::from_iter(literals.filter(|&start| start < word));
            starts.sort_unstable();
            starts.dedup();
            for start in starts {
                found.extend(self.suggestions_at(start, vocabulary).into_iter().filter(|it| it.text.is_some()));
            }
        }
        found
    }

    /// Where what has been typed of `whole` starts, or else the last word.
    pub(crate) fn start_of(&self, whole: &str, any_case: bool) -> usize {
        let (text, word) = (self.text, last_word_start(self.text));
        let splits_word = |at: usize| text[..at].ends_with(is_in_word) && text[at..].starts_with(is_in_word);
        let fits = |&at: &usize| text.is_char_boundary(at) && begins(whole, &text[at..], any_case) && !splits_word(at);
        (text.len().saturating_sub(whole.len())..word).find(fits).unwrap_or(word)
    }

    /// Whether the parse gets past `word`, if that takes the place of the text from `start` on.
    pub(crate) fn takes(&self, start: usize, word: &str) -> bool {
        self.tried_after(&[&self.text[..start], word].concat(), " ").is_reached
    }

    /// The text from `start` on, as a part of the input.
    pub(crate) fn span_from(&self, start: usize) -> Range<usize> {
        self.cursor.saturating_sub(self.text[start..].chars().map(char_length).sum())..self.cursor
    }

    fn suggestions_at<'v>(&self, start: usize, vocabulary: &'v Vocabulary) -> Vec<Suggestion<'v>> {
        let (tried, mut found) = (self.tried_after(&self.text[..start], ""), Vec::new());
        for &(terminal, function) in &tried.asked {
            let (name, literal, any_case) = &vocabulary.terminals[terminal as usize];
            let (text, rule) = ((!literal.is_empty()).then_some(&literal[..]), &vocabulary.rules[function as usize]);
            let suggestion = Suggestion { text, name, rule, span: self.span_from(start) };
            let fits = |text: &str| {
                begins(text, &self.text[start..], *any_case)
                    && (!tried.doubtful.contains(&terminal) || self.takes(start, text))
            };
            if !found.contains(&suggestion) && text.map_or(true, fits) {
                found.push(suggestion);
            }
        }
        found
    }

    fn tried_after(&self, before: &str, gap: &str) -> Tried {
        let (rest, whole) = (gap.len() + STAND_IN.len(), from_readable([before, gap, STAND_IN].concat()));
        (self.parse)((&whole, whole.len() - rest))
    }
}

pub(crate) fn last_word_start(text: &str) -> usize {
    text.trim_end_matches(is_in_word).len()
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn begins(whole: &str, typed: &str, any_case: bool) -> bool {
    whole.get(..typed.len()).is_some_and(|start| start == typed || (any_case && start.eq_ignore_ascii_case(typed)))
}
