//! The parts of the model that the notations without directives, labels or actions share.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Argument, ArgumentKind, Atom, Directive, Expr, ExprKind, Grammar, Literal, Name, Rule};
use crate::limits;
use crate::source::{SourceFile, Span};

pub(super) fn scannerless(file: &SourceFile, mut rules: Vec<Rule>) -> Grammar {
    // These notations define no tokens: `A <- [a-z]` is a rule with a node.
    rules.iter_mut().for_each(|rule| rule.may_be_token = false);
    Grammar { directives: vec![directive("scannerless", Vec::new(), file)], rules, tokens: Vec::new() }
}

/// One that the file's notation implies.
pub(super) fn directive(name: &str, arguments: Vec<Argument>, file: &SourceFile) -> Directive {
    Directive { name: Name { text: name.to_string(), span: file.span(0..0) }, arguments }
}

pub(super) fn start_at(Name { text, span }: &Name, file: &SourceFile) -> Directive {
    directive("start", vec![Argument { kind: ArgumentKind::Name, text: text.clone(), span: *span }], file)
}

pub(super) fn alternative(mut exprs: Vec<Expr>, span: Span) -> Alt {
    if exprs.is_empty() {
        exprs.push(literal("", span));
    }
    Alt::of(exprs, span)
}

pub(super) fn literal(text: &str, span: Span) -> Expr {
    Expr::atom(Atom::Literal(Literal { text: text.to_string(), is_soft: false, any_case: false }), span)
}

pub(super) fn reference(name: &str, span: Span) -> Expr {
    Expr::atom(Atom::Name(name.to_string(), Vec::new()), span)
}

pub(super) fn optional(item: Expr, span: Span) -> Expr {
    Expr::new(ExprKind::Optional(Box::new(item)), span)
}

/// A plan writes an item out as often as its count says, so the limits go by those copies. `copied` sums them up.
pub(super) fn charge_copies(item: &Expr, copies: usize, span: Span, copied: &mut usize) -> Result<(), Diagnostic> {
    let (each, all) = (limits::COUNT, limits::ITEMS);
    let sum = copied.saturating_add(copies.saturating_mul(size(item)));
    if copies > each || sum > all {
        let message = format!("this count passes the limit of {each} copies, or of {all} items in a grammar");
        return Err(Diagnostic::error(span, message).hint("count in steps, with a rule for each"));
    }
    *copied = sum;
    Ok(())
}

/// What a copy of `expr` costs, in items. A long atom counts for several.
pub(super) fn size(expr: &Expr) -> usize {
    expr.size(&|expr| 1 + if expr.target().is_some() { (expr.span.end - expr.span.start) / 32 } else { 0 })
}

/// Other tools give such a name no meaning, and here the rule could not even carry a message.
pub(super) fn invalid_rule(rule: &Rule) -> Diagnostic {
    let message =
        format!("`{}` is read as a rule that only explains errors, so no correct input matches it", rule.name.text);
    Diagnostic::warning(rule.name.span, message)
        .hint("for an ordinary rule, choose a name that does not start with `invalid_`")
}

/// `!''`.
pub(super) fn never(span: Span) -> Expr {
    Expr::new(ExprKind::Lookahead { item: Box::new(literal("", span)), positive: false }, span)
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("this is nested deeper than the limit of {} levels", limits::NESTING))
        .hint("move the inner part to a rule of its own")
}
