//! Reads the text of one file into a `Grammar`.

pub(crate) mod code;
mod cursor;
pub(crate) mod escapes;
mod gram;
mod json;
mod plain;
mod textbook;
mod token;

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::notation::Notation;
use crate::source::SourceFile;

/// Reads as much as it can, and reports the rest. The file's extension picks the notation.
pub(crate) fn read(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let rules = match Notation::of(file) {
        Notation::Gram => return gram::read(file, diagnostics),
        Notation::Json => json::read(file, diagnostics),
        Notation::Peg => textbook::peg::read(file).report(diagnostics),
        Notation::Ebnf => textbook::ebnf::read(file).report(diagnostics),
    };
    diagnostics.extend(rules.iter().filter(|rule| rule.is_invalid()).map(plain::invalid_rule));
    plain::scannerless(file, rules)
}
