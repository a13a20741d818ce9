//! `@terminals` and `@pass`, as the W3C's grammars of SPARQL and Turtle have them.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Argument, ArgumentKind, ExprKind, Grammar, Rule};
use crate::reader::plain;
use crate::source::{SourceFile, Span};

/// The name of the rule that the lexer makes of the directive.
pub(super) const PASS: &str = "@pass";

/// Makes token rules of those after `@terminals`, which is at `heading` if the file has it.
pub(super) fn mark(rules: &mut [Rule], heading: Option<Span>, diagnostics: &mut Vec<Diagnostic>) {
    for rule in rules {
        let is_pass = rule.name.text == PASS;
        rule.is_token_rule = is_pass || heading.is_some_and(|heading| heading < rule.name.span);
        if is_pass && heading.is_none() {
            let error =
                Diagnostic::error(rule.name.span, "`@pass` needs `@terminals`, since it is skipped between tokens");
            diagnostics.push(error.hint("put `@terminals` before the rules that are tokens"));
        }
        // What is skipped is skipped any number of times anyway.
        for alt in rule.alts.iter_mut().filter(|alt| is_pass && alt.items.len() == 1) {
            if let ExprKind::Repeat { min: min @ 0, .. } = &mut alt.items[0].expr.kind {
                *min = 1;
            }
        }
    }
}

/// A file with token rules has a lexer, and is context-free.
pub(in crate::reader) fn grammar(
    file: &SourceFile,
    mut rules: Vec<Rule>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Grammar {
    if !rules.iter().any(|rule| rule.is_token_rule) {
        return plain::scannerless(file, rules);
    }
    for rule in &mut rules {
        // A terminal that no ordinary rule uses is no token, so it cannot take the text of one.
        rule.has_unseen_use |= rule.is_token_rule;
        rule.may_be_token = false;
        for expr in rule.parts().filter(|expr| !rule.is_token_rule && matches!(expr.kind, ExprKind::Except { .. })) {
            let error = Diagnostic::error(expr.span, "an exception between tokens is not supported");
            diagnostics
                .push(error.hint("move it below `@terminals`; a word that a rule has as a literal is no other token"));
        }
    }
    let skipped = match rules.iter().find(|rule| rule.name.text == PASS) {
        Some(pass) => Argument { kind: ArgumentKind::Name, text: PASS.into(), span: pass.name.span },
        None => Argument { kind: ArgumentKind::Pattern, text: r"[ \t\r\n]+".into(), span: file.span(0..0) },
    };
    let directives =
        vec![plain::directive("skip", vec![skipped], file), plain::directive("context_free", Vec::new(), file)];
    Grammar { directives, rules, tokens: Vec::new() }
}
