//! The files of a grammar, and places in them.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::runtime::report::lines::{LineIndex, Place};
use crate::runtime::report::snippet::{snippet, visible};

/// Bytes in the files of a grammar, which are numbered as if they were one text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    pub(crate) fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

pub(crate) struct SourceFile {
    /// What messages call it.
    pub(crate) name: String,
    /// Set if the text came from a file.
    pub(crate) path: Option<PathBuf>,
    /// Without a byte-order mark, and with `\n` for every line end.
    pub(crate) text: String,
    /// The number of its first byte.
    pub(crate) base: usize,
    lines: LineIndex,
}

impl SourceFile {
    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        Span { start: self.base + range.start, end: self.base + range.end }
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text[span.start - self.base..span.end - self.base]
    }

    /// The text before `span`, and the text after it.
    pub(crate) fn around(&self, span: Span) -> (&str, &str) {
        (&self.text[..span.start - self.base], &self.text[span.end - self.base..])
    }

    fn place(&self, span: Span) -> Place {
        self.lines.place(&self.text, span.start - self.base)
    }

    /// The name without folders, which is the same on every machine.
    pub(crate) fn base_name(&self) -> String {
        visible(self.name.rsplit(['/', '\\']).next().unwrap_or(""))
    }
}

#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) files: Vec<SourceFile>,
}

impl Sources {
    pub(crate) fn add(&mut self, name: String, path: Option<PathBuf>, text: &str) -> &SourceFile {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n");
        self.files.push(SourceFile { name, path, lines: LineIndex::of(&text), text, base: self.size() });
        &self.files[self.files.len() - 1]
    }

    /// Files stand one byte apart, so that the end of one is not the start of the next.
    pub(crate) fn size(&self) -> usize {
        self.files.last().map_or(0, |file| file.base + file.text.len() + 1)
    }

    pub(crate) fn file(&self, span: Span) -> &SourceFile {
        &self.files[self.file_index(span)]
    }

    pub(crate) fn file_index(&self, span: Span) -> usize {
        self.files.partition_point(|file| file.base <= span.start) - 1
    }

    pub(crate) fn line(&self, span: Span) -> usize {
        self.file(span).place(span).line as usize
    }

    /// Guards against `-o` naming one of the grammar's own files.
    pub(crate) fn refuse_to_overwrite(&self, output: &Path) -> Result<(), Error> {
        let Ok(target) = output.canonicalize() else { return Ok(()) };
        if self
            .files
            .iter()
            .any(|file| file.path.as_ref().is_some_and(|path| path.canonicalize().is_ok_and(|path| path == target)))
        {
            return Err(Error::Usage(format!("the output {} would overwrite the grammar", output.display())));
        }
        Ok(())
    }

    /// `FILE:LINE:COLUMN`.
    pub(crate) fn place(&self, span: Span) -> String {
        let file = self.file(span);
        let Place { line, column, .. } = file.place(span);
        format!("{}:{line}:{column}", visible(&file.name))
    }

    /// The line with carets under `span`.
    pub(crate) fn snippet(&self, span: Span) -> String {
        let file = self.file(span);
        snippet(&file.text, &(span.start - file.base..span.end.saturating_sub(file.base)), self.line(span))
    }
}
