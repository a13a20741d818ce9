//! Reads the grammars of pest 2.
//!
//! `parser` gives the rules as they are written. `modes` finds out in which ways each can be called, and `lower` writes
//! a copy for each way, with the white space spelled out.

mod builtins;
mod cursor;
mod lower;
mod modes;
mod parser;
mod syntax;

#[cfg(feature = "cli")]
pub(crate) use cursor::comment_length;

use super::plain;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Argument, ArgumentKind, Grammar};
use crate::source::SourceFile;
use syntax::{Definition, Modifier};

type Read<T> = Result<T, Diagnostic>;

pub(super) fn read(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Grammar {
    let definitions = parser::parse(file, diagnostics);
    let mut directives = vec![plain::directive("scannerless", Vec::new(), file)];
    let entries = entries(&definitions);
    directives.extend((!entries.is_empty()).then(|| plain::directive("start", entries, file)));
    Grammar { directives, rules: lower::rules(&definitions, diagnostics), tokens: Vec::new() }
}

pub(super) fn is_flawless(file: &SourceFile) -> bool {
    let mut diagnostics = Vec::new();
    !parser::parse(file, &mut diagnostics).is_empty() && diagnostics.is_empty()
}

/// pest's users often make the rule for the whole file silent, and write `WHITESPACE` first.
fn entries(definitions: &[Definition]) -> Vec<Argument> {
    let is_entry = |rule: &&Definition| rule.modifier != Modifier::Silent || rule.ends_in("EOI");
    let (gaps, others): (Vec<&Definition>, Vec<&Definition>) =
        definitions.iter().filter(is_entry).partition(|rule| rule.is_gap());
    let argument =
        |rule: &Definition| Argument { kind: ArgumentKind::Name, text: rule.name.text.clone(), span: rule.name.span };
    others.into_iter().chain(gaps).map(argument).collect()
}
