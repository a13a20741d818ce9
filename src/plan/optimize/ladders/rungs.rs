//! Recognizes a rule that calls the next and may then take operators.

use crate::plan::analysis::first::FirstSets;
use crate::plan::model::{
    Branch, Collapse, Ending, Function, FunctionId, Match, Origin, Plan, Record, Recursion, Role, Step, StepKind,
};
use crate::support::bitset::BitSet;

/// A rule with a branch that is a call of another rule, and perhaps operators after that.
#[derive(Clone)]
pub(super) struct Rung {
    pub(super) rule: FunctionId,
    pub(super) below: FunctionId,
    /// The branch, and how many of its steps lead up to the operators.
    branch: usize,
    steps_before: usize,
    /// The first kinds at which no other branch has a say.
    pub(super) own_kinds: BitSet,
    /// The kinds at which the branch may go on after the call, and what it records at any other.
    pub(super) operators: BitSet,
    pub(super) otherwise: Option<Record>,
}

impl Rung {
    pub(super) fn of(rule: FunctionId, plan: &Plan, first: &FirstSets) -> Option<Rung> {
        let function = Some(&plan.functions[rule]).filter(|function| is_plain_rule(function))?;
        let readable = first.readable(function.reads_characters);
        let (branch, own_kinds) = own_kinds(&function.branches, first)
            .into_iter()
            .enumerate()
            .max_by_key(|(_, own)| own.and(&readable).len())?;
        let Branch { steps, ending, .. } = &function.branches[branch];
        let steps_before = 1 + if is_decided(steps) { 2 } else { 0 };
        let StepKind::Once(Match::Call(call)) = steps.get(steps_before - 1)?.kind else { return None };
        let below = Some(&plan.functions[call.function]).filter(|below| is_plain_rule(below))?;
        let mut operators = first.none();
        let otherwise = match without_operators(&steps[steps_before..], ending, first, &mut operators)? {
            Some(Record::Node { collapse: Collapse::Dropped, .. }) if below.makes_one_node => None,
            Some(Record::Token(_)) => return None,
            record => record,
        };
        Some(Rung { rule, below: call.function, branch, steps_before, own_kinds, operators, otherwise })
    }

    /// Copies what follows the call to a new function, and gives the step that runs it.
    pub(super) fn copy_operators(&self, plan: &mut Plan) -> Step {
        if let Some(record) = self.otherwise.filter(|_| self.operators.is_empty()) {
            return Step::added(StepKind::Record(record));
        }
        let Branch { steps, ending, .. } = plan.functions[self.rule].branches[self.branch].clone();
        let rest = add_rest(plan, self.rule, steps[self.steps_before..].to_vec(), ending);
        Step::added(StepKind::Resume(rest, self.operators.clone(), self.otherwise))
    }

    /// Has the rule itself run that copy.
    pub(super) fn resume_in_copy(&self, plan: &mut Plan, resume: Step) {
        let branch = &mut plan.functions[self.rule].branches[self.branch];
        branch.steps.splice(self.steps_before.., [resume]);
        branch.ending = Ending::Done(None);
    }
}

/// Adds a function that goes on with a rule's match, and gives its call.
pub(super) fn add_rest(plan: &mut Plan, rule: FunctionId, steps: Vec<Step>, ending: Ending) -> Match {
    let branches = vec![Branch { steps, ending, origin: Origin::default() }];
    plan.functions.push(Function { role: Role::Rest, branches, alias: None, depth: 0, ..plan.functions[rule].clone() });
    Match::call(plan.functions.len() - 1)
}

fn is_plain_rule(function: &Function) -> bool {
    function.role == Role::Rule && !matches!(function.recursion, Recursion::Grown(_))
}

/// The steps after which no later branch is tried at these kinds.
pub(super) fn deciding_steps(kinds: BitSet) -> Vec<Step> {
    vec![Step::added(StepKind::Next(kinds)), Step::added(StepKind::Cut)]
}

pub(super) fn is_decided(steps: &[Step]) -> bool {
    matches!(steps, [Step { kind: StepKind::Next(_), .. }, Step { kind: StepKind::Cut, .. }, ..])
}

/// For each branch, the first kinds at which no other is tried.
fn own_kinds(branches: &[Branch], first: &FirstSets) -> Vec<BitSet> {
    let (mut all, mut earlier, mut later) = (Vec::new(), first.none(), first.none());
    for branch in branches {
        let kinds = first.of_branch(branch).kinds();
        all.push((kinds.minus(&earlier), kinds.clone()));
        earlier.add(&kinds);
    }
    for (branch, (own, kinds)) in branches.iter().zip(&mut all).rev() {
        if !is_decided(&branch.steps) {
            *own = own.minus(&later);
        }
        later.add(kinds);
    }
    all.into_iter().map(|(own, _)| own).collect()
}

/// What the end of a branch records when the next kind is none of `operators`, which this fills in.
/// `None` if it might not match then.
pub(super) fn without_operators(
    steps: &[Step],
    ending: &Ending,
    first: &FirstSets,
    operators: &mut BitSet,
) -> Option<Option<Record>> {
    for step in steps {
        match &step.kind {
            StepKind::Optional(subject) | StepKind::Repeat(subject) => operators.add(&first.of_match(subject).kinds()),
            StepKind::Resume(_, kinds, None) | StepKind::ReturnUnless(kinds) => operators.add(kinds),
            _ => return None,
        }
    }
    match ending {
        Ending::Done(record) => Some(*record),
        Ending::Fail => None,
        Ending::Loop(record, tails) => {
            operators.add(&first.of_choice(tails).kinds());
            Some(*record)
        }
        Ending::Choice(branches) if branches.iter().any(|branch| branch.has(&StepKind::Cut)) => None,
        Ending::Choice(branches) => {
            let (last, earlier) = branches.split_last()?;
            operators.add(&first.of_choice(earlier).kinds());
            without_operators(&last.steps, &last.ending, first, operators)
        }
    }
}
