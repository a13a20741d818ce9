//! Precedence by order, as ANTLR has it: precedence climbing, written out as a rule for each bound that it can have.
//!
//! Each level is an operand followed by a repeat of all the operators from the first down to some last one. That is
//! no ladder: after `a IS NULL`, a tighter `+ 1` may follow. An inner level takes every operator that it can, since
//! the first derivation gives each repeat one more round where that works.

use std::collections::BTreeMap;

use super::levels::{fallback_on, first_use, use_of};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Level, Rule, RuleId, Side, Target};
use crate::limits;

/// The size of the levels goes with the square of the number of operators.
pub(super) fn too_large(rules: &[Rule]) -> Option<Diagnostic> {
    let mut items = 0;
    for (id, rule) in rules.iter().enumerate().filter(|(_, rule)| rule.has_precedence_by_order) {
        let bounded = rule.alts.iter().filter(|alt| last_operand(&mut Alt::clone(alt), id).is_some()).count();
        items += bounded * rule.size(&|_| 1) / 2;
        if items > limits::ITEMS {
            let message = format!("the levels of `{}` pass the limit of {} items", rule.name.text, limits::ITEMS);
            let hint = "join the operators that may have one precedence, as in `e ('+' | '-') e`";
            return Some(Diagnostic::error(rule.name.span, message).hint(hint));
        }
    }
    None
}

pub(super) fn expand_rule(rules: &mut Vec<Rule>, id: RuleId) {
    let original = Rule { alts: Vec::new(), ..rules[id].clone() };
    let written = std::mem::take(&mut rules[id].alts);
    let (mut operators, mut operands) = (Vec::new(), Vec::new());
    // The rule of each inner level, by its number of operators. The one without any has the operands.
    let mut levels = BTreeMap::from([(0, rules.len())]);
    for (number, alt) in written.iter().enumerate() {
        let groups_right = alt.marker.is_some_and(|(side, _)| side == Side::Right);
        let mut alt = Alt { marker: None, number: Some(number), ..alt.clone() };
        let is_operator = first_use(&mut alt, id).is_some();
        let operand = last_operand(&mut alt, id);
        let is_suffix = operand.is_none();
        if let Some(target) = operand {
            let (count, next) =
                (operators.len() + usize::from(is_operator && groups_right), rules.len() + levels.len());
            *target = Target::Rule(*levels.entry(count).or_insert(next));
        }
        match is_operator {
            true => operators.push((alt, is_suffix)),
            false => operands.push(alt),
        }
    }
    let operand_rule = rules.len();
    let body = |own: RuleId, count: usize| {
        // ANTLR tries the binary operators first.
        let (suffixes, mut all): (Vec<_>, Vec<_>) = operators[..count].iter().cloned().partition(|pair| pair.1);
        all.extend(suffixes);
        let mut alts = Vec::from_iter(all.into_iter().map(|pair| pair.0));
        alts.iter_mut().filter_map(|alt| first_use(alt, id)).for_each(|target| *target = Target::Rule(own));
        alts.push(fallback_on(operand_rule, &original.name));
        alts
    };
    rules[id] = Rule { alts: body(id, operators.len()), level: Some(Level::Outermost(written)), ..original.clone() };
    rules.push(Rule { alts: operands, level: Some(Level::Operands), ..original.clone() });
    // The counts grow with the alternatives, so this is the order of the rules too.
    for (rank, (&count, &own)) in levels.iter().enumerate().skip(1) {
        rules.push(Rule {
            alts: body(own, count),
            level: Some(Level::Inner(levels.len() + 1 - rank)),
            ..original.clone()
        });
    }
}

/// The target of the last of several items, if that is the rule.
fn last_operand(alt: &mut Alt, rule: RuleId) -> Option<&mut Target> {
    let [_, .., last] = &mut alt.items[..] else { return None };
    use_of(&mut last.expr, rule)
}
