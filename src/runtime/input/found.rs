//! Says what stands at the place of an error.
#![cfg(not(omit = "lexer"))]

use core::ops::Range;

use super::tokens::Tokens;
use super::{Found, Input, Lexed, Pos};
use crate::runtime::lex::automaton::{Scanner, INVALID};
use crate::runtime::lex::lexeme::{BAD_DEDENT, DEDENT, END, INDENT, NEWLINE, SKIP};
use crate::runtime::lex::terminals::START_STATE;
use crate::runtime::report::mistake::{Seen, SeenLayout};
use crate::runtime::text::is_quote;
use crate::runtime::Text;

impl Tokens<'_> {
    pub(crate) fn describe(&self, pos: Pos, mut unclosed: Option<Range<usize>>) -> Found {
        let (kind, mut span) = (self.token_kind(pos), self.span(pos, pos + 1));
        let (name, mut is_end) = (&self.names.tokens[kind as usize], self.is_at_end(pos));
        let seen = match kind {
            END => Seen::EndOfInput,
            #[cfg(not(omit = "layout"))]
            BAD_DEDENT..=DEDENT => {
                let next = self.cutter.lexemes[pos..].iter().find(|lexeme| !matches!(lexeme.kind, DEDENT | NEWLINE));
                span = next.filter(|_| kind == DEDENT).map_or(span, |next| next.start as usize..next.start as usize);
                match kind {
                    NEWLINE if span.is_empty() && unclosed.is_some() => Seen::EndOfInput,
                    NEWLINE => Seen::Layout(SeenLayout::Newline),
                    INDENT => Seen::Layout(SeenLayout::Indent),
                    DEDENT => Seen::Layout(SeenLayout::Dedent),
                    _ => Seen::Layout(SeenLayout::BadDedent),
                }
            }
            #[cfg(not(omit = "fstrings"))]
            INVALID if span.is_empty() => {
                unclosed = self.cutter.unclosed_fstring(pos).map(|start| start.start as usize..start.end as usize);
                is_end = span.end == self.source().len();
                if is_end {
                    Seen::EndOfInput
                } else {
                    Seen::EndOfLine
                }
            }
            INVALID => self.describe_invalid(pos),
            _ => {
                Seen::Token(name.starts_with(char::is_alphabetic).then(|| Text::clone(name)), self.text_at(pos).into())
            }
        };
        #[cfg(not(omit = "broken_tokens"))]
        {
            unclosed = (pos.saturating_sub(1)..=pos).find_map(|pos| self.unfinished_at(pos)).or(unclosed);
        }
        Found { span, seen, is_end, unclosed }
    }

    /// The opening of something like a comment that never closes, if the lexer has cut it into shorter tokens.
    fn unfinished_at(&self, pos: Pos) -> Option<Range<usize>> {
        let (token, automaton) = (self.token_of(pos, pos + 1), &self.cutter.lexicon.automaton);
        let rest = self.source().get(token.span.start..).filter(|_| self.token_kind(pos) > SKIP)?;
        let marks = rest.bytes().take(4).take_while(u8::is_ascii_punctuation).count();
        let goes_on = |text: &str| {
            let scan = Scanner::default().scan(automaton, START_STATE, text, 0);
            scan.seen == text.len() && scan.end == token.text.len()
        };
        let is_open = marks > token.text.len() && goes_on(rest) && goes_on(&format!("{rest} "));
        is_open.then(|| token.span.start..token.span.start + marks)
    }

    fn describe_invalid(&self, pos: Pos) -> Seen {
        let (source, text, start) = (self.source(), self.text_at(pos), self.span(pos, pos).start);
        #[cfg(not(omit = "skip_rules"))]
        if let Some(fault) = self.cutter.skipper.faults.get(&start) {
            return fault.clone();
        }
        #[cfg(not(omit = "modes"))]
        if let Some(seen) = self.describe_in_mode(start, text) {
            return seen;
        }
        let first = text.chars().next().unwrap_or(' ');
        #[cfg(not(omit = "broken_tokens"))]
        if self.cutter.lexicon.has_idle_tokens && (first.is_alphabetic() || matches!(first, '_' | '"' | '\'')) {
            let is_closed = text.len() > 1 && text.ends_with(first);
            return match is_quote(first) {
                true if !is_closed => Seen::BrokenString(text.into(), None),
                is_string => Seen::Token(Some(if is_string { "STRING" } else { "NAME" }.into()), text.into()),
            };
        }
        let seen = Scanner::default().scan(&self.cutter.lexicon.automaton, START_STATE, source, start).seen;
        let is_string = seen > start && text.trim_start_matches(char::is_alphabetic).starts_with(is_quote);
        let word = source[start..].split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
        match (source[start..seen].to_string(), source[seen..].chars().next()) {
            (read, next) if is_string => Seen::BrokenString(read, next.filter(|next| !matches!(next, '\n' | '\r'))),
            (read, None) if seen > start + text.len() => Seen::Unfinished(read),
            _ => Seen::Stray(first, (word.len() > text.len()).then(|| word.into())),
        }
    }
}
