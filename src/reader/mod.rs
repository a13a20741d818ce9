//! Reads the text of one file into a `Grammar`.

pub(crate) mod code;
mod cursor;
pub(crate) mod escapes;
mod gram;
mod json;
mod plain;
mod textbook;
mod token;

pub(crate) use token::is_name;

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::source::SourceFile;
use textbook::Notation;

/// Reads as much as it can, and reports the rest. The file's extension picks the notation.
pub(crate) fn read(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let extension = file.name.rsplit_once('.').map_or("", |(_, extension)| extension);
    let rules = match extension.to_ascii_lowercase().as_str() {
        "json" => json::read(file, diagnostics),
        "peg" => textbook::read(file, Notation::Peg, diagnostics),
        "ebnf" => textbook::read(file, Notation::Ebnf, diagnostics),
        _ => return gram::read(file, diagnostics),
    };
    plain::scannerless(file, rules)
}
