//! Finds out whether a parser can do much work at a place, give it up, and do more there.
//!
//! If the next token always decides, as it does in JSON or arithmetic, a parser is linear by itself. It then gets
//! no memo and no budget.

use super::costs::{Costs, CHEAP};
use super::first::{First, FirstSets};
use crate::check::Checked;
use crate::plan::model::{Branch, Ending, Function, Match, Plan, Recursion, Role, Step, StepKind};
use crate::support::bitset::BitSet;
use crate::support::graph::{fixpoint, reversed};

pub(crate) fn can_repeat_work(plan: &Plan, grammar: &Checked) -> bool {
    let (first, costs) = (FirstSets::of(plan, grammar), Costs::of(plan));
    let needs_memo = |(id, function): (usize, &Function)| {
        // A rule that can do much and read nothing may be tried again and again at one place.
        let (own, cost) = (first.of_function(id), costs.of_match(&Match::call(id)));
        let is_idle = cost > CHEAP && (own.acts().is_empty() || own.can_be_empty() && cost != usize::MAX);
        is_idle || matches!(function.recursion, Recursion::Grown(_)) || function.steps().into_iter().any(is_unusual)
    };
    if !plan.skip_rules.is_empty() || plan.functions.iter().enumerate().any(needs_memo) {
        return true;
    }
    let mut walk = Walk {
        first: &first,
        costs: &costs,
        follow: vec![first.none(); plan.functions.len()],
        has_grown: Vec::new(),
        has_conflict: false,
    };
    let mut is_stale = vec![true; plan.functions.len()];
    fixpoint(&reversed(&plan.call_graph()), |id| {
        if !std::mem::take(&mut is_stale[id]) {
            return false;
        }
        let function = &plan.functions[id];
        let follow = if function.role == Role::Entry { first.none() } else { walk.follow[id].clone() };
        walk.choice(&function.branches, &follow);
        walk.has_grown.iter().for_each(|&callee| is_stale[callee] = true);
        !std::mem::take(&mut walk.has_grown).is_empty()
    });
    walk.has_conflict
}

fn is_unusual(step: &Step) -> bool {
    matches!(step.kind, StepKind::Label(..) | StepKind::Test(..) | StepKind::Cross(..) | StepKind::Skip)
        || step.is_probe()
        || step.is_on_stack()
}

struct Walk<'a> {
    first: &'a FirstSets,
    costs: &'a Costs,
    /// For each function, the kinds that can be consumed right after it.
    follow: Vec<BitSet>,
    has_grown: Vec<usize>,
    has_conflict: bool,
}

impl Walk<'_> {
    fn choice(&mut self, branches: &[Branch], follow: &BitSet) {
        let mut instead = self.first.none();
        for branch in branches.iter().rev() {
            let own = self.first.of_branch(branch);
            self.has_conflict |= !self.costs.is_cheap(branch) && !own.acts().and(&instead).is_empty();
            instead.add(&then(&own, follow));
            self.branch(branch, follow);
        }
    }

    fn branch(&mut self, branch: &Branch, follow: &BitSet) {
        let mut after = match &branch.ending {
            Ending::Done(_) | Ending::Fail => follow.clone(),
            Ending::Choice(branches) => {
                self.choice(branches, follow);
                then(&self.first.of_choice(branches), follow)
            }
            Ending::Loop(_, tails) => {
                let again = self.first.of_choice(tails).acts().clone();
                self.has_conflict |=
                    !tails.iter().all(|tail| self.costs.is_cheap(tail)) && !again.and(follow).is_empty();
                self.choice(tails, &again.or(follow));
                again.or(follow)
            }
        };
        for step in branch.steps.iter().rev() {
            if let Some(subject @ Match::Call(call)) = step.subject() {
                let (own, is_costly) = (self.first.of_match(subject), self.costs.of_match(subject) > CHEAP);
                self.has_conflict |= match step.kind {
                    StepKind::Peek(..) => is_costly,
                    StepKind::Optional(_) | StepKind::OptionalNonEmpty(_) | StepKind::Repeat(_) => {
                        is_costly && !own.acts().and(&after).is_empty()
                    }
                    _ => false,
                };
                let next = if let StepKind::Repeat(_) = step.kind { after.or(own.acts()) } else { after.clone() };
                if !next.is_subset(&self.follow[call.function]) {
                    self.follow[call.function].add(&next);
                    self.has_grown.push(call.function);
                }
            }
            // A cut acts everywhere as far as FIRST sets go, but it consumes nothing.
            if step.kind != StepKind::Cut {
                after = then(&self.first.of_step(step), &after);
            }
        }
    }
}

/// The kinds that a part can consume first, or else what follows it.
fn then(part: &First, follow: &BitSet) -> BitSet {
    if part.can_be_empty() {
        part.acts().or(follow)
    } else {
        part.acts().clone()
    }
}
