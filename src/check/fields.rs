//! Gives each atom the field that its match gets in the tree.
//!
//! A label is handed down through groups, options and repeats to the atoms. It cannot be handed into a rule that adds
//! no node, since that has other callers; such a rule's tokens are marked as open to a label instead.

use super::variants::{RuleView, Variants};
use crate::grammar::{call_graph, Alt, Atom, Expr, ExprKind, Rule, RuleId, Target};
use crate::lexer::{Definition, Terminal};
use crate::runtime::program::OPEN;
use crate::support::graph::fixpoint;
use crate::support::interner::Interner;

/// Twice an index must fit in 16 bits.
pub(super) const MAX_FIELDS: usize = 30_000;

/// The names of the fields. Without any, even the two that stand for none are left out.
pub(super) fn assign(rules: &mut [Rule], terminals: &[Terminal], variants: Option<&Variants>) -> Vec<String> {
    let mut names = Interner::default();
    // The first two numbers stand for no field, and for `OPEN`.
    names.intern(String::new());
    names.intern(" ".to_string());
    let splices: Vec<bool> =
        rules.iter().map(|rule| !rule.is_token() && rule.alts.iter().any(|alt| rule.node_of(alt).is_none())).collect();
    let mut assigner =
        Assigner { terminals, variants, names, is_all_literals: vec![true; rules.len()], splices, opened: Vec::new() };
    fixpoint(&call_graph(rules), |id| {
        let rule = &rules[id];
        let holds = !rule.is_token()
            && rule.alts.iter().all(|alt| rule.node_of(alt).is_none() && assigner.has_only_literals(alt));
        !holds && std::mem::replace(&mut assigner.is_all_literals[id], false)
    });
    for (id, rule) in rules.iter_mut().enumerate().filter(|(_, rule)| !rule.is_invalid && !rule.is_token()) {
        let is_enum =
            variants.is_some_and(|variants| !matches!(variants.of_rules[id], RuleView::Struct | RuleView::Inlined));
        for alt in rule.alts.iter_mut().filter(|alt| alt.action.is_none() && !alt.had_action) {
            // A variant needs no name of its own: it is all there is to its rule's match.
            let is_variant = is_enum && alt.node_name().is_none();
            assigner.alternative(
                alt,
                Inherited { field: 0, takes_literals: false, names_itself: variants.is_some() && !is_variant },
            );
        }
    }
    let mut is_open = vec![false; rules.len()];
    while let Some(id) = assigner.opened.pop() {
        if !std::mem::replace(&mut is_open[id], true) {
            let rule = &mut rules[id];
            let adds_no_node: Vec<bool> = rule.alts.iter().map(|alt| rule.node_of(alt).is_none()).collect();
            for (alt, _) in rule.alts.iter_mut().zip(adds_no_node).filter(|pair| pair.1) {
                let takes_literals = assigner.has_only_literals(alt);
                alt.items.iter_mut().for_each(|item| assigner.open(&mut item.expr, takes_literals));
            }
        }
    }
    Some(assigner.names.values).filter(|names| names.len() > 2 || variants.is_some()).unwrap_or_default()
}

struct Assigner<'a> {
    terminals: &'a [Terminal],
    variants: Option<&'a Variants>,
    names: Interner<String>,
    /// For each rule: whether it adds no node and holds nothing but literals; and whether some alternative adds none.
    is_all_literals: Vec<bool>,
    splices: Vec<bool>,
    /// The rules of the second sort that a label reaches.
    opened: Vec<RuleId>,
}

#[derive(Clone, Copy)]
struct Inherited {
    /// The innermost label around here, or 0.
    field: u16,
    takes_literals: bool,
    /// Whether a rule or a named token without a label is a field under its own name, as typed views need.
    names_itself: bool,
}

