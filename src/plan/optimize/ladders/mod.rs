//! Precedence climbing, for rules that are written as a ladder.
//!
//! In `or: and ('||' and)*`, `and: sum ('&&' sum)*` and so on, most operands pass down every rung
//! and up again without meeting an operator. Here each rung's operators become a function of their
//! own. A rule then calls the bottom of the ladder directly, and only those functions that the next
//! token asks for.

mod rungs;
mod sharing;
mod ways;

use crate::check::Checked;
use crate::plan::analysis::costs::Costs;
use crate::plan::analysis::first::FirstSets;
use crate::plan::model::{Branch, Ending, FunctionId, Match, Origin, Plan, Step, StepKind};
use crate::support::bitset::BitSet;
use crate::support::graph::postorder;
use crate::switches::Switch;
use rungs::{deciding_steps, is_decided, without_operators, Rung};

/// A ladder with fewer rungs that have operators is left as it is written, which reads better.
const MIN_OPERATOR_RUNGS: usize = 3;
/// Each rule of a ladder repeats the rungs below it, so the code grows with the square of this.
const MAX_RUNGS: usize = 24;
const EARLY_EXITS: usize = 2;

struct Ladders<'a> {
    plan: &'a mut Plan,
    first: &'a FirstSets,
    grammar: &'a Checked,
    costs: Costs,
    /// The kind of a plain name. Most operands are one, so a ladder that is closed to it is of little use.
    name: Option<usize>,
    rungs: Vec<Option<Rung>>,
    /// For each rung whose operators have a function, the step that takes its operators.
    rests: Vec<Option<Step>>,
    /// For each left-recursive rule that a shared branch stands for, the step that runs its loop.
    loops: Vec<Option<Step>>,
}

pub(crate) fn shorten(plan: &mut Plan, first: &FirstSets, grammar: &Checked) {
    let name = grammar.lexer.tokens.plain.name;
    let count = plan.functions.len();
    let first_callees = |branches: &[Branch]| branches.iter().filter_map(Branch::first_callee).collect();
    let below: Vec<Vec<FunctionId>> = plan.functions.iter().map(|function| first_callees(&function.branches)).collect();
    let (costs, name, rungs) = (Costs::of(plan), name.map(usize::from), vec![None; count]);
    let mut ladders =
        Ladders { plan, first, grammar, costs, name, rungs, rests: vec![None; count], loops: vec![None; count] };
    for rule in postorder(&below, 0..count) {
        if grammar.uses(Switch::SharedOperands) {
            ladders.share_operand(rule);
        }
        ladders.rungs[rule] = Rung::of(rule, ladders.plan, first);
    }
    // A rung needs its branches where they were, so none is added until all are made.
    let shortened: Vec<_> = (0..count).filter_map(|top| ladders.straight_down(top)).collect();
    ladders.drop_copied_operators(shortened.iter().map(|(_, branch, _)| branch));
    for (top, branch, depth) in shortened {
        let function = &mut plan.functions[top];
        if !branch.has(&StepKind::Cut) {
            function.branches.clear();
        }
        function.branches.insert(0, branch);
        function.depth = depth;
    }
    plan.functions.iter_mut().for_each(|function| drop_overruled(&mut function.branches, first));
}

