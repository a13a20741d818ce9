//! Makes rules of tokens. Line ends mean nothing: a rule runs up to a `;`, or to the name that the next one defines.

use std::collections::{HashMap, HashSet};

use super::characters::{only_character, range};
use super::token::{starts_rule, Kind, Token};
use super::Reading;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Literal, Name, Rule};
use crate::limits;
use crate::notation::Notation;
use crate::reader::{plain, rule_named};
use crate::runtime::report::snippet::quote;
use crate::source::{SourceFile, Span};

/// The error is `None` if the lexer has reported it.
type Read<T> = Result<T, Option<Diagnostic>>;

/// A faulty rule is reported and skipped. The last token must be `End`, and `diagnostics` are the lexer's.
pub(super) fn parse(file: &SourceFile, tokens: &[Token], diagnostics: Vec<Diagnostic>) -> Reading {
    let has_parameters = |pair: &&[Token]| matches!(&pair[1].kind, Kind::Define(parameters) if !parameters.is_empty());
    let mut parser = Parser {
        file,
        tokens,
        at: 0,
        mentions_any: tokens.iter().any(|token| token.kind.name() == Some("ANY")),
        macros: tokens.windows(2).filter(has_parameters).filter_map(|pair| pair[0].kind.name()).collect(),
        captures: Captures::default(),
        copied: 0,
    };
    let mut reading = Reading { rules: Vec::new(), imports: Vec::new(), diagnostics };
    while *parser.peek() != Kind::End {
        let start = parser.at;
        if let Err(fault) = parser.rule(&mut reading.rules) {
            reading.diagnostics.extend(fault);
            parser.at = parser.at.max(start + 1);
            while !parser.at_end_of_rule() {
                parser.at += 1;
            }
        }
    }
    reading
}

struct Parser<'a> {
    file: &'a SourceFile,
    tokens: &'a [Token],
    at: usize,
    /// If so, `.` cannot be written as the built-in `ANY`.
    mentions_any: bool,
    /// The rules with parameters. After any other name, a bracket opens a group.
    macros: HashSet<&'a str>,
    captures: Captures,
    /// The size of all the copies that counts stand for.
    copied: usize,
}

/// The captures of the current rule.
#[derive(Default)]
struct Captures {
    count: usize,
    /// Where each starts, by its name or number.
    starts: HashMap<String, usize>,
    /// The labels of those that a back-reference names, by where they start.
    labels: HashMap<usize, String>,
}

impl<'a> Parser<'a> {
    /// `NAME DEFINE alternatives ';'*`
    fn rule(&mut self, rules: &mut Vec<Rule>) -> Read<()> {
        let Kind::Name(name, comment) = self.peek() else { return Err(self.unexpected("the name of a rule")) };
        let mut rule = Rule { comment: comment.clone(), ..rule_named(name, self.bump()) };
        let read = self.body(&mut rule);
        // Even a faulty rule is defined, so that its uses draw no further errors.
        rules.push(rule);
        read
    }

    fn body(&mut self, rule: &mut Rule) -> Read<()> {
        let Kind::Define(parameters) = self.peek() else {
            let sign = if Notation::of(self.file) == Notation::Peg { "<-" } else { "=" };
            return Err(self.unexpected(&format!("'{sign}' after the rule's name")));
        };
        self.bump();
        rule.parameters = parameters.clone();
        self.captures = Captures::default();
        let alts = self.alternatives(0)?;
        if *self.peek() != Kind::Sign(';') && !self.at_end_of_rule() {
            return Err(self.unexpected("an item or the end of the rule"));
        }
        while self.eat(&Kind::Sign(';')) {}
        rule.alts = alts;
        rule.for_each_alt_mut(&mut |alt| {
            for item in &mut alt.items {
                let span = item.expr.span;
                let is_capture = matches!(item.expr.kind, ExprKind::Group(_)) && self.text(span).ends_with('>');
                let label = self.captures.labels.get(&span.start).filter(|_| is_capture);
                item.label = label.map(|text| Name { text: text.clone(), span });
            }
        });
        Ok(())
    }

    /// `OR.alternative+`
    fn alternatives(&mut self, depth: usize) -> Read<Vec<Alt>> {
        let mut alts = vec![self.alternative(depth)?];
        while self.eat(&Kind::Or) {
            alts.push(self.alternative(depth)?);
        }
        Ok(alts)
    }

