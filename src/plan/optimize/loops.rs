//! Left-recursion elimination: turns direct left recursion into a loop, where that means the same as growing the match.

use std::ops::Range;

use crate::plan::analysis::cycles::left_callees;
use crate::plan::analysis::first::FirstSets;
use crate::plan::model::{Branch, Ending, Function, FunctionId, Match, Origin, Plan, Recursion, Role, Step, StepKind};
use crate::support::graph::{components, Graph};

pub(crate) fn rewrite(plan: &mut Plan, first: &FirstSets, left_calls: &Graph) {
    for (id, tails) in find(plan, first, left_calls) {
        make_loop(plan, id, tails);
    }
}

/// The rules that can be loops, each with its branches that start with the rule itself.
pub(crate) fn find(plan: &Plan, first: &FirstSets, left_calls: &Graph) -> Vec<(FunctionId, Range<usize>)> {
    let alone = components(left_calls).into_iter().filter(|component| component.len() == 1).flatten();
    alone.filter_map(|id| Some((id, tail_range(&plan.functions[id], id, first)?))).collect()
}

/// The branches that start with the rule itself, if they stand together, always consume something,
/// and are its only way to reach itself in place.
fn tail_range(function: &Function, id: FunctionId, first: &FirstSets) -> Option<Range<usize>> {
    let is_tail = |branch: &Branch| branch.leading_call() == Some(id);
    let start = function.branches.iter().position(is_tail)?;
    let end = start + function.branches[start..].iter().take_while(|branch| is_tail(branch)).count();
    let recurses = |steps: &[Step]| left_callees(steps, first).contains(&id);
    let fits = |(index, branch): (usize, &Branch)| {
        if !(start..end).contains(&index) {
            return !recurses(&branch.steps);
        }
        let rest = &branch.steps[1..];
        let is_empty = first.of_steps(rest).can_be_empty() && branch.ending != Ending::Fail;
        !(is_empty || first.of_function(id).can_be_empty() && recurses(rest))
    };
    function.branches.iter().enumerate().all(fits).then_some(start..end)
}

/// Branches before the tails stay as they are: if one matches, it matches again in every round, so
/// the match never grows.
pub(crate) fn make_loop(plan: &mut Plan, id: FunctionId, tails: Range<usize>) {
    let function = &mut plan.functions[id];
    let mut seeds = function.branches.split_off(tails.end);
    let mut tails = function.branches.split_off(tails.start);
    tails.iter_mut().for_each(|tail| drop(tail.steps.remove(0)));
    function.recursion = Recursion::Loop;
    let branch = match &mut seeds[..] {
        [] => return,
        [Branch { steps, ending: Ending::Done(record), origin }]
            if !steps.iter().any(|step| step.kind == StepKind::Skip) =>
        {
            Branch { steps: std::mem::take(steps), ending: Ending::Loop(*record, tails), origin: origin.clone() }
        }
        _ => {
            let texts: Vec<&str> = seeds.iter().map(|seed| seed.origin.text.as_str()).collect();
            let origin = Origin { span: seeds[0].origin.span, text: texts.join(" | ") };
            let group = Function {
                role: Role::Group,
                origin: origin.clone(),
                branches: seeds,
                alias: None,
                depth: 0,
                recursion: Recursion::None,
                ..function.clone()
            };
            let call = Step { kind: StepKind::Once(Match::call(plan.functions.len())), origin: origin.clone() };
            plan.functions.push(group);
            Branch { steps: vec![call], ending: Ending::Loop(None, tails), origin }
        }
    };
    plan.functions[id].branches.push(branch);
}