impl Ladders<'_> {
    /// The branch that takes `top` straight to the bottom of its ladder, and how many calls it stands for.
    fn straight_down(&mut self, top: FunctionId) -> Option<(FunctionId, Branch, usize)> {
        let all_kinds = self.first.of_function(top).kinds();
        let (rungs, kinds) = self.descend(top, all_kinds.clone(), None);
        if rungs.iter().filter(|rung| !rung.operators.is_empty()).count() < MIN_OPERATOR_RUNGS {
            return None;
        }
        let bottom = rungs.last()?.below;
        let mut steps = if kinds == all_kinds { Vec::new() } else { deciding_steps(kinds) };
        steps.push(Step::added(StepKind::Once(Match::call(bottom))));
        steps.extend(self.way_up(&rungs));
        let functions = &self.plan.functions;
        let text = format!("Straight to `{}`, then the operators on the way back up.", functions[bottom].origin.text);
        let origin = Origin { text, ..functions[top].origin.clone() };
        let mut branch = Branch { steps, ending: Ending::Done(None), origin };
        self.add_early_exits(&mut branch);
        Some((top, branch, self.depth_of(&rungs)))
    }

    /// The rungs from `top` down to `bottom` or as far as they go, and those of the `kinds` that lead down all of them.
    fn descend(&self, top: FunctionId, mut kinds: BitSet, bottom: Option<FunctionId>) -> (Vec<Rung>, BitSet) {
        let all_kinds = kinds.and(&self.first.readable(self.plan.functions[top].reads_characters));
        let (mut rungs, mut rule) = (Vec::new(), top);
        while let Some(rung) = self.rungs[rule].as_ref().filter(|_| rungs.len() < MAX_RUNGS && Some(rule) != bottom) {
            let open = kinds.and(&rung.own_kinds);
            if !self.is_most_of(&open, &all_kinds) {
                break;
            }
            (kinds, rule) = (open, rung.below);
            rungs.push(rung.clone());
        }
        (rungs, kinds)
    }

    fn is_most_of(&self, kinds: &BitSet, all: &BitSet) -> bool {
        2 * kinds.and(all).len() >= all.len()
            && self.name.is_none_or(|name| kinds.contains(name) || !all.contains(name))
    }

    /// The steps that take the operators of these rungs, from the lowest.
    fn way_up(&mut self, rungs: &[Rung]) -> Vec<Step> {
        let acting = rungs.iter().rev().filter(|rung| !rung.operators.is_empty() || rung.otherwise.is_some());
        acting.map(|rung| self.rests[rung.rule].get_or_insert_with(|| rung.copy_operators(self.plan)).clone()).collect()
    }

    /// Leaves one copy of the operators that the plan or the `added` branches take through a function.
    fn drop_copied_operators<'b>(&mut self, added: impl Iterator<Item = &'b Branch>) {
        let mut is_called = vec![false; self.plan.functions.len()];
        let in_added = added.flat_map(|branch| &branch.steps).filter_map(Step::callee);
        self.plan.call_graph().into_iter().flatten().chain(in_added).for_each(|callee| is_called[callee] = true);
        for (rung, rest) in self.rungs.iter().zip(&self.rests) {
            if let (Some(rung), Some(rest)) = (rung, rest) {
                if rest.callee().is_some_and(|callee| is_called[callee]) {
                    rung.resume_in_copy(self.plan, rest.clone());
                }
            }
        }
    }

    /// After the operand and after its tightest operators, it pays to ask whether anything follows at all.
    fn add_early_exits(&self, branch: &mut Branch) {
        if !self.grammar.uses(Switch::EarlyExits) {
            return;
        }
        if let Ending::Choice(inner) = &mut branch.ending {
            inner.iter_mut().for_each(|branch| self.add_early_exits(branch));
        }
        let is_resume = |index: &usize| matches!(branch.steps[*index].kind, StepKind::Resume(..));
        let resumes = Vec::from_iter((0..branch.steps.len()).filter(is_resume));
        for &index in resumes[..resumes.len().saturating_sub(EARLY_EXITS)].iter().take(EARLY_EXITS).rev() {
            let mut operators = self.first.none();
            if without_operators(&branch.steps[index..], &branch.ending, self.first, &mut operators) == Some(None) {
                branch.steps.insert(index, Step::added(StepKind::ReturnUnless(operators)));
            }
        }
    }

    fn depth_of(&self, rungs: &[Rung]) -> usize {
        rungs.iter().map(|rung| self.plan.functions[rung.rule].depth).sum()
    }
}

/// Drops the branches that are left no kind by a decided one before them.
fn drop_overruled(branches: &mut Vec<Branch>, first: &FirstSets) {
    let mut decided = first.none();
    branches.retain(|branch| {
        let kinds = first.of_branch(branch).kinds();
        let has_a_say = decided.is_empty() || !kinds.is_subset(&decided);
        if is_decided(&branch.steps) {
            decided.add(&kinds);
        }
        has_a_say
    });
}
