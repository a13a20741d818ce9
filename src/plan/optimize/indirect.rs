//! Makes left recursion direct, where the rules in between only give names to alternatives.
//!
//! In `postfix: call | NAME` with `call: postfix arguments`, nothing but `postfix` calls `call`. So `call` never sees a
//! seed of its own, and its alternatives can stand in its place. `loops` then makes a loop of them.

use crate::grammar::RuleId;
use crate::plan::model::{Branch, Ending, Function, FunctionId, Plan, StepKind};
use crate::support::graph::postorder;

/// How many rules and groups may stand between a rule and its own call.
const MAX_BETWEEN: usize = 4;

/// Gives the rules that have become part of another.
pub(crate) fn make_direct(plan: &mut Plan) -> Vec<RuleId> {
    let (owners, rule_count) = (owners(plan), plan.rule_count());
    let mut is_between = vec![false; owners.len()];
    for (id, function) in plan.functions.iter().enumerate() {
        let path = Vec::from_iter(std::iter::successors(Some(id), |&inner| owners[inner]).take(MAX_BETWEEN + 1));
        // A group has no seed, so the recursion must come back to a rule.
        for callee in function.branches.iter().filter_map(Branch::first_callee).filter(|&callee| callee < rule_count) {
            let length = path.iter().position(|&outer| outer == callee).unwrap_or(0);
            path[..length].iter().for_each(|&inner| is_between[inner] = true);
        }
    }
    let mut heads = Vec::from_iter((0..owners.len()).filter(|&id| is_between[id]).filter_map(|id| owners[id]));
    heads.retain(|&id| !is_between[id]);
    heads.sort_unstable();
    heads.dedup();
    for head in heads {
        plan.functions[head].branches = flattened(plan, head, &is_between);
    }
    (0..rule_count).filter(|&id| is_between[id]).map(|id| plan.functions[id].rule).collect()
}

/// For each function that is called only as a whole branch of one other, and could stand there: that other.
fn owners(plan: &Plan) -> Vec<Option<FunctionId>> {
    let (graph, mut owners) = (plan.call_graph(), vec![None; plan.functions.len()]);
    let (used, mut calls) = (postorder(&graph, plan.roots()), vec![0; owners.len()]);
    for callee in used.iter().flat_map(|&id| graph[id].iter().copied()).chain(plan.roots()) {
        calls[callee] += 1;
    }
    for id in used.into_iter().filter(|&id| !plan.functions[id].branches.iter().any(|it| it.has(&StepKind::Skip))) {
        for callee in plan.functions[id].branches.iter().filter_map(only_callee) {
            if calls[callee] == 1 && can_be_inlined(&plan.functions[callee]) {
                owners[callee] = Some(id);
            }
        }
    }
    owners
}

fn only_callee(branch: &Branch) -> Option<FunctionId> {
    branch.leading_call().filter(|_| branch.steps.len() == 1 && matches!(branch.ending, Ending::Done(_)))
}

fn can_be_inlined(function: &Function) -> bool {
    function.labels.is_empty() && function.alias.is_none() && function.branches.iter().all(Branch::can_be_inlined)
}

/// A function's branches, with those of the functions in between in place of their calls.
fn flattened(plan: &Plan, id: FunctionId, is_between: &[bool]) -> Vec<Branch> {
    let mut branches = Vec::new();
    for branch in &plan.functions[id].branches {
        match only_callee(branch).filter(|&callee| is_between[callee]) {
            Some(callee) => {
                for mut inner in flattened(plan, callee, is_between) {
                    // Both records cover the whole match, since the two functions start together.
                    if branch.ending != Ending::Done(None) {
                        inner.go_on_with(&[], &branch.ending);
                    }
                    branches.push(inner);
                }
            }
            None => branches.push(branch.clone()),
        }
    }
    branches
}
