//! Finds the infix operators that an operator without a sign takes for the start of its operand.
//!
//! With `e '-' e`, `'-' e` and a tighter `e e`, the text `a - b` is `a` applied to `-b`.

use std::collections::BTreeSet;

use super::Checked;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Expr, ExprKind, Level, RuleId, Target, TerminalId};

/// How many items the search for one rule's signs may look at.
const STEPS: usize = 10_000;

pub(super) fn operators_taken_as_operands(grammar: &Checked) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (id, rule) in grammar.rules.iter().enumerate() {
        if let Some(Level::Outermost(written)) = &rule.level {
            let mut levels = Levels { grammar, id, steps_left: STEPS };
            (0..written.len()).for_each(|index| warnings.extend(levels.taken_operators(written, index)));
        }
    }
    warnings
}

struct Levels<'a> {
    grammar: &'a Checked,
    id: RuleId,
    steps_left: usize,
}

impl<'a> Levels<'a> {
    /// The operators among `alts` that the one at `index` takes, if that is a juxtaposition.
    fn taken_operators(&mut self, alts: &'a [Alt], index: usize) -> Vec<Diagnostic> {
        let Some(operand) = self.juxtaposed(&alts[index]) else { return Vec::new() };
        if !self.spend(alts.len()) {
            return Vec::new();
        }
        let mut prefixes = BTreeSet::new();
        let operands = if self.is_own(operand) { alts } else { self.alternatives(operand) };
        operands.iter().for_each(|alt| self.add_prefixes(alt, &mut prefixes));
        // Tighter levels are tried first, and then the alternatives of one level in their order.
        let level_start = alts[..=index].iter().rposition(|alt| alt.marker.is_some()).unwrap_or(0);
        let later_on_level = alts[index + 1..].iter().take_while(|alt| alt.marker.is_none());
        let mut warnings = Vec::new();
        for alt in alts[..level_start].iter().chain(later_on_level) {
            let [left, sign, right] = &alt.items[..] else { continue };
            let mut signs = BTreeSet::new();
            if self.is_own(&left.expr) && self.is_own(&right.expr) {
                self.add_signs(&sign.expr, &mut signs);
            }
            let Some(&taken) = signs.intersection(&prefixes).next() else { continue };
            let (sign, name) = (&self.grammar.terminals[taken].name, &self.grammar.rules[self.id].name.text);
            let message = format!("{sign} is read as the start of another operand, and not as this operator");
            let warning = Diagnostic::warning(alt.span, message)
                .hint(format!("keep it out of the operand, as in `{name} !{sign} {operand}`"));
            warnings.push(warning.note(alts[index].span, "this is tried first, and takes that operand"));
        }
        warnings
    }

    fn is_own(&self, expr: &Expr) -> bool {
        expr.target() == Some(Target::Rule(self.id))
    }

    /// The `a` of `e a` or `e a+`, if it is a rule.
    fn juxtaposed(&self, alt: &'a Alt) -> Option<&'a Expr> {
        let [left, right] = &alt.items[..] else { return None };
        let operand = if let ExprKind::Repeat { item, .. } = &right.expr.kind { item } else { &right.expr };
        (self.is_own(&left.expr) && matches!(operand.target(), Some(Target::Rule(_)))).then_some(operand)
    }

    /// Adds the signs of an operand that is a sign and one item, such as `'-' e` or `'-'? NUMBER`.
    fn add_prefixes(&mut self, alt: &'a Alt, prefixes: &mut BTreeSet<TerminalId>) {
        let mut pending = vec![alt];
        while let Some(alt) = pending.pop() {
            match &alt.items[..] {
                [only] => pending.extend(self.alternatives(&only.expr)),
                [sign, operand] if !operand.expr.is_assertion() => self.add_signs(&sign.expr, prefixes),
                _ => {}
            }
        }
    }

    /// Adds the terminals that are a whole match of `expr`.
    fn add_signs(&mut self, expr: &'a Expr, signs: &mut BTreeSet<TerminalId>) {
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                &ExprKind::Atom(_, Target::Terminal(terminal)) => _ = signs.insert(terminal),
                ExprKind::Optional(item) => pending.push(item),
                _ => pending
                    .extend(self.alternatives(expr).iter().filter(|alt| alt.items.len() == 1).flat_map(Alt::exprs)),
            }
        }
    }

    /// Those of a group or of another rule, as long as there are steps left.
    fn alternatives(&mut self, expr: &'a Expr) -> &'a [Alt] {
        let alts = expr.alternatives(&self.grammar.rules);
        if self.is_own(expr) || !self.spend(alts.len()) {
            return &[];
        }
        alts
    }

    fn spend(&mut self, steps: usize) -> bool {
        self.steps_left = self.steps_left.saturating_sub(steps);
        self.steps_left > 0
    }
}
