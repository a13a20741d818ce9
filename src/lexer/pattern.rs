//! Reads patterns with `regex-syntax`, and refuses what an automaton cannot do.

use std::rc::Rc;

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::octets::over_characters;
use super::token_rules::{Piece, TokenRules};
use crate::diagnostic::Diagnostic;
use crate::grammar::Literal;
use crate::limits;
use crate::source::Span;

/// A pattern or a token rule, and where it comes from.
#[derive(Clone)]
pub(super) struct Pattern {
    pub(super) body: Body,
    pub(super) span: Span,
    /// Keeps every way to match but those through a lazy repeat, and not only the one that the `regex` crate prefers.
    pub(super) is_exhaustive: bool,
    /// Whether a match of no text is passed over.
    pub(super) must_consume: bool,
    /// Whether the automaton may leave its harder texts to `runtime::lex::nesting`.
    pub(super) may_give_up: bool,
}

#[derive(Clone)]
pub(super) enum Body {
    Regex(Hir),
    Piece(Rc<TokenRules>, Piece),
}

impl Pattern {
    pub(super) fn regex(hir: Hir, span: Span) -> Pattern {
        Pattern { is_exhaustive: false, ..Pattern::exhaustive(Body::Regex(hir), span) }
    }

    pub(super) fn exhaustive(body: Body, span: Span) -> Pattern {
        Pattern { body, span, is_exhaustive: true, must_consume: false, may_give_up: false }
    }

    pub(super) fn parse(text: &str, span: Span, report: &mut Vec<Diagnostic>) -> Pattern {
        Pattern::regex(read(text, span, false, report), span)
    }

    pub(super) fn builtin(text: &str) -> Pattern {
        Pattern::regex(builtin(text), Span::default())
    }

    pub(super) fn literal(literal: &Literal, span: Span) -> Pattern {
        Pattern::regex(spelled(literal), span)
    }

    pub(super) fn can_be_empty(&self) -> bool {
        match &self.body {
            _ if self.must_consume => false,
            Body::Regex(hir) => can_be_empty(hir),
            Body::Piece(rules, piece) => rules.can_be_empty(piece),
        }
    }

    pub(super) fn can_start_with(&self, c: char) -> bool {
        match &self.body {
            Body::Regex(hir) => can_start_with(hir, c),
            Body::Piece(rules, piece) => rules.can_start_with(piece, c),
        }
    }

    /// The error for a pattern that must consume something but need not.
    pub(super) fn empty_error(&self, what: &str) -> Option<Diagnostic> {
        let error = Diagnostic::error(self.span, format!("{what} can match the empty string"));
        self.can_be_empty()
            .then(|| error.hint("make it consume something: use `+` in place of `*`, and put `?` in the rule"))
    }
}

/// `span` includes the slashes. With `is_of_bytes` it reads as with `(?-u)`. A faulty one is reported, and matches nothing.
pub(super) fn read(text: &str, span: Span, is_of_bytes: bool, report: &mut Vec<Diagnostic>) -> Hir {
    let error = match syntax(text, is_of_bytes) {
        Ok(hir) if hir.properties().look_set().is_empty() => return hir,
        Ok(_) => Diagnostic::error(span, "a pattern cannot have anchors or look-around, such as `^`, `$` or `\\b`")
            .hint("a pattern always starts where the parser stands; use `&`, `!` or `$` in the rule instead"),
        Err((message, inside)) => syntax_error(&message, inside, text, span),
    };
    report.push(error);
    Hir::fail()
}

pub(super) fn builtin(text: &str) -> Hir {
    read(text, Span::default(), false, &mut Vec::new())
}

pub(super) fn spelled(literal: &Literal) -> Hir {
    let spell = |c: char| {
        let mut class = ClassUnicode::new(ascii_cases(c, literal.any_case).map(|c| ClassUnicodeRange::new(c, c)));
        if literal.any_case && !c.is_ascii() {
            class.case_fold_simple();
        }
        Hir::class(Class::Unicode(class))
    };
    Hir::concat(literal.text.chars().map(spell).collect())
}

/// An ASCII letter has two cases here. Unicode's folding would let the Kelvin sign spell a `k`.
pub(super) fn ascii_cases(c: char, any_case: bool) -> [char; 2] {
    if any_case {
        [c.to_ascii_lowercase(), c.to_ascii_uppercase()]
    } else {
        [c, c]
    }
}

/// The characters of a class, as inclusive ranges of code points.
pub(super) fn class_ranges(class: &Class) -> Vec<(u32, u32)> {
    match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
        Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
    }
}

pub(super) fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repeat) => repeat.min == 0 || can_be_empty(&repeat.sub),
        HirKind::Capture(group) => can_be_empty(&group.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        HirKind::Alternation(parts) => parts.iter().any(can_be_empty),
    }
}

pub(super) fn can_start_with(hir: &Hir, c: char) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.starts_with(c.encode_utf8(&mut [0; 4]).as_bytes()),
        HirKind::Class(class) => {
            class_ranges(class).iter().any(|&(first, last)| (first..=last).contains(&u32::from(c)))
        }
        HirKind::Concat(parts) => {
            let leading = parts.iter().take_while(|part| can_be_empty(part)).count();
            parts.iter().take(leading + 1).any(|part| can_start_with(part, c))
        }
        other => other.subs().iter().any(|part| can_start_with(part, c)),
    }
}

/// Reads a pattern, or says what is wrong with it and where.
fn syntax(text: &str, is_of_bytes: bool) -> Result<Hir, (String, ast::Span)> {
    // The crate's own limit counts a group, its choice, a sequence in that and a repeat in that as four levels.
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(4 * (limits::NESTING as u32 + 2)).build();
    let tree = parser.parse(text).map_err(|fault| match fault.kind() {
        ast::ErrorKind::NestLimitExceeded(_) => too_deep(fault.span()),
        kind => (kind.to_string(), *fault.span()),
    })?;
    ast::visit(&tree, OpenBrackets(0))?;
    let mut translator = TranslatorBuilder::new().unicode(!is_of_bytes).utf8(!is_of_bytes).build();
    let hir = translator.translate(text, &tree).map_err(|fault| (fault.kind().to_string(), *fault.span()))?;
    Ok(if is_of_bytes { over_characters(hir) } else { hir })
}

fn too_deep(span: &ast::Span) -> (String, ast::Span) {
    (format!("this is nested deeper than the limit of {} levels", limits::NESTING), *span)
}

/// Holds a pattern to the limit on brackets inside one another.
struct OpenBrackets(usize);

impl ast::Visitor for OpenBrackets {
    type Output = ();
    type Err = (String, ast::Span);

    fn finish(self) -> Result<(), Self::Err> {
        Ok(())
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), Self::Err> {
        self.0 += usize::from(matches!(tree, Ast::Group(_)));
        if self.0 > limits::NESTING {
            return Err(too_deep(tree.span()));
        }
        Ok(())
    }

    fn visit_post(&mut self, tree: &Ast) -> Result<(), Self::Err> {
        self.0 -= usize::from(matches!(tree, Ast::Group(_)));
        Ok(())
    }
}

fn syntax_error(message: &str, inside: ast::Span, text: &str, span: Span) -> Diagnostic {
    let is_as_written = span.end - span.start == text.len() + 2;
    let within = |position: ast::Position| span.start + 1 + position.offset;
    let place = if is_as_written { Span { start: within(inside.start), end: within(inside.end) } } else { span };
    Diagnostic::error(place, format!("bad pattern: {message}"))
        .hint("patterns have the `regex` crate's syntax; write `\\/` for a slash")
}
