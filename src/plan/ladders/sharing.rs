//! Lets a branch share its first call with a later branch that comes to the same call down a ladder.
//!
//! In `target '=' value | conditional` and in `update '**' power | unary`, most operands would be parsed twice.

use super::rungs::{deciding_steps, is_plain_rule};
use super::Ladders;
use crate::plan::model::{Branch, Collapse, Ending, FunctionId, Match, Origin, Record, Step, StepKind};

/// How many branches may stand between the two.
const MAX_DISTANCE: usize = 8;

impl Ladders<'_> {
    /// Puts a branch that does the work of both before the first such pair in the rule.
    pub(super) fn share_operand(&mut self, rule: FunctionId) {
        let count =
            if is_plain_rule(&self.plan.functions[rule]) { self.plan.functions[rule].branches.len() } else { 0 };
        for early in 0..count {
            for late in early + 1..count.min(early + 1 + MAX_DISTANCE) {
                if let Some(shared) = self.shared_branch(rule, early, late) {
                    return self.plan.functions[rule].branches.insert(early, shared);
                }
            }
        }
    }

    fn shared_branch(&mut self, rule: FunctionId, early: usize, late: usize) -> Option<Branch> {
        let (function, first) = (&self.plan.functions[rule], self.first);
        let (operand, top) =
            (shareable_callee(&function.branches[early])?, shareable_callee(&function.branches[late])?);
        let mut kinds = first.of_function(operand).kinds();
        for (_, other) in function.branches.iter().enumerate().skip(early + 1).filter(|&(index, _)| index != late) {
            kinds = kinds.minus(&first.of_branch(other).kinds());
        }
        let (rungs, kinds) = self.descend(top, kinds, Some(operand));
        if rungs.last()?.below != operand || kinds.is_empty() {
            return None;
        }
        let (mut one, mut other) = (function.branches[early].clone(), function.branches[late].clone());
        let call = one.steps.remove(0);
        let adds_no_node = matches!(other.ending, Ending::Done(Some(Record::Node { collapse: Collapse::Dropped, .. })));
        if adds_no_node && other.steps.len() == 1 && self.plan.functions[top].makes_one_node {
            other.ending = Ending::Done(None);
        }
        let is_all = other.steps.len() == 1 && other.ending == Ending::Done(None);
        other.steps.splice(..1, self.way_up(&rungs, is_all));
        self.plan.functions[rule].depth += self.depth_of(&rungs);
        let text = format!("Both of these start with `{}`.", self.plan.functions[operand].origin.text);
        let origin = Origin { text, ..one.origin.clone() };
        Some(Branch {
            steps: [deciding_steps(kinds), vec![call]].concat(),
            ending: Ending::Choice(vec![one, other]),
            origin,
        })
    }
}

/// A cut acts on its own alternative, and a loop on the whole rule, so such a branch stays as it is.
fn shareable_callee(branch: &Branch) -> Option<FunctionId> {
    let Some(Step { kind: StepKind::Once(Match::Call(call)), .. }) = branch.steps.first() else { return None };
    (!branch.has(&StepKind::Cut) && !matches!(branch.ending, Ending::Loop(..))).then_some(call.function)
}
