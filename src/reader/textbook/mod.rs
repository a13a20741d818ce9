//! Reads Ford's PEG notation and EBNF. They differ in their signs, so one parser serves both.
//!
//! Line ends mean nothing: a rule runs up to a `;`, or to the name that the next one defines.

mod characters;
mod lexer;

use super::plain;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Name, Rule};
use crate::limits;
use crate::runtime::snippet::quote;
use crate::source::{SourceFile, Span};
use lexer::{Kind, Token};

/// The error is `None` if the lexer has reported it.
type Read<T> = Result<T, Option<Diagnostic>>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Notation {
    Peg,
    Ebnf,
}

impl Notation {
    fn definers(self) -> [&'static str; 2] {
        match self {
            Notation::Peg => ["<-", "←"],
            Notation::Ebnf => ["=", "::="],
        }
    }

    fn shape(self) -> &'static str {
        match self {
            Notation::Peg => "a rule in a .peg file looks like `Name <- First 'then' / [a-z]+`",
            Notation::Ebnf => "a rule in an .ebnf file looks like `name = first \"then\" | { other } ;`",
        }
    }
}

/// A faulty rule is reported and skipped.
pub(super) fn read(file: &SourceFile, notation: Notation, diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let tokens = lexer::tokens(file, notation, diagnostics);
    let mentions_any = tokens.iter().any(|token| matches!(&token.kind, Kind::Name(name, _) if name == "ANY"));
    let mut parser = Parser { file, notation, tokens: &tokens, at: 0, mentions_any };
    let mut rules = Vec::new();
    while *parser.peek() != Kind::End {
        let start = parser.at;
        if let Err(fault) = parser.rule(&mut rules) {
            diagnostics.extend(fault);
            parser.at = parser.at.max(start + 1);
            while !parser.at_end_of_rule() {
                parser.at += 1;
            }
        }
    }
    rules
}

struct Parser<'a> {
    file: &'a SourceFile,
    notation: Notation,
    tokens: &'a [Token],
    at: usize,
    /// If so, `.` cannot be written as the built-in `ANY`.
    mentions_any: bool,
}

impl<'a> Parser<'a> {
    /// `NAME DEFINE alternatives ';'?`
    fn rule(&mut self, rules: &mut Vec<Rule>) -> Read<()> {
        let Kind::Name(name, comment) = self.peek() else { return Err(self.unexpected("the name of a rule")) };
        let name = Name { text: name.clone(), span: self.bump() };
        let alts = self.body();
        // Even a faulty rule is defined, so that its uses draw no further errors.
        let mut rule = Rule { name, comment: comment.clone(), ..Rule::default() };
        let read = alts.map(|alts| rule.alts = alts);
        rules.push(rule);
        read
    }

    fn body(&mut self) -> Read<Vec<Alt>> {
        if !self.eat(&Kind::Define) {
            return Err(self.unexpected(&format!("'{}' after the rule's name", self.notation.definers()[0])));
        }
        let alts = self.alternatives(0)?;
        if !self.eat(&Kind::Sign(';')) && !self.at_end_of_rule() {
            return Err(self.unexpected("an item or the end of the rule"));
        }
        Ok(alts)
    }

    /// `OR.alternative+`
    fn alternatives(&mut self, depth: usize) -> Read<Vec<Alt>> {
        let mut alts = vec![self.alternative(depth)?];
        while self.eat(&Kind::Or) {
            alts.push(self.alternative(depth)?);
        }
        Ok(alts)
    }

    /// `(','?).item*`
    fn alternative(&mut self, depth: usize) -> Read<Alt> {
        let first = self.tokens[self.at].span;
        let mut items = Vec::new();
        while self.at_item() || !items.is_empty() && self.eat(&Kind::Sign(',')) {
            items.push(self.item(depth)?);
        }
        let span = self.span_from(first);
        Ok(plain::alternative(items, span))
    }