    /// `(','?).term*`. In PEG a comma separates arguments.
    fn alternative(&mut self, depth: usize) -> Read<Alt> {
        let first = self.tokens[self.at].span;
        let takes_commas = *self.peek() != Kind::Sign(',') && Notation::of(self.file) == Notation::Ebnf;
        let mut items = Vec::new();
        while self.at_item() || takes_commas && self.eat(&Kind::Sign(',')) {
            items.push(self.term(depth)?);
        }
        let span = self.span_from(first);
        Ok(plain::alternative(items, span))
    }

    /// `item ('-' item?)*`. What is excluded stays as it is written, until all rules are known.
    fn term(&mut self, depth: usize) -> Read<Expr> {
        let mut item = self.item(depth)?;
        let mut excluded = Vec::new();
        while self.eat(&Kind::Sign('-')) {
            let sign = self.tokens[self.at - 1].span;
            match &mut item.kind {
                _ if self.at_item() => excluded.push(self.item(depth)?),
                // ISO's way to say "one or more" is `{a}-`: a repeat, except the empty text.
                ExprKind::Repeat { min, max: None, .. } => *min = 1,
                _ => excluded.push(plain::literal("", sign)),
            }
        }
        let Some(first) = excluded.first() else { return Ok(item) };
        let (whole, right) = (self.span_from(item.span), self.span_from(first.span));
        let alts = excluded.into_iter().map(|expr| Alt::of([expr], right)).collect();
        let excluded = Box::new(Expr::new(ExprKind::Group(alts), right));
        Ok(Expr::new(ExprKind::Except { item: Box::new(item), excluded }, whole))
    }

    /// `'↑' | ('&' | '!' | TIMES)? suffixed`
    fn item(&mut self, depth: usize) -> Read<Expr> {
        let first = self.tokens[self.at].span;
        if self.eat(&Kind::Sign('↑')) {
            return Ok(Expr::new(ExprKind::Cut, first));
        } else if let &Kind::Times(count) = self.peek() {
            self.bump();
            let item = self.suffixed(depth)?;
            return self.counted(item, count, Some(count), self.span_from(first));
        }
        let Some(prefix) = self.eat_sign("&!") else { return self.suffixed(depth) };
        let item = Box::new(self.suffixed(depth)?);
        Ok(Expr::new(ExprKind::Lookahead { item, positive: prefix == '&' }, self.span_from(first)))
    }

    /// `atom ('?' | '*' | '+' | COUNT)?`
    fn suffixed(&mut self, depth: usize) -> Read<Expr> {
        let atom = self.atom(depth)?;
        let first = atom.span;
        if let &Kind::Count(least, most) = self.peek() {
            self.bump();
            return self.counted(atom, least, most, self.span_from(first));
        }
        Ok(match self.eat_sign("?*+") {
            Some('?') => plain::optional(atom, self.span_from(first)),
            Some(sign) => Expr::repeat(atom, usize::from(sign == '+'), None, self.span_from(first)),
            None => atom,
        })
    }

    fn counted(&mut self, item: Expr, least: usize, most: Option<usize>, span: Span) -> Read<Expr> {
        let copies = most.unwrap_or(least.saturating_add(1));
        if copies < least {
            return Err(Some(
                Diagnostic::error(span, "this count runs backwards").hint("put the smaller number first"),
            ));
        }
        plain::charge_copies(&item, copies, span, &mut self.copied)?;
        Ok(if copies == 0 { plain::literal("", span) } else { Expr::repeat(item, least, most, span) })
    }

    fn atom(&mut self, depth: usize) -> Read<Expr> {
        Ok(match self.peek() {
            Kind::Name(name, _) if !self.at_end_of_rule() => self.call(name, depth)?,
            Kind::Literal { text, .. } if self.tokens[self.at + 1].kind == Kind::Sign('…') => self.range(text)?,
            Kind::Literal { text, any_case } => {
                let literal = Literal { text: text.clone(), is_soft: false, any_case: *any_case };
                Expr::atom(Atom::Literal(literal), self.bump())
            }
            Kind::Class(Some(pattern)) => Expr::atom(Atom::Pattern(pattern.clone()), self.bump()),
            Kind::Class(None) => plain::never(self.bump()),
            Kind::Sign('.') if self.mentions_any => Expr::atom(Atom::Pattern("(?s:.)".to_string()), self.bump()),
            Kind::Sign('.') => plain::reference("ANY", self.bump()),
            Kind::Sign('(') => self.group(')', depth)?,
            Kind::Sign('[') => {
                let item = self.group(']', depth)?;
                let span = item.span;
                plain::optional(item, span)
            }
            Kind::Sign('{') => {
                let item = self.group('}', depth)?;
                let span = item.span;
                Expr::repeat(item, 0, None, span)
            }
            Kind::Capture(name) => {
                self.captures.count += 1;
                let name = name.clone().unwrap_or(self.captures.count.to_string());
                self.captures.starts.insert(name, self.tokens[self.at].span.start);
                self.group('>', depth)?
            }
            Kind::Backreference(name) => self.backreference(name)?,
            _ => return Err(self.unexpected("an item")),
        })
    }

