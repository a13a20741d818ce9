//! Steps through the tokens of a `.gram` file, and knows where a rule ends.

use std::ops::Range;

use logos::Logos;

use super::code::{bracketed_length, imbalance, Dialect, Imbalance};
use super::token::Token;
use crate::diagnostic::Diagnostic;
use crate::grammar::syntax::{SyntaxKind, SyntaxToken};
use crate::grammar::Code;
use crate::runtime::report::snippet::quote;
use crate::source::{SourceFile, Span};

/// After more changes of the actions' language than this, the first guess at an action's end reads only `NEAR` bytes.
const MAX_DIALECT_CHANGES: usize = 20;
const NEAR: usize = 2_000;

pub(super) struct Cursor<'a> {
    file: &'a SourceFile,
    token: Token,
    range: Range<usize>,
    /// The indentation of the token, if it is the first on its line.
    indent: Option<usize>,
    previous_end: usize,
    /// The indentation of the rule or directive being read, once its first token is behind.
    margin: Option<usize>,
    pub(super) open_brackets: usize,
    pub(super) is_in_typed_rule: bool,
    /// The language that the last piece of code was in. It is tried first on the next.
    dialect: Dialect,
    dialect_changes: usize,
    /// The tokens that were taken, and the comments up to the next one.
    pub(super) taken: Vec<SyntaxToken>,
}

