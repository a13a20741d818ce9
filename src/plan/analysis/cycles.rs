//! Finds left recursion: functions that can reach themselves before they consume anything.
//!
//! `check::properties` says that of the rules as written. Passes inline and split those, and FIRST sets know which
//! steps can be empty in what is left, so a plan's cycles are found in the plan.

use super::first::FirstSets;
use crate::plan::model::{Branch, FunctionId, Plan, Recursion, Role, Step};
use crate::support::graph::{components, is_cycle, leading, Graph};

/// For each function, those that it can call at its own start.
pub(crate) fn left_calls(plan: &Plan, first: &FirstSets) -> Vec<Vec<FunctionId>> {
    plan.functions.iter().map(|function| left_callees_of_choice(&function.branches, first)).collect()
}

fn left_callees_of_choice(branches: &[Branch], first: &FirstSets) -> Vec<FunctionId> {
    let mut callees = Vec::new();
    for Branch { steps, ending, .. } in branches {
        callees.extend(left_callees(steps, first));
        if !ending.branches().is_empty() && first.of_steps(steps).can_be_empty() {
            callees.extend(left_callees_of_choice(ending.branches(), first));
        }
    }
    callees
}

pub(crate) fn left_callees(steps: &[Step], first: &FirstSets) -> Vec<FunctionId> {
    leading(steps, |step| first.of_step(step).can_be_empty()).filter_map(Step::callee).collect()
}

/// Marks the rules in cycles as grown. Gives the most rule calls that can be open at one place.
pub(crate) fn mark(plan: &mut Plan, left_calls: &Graph) -> usize {
    let mut depths = vec![0; left_calls.len()];
    for (number, component) in (0..).zip(components(left_calls)) {
        let rules: Vec<FunctionId> =
            component.iter().copied().filter(|&id| plan.functions[id].role == Role::Rule).collect();
        let below = component.iter().flat_map(|&id| &left_calls[id]).map(|&callee| depths[callee]).max().unwrap_or(0);
        component.iter().for_each(|&id| depths[id] = below + rules.len());
        if is_cycle(left_calls, &component) {
            rules.into_iter().for_each(|id| plan.functions[id].recursion = Recursion::Grown(number));
        }
    }
    depths.into_iter().max().unwrap_or(0)
}
