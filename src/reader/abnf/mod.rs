//! Reads ABNF: RFC 5234, the strings of RFC 7405, and the lists of RFC 9110.
//!
//! `read` gives each file's rules as they are written. Names get their meaning in `link`, once all files are known.

mod core_rules;
mod lexer;
mod link;
mod pages;
mod parser;
mod repeats;
mod values;

pub(crate) use link::link;

use super::plain;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Rule};
use crate::source::SourceFile;

pub(super) fn read(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let tokens = lexer::tokens(file, diagnostics);
    parser::parse(file, &tokens, diagnostics)
}

pub(super) fn is_flawless(file: &SourceFile) -> bool {
    let mut diagnostics = Vec::new();
    !read(file, &mut diagnostics).is_empty() && diagnostics.is_empty()
}

/// Scannerless and context-free. The first rule is the entry, even if another is called `start`.
pub(super) fn grammar(file: &SourceFile, rules: Vec<Rule>) -> Grammar {
    let start = rules.first().map(|rule| plain::start_at(&rule.name, file));
    let mut grammar = plain::scannerless(file, rules);
    grammar.directives.extend(start.into_iter().chain([plain::directive("context_free", Vec::new(), file)]));
    grammar
}
