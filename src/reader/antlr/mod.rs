//! Reads the grammars of ANTLR 4.
//!
//! `file` gives what one file says. `link` follows its imports and its `tokenVocab`, and makes one grammar of them.

mod characters;
mod commands;
mod cursor;
mod elements;
mod file;
mod link;
mod vocabulary;

pub(crate) use link::{read_with_parts, Files};

use crate::diagnostic::Diagnostic;
use crate::grammar::Rule;
use crate::source::SourceFile;

type Read<T> = Result<T, Diagnostic>;

/// The rules of one file, as they are written.
pub(super) fn rules(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
    file::read(file, None, diagnostics).rules
}

pub(super) fn is_flawless(file: &SourceFile) -> bool {
    let mut diagnostics = Vec::new();
    !rules(file, &mut diagnostics).is_empty() && diagnostics.is_empty()
}

fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
