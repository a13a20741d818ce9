//! Cuts a `.peg` or `.ebnf` file into tokens, and reports the text that is none.

use std::ops::Range;

use super::{characters, Notation};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::reader::cursor::{invalid_text, is_typographic_quote};
use crate::reader::escapes::{unescape, EscapeFault};
use crate::source::{SourceFile, Span};

/// The signs of both notations and of their relatives. One that starts another comes after it.
const DEFINERS: [&str; 8] = ["<-", "←", "::=", ":=", "=", ":", "->", "→"];

pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

#[derive(PartialEq)]
pub(super) enum Kind {
    /// With the comment right above it.
    Name(String, String),
    Literal(String),
    /// As a pattern, unless it is empty.
    Class(Option<String>),
    Define,
    Or,
    Sign(char),
    /// Faulty text, which has been reported.
    Invalid,
    End,
}

/// The last token is `End`.
pub(super) fn tokens(file: &SourceFile, notation: Notation, diagnostics: &mut Vec<Diagnostic>) -> Vec<Token> {
    let mut lexer = Lexer { file, notation, at: 0, faults: Vec::new() };
    let mut tokens = Vec::new();
    loop {
        let (comment, start) = (lexer.skip_to_token(), lexer.at);
        let Some(first) = lexer.rest().chars().next() else { break };
        let kind = lexer.token(first, comment);
        tokens.push(Token { kind, span: file.span(start..lexer.at) });
    }
    diagnostics.append(&mut lexer.faults);
    tokens.push(Token { kind: Kind::End, span: file.span(lexer.at..lexer.at) });
    tokens
}

struct Lexer<'a> {
    file: &'a SourceFile,
    notation: Notation,
    at: usize,
    faults: Vec<Diagnostic>,
}

impl<'a> Lexer<'a> {
    /// Gives the comments that stand on lines of their own right above the token.
    fn skip_to_token(&mut self) -> String {
        let (mut lines, mut starts_line) = (Vec::new(), self.at == 0);
        loop {
            let blanks = self.take_while(char::is_whitespace);
            starts_line |= blanks.contains('\n');
            if blanks.matches('\n').count() > 1 {
                lines.clear();
            }
            let comment = match self.notation {
                _ if self.rest().starts_with('#') => &self.take_while(|c| c != '\n')[1..],
                Notation::Ebnf if self.rest().starts_with("(*") => self.block_comment(),
                _ => return lines.join("\n"),
            };
            lines.extend(comment.trim().split('\n').map(str::trim).filter(|_| starts_line));
        }
    }

