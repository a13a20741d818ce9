//! Cuts f-strings and t-strings as Python does since PEP 701.
#![cfg(not(omit = "fstrings"))]

use super::automaton::{by_tables, Scanner, INVALID};
use super::cutter::{scan_token, Cutter};
use super::lexeme::{Lexeme, LINE_END, SKIP};
use crate::runtime::as_constant;
use crate::runtime::brackets::{CLOSERS, OPENERS};

// What is open at a place is a stack of numbers. Their low bits say what each is, and the rest describe its string.
const TEXT: u32 = 0;
const FIELD: u32 = 1;
const FORMAT: u32 = 2;
const BRACKET: u32 = 3;
const PART: u32 = 3;
const IS_RAW: u32 = 4;
const IS_TRIPLE: u32 = 8;
const IS_DOUBLE: u32 = 16;
const SECOND_SORT: u32 = 32;

impl Cutter<'_> {
    /// Goes on after the token `start..at`, if that opens a string.
    #[inline(always)]
    pub(crate) fn cut_if_fstring(
        &mut self,
        kind: u16,
        start: usize,
        at: &mut usize,
        limit: usize,
        lexemes: &mut Vec<Lexeme>,
    ) {
        if self.opens_fstring(kind, start, *at) {
            *at = self.cut_fstring(*at, limit, lexemes);
        }
    }

    #[inline(always)]
    fn opens_fstring(&mut self, kind: u16, start: usize, end: usize) -> bool {
        let Some(sort) = as_constant(self.lexicon).fstrings.iter().position(|kinds| kinds[0] == kind) else {
            return false;
        };
        let opener = &self.source[start..end];
        let flags = [
            (IS_RAW, opener.contains(['r', 'R'])),
            (IS_TRIPLE, opener.ends_with("'''") || opener.ends_with("\"\"\"")),
            (IS_DOUBLE, opener.ends_with('"')),
            (SECOND_SORT, sort == 1),
        ];
        self.open_part(flags.iter().map(|&(flag, holds)| if holds { flag } else { 0 }).sum());
        true
    }

    /// Goes on until no string is open, or a token has reached `limit`.
    #[inline(never)]
    pub(crate) fn cut_fstring(&mut self, mut at: usize, limit: usize, lexemes: &mut Vec<Lexeme>) -> usize {
        while self.layout.fstrings != 0 {
            let (open, count) = (self.stacks.top(self.layout.fstrings), lexemes.len());
            at = match open & PART {
                TEXT | FORMAT => self.cut_text(open, at, lexemes),
                _ => self.cut_in_field(open, at, lexemes),
            };
            if at >= limit && lexemes[count..].last().is_some_and(|last| last.end as usize == at) {
                break;
            }
        }
        at
    }

    fn cut_in_field(&mut self, open: u32, start: usize, lexemes: &mut Vec<Lexeme>) -> usize {
        let text = self.source.as_bytes();
        // A second copy of the automaton as code would take longer to compile than it is worth.
        let (kind, end) = self.next_token(&mut &text[..], start, by_tables);
        match (text.get(start), open & PART) {
            (None, _) => self.layout.fstrings = 0,
            _ if kind == SKIP || kind == LINE_END => {}
            (Some(b'}'), FIELD) => return self.add_mark(start, None, lexemes),
            (Some(b':'), FIELD) => {
                let end = self.add_mark(start, None, lexemes);
                self.open_part(open & !PART | FORMAT);
                return end;
            }
            (_, part) => {
                self.add(kind, start, end, lexemes);
                match &self.source[start..end] {
                    token if OPENERS.contains(&token) => self.open_part(open | BRACKET),
                    token if CLOSERS.contains(&token) && part == BRACKET => self.close_part(),
                    _ => drop(self.opens_fstring(kind, start, end)),
                }
            }
        }
        end
    }

    /// Cuts one piece of text, or else what ends it.
    fn cut_text(&mut self, open: u32, start: usize, lexemes: &mut Vec<Lexeme>) -> usize {
        let [_, middle, closer] = self.lexicon.fstrings[usize::from(open & SECOND_SORT != 0)];
        let quotes = if open & IS_DOUBLE != 0 { b"\"\"\"" } else { b"'''" };
        let (text, quotes) = (self.source.as_bytes(), &quotes[..if open & IS_TRIPLE != 0 { 3 } else { 1 }]);
        let mut at = start;
        loop {
            at += match text[at..] {
                // As in Python, the first of two braces ends the piece and the second is in no token.
                [b'{', b'{', ..] | [b'}', b'}', ..] if open & PART == TEXT => {
                    return self.add(middle, start, at + 1, lexemes) + 1
                }
                [b'\\', b'N', b'{', ..] if open & IS_RAW == 0 => {
                    let name =
                        text[at + 3..].iter().take_while(|byte| byte.is_ascii_alphanumeric() || b" -".contains(byte));
                    let length = 3 + name.count();
                    length + usize::from(text.get(at + length) == Some(&b'}'))
                }
                [b'\\', b'\r', b'\n', ..] => 3,
                [b'\\', b'{' | b'}', ..] => 1,
                [b'\\', _, ..] => 2,
                [] | [b'{' | b'}', ..] => break,
                [b'\n' | b'\r', ..] if open & IS_TRIPLE == 0 => break,
                _ if text[at..].starts_with(quotes) => break,
                _ => 1,
            };
        }
        if at > start {
            return self.add(middle, start, at, lexemes);
        }
        match (text.get(at), open & PART) {
            (Some(b'{'), _) => self.add_mark(at, Some(open & !PART | FIELD), lexemes),
            (Some(b'}'), FORMAT) => self.add_mark(at, None, lexemes),
            (Some(b'}'), _) => self.add(INVALID, at, at + 1, lexemes),
            (Some(b'\n' | b'\r'), FORMAT) => {
                self.close_part();
                self.open_part(open & !PART | FIELD);
                at
            }
            (_, FORMAT) => {
                self.close_part();
                at
            }
            (next, _) => {
                let is_closed = next == Some(&quotes[0]);
                let end = if is_closed {
                    self.add(closer, at, at + quotes.len(), lexemes)
                } else {
                    self.add(INVALID, at, at, lexemes)
                };
                self.close_part();
                end
            }
        }
    }

    /// Adds a token of one byte, whatever longer ones there are, that opens this part or else closes one.
    fn add_mark(&mut self, at: usize, opened: Option<u32>, lexemes: &mut Vec<Lexeme>) -> usize {
        let kind = scan_token(&self.source[at..=at], 0, self.lexicon, &mut Scanner::default()).0;
        self.add(if kind == SKIP { INVALID } else { kind }, at, at + 1, lexemes);
        match opened {
            Some(part) => self.open_part(part),
            None => self.close_part(),
        }
        at + 1
    }

    fn add(&mut self, kind: u16, start: usize, end: usize, lexemes: &mut Vec<Lexeme>) -> usize {
        self.note_layout(lexemes);
        lexemes.push(Lexeme::new(kind, start, end));
        end
    }

    fn open_part(&mut self, part: u32) {
        self.layout.fstrings = self.stacks.with(self.layout.fstrings, part);
    }

    fn close_part(&mut self) {
        self.layout.fstrings = self.stacks.below(self.layout.fstrings);
    }

    /// Where the string begins that the empty `INVALID` token at `pos` has cut short.
    pub(crate) fn unclosed_fstring(&self, pos: usize) -> Option<Lexeme> {
        let mut open = 0;
        for lexeme in self.lexemes[..pos].iter().rev() {
            for kinds in self.lexicon.fstrings.iter() {
                open += i32::from(lexeme.kind == kinds[0]) - i32::from(lexeme.kind == kinds[2]);
            }
            if open > 0 {
                return Some(*lexeme);
            }
        }
        None
    }
}
