//! A place in a file's text, with what both lexers need: comments, quoted text and reports.

use std::collections::HashSet;
use std::ops::Range;

use super::token::{Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::grammar::is_word_part;
use crate::limits;
use crate::reader::code::comment_length;
use crate::reader::cursor::{invalid_text, is_typographic_quote};
use crate::reader::escapes::EscapeFault;
use crate::source::{SourceFile, Span};

/// The signs of both notations and of their relatives. One that starts another comes after it.
const DEFINERS: [&str; 10] = ["<-", "←", "⟵", "::==", "::=", ":=", "=", ":", "->", "→"];

pub(super) enum Comment {
    /// With the length of its opener.
    Line(usize),
    /// `/* */`.
    Block,
    /// `(* *)`, which nests.
    Nested,
}

pub(super) struct Scanner<'a> {
    pub(super) file: &'a SourceFile,
    pub(super) at: usize,
    pub(super) diagnostics: Vec<Diagnostic>,
    warned: HashSet<&'static str>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(file: &'a SourceFile) -> Self {
        Scanner { file, at: 0, diagnostics: Vec::new(), warned: HashSet::new() }
    }

    /// Skips blanks and comments. Gives the comments that stand on lines of their own right above the next token.
    pub(super) fn skip_to_token(&mut self, comment_at: impl Fn(&str) -> Option<Comment>) -> String {
        let (mut lines, mut starts_line) = (Vec::new(), self.at == 0);
        loop {
            let blanks = self.take_while(char::is_whitespace);
            starts_line |= blanks.contains('\n');
            if blanks.matches('\n').count() > 1 {
                lines.clear();
            }
            let comment = match comment_at(self.rest()) {
                Some(Comment::Line(opener)) => &self.take_line()[opener..],
                Some(Comment::Block) => self.block_comment("*/", false),
                Some(Comment::Nested) => self.block_comment("*)", true),
                None => return lines.join("\n"),
            };
            lines.extend(comment.trim().split('\n').map(str::trim).filter(|_| starts_line));
        }
    }

    fn block_comment(&mut self, closer: &str, nests: bool) -> &'a str {
        let (start, rest) = (self.at, self.rest());
        let Some(length) = comment_length(rest, closer, nests) else {
            self.fault(start..start + 2, "this comment is never closed", &format!("end it with `{closer}`"));
            self.at = self.file.text.len();
            return "";
        };
        self.at += length;
        &rest[2..length - 2]
    }

    /// Takes the opener and the text up to `closer`, or else the rest of the line.
    pub(super) fn enclosed(&mut self, closer: char, has_escapes: bool) -> Option<&'a str> {
        self.at += 1;
        let mut is_escaped = false;
        let inside = self.take_while(|c| {
            let goes_on = c != '\n' && (c != closer || is_escaped);
            is_escaped = has_escapes && c == '\\' && !is_escaped;
            goes_on
        });
        self.eat(closer.encode_utf8(&mut [0; 4])).then_some(inside)
    }

    /// The inside of a literal. One that is never closed is reported.
    pub(super) fn quoted(&mut self, quote: char, has_escapes: bool) -> Option<&'a str> {
        let start = self.at;
        let inside = self.enclosed(quote, has_escapes);
        if inside.is_none() {
            self.report(invalid_text(&quote.to_string(), self.file.span(start..start + 1)));
        }
        inside
    }

    /// Takes a character that starts no token, and reports it.
    pub(super) fn stray(&mut self, c: char) -> Kind {
        let start = self.at;
        self.at += c.len_utf8();
        self.report(invalid_text(&c.to_string(), self.file.span(start..self.at)));
        if is_typographic_quote(c) {
            // The quoted text and its closing quote are part of the same mistake.
            let resume = self.at;
            self.take_while(|c| c != '\n' && !is_typographic_quote(c));
            self.at = self.peek().map_or(resume, |c| self.at + if c == '\n' { 0 } else { c.len_utf8() });
        }
        Kind::Invalid
    }

    /// `inside` is where the text of the literal or class starts.
    pub(super) fn bad_inside(&mut self, inside: usize, (range, message): EscapeFault) -> Kind {
        let hint = r"ranges look like a-z, and escapes like \n, \], \101 or \u{1F600}; write \\ for a backslash";
        self.fault(inside + range.start..inside + range.end, message, hint)
    }

    pub(super) fn fault(&mut self, range: Range<usize>, message: &str, hint: &str) -> Kind {
        self.report(Diagnostic::error(self.file.span(range), message).hint(hint));
        Kind::Invalid
    }

    /// For a habit of the whole file, of which the first place says enough.
    pub(super) fn warn_once(&mut self, span: Span, message: &'static str, hint: &str) {
        if self.warned.insert(message) {
            self.report(Diagnostic::warning(span, message).hint(hint));
        }
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        // Warnings must not crowd out the errors.
        let room = if diagnostic.is_error() { 2 * limits::DIAGNOSTICS } else { limits::DIAGNOSTICS };
        if self.diagnostics.len() <= room {
            self.diagnostics.push(diagnostic);
        }
    }

    pub(super) fn token(&self, kind: Kind, start: usize) -> Token {
        Token { kind, span: self.span_from(start) }
    }

    pub(super) fn span_from(&self, start: usize) -> Span {
        self.file.span(start..self.at)
    }

    /// Whether only blanks stand before `at` on its line.
    pub(super) fn starts_line(&self, at: usize) -> bool {
        let before = self.file.text[..at].trim_end_matches(is_blank);
        before.is_empty() || before.ends_with('\n')
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        self.at += if is_there { text.len() } else { 0 };
        is_there
    }

    pub(super) fn take_line(&mut self) -> &'a str {
        self.take_while(|c| c != '\n')
    }

    pub(super) fn take_while(&mut self, mut is_taken: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !is_taken(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }
}

/// The sign for "is defined as" that `text` starts with.
pub(super) fn definer(text: &str) -> Option<&'static str> {
    DEFINERS.into_iter().find(|sign| text.starts_with(sign))
}

/// The name that `text` starts with, which may have single hyphens inside.
pub(super) fn leading_name(text: &str) -> &str {
    let mut rest = text.trim_start_matches(is_word_part);
    while let Some(part) =
        rest.strip_prefix('-').filter(|part| rest.len() < text.len() && part.starts_with(is_word_part))
    {
        rest = part.trim_start_matches(is_word_part);
    }
    &text[..text.len() - rest.len()]
}

pub(super) fn is_blank(c: char) -> bool {
    c != '\n' && c.is_whitespace()
}
