//! What can be said of each rule without an input.
//!
//! This is where the checks, the editor and both lowerings learn which rules can be empty and which are left-recursive.
//! Only a plan's FIRST sets answer for themselves: they say it for each next token, of functions that passes rewrite.

use crate::check::Checked;
use crate::grammar::{call_graph, Alt, Expr, ExprKind, Rule, RuleId, Target};
use crate::runtime::program::StackOp;
use crate::support::graph::{cycles, fixpoint, leading, update};

pub(crate) struct Properties<'a> {
    grammar: &'a Checked,
    pub(crate) of_rules: Vec<Facts>,
}

#[derive(Clone, Default)]
pub(crate) struct Facts {
    pub(crate) can_be_empty: bool,
    pub(crate) is_left_recursive: bool,
    pub(super) can_match: bool,
    always_consumes: bool,
    always_matches: bool,
}

impl<'a> Properties<'a> {
    pub(crate) fn of(grammar: &'a Checked) -> Self {
        let (rules, calls) = (&grammar.rules, call_graph(&grammar.rules));
        let mut all = Properties { grammar, of_rules: vec![Facts::default(); rules.len()] };
        let mut solve = |fact: fn(&mut Facts) -> &mut bool, holds: fn(&Properties<'_>, &Rule) -> bool| {
            fixpoint(&calls, |id| holds(&all, &rules[id]) && update(fact(&mut all.of_rules[id]), true));
        };
        solve(
            |facts| &mut facts.can_be_empty,
            |all, rule| !rule.is_invalid && any_alt(&rule.alts, |expr| all.is_empty_if(expr, true)),
        );
        solve(|facts| &mut facts.always_matches, |all, rule| !rule.is_invalid && all.choice_always_matches(&rule.alts));
        solve(|facts| &mut facts.always_consumes, |all, rule| all.choice_always_consumes(&rule.alts));
        solve(|facts| &mut facts.can_match, |all, rule| any_alt(&rule.alts, |expr| all.can_match(expr)));

        let left_callees = |rule| all.left_corners(rule, true).into_iter().filter_map(Target::rule).collect();
        let left_calls: Vec<Vec<RuleId>> = rules.iter().map(left_callees).collect();
        for (facts, cycle) in all.of_rules.iter_mut().zip(cycles(&left_calls)) {
            facts.is_left_recursive = cycle.is_some();
        }
        all
    }

    /// For warnings, which take a `\label` to consume something.
    pub(super) fn can_be_empty(&self, expr: &Expr) -> bool {
        self.is_empty_if(expr, false)
    }

    /// From a rule's start, a `\label` is reached only if its label's text is empty. There `true` is exact.
    fn is_empty_if(&self, expr: &Expr, labels_are_empty: bool) -> bool {
        match &expr.kind {
            &ExprKind::Atom(_, Target::Rule(rule)) => self.of_rules[rule].can_be_empty,
            &ExprKind::Atom(_, Target::Terminal(terminal)) => self.grammar.lexer.can_be_empty(terminal),
            ExprKind::Atom(_, Target::Push | Target::Stack(StackOp::Drop)) => true,
            ExprKind::Atom(_, Target::Stack(_)) => labels_are_empty,
            ExprKind::Atom(_, target) => {
                matches!(target, Target::Start | Target::End | Target::Empty | Target::Gap { .. })
            }
            ExprKind::Group(alts) => any_alt(alts, |expr| self.is_empty_if(expr, labels_are_empty)),
            ExprKind::Repeat { item, min: 1.., .. } | ExprKind::Forced(item) | ExprKind::Except { item, .. } => {
                self.is_empty_if(item, labels_are_empty)
            }
            ExprKind::Backreference(_) => labels_are_empty,
            _ => true,
        }
    }