    /// `NAME ('(' ','.alternatives+ ')')?`
    fn call(&mut self, name: &str, depth: usize) -> Read<Expr> {
        let first = self.bump();
        let mut arguments = Vec::new();
        if self.macros.contains(name) && *self.peek() == Kind::Sign('(') {
            let opener = self.open(depth)?;
            while arguments.is_empty() || self.eat(&Kind::Sign(',')) {
                let start = self.tokens[self.at].span;
                let mut alts = self.alternatives(depth + 1)?;
                arguments.push(match &mut alts[..] {
                    [only] if only.items.len() == 1 && !only.items[0].expr.is_assertion() => only.items.remove(0).expr,
                    _ => Expr::new(ExprKind::Group(alts), self.span_from(start)),
                });
            }
            self.close(opener, ')')?;
        }
        Ok(Expr::atom(Atom::Name(name.to_string(), arguments), self.span_from(first)))
    }

    /// `LITERAL '…' LITERAL`
    fn range(&mut self, low: &str) -> Read<Expr> {
        let first = self.bump();
        self.bump();
        let Kind::Literal { text: high, .. } = self.peek() else { return Err(self.unexpected("the end of the range")) };
        let span = first.to(self.bump());
        let message = match (only_character(low), only_character(high)) {
            (Some(low), Some(high)) if low <= high => {
                return Ok(Expr::atom(Atom::Pattern(format!("[{}]", range(low, high))), span));
            }
            (Some(_), Some(_)) => "this range runs backwards",
            _ => "each end of a range must be one character",
        };
        Err(Some(Diagnostic::error(span, message).hint(r#"a range looks like "a" … "z""#)))
    }

    fn backreference(&mut self, name: &str) -> Read<Expr> {
        let span = self.bump();
        let Some(&start) = self.captures.starts.get(name) else {
            let error = Diagnostic::error(span, "a back-reference to a capture outside its rule is not supported");
            return Err(Some(error.hint("put the capture before it, in the same alternative")));
        };
        let label = if name.starts_with(char::is_numeric) { format!("capture{name}") } else { name.to_string() };
        self.captures.labels.insert(start, label.clone());
        Ok(Expr::new(ExprKind::Backreference(label), span))
    }

    fn group(&mut self, closer: char, depth: usize) -> Read<Expr> {
        let opener = self.open(depth)?;
        let alts = self.alternatives(depth + 1)?;
        self.close(opener, closer)?;
        Ok(Expr::new(ExprKind::Group(alts), self.span_from(opener)))
    }

    fn open(&mut self, depth: usize) -> Read<Span> {
        let opener = self.bump();
        if depth == limits::NESTING {
            return Err(Some(plain::too_deep(opener)));
        }
        Ok(opener)
    }

    fn close(&mut self, opener: Span, closer: char) -> Read<()> {
        if self.at_end_of_rule() || *self.peek() == Kind::Sign(';') {
            let error = Diagnostic::error(opener, format!("this '{}' is never closed", self.text(opener)));
            return Err(Some(error.hint(format!("add '{closer}' before the rule ends"))));
        } else if !self.eat(&Kind::Sign(closer)) {
            let error = self.unexpected(&format!("'{closer}'"));
            return Err(error.map(|error| error.note(opener, "the bracket opens here")));
        }
        Ok(())
    }

    fn at_item(&self) -> bool {
        self.peek().can_start_item() && !self.at_end_of_rule()
    }

    fn at_end_of_rule(&self) -> bool {
        *self.peek() == Kind::End || starts_rule(&self.tokens[self.at..])
    }

    fn unexpected(&self, wanted: &str) -> Option<Diagnostic> {
        let span = self.tokens[self.at].span;
        let (span, found) = match self.peek() {
            Kind::Invalid => return None,
            _ if self.at_end_of_rule() => (self.span_from(span), "the end of the rule".to_string()),
            _ => (span, quote(self.text(span))),
        };
        let error = Diagnostic::error(span, format!("expected {wanted}, found {found}"));
        Some(error.hint(Notation::of(self.file).shape()))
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
        self.file.slice(span)
    }
}
