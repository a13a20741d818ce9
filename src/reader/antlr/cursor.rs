//! The tokens of a `.g4` file, cut as the parser asks for them: what stands in `[ ]` and `{ }` depends on its place.

use std::ops::Range;

use logos::Logos;

use super::Read;
use crate::diagnostic::Diagnostic;
use crate::grammar::Name;
use crate::notation::Notation;
use crate::reader::code::comment_length;
use crate::runtime::report::snippet::quote;
use crate::source::{SourceFile, Span};

#[derive(Clone, Copy, PartialEq, Logos)]
pub(super) enum Token {
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    String,
    #[regex(r"::|\+=|->|=>|\.\.|[:;|()?*+~.,=#<>@\[\]{}^!]")]
    Sign,
    Invalid,
    End,
}

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub(super) file: &'a SourceFile,
    token: Token,
    range: Range<usize>,
    previous_end: usize,
    /// The first piece of code in a target language.
    pub(super) host_code: Option<Span>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(file: &'a SourceFile) -> Self {
        let mut cursor = Cursor { file, token: Token::End, range: 0..0, previous_end: 0, host_code: None };
        cursor.move_to(0);
        cursor
    }

    pub(super) fn peek(&self) -> Token {
        self.token
    }

    pub(super) fn text(&self) -> &'a str {
        &self.file.text[self.range.clone()]
    }

    /// The text of the token after this one.
    pub(super) fn next_text(&self) -> &'a str {
        let mut ahead = self.clone();
        ahead.bump();
        ahead.text()
    }

    pub(super) fn span(&self) -> Span {
        self.file.span(self.range.clone())
    }

    /// From `first` to the last token that was taken.
    pub(super) fn span_from(&self, first: Span) -> Span {
        Span { start: first.start, end: first.start.max(self.file.base + self.previous_end) }
    }

    pub(super) fn bump(&mut self) -> Span {
        let span = self.span();
        self.move_to(self.range.end);
        span
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_there = self.text() == text;
        if is_there {
            self.bump();
        }
        is_there
    }

    pub(super) fn expect(&mut self, sign: &str) -> Read<()> {
        self.eat(sign).then_some(()).ok_or_else(|| self.unexpected(&format!("'{sign}'")))
    }

    pub(super) fn name(&mut self, wanted: &str) -> Read<Name> {
        if self.token != Token::Name {
            return Err(self.unexpected(wanted));
        }
        Ok(Name { text: self.text().to_string(), span: self.bump() })
    }

    /// Takes the `[ ]` of a lexer rule. Gives what is inside, and the place of all of it.
    pub(super) fn character_set(&mut self) -> Read<(&'a str, Span)> {
        let (first, rest) = (self.span(), &self.file.text[self.range.start..]);
        let length = quoted_length(rest, b']').ok_or_else(|| self.never_closed())?;
        self.move_to(self.range.start + length);
        Ok((&rest[1..length - 1], self.span_from(first)))
    }

    /// Drops the code in `{ }` or `[ ]`, if that bracket comes next.
    pub(super) fn drop_code(&mut self, opener: &str) -> Read<bool> {
        if self.text() != opener {
            return Ok(false);
        }
        let first = self.span();
        let length = code_length(&self.file.text[self.range.start..]).ok_or_else(|| self.never_closed())?;
        self.move_to(self.range.start + length);
        self.host_code.get_or_insert(self.span_from(first));
        Ok(true)
    }

    /// Goes on after the next `;` that ends its line, which most likely ends the faulty rule.
    pub(super) fn skip_rule(&mut self) {
        let rest = &self.file.text[self.range.start..];
        let ends_line = |&at: &usize| rest[at..].trim_start_matches([' ', '\t']).starts_with('\n');
        let length = rest.match_indices(';').map(|(at, _)| at + 1).find(ends_line);
        self.move_to(self.range.start + length.unwrap_or(rest.len()));
    }

    /// The comment that stands right above the next token, without its marks.
    pub(super) fn comment_above(&self) -> String {
        let gap = &self.file.text[self.previous_end..self.range.start];
        let own_lines = if self.previous_end == 0 { gap } else { gap.split_once('\n').map_or("", |pair| pair.1) };
        let mut lines = Vec::new();
        for line in own_lines.trim_end_matches([' ', '\t']).lines().map(str::trim) {
            let words = line.trim_end_matches("*/").trim_start_matches(['/', '*']).trim();
            if line.is_empty() {
                lines.clear();
            }
            lines.extend(Some(words).filter(|words| !words.is_empty()));
        }
        lines.join("\n")
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        let (span, rest) = (self.span(), &self.file.text[self.range.start..]);
        let found = match self.text() {
            "^" | "!" => return of_antlr_3(span, "an operator that builds a tree"),
            "=>" => return of_antlr_3(span, "a syntactic predicate"),
            _ if rest.starts_with("/*") => return Diagnostic::error(span, "this comment is never closed"),
            _ if self.token == Token::Invalid && rest.starts_with('\'') => {
                return Diagnostic::error(span, "this string is never closed").hint(r"write `\'` for a quote in it");
            }
            "" => "the end of the file".to_string(),
            text => quote(text),
        };
        let hint = if rest.starts_with('"') { "a literal stands in single quotes" } else { Notation::Antlr.shape() };
        Diagnostic::error(span, format!("expected {wanted}, found {found}")).hint(hint)
    }

    fn never_closed(&self) -> Diagnostic {
        Diagnostic::error(self.span(), format!("this '{}' is never closed", self.text()))
    }

    fn move_to(&mut self, end: usize) {
        let text = &self.file.text;
        let mut rest = text[end..].trim_start();
        while let Some(length) = leading_comment(rest) {
            rest = rest[length..].trim_start();
        }
        let (start, mut lexer) = (text.len() - rest.len(), Token::lexer(rest));
        let (token, length) = match lexer.next() {
            Some(Ok(token)) => (token, lexer.span().end),
            Some(Err(())) => (Token::Invalid, rest.chars().next().map_or(0, char::len_utf8)),
            None => (Token::End, 0),
        };
        (self.token, self.range, self.previous_end) = (token, start..start + length, end);
    }
}

pub(super) fn of_antlr_3(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} is ANTLR 3's, and is not supported")).hint("remove it, as ANTLR 4 asks too")
}

fn leading_comment(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'/', ..] => Some(text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => comment_length(text, "*/", false),
        _ => None,
    }
}

/// The length of `text` up to the first `closer` on its line that no backslash escapes.
fn quoted_length(text: &str, closer: u8) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == closer => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The code may be in any language, so a quote counts only if it is closed on its line.
fn code_length(code: &str) -> Option<usize> {
    let (bytes, opener) = (code.as_bytes(), code.as_bytes()[0]);
    let closer = if opener == b'{' { b'}' } else { b']' };
    // Before `hopeless`, a quote is known to have no partner.
    let (mut at, mut depth, mut hopeless) = (0, 0, 0);
    loop {
        let byte = *bytes.get(at)?;
        depth += i32::from(byte == opener) - i32::from(byte == closer);
        if depth == 0 {
            return Some(at + 1);
        }
        at += match byte {
            b'\\' => 2,
            b'/' if bytes.get(at + 1) == Some(&b'*') => leading_comment(&code[at..])?,
            b'/' => leading_comment(&code[at..]).unwrap_or(1),
            b'"' | b'\'' if at >= hopeless => quoted_length(&code[at..], byte).unwrap_or_else(|| {
                hopeless = code[at..].find('\n').map_or(code.len(), |length| at + length);
                1
            }),
            _ => 1,
        };
    }
}
