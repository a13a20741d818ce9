//! A `.gram` file token by token, with its comments, for the tools that must not lose any of it.

use crate::source::Span;

/// Only white space lies between one and the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SyntaxToken {
    pub(crate) kind: SyntaxKind,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SyntaxKind {
    Comment,
    /// The `@` that starts a directive.
    At,
    DirectiveName,
    /// A name among a directive's arguments.
    DirectiveArgument,
    /// What follows the `.` in `node.field`.
    DirectiveField,
    /// The name that starts a rule.
    RuleName,
    /// Where a parameter is declared.
    Parameter,
    Flag,
    /// The word after a `%`.
    Marker,
    Label,
    /// The name of a rule, token or parameter, as an item.
    Reference,
    /// The label after a `\`.
    Backreference,
    /// The braces after an item, or what of them stands before or after a label.
    Count,
    /// The name after a `->`.
    AltName,
    String,
    /// The `i` after a string.
    AnyCase,
    Pattern,
    /// This and the next two are code, with its brackets.
    Type,
    Action,
    Predicate,
    Punctuation,
    /// Text after a fault that could not even be cut into tokens.
    Unread,
}

impl SyntaxKind {
    pub(crate) fn starts_definition(self) -> bool {
        matches!(self, SyntaxKind::At | SyntaxKind::RuleName)
    }
}
