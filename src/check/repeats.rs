//! Checks the numbers in counts.

use crate::diagnostic::Diagnostic;
use crate::grammar::{ExprKind, Rule};
use crate::limits;

/// A faulty count is reported, and becomes one that the later checks can take.
pub(super) fn check(rules: &mut [Rule], report: &mut Vec<Diagnostic>) {
    for rule in rules {
        rule.walk_mut(&mut |expr| {
            let ExprKind::Repeat { min, max, .. } = &mut expr.kind else { return };
            let error = if max.is_some_and(|max| max < *min) {
                Diagnostic::error(expr.span, "this count runs backwards").hint("put the smaller number first")
            } else if max.unwrap_or(*min) > limits::COUNT {
                Diagnostic::error(expr.span, format!("this count passes the limit of {}", limits::COUNT))
                    .hint("count in steps, with a rule for each")
            } else {
                return;
            };
            report.push(error);
            (*min, *max) = (1, None);
        });
    }
}
