//! Finds out what more input could make of the last tokens.
#![cfg(not(omit = "lexer"))]

use super::tokens::Tokens;
use super::{Pos, ANY_OTHER};
use crate::runtime::lex::lexeme::{Lexeme, BAD_DEDENT, DEDENT, END, INDENT, LINK, NEWLINE, SKIP};
use crate::runtime::lex::terminals::START_STATE;

/// An unfinished token may be cut into others that parse, as `/* a + b` is. The error comes within so many of those.
const LOOKED_BACK: usize = 32;

impl Tokens<'_> {
    /// See `Input::has_unfinished_token`.
    pub(crate) fn is_unfinished(&mut self, pos: Pos, wanted: impl IntoIterator<Item = u32>) -> bool {
        if self.is_at_end(pos) {
            return true;
        }
        for earlier in (pos.saturating_sub(LOOKED_BACK)..pos).rev() {
            let lexeme = self.cutter.lexemes[earlier];
            #[cfg(not(omit = "mixed"))]
            if lexeme.kind == LINK {
                break;
            }
            if lexeme.kind > SKIP && !self.kinds_with_more_text(lexeme).is_empty() {
                return true;
            }
        }
        let mut next = pos;
        self.pass_indentation(&mut next);
        let kinds = self.kinds_with_more_text(self.cutter.lexemes[next]);
        let is_possible = |terminal: u32| match self.cutter.lexicon.terminals.get(terminal as usize) {
            Some(own) => own.iter().any(|kind| kinds.contains(kind)),
            None => terminal == ANY_OTHER && !kinds.is_empty(),
        };
        kinds.contains(&SKIP) || (next == pos && wanted.into_iter().any(is_possible))
    }

    /// Whether only the layout follows that the end of the input has made.
    pub(crate) fn is_at_end(&self, mut pos: Pos) -> bool {
        self.pass_closing_layout(&mut pos);
        self.cutter.lexemes.get(pos).is_some_and(|lexeme| lexeme.kind == END)
    }

    /// The kinds of the longer tokens that start with all of the input from `lexeme` on.
    pub(crate) fn kinds_with_more_text(&mut self, lexeme: Lexeme) -> Vec<u16> {
        let (lexicon, start) = (self.cutter.lexicon, lexeme.start as usize);
        #[cfg(not(omit = "fstrings"))]
        if lexicon.fstrings.iter().any(|kinds| kinds[1..].contains(&lexeme.kind)) {
            return Vec::new();
        }
        let rest = &self.cutter.source[start..];
        let mut kinds = lexicon.automaton.kinds_after(lexicon.automaton.state_after(START_STATE, rest));
        #[cfg(not(omit = "keywords"))]
        kinds.extend(lexicon.keywords.entries.iter().filter_map(|keyword| keyword.kind_if_longer(rest.as_bytes())));
        self.heed_modes(start, &mut kinds);
        self.cutter.scanner.nests.add_open_kinds(start, &mut kinds);
        #[cfg(not(omit = "skip_rules"))]
        kinds.extend(self.cutter.skipper.is_unfinished(start).then_some(SKIP));
        kinds
    }
}

#[cfg(not(omit = "layout"))]
impl Tokens<'_> {
    /// A comment takes the indentation before it away too.
    fn pass_indentation(&self, pos: &mut Pos) {
        let is_indentation = |lexeme: &&Lexeme| matches!(lexeme.kind, BAD_DEDENT | INDENT | DEDENT);
        *pos += self.cutter.lexemes[*pos..].iter().take_while(is_indentation).count();
    }

    /// A line that has ended stays as it is.
    fn pass_closing_layout(&self, pos: &mut Pos) {
        let is_made_up =
            |lexeme: &&Lexeme| lexeme.kind == DEDENT || (lexeme.kind == NEWLINE && lexeme.start == lexeme.end);
        *pos += self.cutter.lexemes[*pos..].iter().take_while(is_made_up).count();
    }
}