/// A place to go back to.
pub(super) struct Checkpoint<'a> {
    cursor: Cursor<'a>,
    taken: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(file: &'a SourceFile) -> Self {
        let (token, dialect) = (Token::EndMarker, Dialect::Rust);
        let mut cursor = Cursor {
            file,
            token,
            range: 0..0,
            indent: None,
            previous_end: 0,
            margin: None,
            open_brackets: 0,
            is_in_typed_rule: false,
            dialect,
            dialect_changes: 0,
            taken: Vec::new(),
        };
        cursor.resume_at(0);
        cursor
    }

    pub(super) fn checkpoint(&self) -> Checkpoint<'a> {
        Checkpoint { cursor: Cursor { range: self.range.clone(), taken: Vec::new(), ..*self }, taken: self.taken.len() }
    }

    pub(super) fn rewind(&mut self, to: Checkpoint<'a>) {
        self.taken.truncate(to.taken);
        *self = Cursor { taken: std::mem::take(&mut self.taken), ..to.cursor };
    }

    pub(super) fn peek(&self) -> Token {
        let is_outdented = self.indent.zip(self.margin).is_some_and(|(indent, margin)| indent <= margin);
        let goes_on = self.open_brackets > 0 || matches!(self.token, Token::Bar | Token::EndMarker);
        if is_outdented && !goes_on {
            Token::Break
        } else {
            self.token
        }
    }

    pub(super) fn at_end_of_rule(&self) -> bool {
        matches!(self.peek(), Token::Break | Token::EndMarker)
    }

    pub(super) fn starts_line(&self) -> bool {
        self.indent.is_some()
    }

    pub(super) fn text(&self) -> &'a str {
        &self.file.text[self.range.clone()]
    }

    /// The file from the token on.
    pub(super) fn rest(&self) -> &'a str {
        &self.file.text[self.range.start..]
    }

    /// The line from the token on.
    pub(super) fn rest_of_line(&self) -> &'a str {
        self.line_from(self.span())
    }

    pub(super) fn line_from(&self, first: Span) -> &'a str {
        self.file.text[first.start - self.file.base..].lines().next().unwrap_or("")
    }

    pub(super) fn is_at_margin(&self, span: Span) -> bool {
        self.file.around(span).0.ends_with('\n')
    }

    /// The tokens that were taken after `start`, each with its text, but no comments.
    pub(super) fn taken_since(&self, start: &Checkpoint<'a>) -> Vec<(SyntaxToken, &'a str)> {
        let tokens = self.taken[start.taken..].iter().filter(|token| token.kind != SyntaxKind::Comment);
        tokens.map(|&token| (token, self.file.slice(token.span))).collect()
    }

    pub(super) fn span(&self) -> Span {
        self.file.span(self.range.clone())
    }

    /// From `first` to the end of the last token that was taken.
    pub(super) fn span_from(&self, first: Span) -> Span {
        Span { start: first.start, end: (self.file.base + self.previous_end).max(first.start) }
    }

    pub(super) fn bump(&mut self) -> Span {
        self.bump_as(match self.token {
            Token::Name => SyntaxKind::Reference,
            Token::String => SyntaxKind::String,
            Token::Pattern => SyntaxKind::Pattern,
            _ => SyntaxKind::Punctuation,
        })
    }

    pub(super) fn bump_as(&mut self, kind: SyntaxKind) -> Span {
        let span = self.span();
        self.taken.push(SyntaxToken { kind, span });
        self.margin = self.margin.or(self.indent).or(Some(0));
        self.resume_at(self.range.end);
        span
    }

    /// Takes so many bytes from the end of the last token on, whatever tokens they are.
    pub(super) fn bump_bytes(&mut self, kind: SyntaxKind, length: usize) -> Span {
        self.range = self.previous_end..self.previous_end + length;
        self.bump_as(kind)
    }

    /// Whether nothing stands between the token and the one before it.
    pub(super) fn is_adjacent(&self) -> bool {
        self.range.start == self.previous_end
    }

    pub(super) fn eat(&mut self, token: Token) -> bool {
        let is_next = self.peek() == token;
        if is_next {
            self.bump();
        }
        is_next
    }

    pub(super) fn expect(&mut self, token: Token, wanted: &str) -> Result<Span, Diagnostic> {
        if self.peek() == token {
            Ok(self.bump())
        } else {
            Err(self.unexpected(wanted))
        }
    }

    /// Makes the next token the start of a rule or directive.
    pub(super) fn begin_rule(&mut self) {
        (self.margin, self.open_brackets) = (None, 0);
    }

    /// After an error: moves on to the next line that looks like the start of a rule or directive.
    pub(super) fn skip_rule(&mut self, rule_start: &Checkpoint<'a>) {
        let end = self.next_rule(&rule_start.cursor);
        let mut rest = self.checkpoint().cursor;
        if rule_start.cursor.token == Token::At {
            rest.leave_unread(end);
        }
        rest.guess_tokens(end);
        self.taken.append(&mut rest.taken);
        // Brackets that never close may have led into the next rule.
        while self.taken.last().is_some_and(|token| token.span.end > self.file.base + end) {
            self.taken.pop();
        }
        self.resume_at(end);
    }

    /// Takes the rest of a faulty rule, judging each name by its neighbours.
    fn guess_tokens(&mut self, end: usize) {
        let mut previous = Token::Invalid;
        while self.range.start < end {
            let (token, after) = (self.token, &self.file.text[self.range.end..]);
            match (previous, token) {
                (_, Token::OpenBrace) => {
                    if self.code(SyntaxKind::Action, end - self.range.start).is_none() {
                        self.leave_unread(end);
                    }
                }
                (_, Token::Invalid) => self.leave_unread(self.range.end + after.find('\n').unwrap_or(after.len())),
                (Token::Backslash, Token::Name) => _ = self.bump_as(SyntaxKind::Backreference),
                (Token::Arrow, Token::Name) => _ = self.bump_as(SyntaxKind::AltName),
                (Token::Percent, Token::Name) => _ = self.bump_as(SyntaxKind::Marker),
                (Token::String, Token::Name) if self.is_any_case() => _ = self.bump_as(SyntaxKind::AnyCase),
                (_, Token::Name) if after.trim_start().starts_with('=') => _ = self.bump_as(SyntaxKind::Label),
                _ => _ = self.bump(),
            }
            previous = token;
        }
    }

    /// Gives up on the text from the next token to `end`.
    pub(super) fn leave_unread(&mut self, end: usize) {
        if self.range.start < end {
            self.taken.push(SyntaxToken { kind: SyntaxKind::Unread, span: self.file.span(self.range.start..end) });
            self.resume_at(end);
        }
    }

    /// Whether the token is the `i` of the literal before it.
    pub(super) fn is_any_case(&self) -> bool {
        self.peek() == Token::Name && self.text() == "i" && self.is_adjacent()
    }

    /// The line end before the next rule and its comment, or the end of the file.
    fn next_rule(&self, rule_start: &Cursor<'a>) -> usize {
        let (text, margin) = (&self.file.text, rule_start.indent.unwrap_or(0));
        let own_line = text[..self.range.start].rfind('\n').filter(|&at| at >= rule_start.range.start);
        let mut at = own_line.unwrap_or(rule_start.range.start);
        let mut before_comments = None;
        while let Some(offset) = text[at..].find('\n') {
            at += offset + 1;
            let line = text[at..].trim_start_matches([' ', '\t']);
            let starts_rule = line.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '@');
            if starts_rule && width(&text[at..text.len() - line.len()]) <= margin {
                return before_comments.unwrap_or(at - 1);
            }
            before_comments = line.starts_with('#').then(|| before_comments.unwrap_or(at - 1));
        }
        text.len()
    }

    /// The `#` lines right above the token, without their `#`.
    pub(super) fn comment_above(&self) -> String {
        let gap = self.file.text[self.previous_end..self.range.start].split('\n');
        let own_lines: Vec<&str> = gap.skip(usize::from(self.previous_end > 0)).collect();
        let mut lines: Vec<&str> =
            own_lines.iter().rev().skip(1).map_while(|line| line.trim().strip_prefix('#')).collect();
        lines.reverse();
        lines.iter().map(|line| line.trim()).collect::<Vec<_>>().join("\n")
    }

    /// Takes the code in the brackets that open here, if its end can be found.
    pub(super) fn code(&mut self, kind: SyntaxKind, max_length: usize) -> Option<Code> {
        let from = &self.file.text[self.range.start..];
        let from = &from[..from.floor_char_boundary(max_length)];
        let other = self.dialect.other();
        let ends = |dialect| Some((dialect, bracketed_length(from, dialect)?));
        let is_plausible = |&(_, length): &(Dialect, usize)| {
            let next = from[length..].trim_start_matches([' ', '\t']).chars().next();
            self.token != Token::OpenBrace || next.is_none_or(|next| "\n#|)]".contains(next))
        };
        // The wrong dialect may read to the end of the file, and doing that for each action would be quadratic.
        let is_mixed = self.dialect_changes > MAX_DIALECT_CHANGES;
        let near = &from[..from.floor_char_boundary(if is_mixed { NEAR } else { usize::MAX })];
        let first = bracketed_length(near, self.dialect).map(|length| (self.dialect, length));
        let (dialect, length) =
            first.filter(is_plausible).or_else(|| ends(other).filter(is_plausible)).or_else(|| ends(self.dialect))?;
        self.dialect_changes += usize::from(dialect != self.dialect);
        self.dialect = dialect;
        let inside = self.range.start + 1..self.range.start + length - 1;
        self.taken.push(SyntaxToken { kind, span: self.file.span(self.range.start..inside.end + 1) });
        self.resume_at(inside.end + 1);
        Some(Code { text: self.file.text[inside.clone()].to_string(), span: self.file.span(inside) })
    }

    /// The error for code whose end `code` cannot find. `what` is `action`, `type` or `predicate`.
    pub(super) fn unclosed_code(&self, what: &str) -> Diagnostic {
        let from = &self.file.text[self.range.start..];
        let starts_rule =
            |&(at, _): &(usize, &str)| from[at + 1..].starts_with(|c: char| c.is_alphabetic() || c == '@');
        let own = &from[..from.match_indices('\n').find(starts_rule).map_or(from.len(), |(at, _)| at)];
        let span = |at: usize| self.file.span(self.range.start + at..self.range.start + at + 1);
        let mark = |at: usize| &own[at..=at];
        let error = match imbalance(own, self.dialect).or_else(|| imbalance(own, self.dialect.other())) {
            Some(Imbalance::Unclosed { opener, closer }) => {
                Diagnostic::error(span(opener), format!("this '{}' in the {what} is never closed", mark(opener)))
                    .note(span(closer), format!("it is still open at this '{}'", mark(closer)))
            }
            Some(Imbalance::Stray(at)) => {
                Diagnostic::error(span(at), format!("this '{}' in the {what} closes nothing", mark(at)))
            }
            Some(Imbalance::UnclosedString(at)) => {
                Diagnostic::error(span(at), format!("this string in the {what} is never closed"))
            }
            None => Diagnostic::error(span(0), format!("the '{}' of this {what} is never closed", mark(0))),
        };
        error.hint("check that its brackets, quotes and comments are balanced")
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        if self.token == Token::Invalid && !self.at_end_of_rule() {
            return invalid_text(self.text(), self.span());
        }
        if self.at_end_of_rule() {
            let place = self.file.span(self.previous_end..self.previous_end);
            return Diagnostic::error(place, format!("expected {wanted}, found the end of the rule"))
                .hint("a rule goes on over lines that are indented deeper than its name, or that start with `|`");
        }
        Diagnostic::error(self.span(), format!("expected {wanted}, found {}", quote(self.text())))
            .hint("a rule looks like `name: first 'then' | other`, and each starts on a new line, not indented")
    }

    fn resume_at(&mut self, offset: usize) {
        let text = &self.file.text;
        let mut lexer = Token::lexer(&text[offset..]);
        self.previous_end = offset;
        (self.token, self.range) = match lexer.next() {
            Some(token) => {
                let start = offset + lexer.span().start;
                let first_length = text[start..].chars().next().map_or(0, char::len_utf8);
                token.map_or((Token::Invalid, start..start + first_length), |token| {
                    (token, start..offset + lexer.span().end)
                })
            }
            None => (Token::EndMarker, text.len()..text.len()),
        };
        let gap = &text[offset..self.range.start];
        let is_joined = |before: &str| before.ends_with('\\') && !before.contains('#');
        self.indent = match gap.rsplit_once('\n') {
            Some((before, indent)) => (!is_joined(before)).then(|| width(indent)),
            None => (offset == 0).then(|| width(gap)),
        };
        let mut at = offset;
        for line in gap.split('\n') {
            if let Some(hash) = line.find('#') {
                let span = self.file.span(at + hash..at + line.len());
                self.taken.push(SyntaxToken { kind: SyntaxKind::Comment, span });
            }
            at += line.len() + 1;
        }
    }
}

fn width(indent: &str) -> usize {
    indent.bytes().fold(0, |width, byte| if byte == b'\t' { width / 8 * 8 + 8 } else { width + 1 })
}

pub(super) fn is_typographic_quote(c: char) -> bool {
    matches!(c, '‘' | '’' | '“' | '”' | '„' | '‚' | '«' | '»' | '´' | '′' | '″')
}

/// Explains a character that starts no token.
pub(super) fn invalid_text(text: &str, span: Span) -> Diagnostic {
    let error = |message: &str| Diagnostic::error(span, message);
    let c = text.chars().next().unwrap_or(' ');
    let shown = format!("{} (U+{:04X})", quote(&c.to_string()), c as u32);
    match c {
        '\'' | '"' => {
            error("this string is never closed").hint(format!("end it with {c}, and write \\{c} for one inside it"))
        }
        '/' => error("this pattern is never closed")
            .hint("a pattern ends with `/` on its line; alternatives are separated by `|`"),
        _ if is_typographic_quote(c) => error(&format!("a typographic quote {shown}"))
            .hint("write literals in straight quotes, ' or \"; a word processor may have replaced them"),
        _ => error(&format!("a stray character {shown}")).hint("to match it in the input, put it in quotes"),
    }
}
