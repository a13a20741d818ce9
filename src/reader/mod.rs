//! Reads the text of one file into a `Grammar`.

pub(crate) mod code;
mod cursor;
pub(crate) mod escapes;
mod gram;
mod token;

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::source::SourceFile;

/// Reads as much as it can, and reports the rest. The file's extension picks the notation.
pub(crate) fn read(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    gram::read(file, diagnostics)
}
