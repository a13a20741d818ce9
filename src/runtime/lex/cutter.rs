//! Cuts a text into tokens.
#![cfg(not(omit = "lexer"))]

use core::mem;

use super::automaton::{Quick, Scanner, INVALID, NO_MATCH};
use super::blocks::Block;
use super::layout::{Layout, Stacks};
use super::lexeme::{add_lexeme, Lexeme, END, SKIP};
use super::modes::Modes;
use super::runs::mark_after_blanks;
use super::skipper::Skipper;
use super::terminals::{Lexicon, START_STATE};
use crate::runtime::text::{bom_length, is_quote, rest_of_string};
use crate::runtime::{quick_token, CUTS_IN_RUNS, FIRST_BYTES, RESCANS_LAST_TOKEN};

pub(crate) struct Cutter<'src> {
    pub(crate) source: &'src str,
    pub(crate) lexicon: &'src Lexicon,
    pub(crate) lexemes: Vec<Lexeme>,
    pub(crate) scanner: Scanner,
    #[cfg(not(omit = "blocks"))]
    pub(crate) block: Block,
    #[cfg(not(omit = "layout"))]
    pub(crate) layout: Layout,
    #[cfg(not(omit = "layout"))]
    pub(crate) stacks: Stacks,
    /// If the tokens are cut in runs: for each, the layout just before it.
    #[cfg(not(omit = "layout"))]
    #[cfg(not(omit = "mixed"))]
    pub(crate) layouts: Option<Vec<Layout>>,
    #[cfg(not(omit = "modes"))]
    pub(crate) modes: Modes,
    #[cfg(not(omit = "skip_rules"))]
    pub(crate) skipper: Skipper<'src>,
}

impl<'src> Cutter<'src> {
    #[inline(always)]
    pub(crate) fn new(source: &'src str, lexicon: &'src Lexicon) -> Self {
        Cutter {
            source,
            lexicon,
            lexemes: Vec::with_capacity(source.len().min(1 << 16) / 3 + source.len() / 128 + 8),
            scanner: Scanner::default(),
            block: Block::default(),
            layout: Layout::at_line_start(bom_length(source)),
            stacks: Stacks::default(),
            layouts: None,
            modes: Modes::default(),
            skipper: Skipper::default(),
        }
    }

    /// Adds the tokens from `at` to the first that reaches `limit`, and gives its end; or all, and `END`.
    /// It never fails: text that is no token becomes an `INVALID` one, which no terminal matches.
    #[inline(never)]
    pub(crate) fn cut(&mut self, mut at: usize, limit: usize) -> Option<usize> {
        let (text, mut lexemes) = (self.source.as_bytes(), mem::take(&mut self.lexemes));
        let mut is_done = false;
        #[cfg(not(omit = "fstrings"))]
        if self.layout.fstrings != 0 {
            at = self.cut_fstring(at, limit, &mut lexemes);
            is_done = self.layout.fstrings != 0;
        }
        let mut visible = self.visible_from(at);
        self.block.reset();
        while at < text.len() && !is_done {
            self.cut_words(&mut at, limit, &mut lexemes);
            self.cut_marks(visible, &mut at, limit, &mut lexemes);
            let (start, (kind, end)) = (at, self.next_token(&mut visible, at, quick_token));
            at = end;
            self.end_line_in_comment(kind, start, end, &mut lexemes);
            if kind != SKIP && self.add_lexed(kind, start, end, &mut lexemes) {
                self.cut_if_fstring(kind, start, &mut at, limit, &mut lexemes);
                self.cut_if_command(kind, start, &mut at, &mut lexemes);
                is_done = CUTS_IN_RUNS && at >= limit;
            }
        }
        if !is_done {
            self.close_layout(&mut lexemes);
            lexemes.push(Lexeme::new(END, at, at));
        }
        self.lexemes = lexemes;
        is_done.then_some(at)
    }

    /// Gives `false` if layout has dealt with the token.
    #[inline(always)]
    fn add_lexed(&mut self, kind: u16, start: usize, end: usize, lexemes: &mut Vec<Lexeme>) -> bool {
        #[cfg(not(omit = "layout"))]
        if !self.lay_out(kind, start, end, lexemes) {
            return false;
        }
        add_lexeme(lexemes, kind, start, end, self.source.len());
        self.note_last_token(kind);
        true
    }

    /// Adds the marks of one byte from `at` on that end before `limit`, and passes the blanks between them.
    #[cfg(not(omit = "marks"))]
    #[inline(always)]
    fn cut_marks(&mut self, visible: &[u8], at: &mut usize, limit: usize, lexemes: &mut Vec<Lexeme>) {
        while let Some(kind) = mark_after_blanks(visible, at, &FIRST_BYTES).filter(|_| !CUTS_IN_RUNS || *at + 1 < limit)
        {
            *at += 1;
            self.add_lexed(kind, *at - 1, *at, lexemes);
        }
    }

    /// What the automaton as code may read. Only the tables remember long scans, so that is little where one has been.
    #[inline(always)]
    pub(crate) fn visible_from(&self, at: usize) -> &'src [u8] {
        let text = self.source.as_bytes();
        text.get(..at + 128).filter(|_| at < self.scanner.horizon).unwrap_or(text)
    }

    /// The kind and the end of the token or skipped text at `start`.
    #[inline(always)]
    pub(crate) fn next_token(&mut self, visible: &mut &'src [u8], start: usize, quick: Quick) -> (u16, usize) {
        let (mut kind, mut end) = quick(visible, start);
        if kind == INVALID || (end >= visible.len() && (RESCANS_LAST_TOKEN || end < self.source.len())) {
            (kind, end) = scan_token(self.source, start, self.lexicon, &mut self.scanner);
            *visible = self.visible_from(end);
        }
        #[cfg(not(omit = "mixed"))]
        self.scanner.note_match(start, end);
        #[cfg(not(omit = "skip_rules"))]
        if self.skipper.can_start(self.source.as_bytes(), start) {
            (kind, end) = self.skipper.compete(start, kind, end);
        }
        (kind, end)
    }
}

#[inline(never)]
pub(crate) fn scan_token(source: &str, start: usize, lexicon: &Lexicon, scanner: &mut Scanner) -> (u16, usize) {
    let Some(first) = source[start..].chars().next() else { return (SKIP, start) };
    let mut scan = scanner.scan(&lexicon.automaton, START_STATE, source, start);
    if scan.kind != NO_MATCH {
        #[cfg(not(omit = "keywords"))]
        {
            scan.kind = lexicon.keywords.classify(source.as_bytes(), start, scan.end, scan.kind);
        }
        return (scan.kind, scan.end);
    }
    let rest = &source[start + first.len_utf8()..];
    #[cfg(not(omit = "broken_tokens"))]
    if lexicon.has_idle_tokens && (first.is_alphabetic() || first == '_') {
        return (INVALID, source.len() - rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_').len());
    } else if lexicon.has_idle_tokens && first != '`' {
        scan.seen += 1;
    }
    let is_string = is_quote(first) && scan.seen > start;
    (INVALID, start + first.len_utf8() + if is_string { rest_of_string(rest, first) } else { 0 })
}
