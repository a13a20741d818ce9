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
use crate::grammar::{Argument, ArgumentKind, Directive, Grammar, Name, Rule};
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
    let directive =
        |name: &str, arguments| Directive { name: Name { text: name.to_string(), span: file.span(0..0) }, arguments };
    let start = rules.first().map(|Rule { name, .. }| {
        directive("start", vec![Argument { kind: ArgumentKind::Name, text: name.text.clone(), span: name.span }])
    });
    let mut grammar = plain::scannerless(file, rules);
    grammar.directives.extend(start.into_iter().chain([directive("context_free", Vec::new())]));
    grammar
}
