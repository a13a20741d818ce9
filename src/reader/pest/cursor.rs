//! Takes the signs, names and quoted text of a `.pest` file, and passes over its comments.

use super::Read;
use crate::diagnostic::Diagnostic;
use crate::grammar::Name;
use crate::notation::Notation;
use crate::reader::escapes::escape;
use crate::runtime::report::snippet::quote;
use crate::source::{SourceFile, Span};

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    file: &'a SourceFile,
    /// The start of the next token, and the end of the last.
    pub(super) at: usize,
    end: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(file: &'a SourceFile) -> Self {
        let mut cursor = Cursor { file, at: 0, end: 0 };
        cursor.advance(0);
        cursor
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }

    /// Stops at a comment that is never closed.
    pub(super) fn advance(&mut self, length: usize) {
        self.at += length;
        self.end = self.at;
        loop {
            self.at = self.file.text.len() - self.rest().trim_start().len();
            match comment_length(self.rest()) {
                Some(length) => self.at += length,
                None => return,
            }
        }
    }

    pub(super) fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.rest().starts_with(sign);
        if is_there {
            self.advance(sign.len());
        }
        is_there
    }

    pub(super) fn expect(&mut self, sign: &str, wanted: &str) -> Read<()> {
        self.eat(sign).then_some(()).ok_or_else(|| self.unexpected(wanted))
    }

    pub(super) fn name(&mut self) -> Option<Name> {
        let (start, word) = (self.at, self.word());
        word.starts_with(|c: char| !c.is_ascii_digit()).then(|| {
            self.advance(word.len());
            Name { text: word.to_string(), span: self.span_from(start) }
        })
    }

    pub(super) fn number(&mut self) -> Option<usize> {
        let digits = Some(self.word()).filter(|word| !word.is_empty() && word.bytes().all(|c| c.is_ascii_digit()))?;
        self.advance(digits.len());
        Some(digits.parse().unwrap_or(usize::MAX))
    }

    fn word(&self) -> &'a str {
        let after = self.rest().trim_start_matches(|c: char| c == '_' || c.is_ascii_alphanumeric());
        &self.rest()[..self.rest().len() - after.len()]
    }

    /// The text between two of these marks.
    pub(super) fn quoted(&mut self, mark: char) -> Read<String> {
        let Some(mut rest) = self.rest().strip_prefix(mark) else { return Err(self.unexpected("text in quotes")) };
        let mut text = String::new();
        loop {
            let at = self.file.text.len() - rest.len();
            let (c, length) = match rest.chars().next() {
                Some('\\') => escaped(&rest[1..]).ok_or_else(|| {
                    let hint = r#"the escapes are \n, \r, \t, \0, \\, \", \', \x41 and \u{e9}"#;
                    Diagnostic::error(self.file.span(at..at + 1), "pest has no such escape").hint(hint)
                })?,
                // A quote needs no escape as the end of a range.
                Some(c) if c != mark || (mark == '\'' && text.is_empty()) => (c, c.len_utf8()),
                Some(_) => {
                    self.advance(at + 1 - self.at);
                    return Ok(text);
                }
                None => {
                    let error = Diagnostic::error(self.file.span(self.at..self.at + 1), "this quote is never closed");
                    return Err(error.hint(format!("end the text with {mark}")));
                }
            };
            text.push(c);
            rest = &rest[length..];
        }
    }

    pub(super) fn span_from(&self, start: usize) -> Span {
        self.file.span(start..self.end.max(start))
    }

    /// The text of the `//` lines right above the next token.
    pub(super) fn comment_above(&self) -> String {
        let is_own = |line: &&str| line.starts_with("//") && !line.starts_with("//!");
        let mut between = self.file.text[self.end..self.at].split('\n');
        if self.end > 0 {
            between.next();
        }
        let mut lines = Vec::from_iter(between.rev().skip(1).map(str::trim).take_while(is_own));
        lines.reverse();
        Vec::from_iter(lines.iter().map(|line| line.trim_start_matches('/').trim_start())).join("\n")
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        if self.rest().starts_with("/*") {
            let error = Diagnostic::error(self.file.span(self.at..self.at + 2), "this comment is never closed");
            return error.hint("end it with `*/`; such comments nest");
        }
        let length = self.word().len().max(self.rest().chars().next().map_or(0, char::len_utf8));
        let (span, found) = match length {
            0 => (self.span_from(self.end), "the end of the file".to_string()),
            _ => (self.file.span(self.at..self.at + length), quote(&self.rest()[..length])),
        };
        Diagnostic::error(span, format!("expected {wanted}, found {found}")).hint(Notation::Pest.shape())
    }
}

/// That of the comment which `text` starts with.
pub(crate) fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let (mut rest, mut depth) = (text.strip_prefix("/*")?.as_bytes(), 1);
    while depth > 0 {
        (rest, depth) = match rest {
            [b'/', b'*', after @ ..] => (after, depth + 1),
            [b'*', b'/', after @ ..] => (after, depth - 1),
            [_, after @ ..] => (after, depth),
            [] => return None,
        };
    }
    Some(text.len() - rest.len())
}

/// The character that the text after a backslash stands for, and the length of both.
fn escaped(rest: &str) -> Option<(char, usize)> {
    if rest.starts_with('0') {
        return Some(('\0', 2));
    }
    let is_known = rest.starts_with(['n', 'r', 't', '\\', '"', '\'', 'x']) || rest.starts_with("u{");
    let (c, length) = escape(rest).ok().filter(|_| is_known)?;
    Some((c?, length + 1))
}
