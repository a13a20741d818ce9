//! Lets the callers of a list's elements take those that are a single token.
//!
//! Most elements of data are one, and calling a recursive rule takes longer than matching it.

use crate::check::Checked;
use crate::lexer::Definition;
use crate::plan::analysis::costs::{Costs, CHEAP};
use crate::plan::analysis::first::FirstSets;
use crate::plan::model::{Branch, Function, FunctionId, Match, Plan, Recursion, Role, Step, StepKind};

/// Each caller gets the code of all of them.
const MAX_LEAVES: usize = 6;

pub(crate) fn take_in_callers(plan: &mut Plan, grammar: &Checked) {
    let (first, costs) = (FirstSets::of(plan, grammar), Costs::of(plan));
    let mut shortened = Vec::new();
    for id in elements(plan) {
        let function = &plan.functions[id];
        let is_plain = function.role == Role::Rule && function.recursion == Recursion::None;
        if is_plain && !function.reads_characters && costs.of_match(&Match::call(id)) > CHEAP {
            let leaves = leaves(function, &first, &costs);
            let takes_data = first.of_choice(&leaves).kinds().iter().any(|kind| is_data(kind, grammar));
            shortened.extend((takes_data && leaves.len() <= MAX_LEAVES).then_some((id, leaves)));
        }
    }
    plan.try_first(shortened);
}

/// Elements such as `pass` or `;` are rare, unlike numbers and strings.
fn is_data(kind: usize, grammar: &Checked) -> bool {
    let terminal = grammar.lexer.tokens.kinds.get(kind).and_then(|kind| kind.terminals.first());
    terminal.is_some_and(|&terminal| !matches!(grammar.terminals[terminal].definition, Definition::Literal(_)))
}

/// The functions that a repeat calls, directly or through its group.
fn elements(plan: &Plan) -> Vec<FunctionId> {
    let mut elements = Vec::new();
    for step in plan.functions.iter().flat_map(Function::steps) {
        let StepKind::Repeat(Match::Call(call)) = step.kind else { continue };
        match &plan.functions[call.function] {
            group @ Function { role: Role::Group, .. } => {
                elements.extend(group.steps().into_iter().filter_map(Step::callee))
            }
            _ => elements.push(call.function),
        }
    }
    elements.sort_unstable();
    elements.dedup();
    elements
}

/// The tiny branches that are the first to be tried at their kinds.
fn leaves(function: &Function, first: &FirstSets, costs: &Costs) -> Vec<Branch> {
    let (mut leaves, mut others) = (Vec::new(), first.none());
    for branch in &function.branches {
        let kinds = first.of_branch(branch).kinds();
        if branch.steps.len() == 1 && costs.is_tiny_branch(branch) && kinds.and(&others).is_empty() {
            leaves.push(branch.clone());
        } else {
            others.add(&kinds);
        }
    }
    leaves
}
