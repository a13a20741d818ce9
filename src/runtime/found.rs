//! Says what stands at the place of an error.
#![cfg(not(omit = "lexer"))]

use core::ops::Range;

use super::automaton::{Scanner, INVALID};
use super::input::{is_quote, Found, Input, Pos};
use super::lexeme::{BAD_DEDENT, DEDENT, END, INDENT, NEWLINE, SKIP};
use super::methods::Lexed;
use super::snippet::{quote, quote_character};
use super::terminals::START_STATE;
use super::tokens::Tokens;

impl Tokens<'_> {
    pub(crate) fn describe(&self, pos: Pos, mut unclosed: Option<Range<usize>>) -> Found {
        let (kind, mut span) = (self.token_kind(pos), self.span(pos, pos + 1));
        let (name, mut is_end) = (&self.names.tokens[kind as usize], self.is_at_end(pos));
        #[cfg(not(omit = "layout"))]
        {
            let next = self.cutter.lexemes[pos..].iter().find(|lexeme| !matches!(lexeme.kind, DEDENT | NEWLINE));
            span = next.filter(|_| kind == DEDENT).map_or(span, |next| next.start as usize..next.start as usize);
        }
        let what = match kind {
            END => "end of input".to_string(),
            #[cfg(not(omit = "layout"))]
            NEWLINE if span.is_empty() && unclosed.is_some() => "end of input".to_string(),
            #[cfg(not(omit = "layout"))]
            INDENT => "INDENT (unexpected indentation)".to_string(),
            #[cfg(not(omit = "layout"))]
            DEDENT => "DEDENT (the end of the block)".to_string(),
            #[cfg(not(omit = "layout"))]
            BAD_DEDENT => "a dedent that matches no outer indentation level".to_string(),
            #[cfg(not(omit = "fstrings"))]
            INVALID if span.is_empty() => {
                unclosed = self.cutter.unclosed_fstring(pos).map(|start| start.start as usize..start.end as usize);
                is_end = span.end == self.source().len();
                if is_end { "end of input" } else { "end of line" }.to_string()
            }
            INVALID => self.describe_invalid(pos),
            #[cfg(not(omit = "layout"))]
            NEWLINE..=DEDENT => name.to_string(),
            _ if name.starts_with(char::is_alphabetic) => format!("{name} {}", quote(self.text_at(pos))),
            _ => quote(self.text_at(pos)),
        };
        #[cfg(not(omit = "long_marks"))]
        {
            unclosed = (pos.saturating_sub(1)..=pos).find_map(|pos| self.unfinished_at(pos)).or(unclosed);
        }
        Found { span, what, is_end, unclosed }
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

    fn describe_invalid(&self, pos: Pos) -> String {
        let (source, text, start) = (self.source(), self.text_at(pos), self.span(pos, pos).start);
        #[cfg(not(omit = "skip_rules"))]
        if let Some(fault) = self.cutter.skipper.faults.get(&start) {
            return fault.clone();
        }
        let first = text.chars().next().unwrap_or(' ');
        #[cfg(not(omit = "idle_tokens"))]
        if self.cutter.lexicon.has_idle_tokens && (first.is_alphabetic() || matches!(first, '_' | '"' | '\'')) {
            let is_closed = text.len() > 1 && text.ends_with(first);
            let string = if is_closed { "STRING" } else { "an unclosed string" };
            return format!("{} {}", if is_quote(first) { string } else { "NAME" }, quote(text));
        }
        let seen = Scanner::default().scan(&self.cutter.lexicon.automaton, START_STATE, source, start).seen;
        let is_string = seen > start && text.trim_start_matches(char::is_alphabetic).starts_with(is_quote);
        let word = source[start..].split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
        let read = quote(&source[start..seen]);
        match source[seen..].chars().next() {
            None | Some('\n' | '\r') if is_string => format!("an unclosed string {read}"),
            Some(c) if is_string => format!("a string that cannot go on with {} after {read}", quote_character(c)),
            None if seen > start + text.len() => format!("{read}, which is never closed or finished"),
            _ if word.len() > text.len() => format!("a stray character {} in {}", quote(text), quote(word)),
            _ => format!("a stray character {}", quote_character(first)),
        }
    }
}
