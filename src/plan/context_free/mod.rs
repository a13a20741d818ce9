//! The two plans of a context-free grammar.
//!
//! The careful plan is `searched`: it tries every derivation. The fast plan parses by ordered choice, which is right
//! until it has to go back over a choice that had another way. `doubts` makes it notice that, and give up.

mod doubts;
pub(super) mod guessing;
mod rivals;
pub(super) mod searched;

use crate::check::Checked;
use crate::plan::analysis::first::FirstSets;
use crate::plan::model::{Branch, Function, FunctionId, Plan, Role, Step};
use crate::plan::optimize::prune;
use crate::support::graph::{cycles, leading, reachable};

/// For each function, whether its match can be part of a derivation, and not just of a lookahead or skipped text.
fn in_derivations(plan: &Plan) -> Vec<bool> {
    let callees = |function: &Function| {
        let calls = function.steps().into_iter().filter(|step| !step.is_lookahead() && !step.is_probe());
        calls.filter_map(Step::callee).collect()
    };
    reachable(&Vec::from_iter(plan.functions.iter().map(callees)), plan.entries.iter().copied())
}

/// Visits the lookaheads that lead back to their own function in place. Ordered choice has no one answer to such a
/// test, so a derivation is not held to it.
fn for_each_circular_lookahead(plan: &mut Plan, grammar: &Checked, visit: fn(&mut Step)) {
    // As for `parse --all`, any lookahead may hold here, even right after one that rules it out.
    let mut plain = plan.clone();
    prune::drop_probes(&mut plain);
    for function in &mut plain.functions {
        function.branches.iter_mut().for_each(|branch| branch.steps.retain(|step| !step.is_lookahead()));
    }
    let first = FirstSets::of(&plain, grammar);
    let leading_count = |branch: &Branch| {
        leading(&branch.steps, |step| step.is_lookahead() || first.of_step(step).can_be_empty()).count()
    };
    let left_callees = |function: &Function| {
        let steps = function.branches.iter().flat_map(|branch| &branch.steps[..leading_count(branch)]);
        steps.filter(|step| !step.is_probe()).filter_map(Step::callee).collect()
    };
    let (cycles, is_derived) = (cycles(&Vec::from_iter(plan.functions.iter().map(left_callees))), in_derivations(plan));
    for id in (0..cycles.len()).filter(|&id| is_derived[id] && cycles[id].is_some()) {
        let is_circular =
            |step: &&mut Step| step.is_lookahead() && step.callee().is_some_and(|it| cycles[it] == cycles[id]);
        for branch in &mut plan.functions[id].branches {
            let count = leading_count(branch);
            branch.steps[..count].iter_mut().filter(is_circular).for_each(visit);
        }
    }
}

/// Moves the branches that start with the function itself before the others, and gives how many they are. Direct
/// left recursion counts as an operand followed by a repeat, wherever its alternatives stand.
fn put_tails_first(function: &mut Function, id: FunctionId) -> usize {
    function.branches.sort_by_key(|branch| branch.leading_call() != Some(id));
    function.branches.partition_point(|branch| branch.leading_call() == Some(id))
}

/// Whether it is a level with operators. That too counts as an operand, and then whatever follows it.
fn is_level(function: &Function, grammar: &Checked) -> bool {
    function.role == Role::Rule && grammar.rules[function.rule].is_operator_level()
}