impl Assigner<'_> {
    fn alternative(&mut self, alt: &mut Alt, outer: Inherited) {
        for item in alt.items.iter_mut().filter(|_| alt.action.is_none() && !alt.had_action) {
            let inherited = match item.label.as_ref().filter(|label| label.text != "_") {
                Some(label) => Inherited {
                    field: self.field(&label.text) | 1,
                    takes_literals: self.is_literal(&item.expr),
                    ..outer
                },
                None => outer,
            };
            self.expr(&mut item.expr, inherited);
        }
    }

    fn expr(&mut self, expr: &mut Expr, inherited: Inherited) {
        let takes_label = inherited.field != 0 && (inherited.takes_literals || !self.is_literal(expr));
        let own_name = self.own_name(expr).filter(|_| inherited.names_itself);
        match &mut expr.kind {
            ExprKind::Atom(_, Target::Terminal(_)) if takes_label => expr.field = inherited.field,
            &mut ExprKind::Atom(_, Target::Rule(rule)) if takes_label => {
                expr.field = inherited.field;
                self.opened.extend(self.splices[rule].then_some(rule));
            }
            ExprKind::Atom(..) => expr.field = own_name.map_or(0, |name| self.field(&name)),
            ExprKind::Group(alts) => alts.iter_mut().for_each(|alt| self.alternative(alt, inherited)),
            ExprKind::Optional(item) | ExprKind::Forced(item) | ExprKind::Except { item, .. } => {
                self.expr(item, inherited)
            }
            ExprKind::Repeat { item, separator, .. } => {
                self.expr(item, inherited);
                separator.iter_mut().for_each(|separator| self.expr(separator, Inherited { field: 0, ..inherited }));
            }
            _ => {}
        }
    }

    /// Lets the tokens in `expr` take a label from around their rule.
    fn open(&mut self, expr: &mut Expr, takes_literals: bool) {
        let is_taken = takes_literals || !self.is_literal(expr);
        match &mut expr.kind {
            ExprKind::Atom(_, Target::Terminal(_)) if is_taken => expr.field = expr.field.max(OPEN),
            &mut ExprKind::Atom(_, Target::Rule(rule)) if is_taken && self.splices[rule] => self.opened.push(rule),
            ExprKind::Repeat { item, .. } | ExprKind::Except { item, .. } => self.open(item, takes_literals),
            ExprKind::Lookahead { .. } => {}
            _ => expr.children_mut().into_iter().for_each(|child| self.open(child, takes_literals)),
        }
    }

    /// Whether `expr` puts nothing but literals in the tree, apart from a list's separators.
    fn is_literal(&self, expr: &Expr) -> bool {
        match &expr.kind {
            &ExprKind::Atom(_, Target::Rule(rule)) => self.is_all_literals[rule],
            ExprKind::Atom(Atom::Literal(_), Target::Terminal(_)) => true,
            &ExprKind::Atom(_, Target::Terminal(id)) => matches!(self.terminals[id].definition, Definition::Literal(_)),
            ExprKind::Repeat { item, .. } | ExprKind::Except { item, .. } => self.is_literal(item),
            ExprKind::Lookahead { .. } => true,
            _ => expr.children().into_iter().all(|child| self.is_literal(child)),
        }
    }

    fn has_only_literals(&self, alt: &Alt) -> bool {
        alt.exprs().all(|expr| self.is_literal(expr))
    }

    /// The name under which a typed view offers an atom without a label, if it does.
    fn own_name(&self, expr: &Expr) -> Option<String> {
        let ExprKind::Atom(Atom::Name(name, _), target) = &expr.kind else { return None };
        let has_view = match *target {
            Target::Rule(rule) => !matches!(self.variants?.of_rules[rule], RuleView::Inlined | RuleView::Nothing),
            Target::Terminal(_) => !self.is_literal(expr),
            _ => false,
        };
        let name =
            expr.parameter.as_ref().map_or(name.split(['<', '{']).next().unwrap_or(name), |parameter| &parameter.name);
        let trimmed = Some(name.trim_start_matches('_')).filter(|trimmed| !trimmed.is_empty());
        has_view.then(|| trimmed.unwrap_or(name).to_lowercase())
    }

    fn field(&mut self, name: &str) -> u16 {
        2 * self.names.intern(name.to_string()).min(MAX_FIELDS) as u16
    }
}
