//! Shortens precedence ladders.
//!
//! In `or: and ('||' and)*`, `and: sum ('&&' sum)*` and so on, most operands pass down every rung
//! and up again without meeting an operator. Here each rung's operators become a function of their
//! own. A rule then calls the bottom of the ladder directly, and only those functions that the next
//! token asks for.

mod rungs;
mod sharing;

use super::first::FirstSets;
use super::model::{Branch, Ending, FunctionId, Match, Origin, Plan, Step, StepKind};
use crate::support::bitset::BitSet;
use crate::support::graph::postorder;
use rungs::{deciding_steps, Rung};

/// A ladder with fewer rungs that have operators is left as it is written, which reads better.
const MIN_OPERATOR_RUNGS: usize = 3;
/// Each rule of a ladder repeats the rungs below it, so the code grows with the square of this.
const MAX_RUNGS: usize = 24;
/// After the operand and after its tightest operators, it pays to ask whether anything follows at all.
const EARLY_EXITS: usize = 2;

struct Ladders<'a> {
    plan: &'a mut Plan,
    first: &'a FirstSets,
    /// The kind of a plain name. Most operands are one, so a ladder that is closed to it is of little use.
    name: Option<usize>,
    rungs: Vec<Option<Rung>>,
    /// For each rung that is split, the step that takes its operators.
    rests: Vec<Option<Step>>,
}

pub(super) fn shorten(plan: &mut Plan, first: &FirstSets, name: Option<u16>) {
    let count = plan.functions.len();
    let first_callees = |branches: &[Branch]| branches.iter().filter_map(Branch::first_callee).collect();
    let below: Vec<Vec<FunctionId>> = plan.functions.iter().map(|function| first_callees(&function.branches)).collect();
    let mut ladders =
        Ladders { plan, first, name: name.map(usize::from), rungs: vec![None; count], rests: vec![None; count] };
    for rule in postorder(&below, 0..count) {
        ladders.share_operand(rule);
        ladders.rungs[rule] = Rung::of(rule, ladders.plan, first);
    }
    // Splitting a rung needs its branches where they were, so none is added until all are made.
    let shortened: Vec<_> = (0..count).filter_map(|top| ladders.straight_down(top)).collect();
    for (top, branch, depth) in shortened {
        let function = &mut plan.functions[top];
        if !branch.has(&StepKind::Cut) {
            function.branches.clear();
        }
        function.branches.insert(0, branch);
        function.depth = depth;
    }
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
        steps.extend(self.way_up(&rungs, true));
        let functions = &self.plan.functions;
        let text = format!("Straight to `{}`, then the operators on the way back up.", functions[bottom].origin.text);
        let origin = Origin { text, ..functions[top].origin.clone() };
        Some((top, Branch { steps, ending: Ending::Done(None), origin }, self.depth_of(&rungs)))
    }

    /// The rungs from `top` down to `bottom` or as far as they go, and those of the `kinds` that lead down all of them.
    fn descend(&self, top: FunctionId, mut kinds: BitSet, bottom: Option<FunctionId>) -> (Vec<Rung>, BitSet) {
        let readable = self.first.readable(self.plan.functions[top].reads_characters);
        let name = self.name.filter(|&name| kinds.contains(name) && readable.contains(name));
        let most = kinds.and(&readable).len().div_ceil(2);
        let (mut rungs, mut rule) = (Vec::new(), top);
        while let Some(rung) = self.rungs[rule].as_ref().filter(|_| rungs.len() < MAX_RUNGS && Some(rule) != bottom) {
            let open = kinds.and(&rung.own_kinds);
            if open.and(&readable).len() < most || name.is_some_and(|name| !open.contains(name)) {
                break;
            }
            (kinds, rule) = (open, rung.below);
            rungs.push(rung.clone());
        }
        (rungs, kinds)
    }

    /// The steps that take the operators of these rungs, from the lowest. They `may_return` if nothing follows them.
    fn way_up(&mut self, rungs: &[Rung], may_return: bool) -> Vec<Step> {
        let acts = |rung: &&Rung| !rung.operators.is_empty() || rung.otherwise.is_some();
        let (acting, mut steps): (Vec<&Rung>, _) = (rungs.iter().rev().filter(acts).collect(), Vec::new());
        for (index, rung) in acting.iter().enumerate() {
            let above = &acting[index..];
            let may_be_idle = above.len() > EARLY_EXITS && above.iter().all(|rung| rung.otherwise.is_none());
            if may_return && index < EARLY_EXITS && may_be_idle {
                let operators = above.iter().fold(self.first.none(), |all, rung| all.or(&rung.operators));
                steps.push(Step::added(StepKind::ReturnUnless(operators)));
            }
            steps.push(self.rests[rung.rule].get_or_insert_with(|| rung.split(self.plan)).clone());
        }
        steps
    }

    fn depth_of(&self, rungs: &[Rung]) -> usize {
        rungs.iter().map(|rung| self.plan.functions[rung.rule].depth).sum()
    }
}
