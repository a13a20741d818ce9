//! Keeps account of what was meant for another tool, for the file's one warning about it.

use std::collections::HashSet;

use crate::diagnostic::Diagnostic;
use crate::grammar::Argument;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    /// A directive that is followed, and only gives no token.
    Nothing,
    Action,
    Capture,
    Label,
    Directive,
    HostCode,
    Ignore,
    Predicate,
    Precedence,
    Recovery,
}

impl Part {
    fn name(self) -> &'static str {
        match self {
            Part::Action => "actions",
            Part::Capture => "captures",
            Part::Label => "labels",
            Part::Nothing | Part::Directive => "`%` directives",
            Part::HostCode => "host-language code",
            Part::Ignore => "`~` marks",
            Part::Predicate => "semantic predicates",
            Part::Precedence => "`precedence` instructions",
            Part::Recovery => "error recovery",
        }
    }

    /// How the parser differs from the other tool's without it.
    fn consequence(self) -> Option<&'static str> {
        Some(match self {
            Part::Predicate => "each predicate is taken to hold",
            Part::Precedence => "operators stay in one flat list",
            Part::Recovery => "the first error ends the parse",
            _ => return None,
        })
    }
}

#[derive(Default)]
pub(super) struct Dropped {
    /// Each kind, with its first place.
    parts: Vec<(Part, Span)>,
    /// The rules that dropped parts name.
    pub(super) uses: HashSet<String>,
    /// The arguments of the `%import`s, which give no tokens either.
    pub(super) imports: Vec<Argument>,
}

impl Dropped {
    pub(super) fn add(&mut self, part: Part, span: Span) {
        if part != Part::Nothing && self.parts.iter().all(|known| known.0 != part) {
            self.parts.push((part, span));
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.parts.is_empty() && self.imports.is_empty()
    }

    /// It stands at the first part that makes a difference, or else at the very first.
    pub(super) fn warning(&self) -> Option<Diagnostic> {
        let (_, span) = self.parts.iter().min_by_key(|(part, span)| (part.consequence().is_none(), span.start))?;
        let names: Vec<&str> = self.parts.iter().map(|(part, _)| part.name()).collect();
        let consequences: Vec<&str> = self.parts.iter().filter_map(|(part, _)| part.consequence()).collect();
        let hint = match consequences.is_empty() {
            true => "the rules match the same text without them, and the parser builds a tree".to_string(),
            false => consequences.join("; "),
        };
        let message = format!("what is meant for another tool is dropped: {}", names.join(", "));
        Some(Diagnostic::warning(*span, message).hint(hint))
    }
}
