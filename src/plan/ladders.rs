//! Shortens precedence ladders.
//!
//! In `or: and ('||' and)*`, `and: sum ('&&' sum)*` and so on, most operands pass down every rung
//! and up again without meeting an operator. Here each rung's operators become a function of their
//! own. A rule then calls the bottom of the ladder directly, and only those functions that the next
//! token asks for.

use super::first::FirstSets;
use super::model::{
    Branch, Collapse, Ending, Function, FunctionId, Match, Origin, Plan, Record, Recursion, Role, Step, StepKind,
};
use crate::support::bitset::BitSet;

/// A ladder with fewer rungs that have operators is left as it is written, which reads better.
const MIN_OPERATOR_RUNGS: usize = 3;
/// Each rule of a ladder repeats the rungs below it, so the code grows with the square of this.
const MAX_RUNGS: usize = 24;
/// After the operand and after its tightest operators, it pays to ask whether anything follows at all.
const EARLY_EXITS: usize = 2;

/// A rule with a branch that is a call of another rule, and perhaps operators after that.
struct Rung {
    branch: usize,
    below: FunctionId,
    /// The first kinds at which no other branch has a say.
    own_kinds: BitSet,
    /// The kinds at which the branch may go on after the call, and what it records at any other.
    operators: BitSet,
    otherwise: Option<Record>,
}

pub(super) fn shorten(plan: &mut Plan, first: &FirstSets) {
    let rungs: Vec<Option<Rung>> = plan.functions.iter().map(|function| rung(function, plan, first)).collect();
    let ladders: Vec<_> = (0..rungs.len()).filter_map(|top| ladder(top, &rungs, first, plan)).collect();
    let mut rests: Vec<Option<Step>> = vec![None; rungs.len()];
    for &(id, rung) in ladders.iter().flat_map(|(ladder, _)| ladder) {
        rests[id].get_or_insert_with(|| split(plan, id, rung));
    }
    let depths: Vec<usize> = plan.functions.iter().map(|function| function.depth).collect();
    for (ladder, kinds) in ladders {
        let (top, bottom) = (ladder[0].0, ladder[ladder.len() - 1].1.below);
        let mut steps = vec![Step::added(StepKind::Once(Match::call(bottom)))];
        let acts = |rung: &Rung| !rung.operators.is_empty() || rung.otherwise.is_some();
        let acting: Vec<(FunctionId, &Rung)> = ladder.iter().rev().copied().filter(|(_, rung)| acts(rung)).collect();
        for (index, &(id, _)) in acting.iter().enumerate() {
            let above = acting[index..].iter().map(|(_, rung)| rung);
            if index < EARLY_EXITS && above.len() > EARLY_EXITS && above.clone().all(|rung| rung.otherwise.is_none()) {
                let operators = above.fold(first.none(), |all, rung| all.or(&rung.operators));
                steps.push(Step::added(StepKind::ReturnUnless(operators)));
            }
            steps.extend(rests[id].clone());
        }
        let text =
            format!("Straight to `{}`, then the operators on the way back up.", plan.functions[bottom].origin.text);
        let function = &mut plan.functions[top];
        if kinds == first.of_function(top).kinds() {
            function.branches.clear();
        } else {
            steps.insert(0, Step::added(StepKind::Next(kinds)));
            steps.insert(1, Step::added(StepKind::Cut));
        }
        function.branches.insert(
            0,
            Branch { steps, ending: Ending::Done(None), origin: Origin { text, ..function.origin.clone() } },
        );
        function.depth = ladder.iter().map(|&(id, _)| depths[id]).sum();
    }
}

