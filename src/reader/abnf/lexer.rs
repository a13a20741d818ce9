//! Cuts an `.abnf` file into tokens, and reports the text that is none.
//!
//! Indentation means nothing here. `=` stands only after the name of a rule, which is enough to tell where one starts.

use super::pages::is_header_or_footer;
use super::repeats::Count;
use super::values;
use crate::diagnostic::Diagnostic;
use crate::grammar::Expr;
use crate::notation::Notation;
use crate::runtime::report::snippet::quote;
use crate::source::{SourceFile, Span};

pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
    /// For the first token of a line: the comment lines right above it.
    pub(super) heading: Option<String>,
}

pub(super) enum Kind {
    Name,
    /// `<text>`.
    Prose,
    /// `=`, or `=/`.
    Define {
        is_addition: bool,
    },
    Count(Count),
    /// A string or a number.
    Value(Expr),
    /// `/`, or a bracket.
    Sign(char),
    /// It has been reported.
    Invalid,
    End,
}

/// The last is `End`.
pub(super) fn tokens(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Vec<Token> {
    let mut lexer = Lexer { file, at: 0 };
    let mut tokens = Vec::new();
    loop {
        let heading = lexer.skip_to_token();
        let start = lexer.at;
        let kind = lexer.token(diagnostics).unwrap_or_else(|fault| {
            diagnostics.push(fault);
            // One error is enough for a line, which may be a sentence of the RFC's text.
            lexer.take_while(|c| c != '\n');
            Kind::Invalid
        });
        let is_last = matches!(kind, Kind::End);
        tokens.push(Token { kind, span: lexer.span_from(start), heading });
        if is_last {
            return tokens;
        }
    }
}

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(is_in_name)
}

/// RFC 5234 has no `_` in names, but some grammars do.
fn starts_name(c: char) -> bool {
    c.is_ascii_alphabetic() || c == '_'
}

fn is_in_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || c == '-'
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() && c != '\n'
}

struct Lexer<'a> {
    file: &'a SourceFile,
    at: usize,
}

impl<'a> Lexer<'a> {
    /// Gives the token's `heading`.
    fn skip_to_token(&mut self) -> Option<String> {
        if self.at > 0 {
            self.take_while(is_blank);
            if !self.rest().starts_with([';', '\n']) {
                return None;
            }
            self.take_line();
        }
        let mut comments: Vec<(usize, &str)> = Vec::new();
        loop {
            let indent = self.take_while(is_blank).len();
            let line = self.rest().split('\n').next().unwrap_or("").trim_end();
            if let Some(comment) = line.strip_prefix(';') {
                comments.push((indent, comment.trim_start_matches(';').trim()));
            } else if !self.rest().is_empty() && (line.is_empty() || is_header_or_footer(line)) {
                comments.clear();
            } else {
                // A comment that is indented further belongs to the rule above it.
                let own = comments.iter().skip_while(|comment| comment.0 > indent);
                return Some(Vec::from_iter(own.map(|comment| comment.1)).join("\n"));
            }
            self.take_line();
        }
    }

    fn token(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<Kind, Diagnostic> {
        let start = self.at;
        let Some(first) = self.rest().chars().next() else { return Ok(Kind::End) };
        if first.is_ascii_digit() || first == '*' || first == '#' {
            return self.count();
        }
        self.at += first.len_utf8();
        Ok(match first {
            '=' => Kind::Define { is_addition: self.eat("/") },
            '/' | '(' | ')' | '[' | ']' => Kind::Sign(first),
            '<' => self.prose(start)?,
            '"' => self.string(start, true)?,
            '%' if self.eat("s\"") || self.eat("S\"") => self.string(start, false)?,
            '%' if self.eat("i\"") || self.eat("I\"") => self.string(start, true)?,
            '%' => {
                let text = self.take_while(|c| c.is_ascii_alphanumeric() || c == '.' || c == '-');
                Kind::Value(values::number(text, self.span_from(start), warnings)?)
            }
            _ if starts_name(first) => {
                self.take_while(is_in_name);
                Kind::Name
            }
            _ => return Err(stray(first, self.span_from(start))),
        })
    }

    /// `DIGIT+ | DIGIT* ('*' | '#') DIGIT*`
    fn count(&mut self) -> Result<Kind, Diagnostic> {
        let start = self.at;
        let min = self.decimal();
        let is_list = self.eat("#");
        let max = if is_list || self.eat("*") { self.decimal() } else { min };
        if !self.rest().starts_with(|c| starts_name(c) || "\"%<([".contains(c)) {
            let span = self.span_from(start);
            let error = Diagnostic::error(span, format!("no item follows the count `{}`", self.file.slice(span)));
            return Err(error.hint(match self.file.slice(span) {
                "#" => "a comment starts with `;`, and a list looks like `#item`",
                _ => "a count stands right before its item, as in `*DIGIT` or `1*4(a b)`",
            }));
        }
        Ok(Kind::Count(Count { min: min.unwrap_or(0), max, is_list }))
    }

    fn decimal(&mut self) -> Option<usize> {
        let digits = self.take_while(|c| c.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    fn string(&mut self, start: usize, any_case: bool) -> Result<Kind, Diagnostic> {
        let inside = self.at;
        let text = self.take_while(|c| c != '"' && c != '\n');
        if !self.eat("\"") {
            let error = Diagnostic::error(self.span_from(start), "this string is never closed");
            return Err(error.hint("end it on its line; a string has no escapes, and a quote is `DQUOTE`"));
        }
        if let Some((offset, c)) = text.char_indices().find(|&(_, c)| !matches!(c, ' '..='~')) {
            let span = self.file.span(inside + offset..inside + offset + c.len_utf8());
            let error = Diagnostic::error(span, "a string holds only printable ASCII characters");
            return Err(error.hint(format!("write this one outside the quotes, as `%x{:02X}`", u32::from(c))));
        }
        Ok(Kind::Value(values::string(text, any_case, self.span_from(start))))
    }

    /// RFCs wrap long prose, so it may go on in the next lines, but not into another rule.
    fn prose(&mut self, start: usize) -> Result<Kind, Diagnostic> {
        let opener = self.span_from(start);
        self.take_while(|c| c != '>' && c != '\n');
        let more = self.rest().split(['>', '<', '=']).next().unwrap_or("");
        if !self.rest()[more.len()..].starts_with('>') {
            return Err(Diagnostic::error(opener, "this '<' is never closed").hint("end the prose with '>'"));
        }
        self.at += more.len() + 1;
        Ok(Kind::Prose)
    }

    fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        self.at += if is_there { text.len() } else { 0 };
        is_there
    }

    fn take_while(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !fits(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn take_line(&mut self) {
        self.take_while(|c| c != '\n');
        self.eat("\n");
    }

    fn span_from(&self, start: usize) -> Span {
        self.file.span(start..self.at)
    }
}

fn stray(c: char, span: Span) -> Diagnostic {
    let hint = match c {
        '|' => "alternatives are separated by `/`",
        ':' => "a rule is defined with `=` alone",
        '\'' | '“' | '”' => "a string stands in plain double quotes; `%s\"text\"` keeps its letter case",
        '+' => "one or more of an item is `1*item`",
        '?' => "an optional item is `[item]`",
        '{' => "a repeat is `*item`, or `2*5item` with bounds",
        ',' => "the items of a sequence have only blanks between them",
        _ => Notation::Abnf.shape(),
    };
    Diagnostic::error(span, format!("{} has no meaning in ABNF", quote(&c.to_string()))).hint(hint)
}