    /// Unlike `can_be_empty`, this allows for `\label` and `ERROR`, which seldom are empty but may be.
    pub(crate) fn always_consumes(&self, expr: &Expr) -> bool {
        match &expr.kind {
            &ExprKind::Atom(_, Target::Rule(rule)) => self.of_rules[rule].always_consumes,
            &ExprKind::Atom(_, Target::Terminal(terminal)) => !self.grammar.lexer.can_be_empty(terminal),
            ExprKind::Atom(_, target) => *target == Target::Never,
            ExprKind::Group(alts) => self.choice_always_consumes(alts),
            ExprKind::Repeat { item, min: 1.., .. } | ExprKind::Forced(item) | ExprKind::Except { item, .. } => {
                self.always_consumes(item)
            }
            _ => false,
        }
    }

    pub(super) fn choice_always_consumes(&self, alts: &[Alt]) -> bool {
        alts.iter().all(|alt| alt.exprs().any(|expr| self.always_consumes(expr)))
    }

    pub(super) fn always_matches(&self, expr: &Expr) -> bool {
        match &expr.kind {
            // Inside its own growth, a left-recursive rule fails at first.
            &ExprKind::Atom(_, Target::Rule(id)) => {
                self.of_rules[id].always_matches && !self.of_rules[id].is_left_recursive
            }
            &ExprKind::Atom(_, Target::Terminal(terminal)) => self.grammar.lexer.can_be_empty(terminal),
            ExprKind::Atom(_, target) => matches!(target, Target::Empty | Target::Push),
            ExprKind::Group(alts) => self.choice_always_matches(alts),
            ExprKind::Repeat { item, min: 1.., .. }
            | ExprKind::Lookahead { item, positive: true }
            | ExprKind::Forced(item) => self.always_matches(item),
            ExprKind::Optional(_) | ExprKind::Repeat { times: None, .. } | ExprKind::Cut => true,
            _ => false,
        }
    }

    fn choice_always_matches(&self, alts: &[Alt]) -> bool {
        let matches = |alt: &Alt| alt.exprs().all(|expr| self.always_matches(expr));
        let has_cut = |alt: &Alt| alt.exprs().any(|expr| matches!(expr.kind, ExprKind::Cut));
        alts.iter().find_map(|alt| if matches(alt) { Some(true) } else { has_cut(alt).then_some(false) }) == Some(true)
    }

    /// What is meant not to match, such as `ERROR`, counts as able to.
    pub(super) fn can_match(&self, expr: &Expr) -> bool {
        match &expr.kind {
            &ExprKind::Atom(_, Target::Rule(rule)) => self.of_rules[rule].can_match,
            ExprKind::Group(alts) => any_alt(alts, |expr| self.can_match(expr)),
            ExprKind::Repeat { item, min: 1.., .. }
            | ExprKind::Lookahead { item, positive: true }
            | ExprKind::Except { item, .. }
            | ExprKind::Forced(item) => self.can_match(item),
            ExprKind::Lookahead { item, positive: false } => !self.always_matches(item),
            _ => true,
        }
    }

    /// The atoms that a rule can come to before it consumes anything, but for rules that only explain errors.
    pub(crate) fn left_corners(&self, rule: &Rule, with_lookaheads: bool) -> Vec<Target> {
        let mut corners = Vec::new();
        let mut sequences: Vec<Vec<&Expr>> = rule.alts.iter().map(|alt| alt.exprs().collect()).collect();
        while let Some(sequence) = sequences.pop() {
            for expr in leading(sequence, |expr| self.is_empty_if(expr, true)) {
                match &expr.kind {
                    &ExprKind::Atom(_, Target::Rule(callee)) if self.grammar.rules[callee].is_invalid => {}
                    &ExprKind::Atom(_, target) => corners.push(target),
                    ExprKind::Group(alts) => sequences.extend(alts.iter().map(|alt| alt.exprs().collect())),
                    ExprKind::Lookahead { .. } if !with_lookaheads => {}
                    ExprKind::Except { item, .. } => sequences.push(vec![item]),
                    // A list's item comes before its separator.
                    _ => sequences.push(expr.children().into_iter().rev().collect()),
                }
            }
        }
        corners
    }
}

fn any_alt(alts: &[Alt], holds: impl Fn(&Expr) -> bool) -> bool {
    alts.iter().any(|alt| alt.exprs().all(&holds))
}
