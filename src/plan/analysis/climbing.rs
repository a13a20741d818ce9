//! Finds the inner levels of the rules that have precedence by order.
//!
//! Such a level takes every operator that it can, so none of its own follows it in a first derivation. FOLLOW sets
//! that leave those out decide at each operator, where the plain ones would leave two ways open.

use std::collections::{HashMap, HashSet};

use crate::check::Checked;
use crate::grammar::Level;
use crate::plan::model::{Branch, Ending, Function, FunctionId, Plan, Role};
use crate::source::Span;

pub(super) struct InnerLevel {
    pub(super) function: FunctionId,
    /// The operators that only the levels around it have.
    pub(super) looser: Vec<Branch>,
}

/// For each function that is an outermost level, its inner ones.
pub(super) fn inner_levels(plan: &Plan, grammar: &Checked) -> Vec<Vec<InnerLevel>> {
    let mut levels = Vec::from_iter(plan.functions.iter().map(|_| Vec::new()));
    let mut outermost: HashMap<Span, FunctionId> = HashMap::new();
    for (id, function) in plan.functions.iter().enumerate().take(plan.rule_count()) {
        let rule = &grammar.rules[function.rule];
        let Some(own) = operators(function).filter(|_| rule.has_precedence_by_order) else { continue };
        match (&rule.level, outermost.get(&rule.name.span)) {
            (Some(Level::Inner(_)), Some(&outer)) => {
                let places = own.iter().flat_map(Branch::with_inner).filter(|it| is_whole(it)).map(|it| it.origin.span);
                let looser = without(operators(&plan.functions[outer]).unwrap_or_default(), &places.collect());
                levels[outer].push(InnerLevel { function: id, looser });
            }
            (Some(Level::Outermost(_)), _) => drop(outermost.insert(rule.name.span, id)),
            _ => {}
        }
    }
    levels
}

fn operators(level: &Function) -> Option<&[Branch]> {
    match &level.branches[..] {
        [Branch { ending: Ending::Loop(_, tails), .. }] if level.role == Role::Rule => Some(tails),
        _ => None,
    }
}

/// Whether it ends an alternative, and is no shared start of several.
fn is_whole(branch: &Branch) -> bool {
    !matches!(branch.ending, Ending::Choice(_))
}

fn without(branches: &[Branch], places: &HashSet<Span>) -> Vec<Branch> {
    let mut kept = Vec::new();
    for branch in branches.iter().filter(|branch| !is_whole(branch) || !places.contains(&branch.origin.span)) {
        let ending = match &branch.ending {
            Ending::Choice(inner) => Ending::Choice(without(inner, places)),
            ending => ending.clone(),
        };
        if ending != Ending::Choice(Vec::new()) {
            kept.push(Branch { steps: branch.steps.clone(), ending, origin: branch.origin.clone() });
        }
    }
    kept
}
