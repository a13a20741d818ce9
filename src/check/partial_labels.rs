//! Finds the labels that name some choices of their group and not others.
//!
//! A label names a group's literals only if it has nothing else, so `op=('+' | NAME)` gives no field for a `+`.

use super::values::labels_read;
use super::Checked;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Rule, Target};

pub(super) fn choices_left_out(grammar: &Checked) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for alt in grammar.rules.iter().flat_map(Rule::all_alts) {
        for item in &alt.items {
            let Some(label) = item.label.as_ref().filter(|label| label.text != "_") else { continue };
            let Some(left_out) = choice_left_out(&item.expr, false) else { continue };
            // A label for a back-reference or a predicate stands for all the text of its item.
            if alt.action.is_none() && !alt.had_action && !labels_read(alt).contains(label.text.as_str()) {
                let (label, span) = (&label.text, left_out.span);
                let message = format!(
                    "the label `{label}` leaves out this choice: beside a rule or a token, it names no literal"
                );
                let hint = format!("label each choice that it should name, as in `({label}='+' | {label}=NAME)`");
                warnings.push(Diagnostic::warning(span, message).hint(hint));
            }
        }
    }
    warnings
}

/// An alternative that matches text and has no field, beside one that has.
fn choice_left_out(expr: &Expr, is_repeated: bool) -> Option<&Alt> {
    match &expr.kind {
        ExprKind::Optional(item) | ExprKind::Forced(item) => choice_left_out(item, is_repeated),
        ExprKind::Repeat { item, .. } => choice_left_out(item, true),
        ExprKind::Group(alts) if alts.iter().any(has_field) => alts.iter().find_map(|alt| match &alt.items[..] {
            _ if !has_field(alt) => (has_text(alt) && !(is_repeated && is_separator(alt))).then_some(alt),
            [only] if only.label.is_none() => choice_left_out(&only.expr, is_repeated),
            _ => None,
        }),
        _ => None,
    }
}

fn has_field(alt: &Alt) -> bool {
    alt.parts().any(|expr| expr.field != 0)
}

/// An alternative with labels of its own, even `_`, has said what it wants.
fn has_text(alt: &Alt) -> bool {
    let reads = |expr: &Expr| matches!(expr.target(), Some(Target::Terminal(_) | Target::Rule(_)));
    alt.items.iter().all(|item| item.label.is_none())
        && alt.exprs().any(|expr| !expr.is_assertion() && expr.parts().any(reads))
}

/// `body=(statement | ';')*` is meant to name only the statements.
fn is_separator(alt: &Alt) -> bool {
    alt.exprs()
        .all(|expr| matches!(&expr.kind, ExprKind::Atom(Atom::Literal(it), _) if it.text == ";" || it.text == ","))
}
