//! Which items have a value, and under which names code sees them.

use std::collections::HashSet;

use crate::grammar::{Alt, Atom, Expr, ExprKind, Rule, Target};
use crate::reader::code::words;

/// How generated code names the type of a terminal's value, whatever a header imports.
pub(crate) const TOKEN_TYPE: &str = "pegen::Token<'src>";

/// Whether `expr` holds a typed rule or an action, outside lookaheads. `is_typed` judges atoms.
pub(super) fn holds_value(expr: &Expr, is_typed: &dyn Fn(&Expr) -> bool) -> bool {
    match &expr.kind {
        _ if expr.is_assertion() => false,
        _ if expr.parameter.as_ref().is_some_and(|parameter| parameter.is_in_type) => true,
        ExprKind::Atom(..) => is_typed(expr),
        ExprKind::Group(alts) if alts.iter().any(|alt| alt.action.is_some()) => true,
        // A list's value leaves out the separators.
        ExprKind::Repeat { item, .. } => holds_value(item, is_typed),
        _ => expr.children().into_iter().any(|child| holds_value(child, is_typed)),
    }
}

/// The indexes of the items that an alternative without an action could pass on.
pub(crate) fn value_holders(alt: &Alt, rules: &[Rule]) -> Vec<usize> {
    let is_typed = |expr: &Expr| matches!(expr.target(), Some(Target::Rule(rule)) if rules[rule].ty.is_some());
    (0..alt.items.len()).filter(|&index| holds_value(&alt.items[index].expr, &is_typed)).collect()
}

/// Whether a rule's type is `()`, so that it needs no value from its alternatives.
pub(crate) fn is_unit(rule: &Rule) -> bool {
    rule.ty.as_ref().is_some_and(|ty| ty.text.split_whitespace().collect::<String>() == "()")
}

/// Whether an alternative calls an `invalid_` rule or names a token that is never produced.
pub(crate) fn never_matches(alt: &Alt, rules: &[Rule]) -> bool {
    alt.exprs().any(|expr| match expr.target() {
        Some(Target::Rule(rule)) => rules[rule].is_invalid,
        target => target == Some(Target::Never),
    })
}

/// For each item, its name if the action uses it.
pub(crate) fn bindings(alt: &Alt) -> Vec<Option<String>> {
    let used: HashSet<&str> = alt.action.iter().flat_map(|action| words(&action.text)).collect();
    item_names(alt).into_iter().map(|name| spelling_in(&used, &name?)).collect()
}

/// For each item, the name under which an action would see it.
pub(crate) fn item_names(alt: &Alt) -> Vec<Option<String>> {
    let mut taken: HashSet<String> =
        alt.items.iter().filter_map(|item| Some(item.label.as_ref()?.text.clone())).collect();
    let mut names = Vec::new();
    for item in &alt.items {
        let name = match &item.label {
            _ if item.expr.is_assertion() => None,
            Some(label) => Some(label.text.clone()),
            None => implicit_name(&item.expr).and_then(|base| first_free(&base, &taken)),
        };
        taken.extend(name.clone());
        names.push(name);
    }
    names
}

/// The words that back-references and predicates in `alt` use, if it has labels.
pub(crate) fn labels_read(alt: &Alt) -> HashSet<&str> {
    let mut read = HashSet::new();
    if alt.items.iter().any(|item| item.label.is_some()) {
        for expr in alt.parts() {
            read.extend(expr.backreference());
            if let ExprKind::Predicate { code, .. } = &expr.kind {
                read.extend(words(&code.text));
            }
        }
    }
    read
}

/// `term`, or else `term_1`, and so on.
fn first_free(base: &str, taken: &HashSet<String>) -> Option<String> {
    let numbered = (1..).map(|number| format!("{base}_{number}"));
    std::iter::once(base.to_string()).chain(numbered).find(|name| !taken.contains(name))
}

/// How code with these words spells the variable `name`, if it uses it: a Rust keyword as
/// `r#type` or `type_`.
pub(crate) fn spelling_in(used: &HashSet<&str>, name: &str) -> Option<String> {
    if !crate::grammar::is_rust_keyword(name) {
        return (used.contains(name) && name != "_").then(|| name.to_string());
    }
    let suffixed = format!("{name}_");
    if used.contains(suffixed.as_str()) {
        return Some(suffixed);
    }
    let can_be_raw = !matches!(name, "self" | "Self" | "super" | "crate");
    (used.contains(name) && can_be_raw).then(|| format!("r#{name}"))
}

fn implicit_name(expr: &Expr) -> Option<String> {
    if let Some(parameter) = &expr.parameter {
        return Some(parameter.name.to_lowercase());
    }
    match &expr.kind {
        ExprKind::Atom(Atom::Name(name, _), _) => name.split(['<', '{']).next().map(str::to_lowercase),
        ExprKind::Optional(item) | ExprKind::Repeat { item, .. } | ExprKind::Forced(item) => implicit_name(item),
        ExprKind::Group(alts) => match &alts[..] {
            [Alt { items, action: None, .. }] if items.len() == 1 => implicit_name(&items[0].expr),
            _ => None,
        },
        _ => None,
    }
}
