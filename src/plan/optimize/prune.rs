//! Removes what can have no effect.

use crate::plan::model::{Branch, Ending, Match, Plan, Role, StepKind};
use crate::support::graph::reachable;
use crate::support::sort::sorted_by;

/// Drops the steps after one that always fails, and those that always match nothing.
pub(crate) fn end_at_failure(branch: &mut Branch) {
    use StepKind::{Field, Label, Once, Optional, OptionalNonEmpty, Peek, Repeat};
    branch.steps.retain(|step| {
        !matches!(
            step.kind,
            Optional(Match::Never) | OptionalNonEmpty(Match::Never) | Repeat(Match::Never) | Peek(Match::Never, false)
        )
    });
    let fails = |kind: &StepKind| {
        matches!(kind, Once(Match::Never) | Label(Match::Never, _) | Field(Match::Never, ..) | Peek(Match::Never, true))
    };
    if let Some(index) = branch.steps.iter().position(|step| fails(&step.kind)) {
        branch.steps.truncate(index);
        branch.ending = Ending::Fail;
    }
}

/// Makes each call of an `invalid_` rule fail. The items before it are tried all the same.
pub(crate) fn drop_probes(plan: &mut Plan) {
    for function in &mut plan.functions {
        function.for_each_match(&mut |subject| {
            if let Match::Probe(_) = subject {
                *subject = Match::Never;
            }
        });
    }
}

/// In an ordinary parse, `ERROR` and `invalid_` rules just fail.
pub(crate) fn drop_error_handling(plan: &mut Plan) {
    drop_probes(plan);
    for function in &mut plan.functions {
        for branch in &mut function.branches {
            let skips = branch.steps.iter_mut().filter(|step| step.kind == StepKind::Skip);
            skips.for_each(|step| step.kind = StepKind::Once(Match::Never));
            end_at_failure(branch);
        }
        // What comes before the failure stays, because how far it gets tells where an error can be.
        function.branches.iter_mut().for_each(|branch| branch.steps.retain(|step| step.kind != StepKind::Mute));
        function.branches.retain(|branch| branch.ending != Ending::Fail || !branch.steps.is_empty());
    }
}

/// Keeps the functions that an entry point leads to, with the rules first.
pub(crate) fn drop_unreachable(plan: &mut Plan) {
    let is_reached = reachable(&plan.call_graph(), plan.roots());
    let kept: Vec<_> =
        std::mem::take(&mut plan.functions).into_iter().enumerate().filter(|(id, _)| is_reached[*id]).collect();
    let kept = sorted_by(kept, |(_, function)| [usize::from(function.role != Role::Rule), function.rule, 0]);
    let mut new_ids = vec![0; is_reached.len()];
    kept.iter().enumerate().for_each(|(new_id, (old_id, _))| new_ids[*old_id] = new_id);
    for (_, mut function) in kept {
        function.renumber_callees(&|callee| new_ids[callee]);
        plan.functions.push(function);
    }
    plan.entries.iter_mut().chain(&mut plan.skip_rules).for_each(|entry| *entry = new_ids[*entry]);
}