    /// `('&' | '!')? atom ('?' | '*' | '+')?`
    fn item(&mut self, depth: usize) -> Read<Expr> {
        let first = self.tokens[self.at].span;
        let prefix = self.eat_sign("&!");
        let mut expr = self.atom(depth)?;
        if let Some(suffix) = self.eat_sign("?*+") {
            let (span, item) = (self.span_from(expr.span), Box::new(expr));
            let kind = match suffix {
                '?' => ExprKind::Optional(item),
                _ => ExprKind::Repeat { item, separator: None, at_least_one: suffix == '+' },
            };
            expr = Expr::new(kind, span);
        }
        let Some(prefix) = prefix else { return Ok(expr) };
        Ok(Expr::new(ExprKind::Lookahead { item: Box::new(expr), positive: prefix == '&' }, self.span_from(first)))
    }

    fn atom(&mut self, depth: usize) -> Read<Expr> {
        Ok(match self.peek() {
            Kind::Name(name, _) if !self.at_end_of_rule() => plain::reference(name, self.bump()),
            Kind::Literal(text) => plain::literal(text, self.bump()),
            Kind::Class(Some(pattern)) => Expr::atom(Atom::Pattern(pattern.clone()), self.bump()),
            Kind::Class(None) => plain::never(self.bump()),
            Kind::Sign('.') if self.mentions_any => Expr::atom(Atom::Pattern("(?s:.)".to_string()), self.bump()),
            Kind::Sign('.') => plain::reference("ANY", self.bump()),
            Kind::Sign('(') => self.group(')', depth)?,
            Kind::Sign('[') => {
                let item = Box::new(self.group(']', depth)?);
                let span = item.span;
                Expr::new(ExprKind::Optional(item), span)
            }
            Kind::Sign('{') => {
                let item = Box::new(self.group('}', depth)?);
                let span = item.span;
                Expr::new(ExprKind::Repeat { item, separator: None, at_least_one: false }, span)
            }
            _ => return Err(self.unexpected("an item")),
        })
    }

    fn group(&mut self, closer: char, depth: usize) -> Read<Expr> {
        let opener = self.bump();
        if depth == limits::NESTING {
            return Err(Some(plain::too_deep(opener)));
        }
        let alts = self.alternatives(depth + 1)?;
        if self.at_end_of_rule() || *self.peek() == Kind::Sign(';') {
            let error = Diagnostic::error(opener, format!("this '{}' is never closed", self.text(opener)));
            return Err(Some(error.hint(format!("add '{closer}' before the rule ends"))));
        } else if !self.eat(&Kind::Sign(closer)) {
            return Err(self
                .unexpected(&format!("'{closer}'"))
                .map(|error| error.note(opener, "the bracket opens here")));
        }
        Ok(Expr::new(ExprKind::Group(alts), self.span_from(opener)))
    }

    fn at_item(&self) -> bool {
        match self.peek() {
            Kind::Name(..) => !self.at_end_of_rule(),
            Kind::Literal(_) | Kind::Class(_) => true,
            &Kind::Sign(sign) => "([{.&!".contains(sign),
            _ => false,
        }
    }

    fn at_end_of_rule(&self) -> bool {
        match self.peek() {
            Kind::Name(..) => self.tokens[self.at + 1].kind == Kind::Define,
            kind => *kind == Kind::End,
        }
    }

    fn unexpected(&self, wanted: &str) -> Option<Diagnostic> {
        let span = self.tokens[self.at].span;
        let (span, found) = match self.peek() {
            Kind::Invalid => return None,
            _ if self.at_end_of_rule() => (self.span_from(span), "the end of the rule".to_string()),
            _ => (span, quote(self.text(span))),
        };
        Some(Diagnostic::error(span, format!("expected {wanted}, found {found}")).hint(self.notation.shape()))
    }

    fn peek(&self) -> &'a Kind {
        &self.tokens[self.at].kind
    }

    fn bump(&mut self) -> Span {
        self.at += 1;
        self.tokens[self.at - 1].span
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        let is_there = self.peek() == kind;
        self.at += usize::from(is_there);
        is_there
    }

    fn eat_sign(&mut self, signs: &str) -> Option<char> {
        signs.chars().find(|&sign| self.eat(&Kind::Sign(sign)))
    }

    /// From `first` to the end of the last token that was taken, or just that end if `first` is yet to come.
    fn span_from(&self, first: Span) -> Span {
        let end = self.tokens[..self.at].last().map_or(first.start, |token| token.span.end);
        Span { start: first.start.min(end), end }
    }

    fn text(&self, span: Span) -> &'a str {
        &self.file.text[span.start - self.file.base..span.end - self.file.base]
    }
}
