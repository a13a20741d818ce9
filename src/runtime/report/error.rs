//! The error that a parse gives.

use core::fmt;
use core::ops::Range;

use super::lines::Place;
use super::snippet::{snippet, visible};

/// Recovery reports no more errors than this.
pub(crate) const MAX_ERRORS: usize = 100;

/// Why an input was rejected, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    pub(crate) message: String,
    pub(crate) expected: Box<[String]>,
    pub(crate) span: Range<usize>,
    pub(crate) place: Place,
    pub(crate) is_incomplete: bool,
    /// The end of an earlier line, after which something is probably missing.
    pub(crate) earlier_line: Option<u32>,
}

impl ParseError {
    /// An error of your own about the bytes `span` of `source`, for a pass after the parse.
    pub fn at(source: &str, span: Range<usize>, message: impl fmt::Display) -> Self {
        ParseError::placed(Place::FIRST.moved_to(source, span.start), span, message.to_string())
    }

    pub(crate) fn placed(place: Place, span: Range<usize>, message: String) -> Self {
        ParseError { message, expected: Box::default(), span, place, is_incomplete: false, earlier_line: None }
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

    /// The error for people: `FILE:LINE:COLUMN`, the message, the source line and a caret.
    pub fn render(&self, file_name: &str, source: &str) -> String {
        let Place { line, column, .. } = self.place;
        let mut text = format!("{}:{line}:{column}: error: {}\n", visible(file_name), visible(&self.message));
        if let Some(end) = self.earlier_line.map(|end| end as usize) {
            text += &snippet(source, &(end..end), Place::FIRST.moved_to(source, end).line as usize);
            text += " is something missing here?\n";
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
