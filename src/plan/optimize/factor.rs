//! Left factoring: lets neighbouring branches that start alike match their common start once.

use crate::plan::model::{Branch, Ending, Origin, Plan, StepKind};

/// Each level is a nested block in generated code. Beyond these, the memo does the sharing.
const MAX_LEVELS: usize = 4;

pub(crate) fn share_prefixes(plan: &mut Plan) {
    for function in &mut plan.functions {
        function.branches = factor(std::mem::take(&mut function.branches));
    }
}

/// For a context-free grammar, where a branch that cannot fail hides no other.
pub(crate) fn share_prefixes_of_all(plan: &mut Plan) {
    for function in &mut plan.functions {
        function.branches = factor_within(std::mem::take(&mut function.branches), MAX_LEVELS, false);
    }
}

pub(crate) fn factor(branches: Vec<Branch>) -> Vec<Branch> {
    factor_within(branches, MAX_LEVELS, true)
}

fn factor_within(mut branches: Vec<Branch>, levels: usize, is_ordered: bool) -> Vec<Branch> {
    // In ordered choice, nothing after a branch that cannot fail is ever tried.
    let is_certain =
        |branch: &Branch| is_ordered && branch.steps.is_empty() && matches!(branch.ending, Ending::Done(_));
    branches.truncate(branches.iter().position(is_certain).map_or(usize::MAX, |index| index + 1));
    let mut runs: Vec<Vec<Branch>> = Vec::new();
    for mut branch in branches {
        if let Ending::Loop(_, tails) = &mut branch.ending {
            *tails = factor_within(std::mem::take(tails), levels, is_ordered);
        }
        match runs.last_mut() {
            Some(run) if levels > 0 && start_alike(&run[0], &branch) => run.push(branch),
            _ => runs.push(vec![branch]),
        }
    }
    runs.into_iter().map(|run| merge(run, levels, is_ordered)).collect()
}

/// A cut or an `ERROR` acts on its own alternative, so such a branch stays whole.
fn start_alike(one: &Branch, other: &Branch) -> bool {
    let can_share = |branch: &Branch| {
        !(matches!(branch.ending, Ending::Loop(..)) || branch.has(&StepKind::Cut) || branch.has(&StepKind::Skip))
    };
    one.steps.first().is_some_and(|step| Some(step) == other.steps.first()) && can_share(one) && can_share(other)
}

fn merge(mut run: Vec<Branch>, levels: usize, is_ordered: bool) -> Branch {
    if run.len() == 1 {
        return run.remove(0);
    }
    let shared =
        |branch: &Branch| branch.steps.iter().zip(&run[0].steps).take_while(|(one, other)| one == other).count();
    let length = run.iter().map(shared).min().unwrap_or(0);
    let steps = run[0].steps[..length].to_vec();
    let origin = Origin { span: run[0].origin.span, text: String::new() };
    run.iter_mut().for_each(|branch| drop(branch.steps.drain(..length)));
    Branch { steps, ending: Ending::Choice(factor_within(run, levels - 1, is_ordered)), origin }
}
