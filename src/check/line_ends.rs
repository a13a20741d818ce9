//! Resolves what `@newline_after` lists.

use crate::diagnostic::Diagnostic;
use crate::grammar::settings::Settings;
use crate::grammar::{Argument, ArgumentKind, Rule, TerminalId};
use crate::lexer::{Definition, Terminal};
use crate::runtime::lex::lexeme::{DEDENT, INDENT, NEWLINE};

/// Gives the tokens, and marks the scannerless rules. `None` if every line with a token ends in `NEWLINE`.
pub(super) fn resolve(
    rules: &mut [Rule],
    terminals: &[Terminal],
    settings: &Settings,
    report: &mut Vec<Diagnostic>,
) -> Option<Vec<TerminalId>> {
    let directive = settings.newline_after.as_ref()?;
    let layout = |kind: u16| terminals.iter().find(|terminal| terminal.definition == Definition::Layout(kind));
    if let Some(Terminal { name, span, .. }) = layout(INDENT).or(layout(DEDENT)) {
        let error = Diagnostic::error(*span, format!("`{name}` cannot be used with `@newline_after`"));
        let hint = "for brackets in which line ends count, give `@brackets` a second string";
        report.push(error.hint(hint).note(directive.name.span, "it is asked for here"));
    } else if layout(NEWLINE).is_none() {
        let message = "`@newline_after` is ignored: no rule has the lexer's built-in `NEWLINE`";
        report.push(Diagnostic::warning(directive.name.span, message).hint("end a statement with `NEWLINE`"));
        return None;
    }
    let mut listed = Vec::new();
    for argument in &directive.arguments {
        let count = listed.len();
        listed.extend((0..terminals.len()).filter(|&id| is_token(&terminals[id], argument)));
        let mut is_known = listed.len() > count;
        let is_named = |rule: &&mut Rule| argument.kind == ArgumentKind::Name && rule.name.text == argument.text;
        for rule in rules.iter_mut().filter(|rule| rule.is_scannerless).filter(is_named) {
            (rule.ends_line, is_known) = (true, true);
        }
        if !is_known {
            let warning = Diagnostic::warning(argument.span, "this is none of the grammar's tokens, so it is ignored");
            report.push(warning.hint("list the tokens, literals and scannerless rules that the rules use"));
        }
    }
    Some(listed)
}

fn is_token(terminal: &Terminal, argument: &Argument) -> bool {
    match (&terminal.definition, argument.kind) {
        _ if terminal.in_text => false,
        (Definition::Literal(literal), ArgumentKind::String) => {
            literal.text == argument.text || (literal.any_case && literal.text.eq_ignore_ascii_case(&argument.text))
        }
        (_, kind) => kind == ArgumentKind::Name && terminal.name == argument.text,
    }
}
