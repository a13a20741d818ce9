//! What can be said of each rule without an input.

use crate::check::Checked;
use crate::grammar::{Alt, Expr, ExprKind, Rule, Target};
use crate::support::graph::{components, fixpoint, is_cycle};

/// Each is indexed by rule.
pub(crate) struct Properties {
    pub(crate) can_match: Vec<bool>,
    pub(crate) is_left_recursive: Vec<bool>,
    can_be_empty: Vec<bool>,
    always_consumes: Vec<bool>,
    always_matches: Vec<bool>,
}

impl Properties {
    pub(crate) fn of(grammar: &Checked) -> Self {
        let calls: Vec<Vec<usize>> = grammar.rules.iter().map(Rule::callees).collect();
        let none = || vec![false; calls.len()];
        let mut all = Properties {
            can_match: none(),
            is_left_recursive: none(),
            can_be_empty: none(),
            always_consumes: none(),
            always_matches: none(),
        };
        let mut solve = |field: fn(&mut Properties) -> &mut Vec<bool>, holds: &dyn Fn(&Properties, &Rule) -> bool| {
            fixpoint(&calls, |rule| {
                let value = holds(&all, &grammar.rules[rule]);
                value && !std::mem::replace(&mut field(&mut all)[rule], true)
            });
        };
        solve(|all| &mut all.can_be_empty, &|all, rule| {
            !rule.is_invalid && any_alt(&rule.alts, |expr| all.can_be_empty(grammar, expr))
        });
        solve(|all| &mut all.always_matches, &|all, rule| {
            !rule.is_invalid && all.choice_always_matches(grammar, &rule.alts)
        });
        solve(|all| &mut all.always_consumes, &|all, rule| all.choice_always_consumes(grammar, &rule.alts));
        solve(|all| &mut all.can_match, &|all, rule| any_alt(&rule.alts, |expr| all.can_match(grammar, expr)));

        let left_calls: Vec<Vec<usize>> =
            grammar.rules.iter().map(|rule| all.left_callees(grammar, &rule.alts)).collect();
        for component in components(&left_calls).into_iter().filter(|component| is_cycle(&left_calls, component)) {
            component.into_iter().for_each(|rule| all.is_left_recursive[rule] = true);
        }
        all
    }

    pub(crate) fn can_be_empty(&self, grammar: &Checked, expr: &Expr) -> bool {
        match &expr.kind {
            &ExprKind::Atom(_, Target::Rule(rule)) => self.can_be_empty[rule],
            &ExprKind::Atom(_, Target::Terminal(terminal)) => grammar.lexer.can_be_empty(terminal),
            ExprKind::Atom(_, target) => matches!(target, Target::End | Target::Empty | Target::Gap { .. }),
            ExprKind::Group(alts) => any_alt(alts, |expr| self.can_be_empty(grammar, expr)),
            ExprKind::Repeat { item, min: 1.., .. } | ExprKind::Forced(item) | ExprKind::Except { item, .. } => {
                self.can_be_empty(grammar, item)
            }
            ExprKind::Backreference(_) => false,
            _ => true,
        }
    }

    /// Unlike `can_be_empty`, this allows for `\label` and `ERROR`, which seldom are empty but may be.
    pub(crate) fn always_consumes(&self, grammar: &Checked, expr: &Expr) -> bool {
        match &expr.kind {
            &ExprKind::Atom(_, Target::Rule(rule)) => self.always_consumes[rule],
            &ExprKind::Atom(_, Target::Terminal(terminal)) => !grammar.lexer.can_be_empty(terminal),
            ExprKind::Atom(_, target) => *target == Target::Never,
            ExprKind::Group(alts) => self.choice_always_consumes(grammar, alts),
            ExprKind::Repeat { item, min: 1.., .. } | ExprKind::Forced(item) | ExprKind::Except { item, .. } => {
                self.always_consumes(grammar, item)
            }
            _ => false,
        }
    }

    fn choice_always_consumes(&self, grammar: &Checked, alts: &[Alt]) -> bool {
        alts.iter().all(|alt| alt.exprs().any(|expr| self.always_consumes(grammar, expr)))
    }

    pub(crate) fn always_matches(&self, grammar: &Checked, expr: &Expr) -> bool {
        match &expr.kind {
            // Inside its own growth, a left-recursive rule fails at first.
            &ExprKind::Atom(_, Target::Rule(rule)) => self.always_matches[rule] && !self.is_left_recursive[rule],
            &ExprKind::Atom(_, Target::Terminal(terminal)) => grammar.lexer.can_be_empty(terminal),
            ExprKind::Atom(_, target) => *target == Target::Empty,
            ExprKind::Group(alts) => self.choice_always_matches(grammar, alts),
            ExprKind::Repeat { item, min: 1.., .. }
            | ExprKind::Lookahead { item, positive: true }
            | ExprKind::Forced(item) => self.always_matches(grammar, item),
            ExprKind::Optional(_) | ExprKind::Repeat { .. } | ExprKind::Cut => true,
            _ => false,
        }
    }

    fn choice_always_matches(&self, grammar: &Checked, alts: &[Alt]) -> bool {
        let matches = |alt: &Alt| alt.exprs().all(|expr| self.always_matches(grammar, expr));
        let has_cut = |alt: &Alt| alt.exprs().any(|expr| matches!(expr.kind, ExprKind::Cut));
        alts.iter().find_map(|alt| if matches(alt) { Some(true) } else { has_cut(alt).then_some(false) }) == Some(true)
    }

    /// What is meant not to match, such as `ERROR`, counts as able to.
    pub(super) fn can_match(&self, grammar: &Checked, expr: &Expr) -> bool {
        match &expr.kind {
            &ExprKind::Atom(_, Target::Rule(rule)) => self.can_match[rule],
            ExprKind::Group(alts) => any_alt(alts, |expr| self.can_match(grammar, expr)),
            ExprKind::Repeat { item, min: 1.., .. }
            | ExprKind::Lookahead { item, positive: true }
            | ExprKind::Except { item, .. }
            | ExprKind::Forced(item) => self.can_match(grammar, item),
            ExprKind::Lookahead { item, positive: false } => !self.always_matches(grammar, item),
            _ => true,
        }
    }

    /// The rules that can be called before anything is consumed.
    fn left_callees(&self, grammar: &Checked, alts: &[Alt]) -> Vec<usize> {
        let mut callees = Vec::new();
        alts.iter().for_each(|alt| self.add_left_callees(grammar, &mut alt.exprs(), &mut callees));
        callees
    }

    fn add_left_callees(&self, grammar: &Checked, sequence: &mut dyn Iterator<Item = &Expr>, callees: &mut Vec<usize>) {
        for expr in sequence {
            match &expr.kind {
                &ExprKind::Atom(_, Target::Rule(rule)) if !grammar.rules[rule].is_invalid => callees.push(rule),
                ExprKind::Group(alts) => callees.extend(self.left_callees(grammar, alts)),
                _ => self.add_left_callees(grammar, &mut expr.children().into_iter().rev(), callees),
            }
            if !self.can_be_empty(grammar, expr) {
                break;
            }
        }
    }
}

fn any_alt(alts: &[Alt], holds: impl Fn(&Expr) -> bool) -> bool {
    alts.iter().any(|alt| alt.exprs().all(&holds))
}
