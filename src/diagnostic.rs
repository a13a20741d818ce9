//! Errors and warnings about a grammar.

use std::fmt::Write;

use crate::limits;
use crate::notation::{Hint, Notation};
use crate::runtime::report::snippet::visible;
use crate::source::{Sources, Span};
use crate::support::sort::sorted_by;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) notes: Vec<(Span, String)>,
    hint: Option<Hint>,
    pub(crate) fix: Option<Box<Fix>>,
}

/// An edit that probably mends a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub(crate) span: Span,
    pub(crate) replacement: String,
}

impl Diagnostic {
    pub(crate) fn error(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Diagnostic { severity: Severity::Error, span, message, notes: Vec::new(), hint: None, fix: None }
    }

    pub(crate) fn warning(span: Span, message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(span, message) }
    }

    /// Says what to do about it.
    pub(crate) fn hint(self, hint: impl Into<Hint>) -> Self {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    /// If something is `meant`, asks in place of the hint whether that should stand at the diagnostic's place.
    pub(crate) fn did_you_mean(self, meant: Option<&str>) -> Self {
        let span = self.span;
        self.did_you_mean_at(span, meant)
    }

    pub(crate) fn did_you_mean_at(self, span: Span, meant: Option<&str>) -> Self {
        let Some(meant) = meant else { return self };
        let fix = Some(Box::new(Fix { span, replacement: meant.to_string() }));
        Diagnostic { fix, ..self.hint(format!("did you mean `{meant}`?")) }
    }

    /// Shows another place that matters.
    pub(crate) fn note(mut self, span: Span, note: impl Into<String>) -> Self {
        self.notes.push((span, note.into()));
        self
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub(crate) fn hint_in(&self, notation: Notation) -> Option<String> {
        self.hint.as_ref().map(|hint| hint.words(notation))
    }

    pub(crate) fn render(&self, sources: &Sources) -> String {
        let word = if self.is_error() { "error" } else { "warning" };
        let hint = self.hint_in(Notation::of(sources.file(self.span)));
        let mut text = render_place(sources, self.span, word, &self.message, hint.as_deref());
        for (span, note) in &self.notes {
            let _ = write!(text, "\n{}", render_place(sources, *span, "note", note, None));
        }
        text
    }
}

/// One message over its snippet. `word` is `error`, `warning` or `note`.
pub(crate) fn render_place(sources: &Sources, span: Span, word: &str, message: &str, hint: Option<&str>) -> String {
    let mut text = format!("{}: {word}: {}\n{}", sources.place(span), visible(message), sources.snippet(span));
    if let Some(hint) = hint {
        let _ = write!(text, "\n {} = hint: {}", " ".repeat(sources.line(span).to_string().len()), visible(hint));
    }
    text
}

/// Each distinct diagnostic: the errors first, and then in the order of the text.
pub(crate) fn in_order(diagnostics: &[Diagnostic]) -> Vec<&Diagnostic> {
    let mut sorted = sorted_by(diagnostics, |one| [one.severity as usize, one.span.start, one.message.len()]);
    sorted.dedup();
    sorted
}

/// Renders the diagnostics `in_order`, up to the limit.
pub(crate) fn render_all(diagnostics: &[Diagnostic], sources: &Sources) -> Vec<String> {
    let sorted = in_order(diagnostics);
    let mut rendered: Vec<String> = sorted.iter().take(limits::DIAGNOSTICS).map(|one| one.render(sources)).collect();
    if sorted.len() > rendered.len() {
        rendered.push(format!("and {} more", sorted.len() - rendered.len()));
    }
    rendered
}

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let lower = name.to_lowercase();
    let tolerance = (name.chars().count() / 3).max(1);
    let comparable = |candidate: &&str| name.len() <= LONGEST && candidate.len().abs_diff(name.len()) <= tolerance * 2;
    let scored =
        candidates.into_iter().filter(comparable).map(|one| (strsim::osa_distance(&lower, &one.to_lowercase()), one));
    scored.filter(|&(distance, _)| distance <= tolerance && distance < name.len()).min().map(|(_, candidate)| candidate)
}
