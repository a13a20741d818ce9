//! Warns of tokens that do not do what their writer most likely meant.

use std::collections::HashSet;

use super::Checked;
use crate::diagnostic::Diagnostic;
use crate::grammar::{ExprKind, Rule, Target, TerminalId};
use crate::lexer::{Definition, Terminal};

/// pest skips `WHITESPACE` and `COMMENT` by their names, and ANTLR's grammars have a `WS` that no rule uses.
pub(super) fn unskipped_tokens(grammar: &Checked, used: &HashSet<TerminalId>) -> Vec<Diagnostic> {
    let is_taken = |name: &str| {
        used.iter().map(|&id| &grammar.terminals[id]).any(|it| it.name == name || it.definition == Definition::Any)
    };
    let mut warnings = Vec::new();
    for Terminal { name, span, definition, .. } in &grammar.terminals {
        let is_for_skipping = ["WS", "WHITESPACE", "COMMENT", "LINE_COMMENT", "BLOCK_COMMENT"].contains(&name.as_str());
        let is_own = matches!(definition, Definition::Named(_) | Definition::TokenRule(..))
            && grammar.sources.file_index(*span) == 0;
        if is_for_skipping && is_own && !is_taken(name) {
            let warning = Diagnostic::warning(*span, format!("`{name}` is not skipped, and no rule takes it"));
            warnings.push(warning.hint("name it in `@skip`, with all else that is to be skipped"));
        }
    }
    warnings
}

pub(super) fn shadowed_tokens(grammar: &Checked, used: &HashSet<TerminalId>) -> Vec<Diagnostic> {
    use Definition::{Builtin, Inline, Named, TokenRule};
    let shadowed = used.iter().copied().filter(|&terminal| {
        grammar.lexer.spelling(terminal).is_none() && grammar.lexer.first_kinds(terminal).is_empty()
    });
    let patterns = shadowed
        .map(|terminal| &grammar.terminals[terminal])
        .filter(|terminal| matches!(terminal.definition, Named(_) | TokenRule(_, None) | Inline(_) | Builtin(_)));
    let warn = |terminal: &Terminal| {
        let message = format!("the token `{}` can never match: other tokens win on all its text", terminal.name);
        let hint = "on a tie a keyword or an earlier pattern wins; define this one earlier, or use `@scannerless`";
        Diagnostic::warning(terminal.span, message).hint(hint)
    };
    patterns.map(warn).collect()
}

/// ANTLR's `FLOAT: DIGITS '.' DIGITS` is one token. Here blanks may stand in it, and its pieces compete with other tokens.
pub(super) fn rules_meant_as_tokens(grammar: &Checked) -> Vec<Diagnostic> {
    let is_pattern = |target: Target| {
        let definition = target.terminal().map(|id| &grammar.terminals[id].definition);
        matches!(definition, Some(Definition::Named(_) | Definition::Inline(_) | Definition::TokenRule(..)))
    };
    let is_of_pieces = |rule: &Rule| {
        let has_several = rule.all_alts().any(|alt| alt.items.len() > 1)
            || rule.parts().any(|expr| matches!(expr.kind, ExprKind::Repeat { .. }));
        let is_plain = rule.ty.is_none() && !rule.is_scannerless && !rule.is_hidden;
        is_plain && has_several && rule.targets().all(|it| it.terminal().is_some()) && rule.targets().any(is_pattern)
    };
    // Where all rules are in upper case, that says nothing.
    let has_lower_case = grammar.rules.iter().any(|rule| !rule.may_be_token);
    let mut warnings = Vec::new();
    for (id, rule) in grammar.rules.iter().enumerate().filter(|_| has_lower_case && grammar.lexer.has_tokens()) {
        if rule.may_be_token && !grammar.starts.contains(&id) && is_of_pieces(rule) {
            let name = &rule.name.text;
            let message =
                format!("`{name}` is an ordinary rule, so it matches several tokens with skipped text between");
            let hint = format!("for one token, write `{name} (token): ...`; for a rule, write its name in lower case");
            warnings.push(Diagnostic::warning(rule.name.span, message).hint(hint));
        }
    }
    warnings
}
