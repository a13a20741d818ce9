//! The input as tokens.

use super::automaton::Scanner;
use super::automaton::INVALID;
use super::input::closing_bracket;
use super::input::Found;
use super::input::Input;
use super::input::Pos;
use super::lexeme::span_of;
use super::lexeme::Lexeme;
use super::lexeme::BAD_DEDENT;
use super::lexeme::DEDENT;
use super::lexeme::END;
use super::lexeme::INDENT;
use super::lexeme::NEWLINE;
use super::program::Names;
use super::snippet::quote;
use super::tokenize::is_quote;
use super::tokenize::Lexicon;
use super::tokenize::START_STATE;
use std::ops::Range;

pub(crate) struct Tokens<'src> {
    pub(crate) source: &'src str,
    pub(crate) lexicon: &'src Lexicon,
    pub(crate) names: &'src Names,
    /// The last one is `END`.
    pub(crate) lexemes: Vec<Lexeme>,
}

impl<'src> Input<'src> for Tokens<'src> {
    const NEEDS_LEAVES: bool = false;

    fn source(&self) -> &'src str {
        self.source
    }

    fn origin(&self) -> Pos {
        0
    }

    #[inline(always)]
    fn align(&mut self, pos: Pos) -> Pos {
        pos
    }

    #[inline(always)]
    fn kind(&mut self, pos: Pos) -> u16 {
        if pos < self.lexemes.len() {
            self.lexemes[pos].kind
        } else {
            END
        }
    }

    #[inline]
    fn terminal(&mut self, pos: Pos, terminal: u32) -> Option<Pos> {
        let kind = self.kind(pos);
        let matches = match self.lexicon.terminals[terminal as usize][..] {
            [only] => only == kind,
            ref kinds => kinds.binary_search(&kind).is_ok(),
        };
        matches.then_some(pos + 1)
    }

    fn same_text(&mut self, pos: Pos, (start, end): (Pos, Pos)) -> Option<Pos> {
        let is_same = |(earlier, here): (Pos, Pos)| {
            let kinds = [self.lexemes[earlier].kind, self.lexemes[here].kind];
            if kinds.iter().any(|&kind| kind <= DEDENT) {
                return kinds[0] == kinds[1];
            }
            self.text(earlier) == self.text(here)
        };
        (start..end).zip(pos..).all(is_same).then_some(pos + end - start)
    }

    #[inline(always)]
    fn at_end(&mut self, pos: Pos) -> bool {
        self.kind(pos) == END
    }

    fn is_finished(&mut self, pos: Pos) -> bool {
        let after_newline = pos + usize::from(self.kind(pos) == NEWLINE);
        self.at_end(after_newline)
    }

    fn advance(&mut self, pos: Pos) -> Option<Pos> {
        (!self.at_end(pos)).then_some(pos + 1)
    }

    #[inline(always)]
    fn span(&mut self, start: Pos, end: Pos) -> Range<usize> {
        span_of(&self.lexemes, start, end)
    }

    fn found(&mut self, pos: Pos, _opened: Option<Pos>) -> Found {
        let kind = self.kind(pos);
        // Broken text may have swallowed the closing bracket.
        let unclosed = if kind == INVALID { None } else { self.unclosed_bracket(pos) };
        let mut span = self.span(pos, pos + 1);
        let name = &self.names.tokens[kind as usize];
        let what = match kind {
            END => "end of input".to_string(),
            NEWLINE if span.is_empty() && unclosed.is_some() => "end of input".to_string(),
            NEWLINE => name.to_string(),
            INDENT => "INDENT (unexpected indentation)".to_string(),
            DEDENT => {
                let next = self.lexemes[pos..].iter().find(|lexeme| lexeme.kind != DEDENT);
                span = next.map_or(span, |next| next.start as usize..next.start as usize);
                "DEDENT (the end of the block)".to_string()
            }
            BAD_DEDENT => "a dedent that matches no outer indentation level".to_string(),
            INVALID => self.describe_invalid(pos),
            _ if name.starts_with(char::is_alphabetic) => format!("{name} {}", quote(self.text(pos))),
            _ => quote(self.text(pos)),
        };
        Found { span, what, unclosed }
    }
}

impl<'src> Tokens<'src> {
    fn text(&self, pos: Pos) -> &'src str {
        &self.source[span_of(&self.lexemes, pos, pos + 1)]
    }

    fn describe_invalid(&self, pos: Pos) -> String {
        let text = self.text(pos);
        let start = self.lexemes[pos].start as usize;
        let seen = Scanner::default().scan(&self.lexicon.automaton, START_STATE, self.source, start).seen;
        let is_string = seen > start && text.trim_start_matches(char::is_alphabetic).starts_with(is_quote);
        let word = self.source[start..].split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
        let read = quote(&self.source[start..seen]);
        match self.source[seen..].chars().next() {
            None | Some('\n' | '\r') if is_string => format!("an unclosed string {read}"),
            Some(c) if is_string => format!("a string that cannot go on with {} after {read}", quote(&c.to_string())),
            None if seen > start + text.len() => format!("{read}, which is never closed or finished"),
            _ if word.len() > text.len() => format!("a stray character {} in {}", quote(text), quote(word)),
            _ if text.is_ascii() => format!("a stray character {}", quote(text)),
            _ => format!("a stray character {} (U+{:04X})", quote(text), text.chars().next().map_or(0, u32::from)),
        }
    }

    /// The innermost bracket that is open at `pos`, if what comes next at its level is not its partner.
    fn unclosed_bracket(&self, pos: Pos) -> Option<usize> {
        let mut open: Vec<(Pos, &str)> = Vec::new();
        let offset = |&(opener, _): &(Pos, &str)| self.lexemes[opener].start as usize;
        for at in 0..self.lexemes.len() {
            let text = self.text(at);
            if at >= pos && open.is_empty() {
                return None;
            } else if let Some(closer) = closing_bracket(text) {
                open.push((at, closer));
            } else if matches!(text, ")" | "]" | "}") {
                match open.pop() {
                    Some(bracket) if at >= pos && bracket.0 < pos && bracket.1 != text => {
                        return Some(offset(&bracket))
                    }
                    _ => {}
                }
            }
        }
        open.iter().rfind(|bracket| bracket.0 < pos).map(offset)
    }
}
