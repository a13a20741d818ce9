//! Turns the right side of each `a - b` into a pattern. Afterwards no exception names a rule.

use regex_syntax::hir::ClassUnicode;

use super::regular::{pattern_of, Regular};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Rule};
use crate::reader::plain;

pub(super) fn resolve(rules: &mut [Rule], diagnostics: &mut Vec<Diagnostic>) {
    if !rules.iter().flat_map(Rule::parts).any(|expr| matches!(expr.kind, ExprKind::Except { .. })) {
        return;
    }
    let written = rules.to_vec();
    let mut regular = Regular::new(&written);
    for rule in rules.iter_mut() {
        for item in rule.alts.iter_mut().flat_map(|alt| &mut alt.items) {
            resolve_in(&mut item.expr, rule.is_token_rule, &mut regular, diagnostics);
        }
    }
    let mut named = std::collections::HashSet::new();
    for expr in written.iter().flat_map(Rule::parts) {
        if let ExprKind::Except { excluded, .. } = &expr.kind {
            named.extend(excluded.parts().filter_map(Expr::name));
        }
    }
    for rule in rules {
        rule.has_unseen_use = named.contains(rule.name.text.as_str());
    }
}

fn resolve_in(expr: &mut Expr, is_in_token: bool, regular: &mut Regular<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let span = expr.span;
    let ExprKind::Except { item, excluded } = &mut expr.kind else {
        return expr.children_mut().into_iter().for_each(|child| resolve_in(child, is_in_token, regular, diagnostics));
    };
    let sets = regular.characters(item).zip(regular.characters(excluded));
    resolve_in(item, is_in_token, regular, diagnostics);
    if let Some((allowed, barred)) = sets {
        *expr = Expr { span, ..character_except(item, allowed, &barred, excluded, is_in_token) };
        return;
    }
    // After a fault, the item stays, so that its names are still checked.
    let pattern = regular.pattern(excluded).map_err(|fault| diagnostics.push(fault)).unwrap_or_default();
    **excluded = Expr::atom(Atom::Pattern(pattern), excluded.span);
}

/// Between single characters, a class or a lookahead is faster, and gives better errors.
fn character_except(
    item: &Expr,
    mut allowed: ClassUnicode,
    barred: &ClassUnicode,
    excluded: &Expr,
    is_in_token: bool,
) -> Expr {
    let class = |set: &ClassUnicode, span| match set.ranges() {
        [] if is_in_token => Expr::new(ExprKind::Group(Vec::new()), span),
        [] => plain::never(span),
        _ => Expr::atom(Atom::Pattern(pattern_of(set)), span),
    };
    allowed.difference(barred);
    // A rule in the item has a node, which must stay in the tree.
    if is_in_token || !item.parts().any(|part| part.name().is_some()) {
        return class(&allowed, item.span);
    }
    let test = ExprKind::Lookahead { item: Box::new(class(barred, excluded.span)), positive: false };
    let span = item.span.to(excluded.span);
    Expr::new(ExprKind::Group(vec![Alt::of([Expr::new(test, excluded.span), item.clone()], span)]), span)
}
