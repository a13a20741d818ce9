//! Chooses the calls that the machine may leave to the rule methods, on its way to an error.
//!
//! Those are the calls of rules in the rounds of repeats: statements, members, elements. Nearly all of a large input
//! lies in such rounds.

use std::collections::HashSet;

use crate::plan::analysis::costs::{Costs, CHEAP};
use crate::plan::model::{Branch, Ending, Function, FunctionId, Match, Plan, Recursion, Role, Step, StepKind};
use crate::support::graph::{reachable, reversed};

pub(crate) fn mark(careful: &mut Plan, fast: &Plan) {
    let with_methods: HashSet<usize> =
        fast.functions[..fast.rule_count()].iter().map(|function| function.rule).collect();
    let probes = |function: &Function| function.steps().into_iter().any(Step::is_probe);
    let probing = (0..careful.functions.len()).filter(|&id| probes(&careful.functions[id]));
    // The methods know nothing of `invalid_` rules, whose matches may reach far.
    let reaches_probe = reachable(&reversed(&careful.call_graph()), probing);
    let costs = Costs::of(careful);
    let is_worth_it = |(id, function): (usize, &Function)| {
        let has_method = function.role == Role::Rule && with_methods.contains(&function.rule);
        let is_plain = !matches!(function.recursion, Recursion::Grown(_)) && !reaches_probe[id];
        has_method && is_plain && costs.of_match(&Match::call(id)) > CHEAP
    };
    let is_worth_it: Vec<bool> = careful.functions.iter().enumerate().map(is_worth_it).collect();

    let mut in_rounds: Vec<FunctionId> = Vec::new();
    // The methods of a context-free grammar cannot stand in for a test by ordered choice.
    let is_searched = careful.is_searched();
    for function in careful.functions.iter_mut().filter(|function| function.is_searched == is_searched) {
        mark_rounds(&mut function.branches, false, &is_worth_it, &mut in_rounds);
    }
    let mut is_done = vec![false; is_worth_it.len()];
    while let Some(id) = in_rounds.pop() {
        // A rule without a method of its own, such as a level that a ladder has taken in, hands the round on.
        if !std::mem::replace(&mut is_done[id], true) && careful.functions[id].is_searched == is_searched {
            mark_rounds(&mut careful.functions[id].branches, true, &is_worth_it, &mut in_rounds);
        }
    }
}

fn mark_rounds(branches: &mut [Branch], is_in_round: bool, is_worth_it: &[bool], in_rounds: &mut Vec<FunctionId>) {
    for branch in branches {
        for step in &mut branch.steps {
            let is_wanted = matches!(step.kind, StepKind::Repeat(_) | StepKind::Times(..))
                || (is_in_round && !matches!(step.kind, StepKind::Peek(..) | StepKind::Cross(..)));
            if let (Some(Match::Call(call)), true) = (step.subject_mut(), is_wanted) {
                call.has_shortcut = is_worth_it[call.function];
                in_rounds.extend((!call.has_shortcut).then_some(call.function));
            }
        }
        match &mut branch.ending {
            Ending::Choice(inner) => mark_rounds(inner, is_in_round, is_worth_it, in_rounds),
            Ending::Loop(_, tails) => mark_rounds(tails, true, is_worth_it, in_rounds),
            Ending::Done(_) | Ending::Fail => {}
        }
    }
}
