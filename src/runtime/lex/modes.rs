//! Cuts the text from a token with a command on, until the lexer is back in its default mode.
#![cfg(not(omit = "modes"))]

use alloc::collections::BTreeMap;
use core::ops::Range;

use super::automaton::{INVALID, NO_MATCH};
use super::commands::{Fate, ModeChange};
use super::cutter::{scan_token, Cutter};
use super::lexeme::{add_lexeme, Lexeme, RuleComments, SKIP};
use crate::runtime::{as_constant, quick_in_mode};

/// Empty matches may change the mode so often at one place.
const MOST_EMPTY_MATCHES: usize = 16;

#[derive(Default)]
pub(crate) struct Modes {
    current_mode: u16,
    outer_modes: Vec<u16>,
    /// The place of the last empty match, and how many there were.
    stall: (usize, usize),
    hidden: Vec<(usize, (usize, u16))>,
    /// The parts of the text that were cut here.
    stretches: Vec<Range<u32>>,
    /// By the start of a token in those that is invalid, or that more text could change: the automaton's state before
    /// its last match, and where that began.
    last_matches: BTreeMap<usize, (u16, usize)>,
}

impl Modes {
    /// Without a mode to go back to, it is the default one. The parser then finds what is wrong.
    #[inline(always)]
    fn change_mode(&mut self, change: ModeChange) {
        self.current_mode = match change {
            ModeChange::Set(mode) => mode,
            ModeChange::Push(mode) => {
                self.outer_modes.push(self.current_mode);
                mode
            }
            ModeChange::Pop => self.outer_modes.pop().unwrap_or(0),
        };
    }

    /// Counts an empty match.
    #[cold]
    fn is_stalled_at(&mut self, at: usize) -> bool {
        self.stall = (at, if self.stall.0 == at { self.stall.1 + 1 } else { 1 });
        self.stall.1 > MOST_EMPTY_MATCHES
    }

    pub(crate) fn hand_over_hidden(&self, comments: &mut RuleComments) {
        comments.append(&mut self.hidden.iter().copied().collect());
    }

    /// For the token at `start`, unless it is an ordinary one: as in `last_matches`, or else with the dead state.
    pub(crate) fn last_match_of(&self, start: usize) -> Option<(u16, usize)> {
        let stretch = self.stretches.get(self.stretches.partition_point(|stretch| stretch.end as usize <= start));
        let is_inside = stretch.is_some_and(|stretch| (stretch.start as usize) < start);
        self.last_matches.get(&start).copied().or(is_inside.then_some((0, start)))
    }
}

impl Cutter<'_> {
    /// Call after the token from `start` to `at` was added.
    #[inline(always)]
    pub(crate) fn cut_if_command(&mut self, kind: u16, start: usize, at: &mut usize, lexemes: &mut Vec<Lexeme>) {
        if as_constant(self.lexicon).has_command(kind) {
            lexemes.pop();
            *at = self.cut_in_modes(kind, start, *at, lexemes);
            self.modes.stretches.push(start as u32..*at as u32);
        }
    }

    /// `kind` has matched from `start` to `end`. Gives where the default mode goes on.
    #[inline(never)]
    fn cut_in_modes(&mut self, mut kind: u16, mut start: usize, mut end: usize, lexemes: &mut Vec<Lexeme>) -> usize {
        let (commands, length) = (&as_constant(self.lexicon).commands, self.source.len());
        let mut from = start;
        loop {
            if end == from && self.modes.is_stalled_at(end) {
                (kind, end) = self.invalid_at(end);
            }
            let command = &commands[usize::from(kind)];
            command.changes.iter().for_each(|&change| self.modes.change_mode(change));
            match command.fate {
                Fate::Kept if kind != SKIP => add_lexeme(lexemes, kind, start, end, length),
                Fate::Hidden(comment) if end > start => self.modes.hidden.push((start, (end, comment))),
                _ => {}
            }
            if command.fate != Fate::More {
                if self.modes.current_mode == 0 || end == length {
                    return end;
                }
                start = end;
            }
            let visible = self.visible_from(end);
            (from, (kind, end)) = (end, quick_in_mode(self.modes.current_mode, visible, end));
            if kind == INVALID || end >= visible.len() {
                (kind, end) = self.scan_in_mode(start, from);
            }
        }
    }

    /// The match at `from`, by the tables. Its token begins at `start`.
    #[inline(never)]
    fn scan_in_mode(&mut self, start: usize, from: usize) -> (u16, usize) {
        let (lexicon, mode, length) = (self.lexicon, self.modes.current_mode, self.source.len());
        let state = lexicon.mode_starts[usize::from(mode)];
        let mut scan = self.scanner.scan(&lexicon.automaton, state, self.source, from);
        #[cfg(not(omit = "end_in_tokens"))]
        if from == length {
            scan.kind = lexicon.automaton.kind_at_end(state).unwrap_or(scan.kind);
        }
        if scan.kind == NO_MATCH || scan.reach == length {
            self.modes.last_matches.insert(start, (state, from));
        }
        match scan.kind {
            NO_MATCH => self.invalid_at(from),
            // Only that knows the keywords.
            _ if mode == 0 && from < length => scan_token(self.source, from, lexicon, &mut self.scanner),
            kind => (kind, scan.end),
        }
    }

    fn invalid_at(&self, at: usize) -> (u16, usize) {
        (INVALID, at + self.source[at..].chars().next().map_or(0, char::len_utf8))
    }
}
