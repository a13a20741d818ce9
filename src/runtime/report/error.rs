//! The error that a parse gives.

use core::fmt;
use core::ops::Range;

use super::failed_read::FailedRead;
use super::lines::Place;
use super::snippet::snippet;
use crate::runtime::Str;

/// Recovery reports no more errors than this.
pub(crate) const MAX_ERRORS: usize = 100;

/// The label at the end of an earlier line. It is the only one that `render` shows.
pub(crate) const MAYBE_MISSING: &str = "is something missing here?";

/// Why an input was rejected, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    pub(crate) kind: ErrorKind,
    pub(crate) message: String,
    pub(crate) expected: Box<[String]>,
    pub(crate) span: Range<usize>,
    pub(crate) place: Place,
    pub(crate) is_incomplete: bool,
    pub(crate) other_places: Box<[(Range<usize>, String)]>,
    pub(crate) fix: Option<Box<(Range<usize>, String)>>,
    #[cfg(not(omit = "stream"))]
    pub(crate) failed_read: Option<FailedRead>,
}

/// What sort of thing a [`ParseError`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input does not fit the grammar.
    Syntax,
    /// Your own code has objected: an action, or [`ParseError::at`].
    Action,
    /// A limit on size, depth, work or the number of errors was passed.
    Limit,
    /// The input cannot be read or is no text, or a lexer of your own has cut it wrongly.
    Input,
}

impl ParseError {
    /// An error of your own about the bytes `span` of `source`, for a pass after the parse.
    pub fn at(source: &Str, span: Range<usize>, message: impl fmt::Display) -> Self {
        ParseError::placed(ErrorKind::Action, Place::FIRST.moved_to(source, span.start), span, message.to_string())
    }

    #[rustfmt::skip]
    pub(crate) fn placed(kind: ErrorKind, place: Place, span: Range<usize>, message: String) -> Self {
        let (expected, other_places, fix) = Default::default();
        ParseError {
            kind, message, expected, span, place, is_incomplete: false, other_places, fix,
            failed_read: None,
        }
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What went wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.place.line as usize
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.place.column as usize
    }

    /// The bytes that the error is about.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Everything that would have been accepted at this place, sorted.
    pub fn expected(&self) -> &[String] {
        &self.expected
    }

    /// Whether the input ends too soon, so that more of it could mend the error.
    pub fn is_incomplete(&self) -> bool {
        self.is_incomplete
    }

    /// The other places that the message names, each with a short text.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = (Range<usize>, &str)> {
        self.other_places.iter().map(|(span, text)| (span.clone(), text.as_str()))
    }

    /// The bytes that `@recover` has replaced and their new text, if that is one edit and invents no name.
    pub fn fix(&self) -> Option<(Range<usize>, &str)> {
        self.fix.as_deref().map(|(span, text)| (span.clone(), text.as_str()))
    }

    /// The error for people: `FILE:LINE:COLUMN`, the message, the source line and a caret.
    pub fn render(&self, file_name: &str, source: &Str) -> String {
        let mut text = self.place.heading(file_name, "error", &self.message);
        for (span, label) in self.labels().filter(|label| label.1 == MAYBE_MISSING) {
            let [own, other] = [self.span.start, span.start].map(|at| Place::FIRST.moved_to(source, at).line as usize);
            text += &format!("{} {label}\n", snippet(source, &span, (self.line() + other).saturating_sub(own)));
        }
        text + &snippet(source, &self.span, self.line())
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.message)
    }
}

impl core::error::Error for ParseError {}
