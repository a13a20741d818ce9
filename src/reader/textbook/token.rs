//! What the lexers hand to the parser.

use super::characters::only_character;
use crate::grammar::Name;
use crate::source::Span;

#[derive(Clone)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    /// With the comment right above it.
    Name(String, String),
    Literal {
        text: String,
        any_case: bool,
    },
    /// As a pattern, unless nothing can match it.
    Class(Option<String>),
    /// With the rule's parameters.
    Define(Vec<Name>),
    Or,
    /// One spelling stands for all: `;` for whatever ends a rule, and `…` for a range.
    Sign(char),
    /// `3 *`, before its item.
    Times(usize),
    /// `{2,5}`, after its item.
    Count(usize, Option<usize>),
    /// `<`, or `$name<`.
    Capture(Option<String>),
    /// `$1` or `$name`.
    Backreference(String),
    /// Faulty text, which has been reported.
    Invalid,
    End,
}

impl Kind {
    pub(super) fn literal(text: impl Into<String>) -> Kind {
        Kind::Literal { text: text.into(), any_case: false }
    }

    pub(super) fn name(&self) -> Option<&str> {
        match self {
            Kind::Name(name, _) => Some(name),
            _ => None,
        }
    }

    pub(super) fn is_define(&self) -> bool {
        matches!(self, Kind::Define(_))
    }

    pub(super) fn is_literal(&self) -> bool {
        matches!(self, Kind::Literal { .. })
    }

    /// That of a literal that has only one.
    pub(super) fn character(&self) -> Option<char> {
        match self {
            Kind::Literal { text, .. } => only_character(text),
            _ => None,
        }
    }

    /// A name may also start the next rule.
    pub(super) fn can_start_item(&self) -> bool {
        match self {
            Kind::Sign(sign) => "([{.&!↑".contains(*sign),
            Kind::Define(_) | Kind::Or | Kind::Count(..) | Kind::Invalid | Kind::End => false,
            _ => true,
        }
    }
}

/// Whether the name of a rule and its defining sign come first in `tokens`.
pub(super) fn starts_rule(tokens: &[Token]) -> bool {
    matches!(tokens, [name, sign, ..] if name.kind.name().is_some() && sign.kind.is_define())
}

pub(super) fn defined_names(tokens: &[Token]) -> impl Iterator<Item = &str> {
    tokens.windows(2).filter(|pair| starts_rule(pair)).filter_map(|pair| pair[0].kind.name())
}
