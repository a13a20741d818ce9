//! Finds alternatives that can never match because an earlier one always does first.

use std::collections::HashSet;

use super::Checked;
use crate::check::properties::Properties;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Target};
use crate::lexer::Definition;

/// How many earlier alternatives each one is compared with.
const WINDOW: usize = 300;
/// How many steps one comparison, and all of them together, may take.
const STEPS: usize = 200;
const TOTAL_STEPS: usize = 3_000_000;

pub(super) fn hidden_alternatives(grammar: &Checked, properties: &Properties<'_>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut steps_left = TOTAL_STEPS;
    let mut reachable = HashSet::new();
    for rule in grammar.rules.iter().filter(|rule| !rule.is_invalid) {
        for alts in rule.choices() {
            for (index, later) in alts.iter().enumerate() {
                let before = &alts[index.saturating_sub(WINDOW)..index];
                if let Some(earlier) = first_to_hide(before, later, grammar, properties, &mut steps_left) {
                    let note = format!("this hides a later alternative of `{}`, which can never match", rule.name.text);
                    let message = "this alternative can never match: an earlier one hides it";
                    let hint = "the first alternative that matches wins; put the longer one first";
                    warnings.push(Diagnostic::warning(later.span, message).hint(hint).note(earlier.span, note));
                } else {
                    reachable.insert(later.span);
                }
            }
        }
    }
    // An alternative of a rule with parameters is of use if any one copy can reach it.
    warnings.retain(|warning| !reachable.contains(&warning.span));
    warnings
}

fn first_to_hide<'a>(
    before: &'a [Alt],
    later: &'a Alt,
    grammar: &'a Checked,
    properties: &'a Properties<'a>,
    steps_left: &mut usize,
) -> Option<&'a Alt> {
    for earlier in before {
        let steps = STEPS.min(*steps_left);
        let mut comparison = Comparison { grammar, properties, steps };
        let hides = comparison.hides(earlier, later);
        *steps_left -= steps - comparison.steps;
        if hides {
            return Some(earlier);
        }
    }
    None
}

struct Comparison<'a> {
    grammar: &'a Checked,
    properties: &'a Properties<'a>,
    steps: usize,
}

impl<'a> Comparison<'a> {
    fn hides(&mut self, earlier: &'a Alt, later: &'a Alt) -> bool {
        // Whatever reaches a cut shuts out the later alternatives.
        let deciding: Vec<&Expr> = earlier.exprs().take_while(|expr| !matches!(expr.kind, ExprKind::Cut)).collect();
        !later.parts().any(|expr| expr.target() == Some(Target::Error))
            && self.covers(&deciding, &later.exprs().collect::<Vec<_>>())
    }

    /// Whether `earlier` surely matches wherever `later` does.
    fn covers(&mut self, earlier: &[&'a Expr], later: &[&'a Expr]) -> bool {
        let Some(steps) = self.steps.checked_sub(1) else { return false };
        self.steps = steps;
        if self.always_match(earlier) {
            return true;
        }
        let ([first, rest @ ..], [other, other_rest @ ..]) = (earlier, later) else { return false };
        let is_last = self.always_match(rest);
        if matches!(other.kind, ExprKind::Cut) {
            return self.covers(earlier, other_rest);
        }
        if self.is_same(first, other) || self.includes(first, other, is_last) {
            return self.covers(rest, other_rest);
        }
        let joined = |alt: &'a Alt, rest: &[&'a Expr]| alt.exprs().chain(rest.iter().copied()).collect::<Vec<_>>();
        // Which alternative of a choice matches makes no difference if nothing can fail after it.
        let opened = self.alternatives(first).filter(|alts| is_last || alts.len() == 1);
        opened.is_some_and(|alts| alts.iter().any(|alt| self.covers(&joined(alt, rest), later)))
            || self
                .alternatives(other)
                .is_some_and(|alts| alts.iter().all(|alt| self.covers(earlier, &joined(alt, other_rest))))
            || required(first, rest, is_last).is_some_and(|items| self.covers(&items, later))
            || required(other, other_rest, is_last || is_count(other)).is_some_and(|items| self.covers(earlier, &items))
    }

    fn always_match(&self, exprs: &[&Expr]) -> bool {
        exprs.iter().all(|expr| self.properties.always_matches(expr))
    }

    fn is_same(&self, first: &Expr, other: &Expr) -> bool {
        let depends_on_labels =
            |expr: &Expr| expr.backreference().is_some() || matches!(expr.kind, ExprKind::Predicate { .. });
        match (first.target(), other.target()) {
            (Some(Target::Never | Target::Error), _) => false,
            (Some(Target::Rule(rule)), _) if self.grammar.rules[rule].is_invalid => false,
            // Items that are written alike differ in their targets, across levels and scannerless rules.
            (None, None) => {
                !first.parts().any(depends_on_labels)
                    && first.parts().map(Expr::target).eq(other.parts().map(Expr::target))
                    && first.to_string() == other.to_string()
            }
            (target, other) => target == other,
        }
    }

    /// Whether the terminal `first` matches whatever the terminal `other` does, or, if `is_last`, its start.
    fn includes(&self, first: &Expr, other: &Expr, is_last: bool) -> bool {
        let (Some(Target::Terminal(wide)), Some(Target::Terminal(narrow))) = (first.target(), other.target()) else {
            return false;
        };
        if self.grammar.terminals[wide].in_text != self.grammar.terminals[narrow].in_text {
            return false;
        }
        if self.grammar.lexer.spelling(wide).is_none() {
            let (wide, narrow) = (self.grammar.lexer.first_kinds(wide), self.grammar.lexer.first_kinds(narrow));
            return !narrow.is_empty() && narrow.iter().all(|kind| wide.binary_search(kind).is_ok());
        }
        let ExprKind::Atom(Atom::Literal(long), _) = &other.kind else { return false };
        match &self.grammar.terminals[wide].definition {
            Definition::Any => is_last,
            Definition::Literal(short) if self.grammar.lexer.spelling(wide).is_some_and(|spelling| !spelling.1) => {
                is_last && !long.any_case && long.text.starts_with(&short.text)
            }
            _ => false,
        }
    }

    /// What a group or a rule stands for. Cuts and left recursion make that inexact, so they stay closed.
    fn alternatives(&self, expr: &'a Expr) -> Option<&'a [Alt]> {
        let alts = match &expr.kind {
            ExprKind::Group(alts) => alts,
            &ExprKind::Atom(_, Target::Rule(rule)) if !self.properties.of_rules[rule].is_left_recursive => {
                &Some(&self.grammar.rules[rule]).filter(|rule| !rule.is_invalid)?.alts
            }
            _ => return None,
        };
        let is_plain =
            alts.len() <= STEPS && !alts.iter().flat_map(Alt::exprs).any(|expr| matches!(expr.kind, ExprKind::Cut));
        is_plain.then_some(alts)
    }
}

fn is_count(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Repeat { min: 2.., .. } | ExprKind::Repeat { max: Some(_), .. })
}

/// An exact count written out, with `rest` after it. Of another repeat, the rounds that it must have, if `may_stop`.
fn required<'a>(expr: &'a Expr, rest: &[&'a Expr], may_stop: bool) -> Option<Vec<&'a Expr>> {
    let ExprKind::Repeat { item, min: min @ 1.., max, .. } = &expr.kind else { return None };
    let rounds = vec![item.as_ref(); *min];
    if *max == Some(*min) {
        return Some([&rounds, rest].concat());
    }
    may_stop.then_some(rounds)
}
