//! The plan that the search follows.
//!
//! Its own functions keep the grammar's alternatives as they are. Lookaheads, `invalid_` rules and `@skip` go by ordered
//! choice, so the plan also has copies of the functions that those need, for the machine.

use super::{for_each_circular_lookahead, in_derivations, is_level, put_tails_first};
use crate::check::Checked;
use crate::plan::analysis::cycles::left_calls;
use crate::plan::analysis::first::FirstSets;
use crate::plan::model::{
    Branch, ContextFreeStep, Ending, Function, FunctionId, Match, Plan, Recursion, Step, StepKind,
};
use crate::plan::optimize::{loops, prune};
use crate::support::graph::cycles;

/// `prepare` makes the copies ready for the machine.
pub(in crate::plan) fn plan(mut plan: Plan, grammar: &Checked, prepare: impl FnOnce(&mut Plan)) -> Plan {
    plan.backtracks = true;
    let mut ordered = Plan { entries: Vec::new(), ..plan.clone() };
    let mutes = |function: &Function| function.steps().iter().any(|step| step.kind == StepKind::Mute);
    let is_muting = Vec::from_iter(plan.functions.iter().map(mutes));
    // Any step that matches nothing will do in place of such a lookahead.
    for_each_circular_lookahead(&mut plan, grammar, |step| step.kind = StepKind::Mute);
    for function in &mut plan.functions {
        function.branches.iter_mut().for_each(|branch| branch.steps.retain(|step| step.kind != StepKind::Mute));
        function.is_searched = true;
    }
    let is_derived = in_derivations(&plan);
    for_each_question(&mut plan, &is_derived, |function, step| {
        let question = match step.subject() {
            Some(probe) if !step.is_lookahead() => Step { kind: StepKind::Once(probe.clone()), ..step.clone() },
            _ => step.clone(),
        };
        ordered.entries.push(ordered.functions.len());
        ordered.functions.push(ordered.functions[function].group_of(vec![question]));
    });
    prepare(&mut ordered);
    append(&mut plan, ordered, &is_derived);
    for id in (0..is_derived.len()).filter(|&id| is_derived[id]) {
        take_operands_first(&mut plan, id, grammar);
        // The search mutes a whole call, so only its first step need say so.
        for branch in plan.functions[id].branches.iter_mut().filter(|_| is_muting[id]) {
            branch.steps.insert(0, Step { kind: StepKind::Mute, origin: branch.origin.clone() });
        }
    }
    prune::drop_unreachable(&mut plan);
    let cycles = cycles(&left_calls(&plan, &FirstSets::of(&plan, grammar)));
    for (function, cycle) in plan.functions.iter_mut().zip(cycles).filter(|pair| pair.0.is_searched) {
        function.recursion = cycle.map_or(function.recursion, Recursion::Grown);
    }
    plan
}

/// Visits the steps that the search puts to the machine.
fn for_each_question(plan: &mut Plan, is_derived: &[bool], mut visit: impl FnMut(FunctionId, &mut Step)) {
    for id in (0..is_derived.len()).filter(|&id| is_derived[id]) {
        let steps = plan.functions[id].branches.iter_mut().flat_map(|branch| &mut branch.steps);
        steps.filter(|step| step.is_lookahead() || step.is_probe()).for_each(|step| visit(id, step));
    }
}

/// Adds the functions of `ordered`, and makes each question a call of its entry there.
fn append(plan: &mut Plan, mut ordered: Plan, is_derived: &[bool]) {
    let offset = plan.functions.len();
    let mut calls = ordered.entries.iter().map(|entry| Match::call(offset + entry));
    for_each_question(plan, is_derived, |_, step| {
        let call = calls.next().unwrap_or(Match::Never);
        if step.is_lookahead() {
            step.kind = StepKind::Once(call);
        } else if let Some(probe) = step.subject_mut() {
            *probe = call;
        }
    });
    ordered.functions.iter_mut().for_each(|function| function.renumber_callees(&|callee| offset + callee));
    plan.skip_rules = ordered.skip_rules.iter().map(|rule| offset + rule).collect();
    plan.functions.append(&mut ordered.functions);
}

/// Makes direct left recursion a loop, and has a level match its first operand once for all of its operators.
fn take_operands_first(plan: &mut Plan, id: FunctionId, grammar: &Checked) {
    let function = &mut plan.functions[id];
    let is_level = is_level(function, grammar);
    for branch in function.branches.iter_mut().filter(|branch| is_level || branch.first_callee() == Some(id)) {
        name_operand_later(&mut branch.steps);
    }
    match put_tails_first(function, id) {
        0 if is_level => share_operand(function),
        0 => {}
        tails => loops::make_loop(plan, id, 0..tails),
    }
}

fn name_operand_later(steps: &mut Vec<Step>) {
    if let Some(StepKind::Field(operand, field, _)) = steps.first().map(|step| step.kind.clone()) {
        steps[0].kind = StepKind::Once(operand);
        steps.insert(1, ContextFreeStep::NameAll(field).into());
    }
}

fn share_operand(level: &mut Function) {
    let Some(operand) = level.branches.first().and_then(Branch::leading_call) else { return };
    if level.branches.iter().all(|branch| branch.leading_call() == Some(operand)) {
        let (mut rests, origin) = (std::mem::take(&mut level.branches), level.origin.clone());
        let mut steps = Vec::from_iter(rests.iter_mut().map(|branch| branch.steps.remove(0)));
        steps.truncate(1);
        level.branches.push(Branch { steps, ending: Ending::Choice(rests), origin });
    }
}
