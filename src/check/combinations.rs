//! Refuses what cannot be combined with a way to read the input.

use crate::diagnostic::Diagnostic;
use crate::grammar::settings::Settings;
use crate::lexer::{Definition, Terminal};
use crate::runtime::lex::lexeme::{DEDENT, INDENT};
use crate::source::Span;

pub(super) fn check(settings: &Settings, terminals: &[Terminal], report: &mut Vec<Diagnostic>) {
    let indentation =
        terminals.iter().find(|terminal| matches!(terminal.definition, Definition::Layout(INDENT | DEDENT)));
    let indentation = indentation.map(|terminal| (terminal.span, &terminal.name[..]));
    let recover = settings.recover.map(|span| (span, "@recover"));
    let externs = settings.externs.first().map(|name| (name.span, "@extern"));
    let context_free = settings.context_free.map(|span| (span, "@context_free"));
    let (prefix, stream, bytes) =
        ((settings.prefix, "@prefix"), (settings.stream, "@stream"), (settings.bytes, "@bytes"));
    for (feature, (directive, name), reason) in [
        (recover, stream, "after an error, a stream goes on at the next line"),
        (recover, bytes, "repairs edit text; `ERROR` in the rules works on bytes too"),
        (indentation, stream, "each record is read by itself, and knows no indentation around it"),
        (externs, stream, "the grammar's own lexer must find where a record ends"),
        (context_free, prefix, "a derivation is one of the whole input; cut the part out first"),
        (context_free, stream, "a derivation is one of the whole input; cut each record out first"),
        (externs, prefix, "give the parser only the tokens of the prefix"),
    ] {
        let (Some((span, feature)), Some(directive)) = (feature, directive) else { continue };
        // An option has no place of its own.
        let place = if span == Span::default() { directive } else { span };
        report.push(Diagnostic::error(place, format!("`{feature}` cannot be used with `{name}`")).hint(reason));
    }
}
