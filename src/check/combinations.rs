//! Refuses what cannot be combined with a way to read the input.

use crate::diagnostic::Diagnostic;
use crate::grammar::settings::Settings;
use crate::grammar::Rule;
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

/// An ANTLR grammar needs its lexer, and one with modes must cut the whole text in one go.
pub(super) fn check_antlr_lexer(
    settings: &Settings,
    rules: &[Rule],
    terminals: &[Terminal],
    report: &mut Vec<Diagnostic>,
) {
    let Some(first) = terminals.iter().find(|terminal| terminal.lexing().is_some()) else { return };
    if settings.scannerless {
        let error = Diagnostic::error(first.span, "the tokens of an ANTLR grammar need a lexer");
        report.push(error.hint("do without `@scannerless` and `@bytes`"));
    }
    let Some(modal) = terminals.iter().find(|it| it.lexing().is_some_and(|lexing| lexing.has_state())) else { return };
    let is_cut_apart = |it: &&Terminal| matches!(it.definition, Definition::Layout(_) | Definition::StringPart);
    let obstacles = [
        terminals.iter().find(is_cut_apart).map(|terminal| format!("`{}`", terminal.name)),
        rules.iter().find(|rule| rule.is_scannerless).map(|rule| format!("the scannerless rule `{}`", rule.name.text)),
        settings.prefix_or_stream().map(|_| "`@prefix` or `@stream`".into()),
    ];
    for obstacle in obstacles.into_iter().flatten() {
        let error =
            Diagnostic::error(modal.span, format!("a lexer's modes, and `more`, cannot be used with {obstacle}"));
        report.push(error.hint("such a lexer cuts the whole text by itself, before the parse"));
    }
}
