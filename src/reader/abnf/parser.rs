//! Makes rules of tokens. A rule runs up to the name that the next one defines.

use super::lexer::{is_name, Kind, Token};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Name, Rule};
use crate::limits;
use crate::notation::Notation;
use crate::reader::plain;
use crate::runtime::report::snippet::quote;
use crate::source::{SourceFile, Span};

/// The error is `None` if the lexer has reported it.
type Read<T> = Result<T, Option<Diagnostic>>;

/// A faulty rule is reported and skipped. The last token must be `End`.
pub(super) fn parse(file: &SourceFile, tokens: &[Token], diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let mut parser = Parser { file, tokens, at: 0, copied: 0 };
    let mut rules = Vec::new();
    while !matches!(parser.peek(), Kind::End) {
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
    tokens: &'a [Token],
    at: usize,
    /// The size of all the copies that counts stand for.
    copied: usize,
}

impl<'a> Parser<'a> {
    /// `NAME ('=' | '=/') alternatives`
    fn rule(&mut self, rules: &mut Vec<Rule>) -> Read<()> {
        let Some(name) = self.name() else { return Err(self.unexpected("the name of a rule")) };
        let mut rule = Rule {
            comment: self.tokens[self.at].heading.clone().unwrap_or_default(),
            name: Name { text: name.to_string(), span: self.bump() },
            // An RFC has no one entry: its text refers to any of its rules.
            has_unseen_use: true,
            ..Rule::default()
        };
        let read = self.body(&mut rule);
        // Even a faulty rule is defined, so that its uses draw no further errors.
        rules.push(rule);
        read
    }

    fn body(&mut self, rule: &mut Rule) -> Read<()> {
        let &Kind::Define { is_addition } = self.peek() else {
            return Err(self.unexpected("'=' after the rule's name"));
        };
        self.bump();
        rule.is_addition = is_addition;
        let alts = self.alternatives(0)?;
        if !self.at_end_of_rule() {
            return Err(self.unexpected("an item or the end of the rule"));
        }
        rule.alts = alts;
        Ok(())
    }

    /// `'/'.(item+)+`
    fn alternatives(&mut self, depth: usize) -> Read<Vec<Alt>> {
        let mut alts = Vec::new();
        while alts.is_empty() || self.eat('/') {
            let first = self.tokens[self.at].span;
            let mut items = vec![self.item(depth)?];
            while self.at_item() {
                items.push(self.item(depth)?);
            }
            alts.push(Alt::of(items, self.span_from(first)));
        }
        Ok(alts)
    }

    /// `COUNT? element`
    fn item(&mut self, depth: usize) -> Read<Expr> {
        let &Kind::Count(count) = self.peek() else { return self.element(depth) };
        let first = self.bump();
        let item = self.element(depth)?;
        count.apply(item, self.span_from(first), &mut self.copied).map_err(Some)
    }

    fn element(&mut self, depth: usize) -> Read<Expr> {
        let span = self.tokens[self.at].span;
        let atom = match self.peek() {
            _ if self.at_end_of_rule() => return Err(self.unexpected("an item")),
            Kind::Name => plain::reference(self.file.slice(span), span),
            Kind::Prose => Expr::atom(Atom::Prose(Vec::from_iter(self.prose().split_whitespace()).join(" ")), span),
            Kind::Value(value) => value.clone(),
            Kind::Sign('(') => return self.group(')', depth),
            Kind::Sign('[') => return self.group(']', depth).map(|group| plain::optional(group, self.span_from(span))),
            _ => return Err(self.unexpected("an item")),
        };
        self.bump();
        Ok(atom)
    }

    fn group(&mut self, closer: char, depth: usize) -> Read<Expr> {
        let opener = self.bump();
        if depth == limits::NESTING {
            return Err(Some(plain::too_deep(opener)));
        }
        let alts = self.alternatives(depth + 1)?;
        if self.at_end_of_rule() {
            let error = Diagnostic::error(opener, format!("this '{}' is never closed", self.file.slice(opener)));
            return Err(Some(error.hint(format!("add '{closer}' before the rule ends"))));
        } else if !self.eat(closer) {
            let error = self.unexpected(&format!("'{closer}'"));
            return Err(error.map(|error| error.note(opener, "the bracket opens here")));
        }
        Ok(Expr::new(ExprKind::Group(alts), self.span_from(opener)))
    }

    /// The next token, if it is a name, perhaps in `< >`.
    fn name(&self) -> Option<&'a str> {
        match self.peek() {
            Kind::Name => Some(self.file.slice(self.tokens[self.at].span)),
            Kind::Prose => Some(self.prose()).filter(|text| is_name(text)),
            _ => None,
        }
    }

    /// The next token without its `< >`.
    fn prose(&self) -> &'a str {
        let text = self.file.slice(self.tokens[self.at].span);
        &text[1..text.len() - 1]
    }

    fn at_item(&self) -> bool {
        let starts_item =
            matches!(self.peek(), Kind::Name | Kind::Prose | Kind::Count(_) | Kind::Value(_) | Kind::Sign('(' | '['));
        starts_item && !self.at_end_of_rule()
    }

    fn at_end_of_rule(&self) -> bool {
        match &self.tokens[self.at..] {
            [Token { heading: Some(_), .. }, Token { kind: Kind::Define { .. }, .. }, ..] => self.name().is_some(),
            rest => matches!(rest[0].kind, Kind::End),
        }
    }

    fn unexpected(&self, wanted: &str) -> Option<Diagnostic> {
        let span = self.tokens[self.at].span;
        let (span, found) = match self.peek() {
            Kind::Invalid => return None,
            _ if self.at_end_of_rule() => (self.span_from(span), "the end of the rule".to_string()),
            _ => (span, quote(self.file.slice(span))),
        };
        let hint = match self.peek() {
            Kind::Define { .. } => "each rule starts on a line of its own, with its name",
            _ => Notation::Abnf.shape(),
        };
        Some(Diagnostic::error(span, format!("expected {wanted}, found {found}")).hint(hint))
    }

    fn peek(&self) -> &'a Kind {
        &self.tokens[self.at].kind
    }

    fn bump(&mut self) -> Span {
        self.at += 1;
        self.tokens[self.at - 1].span
    }

    fn eat(&mut self, sign: char) -> bool {
        let is_there = matches!(self.peek(), &Kind::Sign(next) if next == sign);
        self.at += usize::from(is_there);
        is_there
    }

    /// From `first` to the end of the last token that was taken, or just that end if `first` is yet to come.
    fn span_from(&self, first: Span) -> Span {
        let end = self.tokens[..self.at].last().map_or(first.start, |token| token.span.end);
        Span { start: first.start.min(end), end }
    }
}