    fn block_comment(&mut self) -> &'a str {
        let (start, rest) = (self.at, self.rest());
        let (mut depth, mut length) = (1, 2);
        while depth > 0 {
            (depth, length) = match rest.as_bytes().get(length..length + 2) {
                Some(b"(*") => (depth + 1, length + 2),
                Some(b"*)") => (depth - 1, length + 2),
                Some(_) => (depth, length + 1),
                None => {
                    self.fault(start..start + 2, "this comment is never closed", "end it with `*)`");
                    self.at = self.file.text.len();
                    return "";
                }
            };
        }
        self.at += length;
        &rest[2..length - 2]
    }

    fn token(&mut self, first: char, comment: String) -> Kind {
        let (start, is_peg) = (self.at, self.notation == Notation::Peg);
        if let Some(sign) = DEFINERS.into_iter().find(|sign| self.rest().starts_with(sign)) {
            self.at += sign.len();
            if !self.notation.definers().contains(&sign) {
                let message = format!("a rule is defined with `{}` here, not `{sign}`", self.notation.definers()[0]);
                self.fault(start..self.at, &message, self.notation.shape());
            }
            return Kind::Define;
        }
        match first {
            '\'' | '"' => self.literal(first),
            '[' if is_peg => self.class(),
            '<' if !is_peg => self.name_in_angles(comment),
            '0'..='9' if !is_peg => Kind::Literal(self.take_while(|c| c.is_ascii_digit()).to_string()),
            _ if first.is_alphabetic() || first == '_' => Kind::Name(self.name().to_string(), comment),
            _ => self.sign(first),
        }
    }

    fn sign(&mut self, c: char) -> Kind {
        let range = self.at..self.at + c.len_utf8();
        self.at = range.end;
        match (self.notation, c) {
            (Notation::Peg, '/') | (Notation::Ebnf, '|') => return Kind::Or,
            (Notation::Peg, '(' | ')' | '?' | '*' | '+' | '&' | '!' | '.') => return Kind::Sign(c),
            (Notation::Ebnf, '(' | ')' | '?' | '*' | '+' | '[' | ']' | '{' | '}' | ',' | ';') => return Kind::Sign(c),
            (_, '/' | '|') => {
                let message = format!("alternatives are separated by `{}` here", if c == '/' { '|' } else { '/' });
                self.fault(range, &message, self.notation.shape());
                return Kind::Or;
            }
            (Notation::Ebnf, '-') => self.fault(
                range,
                "exceptions, as in `a - b`, are not supported",
                "list what is allowed, or write `!b a` in a .peg or .gram file",
            ),
            _ => self.report(invalid_text(&c.to_string(), self.file.span(range))),
        }
        // The quoted text and its closing quote are part of the same mistake.
        let stop = self
            .rest()
            .char_indices()
            .take_while(|_| is_typographic_quote(c))
            .find(|&(_, c)| c == '\n' || is_typographic_quote(c));
        self.at += stop.map_or(0, |(at, c)| if c == '\n' { at } else { at + c.len_utf8() });
        Kind::Invalid
    }

    fn name(&mut self) -> &'a str {
        let (start, is_part) = (self.at, |c: char| c.is_alphanumeric() || c == '_');
        self.take_while(is_part);
        while self.notation == Notation::Ebnf
            && self.rest().strip_prefix('-').is_some_and(|rest| rest.starts_with(is_part))
        {
            self.at += 1;
            self.take_while(is_part);
        }
        &self.file.text[start..self.at]
    }

    fn name_in_angles(&mut self, comment: String) -> Kind {
        let start = self.at;
        self.at += 1;
        let name = self.take_while(|c| !"<>\n".contains(c)).trim();
        if name.is_empty() || !self.rest().starts_with('>') {
            self.fault(start..start + 1, "this '<' starts no name", "write <name>, or \"<\" to match the sign");
            self.at = start + 1;
            return Kind::Invalid;
        }
        self.at += 1;
        Kind::Name(name.to_string(), comment)
    }

    fn literal(&mut self, quote: char) -> Kind {
        let start = self.at;
        // Standard EBNF has no escapes, so there `"\"` on its own is a backslash.
        let after_backslash = self.rest()[1..].strip_prefix('\\').and_then(|rest| rest.strip_prefix(quote));
        let stands_alone = |rest: &str| rest.chars().next().is_none_or(|c| c.is_whitespace() || "|,;)]}".contains(c));
        if self.notation == Notation::Ebnf && after_backslash.is_some_and(stands_alone) {
            self.at += 3;
            return Kind::Literal("\\".to_string());
        }
        let Some(inside) = self.enclosed(quote) else {
            self.report(invalid_text(&quote.to_string(), self.file.span(start..start + 1)));
            return Kind::Invalid;
        };
        let text = if self.notation == Notation::Peg { characters::literal(inside) } else { unescape(inside) };
        text.map_or_else(|fault| self.bad_inside(start, fault), Kind::Literal)
    }

    fn class(&mut self) -> Kind {
        let start = self.at;
        let Some(inside) = self.enclosed(']') else {
            self.fault(
                start..start + 1,
                "this class is never closed",
                r"end it with ], and write \] for one inside it",
            );
            return Kind::Invalid;
        };
        if inside.starts_with('^') && inside.len() > 1 {
            let warning = Diagnostic::warning(self.file.span(start + 1..start + 2), "`^` does not negate a class here");
            self.report(warning.hint(r"write `(![abc] .)` for any other character, or `\^` to match the sign"));
        }
        characters::class(inside).map_or_else(|fault| self.bad_inside(start, fault), Kind::Class)
    }

    /// Takes the opener and the text up to `closer`, or else the rest of the line.
    fn enclosed(&mut self, closer: char) -> Option<&'a str> {
        self.at += 1;
        let mut is_escaped = false;
        let inside = self.take_while(|c| {
            let goes_on = c != '\n' && (c != closer || is_escaped);
            is_escaped = c == '\\' && !is_escaped;
            goes_on
        });
        let is_closed = self.rest().starts_with(closer);
        self.at += usize::from(is_closed);
        is_closed.then_some(inside)
    }

    fn bad_inside(&mut self, opener: usize, (range, message): EscapeFault) -> Kind {
        let hint = r"ranges look like a-z, and escapes like \n, \], \101 or \u{1F600}; write \\ for a backslash";
        self.fault(opener + 1 + range.start..opener + 1 + range.end, message, hint);
        Kind::Invalid
    }

    fn fault(&mut self, range: Range<usize>, message: &str, hint: &str) {
        self.report(Diagnostic::error(self.file.span(range), message).hint(hint));
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        // Warnings must not crowd out the errors.
        let room = if diagnostic.is_error() { 2 * limits::DIAGNOSTICS } else { limits::DIAGNOSTICS };
        if self.faults.len() <= room {
            self.faults.push(diagnostic);
        }
    }

    fn take_while(&mut self, mut is_taken: impl FnMut(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !is_taken(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }
}
