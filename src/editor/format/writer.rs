//! Builds the formatted text, line by line.

use super::words::{column_after, Comment};

pub(super) const INDENT: usize = 4;

#[derive(Default)]
pub(super) struct Writer {
    text: String,
    pub(super) column: usize,
    /// The indentation of the current line.
    pub(super) indent: usize,
}

impl Writer {
    pub(super) fn write(&mut self, text: &str) {
        self.text.push_str(text);
        self.column = column_after(self.column, text);
    }

    pub(super) fn pad_to(&mut self, column: usize) {
        self.write(&" ".repeat(column.saturating_sub(self.column)));
    }

    pub(super) fn start_line(&mut self, indent: usize, after_blank_line: bool) {
        if !self.text.is_empty() {
            self.write(if after_blank_line { "\n\n" } else { "\n" });
        }
        self.indent = indent;
        self.pad_to(indent);
    }

    /// A comment after code keeps a gap of one or two spaces. With a wider one it keeps its column, and so stays in
    /// line with its neighbours.
    pub(super) fn comment(&mut self, comment: &Comment<'_>, indent: usize) {
        match (comment.line_ends, comment.gap) {
            (0, 0 | 1) => self.write(" "),
            (0, 2) => self.write("  "),
            (0, _) => self.pad_to(comment.column.max(self.column + 2)),
            (line_ends, _) => self.start_line(indent, line_ends > 1),
        }
        self.write(comment.text);
    }

    pub(super) fn finish(mut self) -> String {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text
    }
}
