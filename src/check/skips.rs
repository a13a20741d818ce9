//! Resolves the names in `@skip`.

use super::expand::Parts;
use crate::diagnostic::{closest, Diagnostic};
use crate::grammar::settings::Settings;
use crate::grammar::{Argument, ArgumentKind, Rule, Target};
use crate::lexer::{SkipPattern, Skips};
use crate::support::graph::reachable;

/// `None` without a `@skip`.
pub(super) fn resolve(parts: &Parts, settings: &Settings, report: &mut Vec<Diagnostic>) -> Option<Skips> {
    let mut skips = Skips::default();
    for Argument { kind, text, span } in settings.skip.as_ref()? {
        let is_named = |rule: &Rule| rule.name.text == *text && rule.instance.is_empty();
        if *kind == ArgumentKind::Pattern {
            skips.patterns.push(SkipPattern { name: None, text: Some(text.clone()), span: *span });
        } else if let Some(token) = parts.tokens.iter().find(|token| is_named(token)) {
            let (pattern, place) = token.token_pattern().unzip();
            let (name, span) = (Some(text.clone()), place.unwrap_or(token.name.span));
            skips.patterns.push(SkipPattern { name, text: pattern.map(String::from), span });
        } else if let Some(rule) = parts.rules.iter().position(|rule| is_named(rule) && rule.is_scannerless) {
            skips.rules.push((rule, text.clone()));
        } else if parts.rules.iter().chain(&parts.templates).any(is_named) {
            let message = format!("`{text}` cannot be skipped: it is neither a token nor a plain scannerless rule");
            let hint = format!("write `{text} (scannerless): ...`, or define a token with one pattern");
            report.push(Diagnostic::error(*span, message).hint(hint));
        } else {
            let hint =
                format!("`@skip` takes patterns, and tokens that the grammar defines, as in `{text}: /pattern/`");
            let error = Diagnostic::error(*span, format!("`{text}` is not defined")).hint(hint);
            let known = parts.tokens.iter().chain(parts.rules.iter().filter(|rule| rule.is_scannerless));
            report.push(error.did_you_mean(closest(text, known.map(|rule| rule.name.text.as_str()))));
        }
    }
    Some(skips)
}

/// The lexer runs these rules, so they cannot ask it for tokens.
pub(super) fn check_calls(rules: &[Rule], skips: &Skips, report: &mut Vec<Diagnostic>) {
    let calls: Vec<Vec<usize>> =
        rules.iter().map(|rule| if rule.is_scannerless { rule.callees() } else { Vec::new() }).collect();
    let is_skipped = reachable(&calls, skips.rules.iter().map(|rule| rule.0));
    for (rule, _) in rules.iter().zip(is_skipped).filter(|(rule, is_skipped)| *is_skipped && rule.is_scannerless) {
        for expr in rule.parts() {
            let callee = expr.target().and_then(Target::rule).map(|id| &rules[id]);
            if let Some(callee) = callee.filter(|callee| !callee.is_scannerless) {
                let message = format!("`{}` is skipped, so it can call only scannerless rules", rule.name.text);
                let hint = format!("write `{} (scannerless): ...`", callee.name.text);
                report.push(Diagnostic::error(expr.span, message).hint(hint));
            }
        }
    }
}