/// The rungs from `top` down, and the first kinds that lead down all of them.
fn ladder<'a>(
    top: FunctionId,
    rungs: &'a [Option<Rung>],
    first: &FirstSets,
    plan: &Plan,
) -> Option<(Vec<(FunctionId, &'a Rung)>, BitSet)> {
    let mut kinds = first.of_function(top).kinds();
    let readable = first.readable(plan.functions[top].reads_characters);
    let most = kinds.and(&readable).len().div_ceil(2);
    let (mut ladder, mut id) = (Vec::new(), top);
    while let Some(rung) = rungs[id]
        .as_ref()
        .filter(|rung| ladder.len() < MAX_RUNGS && kinds.and(&rung.own_kinds).and(&readable).len() >= most)
    {
        kinds = kinds.and(&rung.own_kinds);
        ladder.push((id, rung));
        id = rung.below;
    }
    (ladder.iter().filter(|(_, rung)| !rung.operators.is_empty()).count() >= MIN_OPERATOR_RUNGS)
        .then_some((ladder, kinds))
}

fn rung(function: &Function, plan: &Plan, first: &FirstSets) -> Option<Rung> {
    let is_plain_rule =
        |function: &Function| function.role == Role::Rule && !matches!(function.recursion, Recursion::Grown(_));
    let readable = first.readable(function.reads_characters);
    let kinds = |branch: &Branch| first.of_branch(branch).kinds();
    let (index, branch) =
        function.branches.iter().enumerate().max_by_key(|(_, branch)| kinds(branch).and(&readable).len())?;
    let [Step { kind: StepKind::Once(Match::Call(call)), .. }, rest @ ..] = &branch.steps[..] else { return None };
    let below = Some(&plan.functions[call.function]).filter(|below| is_plain_rule(function) && is_plain_rule(below))?;
    let mut operators = first.none();
    let otherwise = match without_operators(rest, &branch.ending, first, &mut operators)? {
        Some(Record::Node { collapse: Collapse::Dropped, .. }) if below.makes_one_node => None,
        Some(Record::Token(_)) => return None,
        record => record,
    };
    let others = function.branches.iter().enumerate().filter(|&(other, _)| other != index);
    let own_kinds = others.fold(kinds(branch), |own, (_, other)| own.minus(&kinds(other)));
    Some(Rung { branch: index, below: call.function, own_kinds, operators, otherwise })
}

/// What the end of a branch records when the next kind is none of `operators`, which this fills in.
/// `None` if it might not match then.
fn without_operators(
    steps: &[Step],
    ending: &Ending,
    first: &FirstSets,
    operators: &mut BitSet,
) -> Option<Option<Record>> {
    for step in steps {
        let (StepKind::Optional(subject) | StepKind::Repeat(subject)) = &step.kind else { return None };
        operators.add(&first.of_match(subject).kinds());
    }
    match ending {
        Ending::Done(record) => Some(*record),
        Ending::Fail => None,
        Ending::Loop(record, tails) => {
            operators.add(&first.of_choice(tails).kinds());
            Some(*record)
        }
        Ending::Choice(branches) => {
            let (last, earlier) = branches.split_last()?;
            operators.add(&first.of_choice(earlier).kinds());
            without_operators(&last.steps, &last.ending, first, operators)
        }
    }
}

/// Moves what follows a rung's call to a new function, and gives the step that runs it.
fn split(plan: &mut Plan, id: FunctionId, rung: &Rung) -> Step {
    let rest_id = plan.functions.len();
    let function = &mut plan.functions[id];
    if rung.operators.is_empty() {
        return Step::added(StepKind::Resume(Match::Never, rung.operators.clone(), rung.otherwise));
    }
    let resume = Step::added(StepKind::Resume(Match::call(rest_id), rung.operators.clone(), rung.otherwise));
    let branch = &mut function.branches[rung.branch];
    let ending = std::mem::replace(&mut branch.ending, Ending::Done(None));
    let branches = vec![Branch { steps: branch.steps.split_off(1), ending, origin: Origin::default() }];
    branch.steps.push(resume.clone());
    let rest = Function { role: Role::Rest, branches, alias: None, depth: 0, ..function.clone() };
    plan.functions.push(rest);
    resume
}
