//! The error that a parse gives.

use super::snippet::line_and_column;
use super::snippet::snippet;
use super::snippet::visible;
use std::fmt;
use std::ops::Range;

/// Why an input was rejected, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    message: String,
    expected: Vec<String>,
    span: Range<usize>,
    line: usize,
    column: usize,
}

impl ParseError {
    /// What went wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The bytes that the error is about.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Everything that would have been accepted at this place, sorted.
    pub fn expected(&self) -> &[String] {
        &self.expected
    }

    /// The error for people: `FILE:LINE:COLUMN`, the message, the source line and a caret.
    pub fn render(&self, file_name: &str, source: &str) -> String {
        let place = format!("{}:{}:{}", visible(file_name), self.line, self.column);
        format!("{place}: error: {}\n{}", visible(&self.message), snippet(source, &self.span, self.line))
    }

    pub(crate) fn new(source: &str, span: Range<usize>, message: String) -> Self {
        let (line, column) = line_and_column(source, span.start);
        ParseError { message, expected: Vec::new(), span, line, column }
    }

    pub(crate) fn expecting(self, expected: Vec<String>) -> Self {
        ParseError { expected, ..self }
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for ParseError {}
