//! Copies the later branches of a choice into a function, by which a rule method can settle a doubt on the spot.

use crate::plan::model::{Branch, ContextFreeStep, Ending, Function, Origin, Step, StepKind};

/// Each branch of a choice may get copies of all later ones, so only small ones are made.
pub(super) const MOST_STEPS: usize = 64;

/// A function that matches if one of `branches` of `owner` does, and then `follow_test` holds. Its output is of no use.
pub(super) fn function_of(owner: &Function, branches: &[&Branch], follow_test: Option<Step>) -> Option<Function> {
    let size: usize = branches.iter().flat_map(|branch| branch.with_inner()).map(|it| it.steps.len().max(1)).sum();
    // The labels before a choice are out of the copy's reach.
    let reads_labels = |step: &Step| matches!(step.kind, StepKind::Label(..) | StepKind::Except(..));
    if size > MOST_STEPS || !owner.labels.is_empty() || owner.steps().into_iter().any(reads_labels) {
        return None;
    }
    let mut copies = Vec::from_iter(branches.iter().map(|&branch| branch.clone()));
    keep_matching(&mut copies, follow_test.as_ref());
    let origin = Origin { text: "the alternatives that might match too".into(), ..owner.origin.clone() };
    Some(Function { branches: copies, origin, ..owner.group_of(Vec::new()) })
}

fn keep_matching(branches: &mut [Branch], follow_test: Option<&Step>) {
    let is_idle =
        |step: &Step| matches!(step.kind, StepKind::Record(_) | StepKind::ContextFree(ContextFreeStep::Doubt(_)));
    for Branch { steps, ending, .. } in branches {
        steps.retain(|step| !is_idle(step));
        match ending {
            Ending::Done(record) => {
                *record = None;
                steps.extend(follow_test.filter(|&test| steps.last() != Some(test)).cloned());
            }
            Ending::Choice(inner) => keep_matching(inner, follow_test),
            // A loop is the only branch of its function, and so no rival.
            Ending::Fail | Ending::Loop(..) => {}
        }
    }
}
