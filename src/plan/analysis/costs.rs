//! Bounds the steps that a part of the plan can take.

use crate::plan::model::{Branch, Ending, FunctionId, Match, Plan, Step, StepKind};
use crate::support::graph::postorder;

/// A rule that takes no more steps than this is quicker to run again than to look up.
pub(crate) const CHEAP: usize = 32;

/// For each function, the most steps that it can take, or `usize::MAX` if there is no such number.
pub(crate) struct Costs(Vec<usize>);

impl Costs {
    pub(crate) fn of(plan: &Plan) -> Self {
        let mut costs = Costs(vec![usize::MAX; plan.functions.len()]);
        for id in postorder(&plan.call_graph(), plan.roots()) {
            costs.0[id] = costs.of_choice(&plan.functions[id].branches);
        }
        costs
    }

    pub(crate) fn of_function(&self, function: FunctionId) -> usize {
        self.0[function]
    }

    pub(crate) fn of_match(&self, subject: &Match) -> usize {
        subject.callee().map_or(1, |callee| self.0[callee].saturating_add(1))
    }

    /// Whether a branch is quicker to run again than to look up.
    pub(crate) fn is_cheap(&self, branch: &Branch) -> bool {
        self.of_branch(branch) <= CHEAP
    }

    fn of_choice(&self, branches: &[Branch]) -> usize {
        branches.iter().map(|branch| self.of_branch(branch)).fold(0, usize::saturating_add)
    }

    fn of_branch(&self, branch: &Branch) -> usize {
        let ending =
            if let Ending::Loop(..) = branch.ending { usize::MAX } else { self.of_choice(branch.ending.branches()) };
        branch.steps.iter().map(|step| self.of_step(step)).fold(ending, usize::saturating_add)
    }

    pub(crate) fn of_step(&self, step: &Step) -> usize {
        match step.kind {
            StepKind::Repeat(_) | StepKind::Times(..) => usize::MAX,
            _ => step.subject().map_or(1, |subject| self.of_match(subject)),
        }
    }
}
