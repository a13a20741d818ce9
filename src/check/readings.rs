//! Holds the rules to their reading: by ordered choice, or as a context-free grammar.

use crate::diagnostic::Diagnostic;
use crate::grammar::settings::Settings;
use crate::grammar::{Expr, ExprKind, Rule, Target};
use crate::source::Span;

/// Takes out the marks that have no meaning in the grammar's reading, and reports each.
pub(super) fn drop_idle_marks(rules: &mut [Rule], settings: &Settings, report: &mut Vec<Diagnostic>) {
    for rule in rules.iter_mut().filter(|rule| !rule.is_token_rule) {
        if settings.context_free.is_some() {
            drop_commitments(rule, report);
        } else {
            report.extend(rule.parts().filter(|expr| expr.is_lazy).map(lazy_in_ordered_choice));
            rule.walk_mut(&mut |expr| expr.is_lazy = false);
        }
    }
}

fn lazy_in_ordered_choice(expr: &Expr) -> Diagnostic {
    let mark = Span { start: expr.span.end - 1, ..expr.span };
    Diagnostic::error(mark, "only a token rule or a context-free grammar has lazy options and repeats")
        .hint("say where it stops, as in `(!'end' ANY)*`, or add `@context_free`")
}

fn drop_commitments(rule: &mut Rule, report: &mut Vec<Diagnostic>) {
    for expr in rule.parts() {
        let mark = match expr.kind {
            ExprKind::Cut => "a cut",
            ExprKind::Forced(_) => "`&&`",
            _ => continue,
        };
        let warning = Diagnostic::warning(expr.span, format!("{mark} has no force in a context-free grammar"));
        report.push(warning.hint("remove it: every derivation is tried, and an error is where none goes on"));
    }
    rule.walk_mut(&mut |expr| {
        if let ExprKind::Forced(item) = &expr.kind {
            *expr = Expr::clone(item);
        }
    });
    rule.for_each_alt_mut(&mut |alt| alt.items.retain(|item| !matches!(item.expr.kind, ExprKind::Cut)));
}

/// Refuses the items that a context-free parser cannot follow.
pub(super) fn check_items(rules: &[Rule], settings: &Settings, report: &mut Vec<Diagnostic>) {
    if settings.context_free.is_none() {
        return;
    }
    for expr in rules.iter().flat_map(Rule::parts) {
        let (what, hint) = match expr.kind {
            ExprKind::Atom(_, Target::Error) => {
                ("`ERROR`", "`@recover` goes on after errors, and needs no rules for it")
            }
            ExprKind::Atom(_, target) if target.is_on_stack() => ("the stack", "match a text again with `\\label`"),
            ExprKind::Atom(_, Target::Start) => ("`SOI` after other items", "put it first in the entry rule"),
            ExprKind::Predicate { .. } => ("a predicate", "use a lookahead, or test the value in an action"),
            ExprKind::Repeat { times: Some(_), .. } => {
                ("a count from the input", "use a repeat, and test its length in an action")
            }
            _ => continue,
        };
        report.push(refusal(expr.span, what).hint(hint));
    }
}

/// Under a lexer, the derivations of a context-free grammar share one list of tokens, which only `@skip` may bear on.
pub(super) fn check_scannerless_rules(
    rules: &[Rule],
    starts: &[usize],
    settings: &Settings,
    report: &mut Vec<Diagnostic>,
) {
    if settings.context_free.is_none() || settings.scannerless {
        return;
    }
    let called = rules.iter().filter(|rule| !rule.is_scannerless).flat_map(Rule::callees);
    let mut used = Vec::from_iter(called.chain(starts.iter().copied()).filter(|&id| rules[id].is_scannerless));
    used.sort_unstable();
    used.dedup();
    for name in used.into_iter().map(|id| &rules[id].name) {
        let error = refusal(name.span, &format!("the scannerless rule `{}`", name.text));
        report.push(error.hint("under a lexer only `@skip` may name one; use a pattern, or add `@scannerless`"));
    }
}

/// The stack holds runs of characters, which an ordinary rule does not see.
pub(super) fn check_stack(rules: &[Rule], settings: &Settings, report: &mut Vec<Diagnostic>) {
    let ordinary = rules.iter().filter(|rule| !settings.scannerless && !rule.is_scannerless);
    for expr in ordinary.flat_map(Rule::parts).filter(|expr| expr.target().is_some_and(Target::is_on_stack)) {
        let error = Diagnostic::error(expr.span, format!("`{expr}` works only in a scannerless rule or grammar"));
        report.push(error.hint("add the flag `(scannerless)` to this rule, or match a text again with `\\label`"));
    }
}

fn refusal(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{what} cannot be used with `@context_free`"))
}
