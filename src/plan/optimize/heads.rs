//! Makes left recursion direct, where a group chooses between the rule itself and its first operand.
//!
//! `call: (call | member) arguments` takes `member` in its first round and `call` in all others. So it is
//! `call: call arguments | member arguments`, of which `loops` makes a loop.

use super::loops;
use crate::check::Checked;
use crate::plan::analysis::cycles;
use crate::plan::analysis::first::FirstSets;
use crate::plan::model::{Branch, Ending, Function, FunctionId, Match, Named, Plan, Record, Role, Step, StepKind};

struct Split {
    rule: FunctionId,
    original: Vec<Branch>,
    /// What is left of each group, and how many of the rule's branches follow the recursive ones.
    operands: Vec<FunctionId>,
    later: usize,
}

pub(crate) fn split(plan: &mut Plan, grammar: &Checked) {
    let splits = Vec::from_iter((0..plan.rule_count()).filter_map(|rule| split_rule(plan, rule)));
    if splits.is_empty() {
        return;
    }
    let first = FirstSets::of(plan, grammar);
    let loops = loops::find(plan, &first, &cycles::left_calls(plan, &first));
    for Split { rule, original, operands, later } in splits {
        let later = &original[original.len() - later..];
        let is_same = |&group: &FunctionId| cannot_outgrow(later, &plan.functions[group].branches, &first);
        if !(loops.iter().any(|found| found.0 == rule) && operands.iter().all(is_same)) {
            plan.functions[rule].branches = original;
        }
    }
}

fn split_rule(plan: &mut Plan, rule: FunctionId) -> Option<Split> {
    let tails = Vec::from_iter(plan.functions[rule].branches.iter().map(|branch| tail(plan, rule, branch)));
    tails.iter().find(|tail| tail.is_some())?;
    let original = plan.functions[rule].branches.clone();
    let (mut branches, mut seeds, mut operands) = (Vec::new(), Vec::new(), Vec::new());
    for (branch, tail) in original.iter().zip(tails) {
        if let (Some(_), Some(group)) = (&tail, branch.first_callee()) {
            let group = &plan.functions[group];
            let others = Function { branches: group.branches[1..].to_vec(), ..group.clone() };
            let mut seed = branch.clone();
            seed.steps[0].kind = StepKind::Once(Match::call(plan.functions.len()));
            seeds.push(seed);
            operands.push(plan.functions.len());
            plan.functions.push(others);
        }
        branches.push(tail.unwrap_or_else(|| branch.clone()));
    }
    let later = branches.iter().rev().take_while(|branch| branch.first_callee() != Some(rule)).count();
    branches.splice(original.len() - later..original.len() - later, seeds);
    plan.functions[rule].branches = branches;
    Some(Split { rule, original, operands, later })
}

/// The branch with the rule in place of the group that it starts with, if the rule is that group's first choice.
fn tail(plan: &Plan, rule: FunctionId, branch: &Branch) -> Option<Branch> {
    let group = Some(&plan.functions[branch.leading_call()?]).filter(|group| group.role == Role::Group)?;
    let [Branch { steps, ending: Ending::Done(None), .. }, _, ..] = &group.branches[..] else { return None };
    let [own] = &steps[..] else { return None };
    let mut tail = (own.callee() == Some(rule)).then(|| branch.clone())?;
    tail.steps[0] = Step { kind: StepKind::Once(Match::call(rule)), origin: own.origin.clone() };
    match (&own.kind, &mut tail.ending) {
        (StepKind::Once(_), _) => {}
        (StepKind::Field(_, field, Named::Node), Ending::Done(Some(Record::Node { first_field, .. }))) => {
            *first_field = *field
        }
        _ => return None,
    }
    Some(tail)
}

/// Once the rule has a match, its `later` branches are tried even if one of the `operands` has led to that match.
/// They must then fail, or match that operand alone.
fn cannot_outgrow(later: &[Branch], operands: &[Branch], first: &FirstSets) -> bool {
    let is_same = |(one, other): &(&Branch, &Branch)| only_item(one).is_some() && only_item(one) == only_item(other);
    let same = later.iter().zip(operands).take_while(is_same).count();
    first.of_choice(&later[same..]).kinds().and(&first.of_choice(operands).kinds()).is_empty()
}

/// What a branch of one item matches, whatever label or record it has.
fn only_item(branch: &Branch) -> Option<&Match> {
    match (&branch.steps[..], &branch.ending) {
        ([Step { kind: StepKind::Once(only) | StepKind::Field(only, ..), .. }], Ending::Done(_)) => Some(only),
        _ => None,
    }
}
