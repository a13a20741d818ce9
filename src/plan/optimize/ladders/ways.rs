//! Works out the ways in which branches go on after an operand that they start with, directly or through other rules.
//!
//! A way is a branch without that operand. It holds what is left of each rule on the way back up, and their records.

use super::rungs::{add_rest, is_decided};
use super::Ladders;
use crate::plan::model::{Branch, Collapse, Ending, FunctionId, Origin, Record, Recursion, Step, StepKind};
use crate::support::bitset::BitSet;

pub(super) struct Search {
    pub(super) operand: FunctionId,
    /// The first kinds at which the ways stand for the branches. It loses those at which one can start otherwise.
    pub(super) kinds: BitSet,
    /// How many rule calls the ways stand for, at most.
    pub(super) depth: usize,
    /// How many more branches may be followed.
    pub(super) fuel: usize,
}

impl Ladders<'_> {
    /// With `is_inlined`, the branches are a callee's, and only those that can stand in a caller are followed.
    pub(super) fn ways_of_choice(&mut self, branches: &[Branch], search: &mut Search, is_inlined: bool) -> Vec<Branch> {
        let mut ways = Vec::new();
        // A decided branch only does the work of those after it.
        for branch in branches.iter().filter(|branch| !is_decided(&branch.steps)) {
            let kinds = self.first.of_branch(branch).kinds();
            if !kinds.and(&search.kinds).is_empty() {
                let can_be_followed = !is_inlined || branch.can_be_inlined();
                match can_be_followed.then(|| self.ways_of_branch(branch, search)).flatten() {
                    Some(found) => ways.extend(found),
                    None => search.kinds = search.kinds.minus(&kinds),
                }
            }
        }
        ways
    }

    fn ways_of_branch(&mut self, branch: &Branch, search: &mut Search) -> Option<Vec<Branch>> {
        let callee = branch.leading_call()?;
        search.fuel = search.fuel.checked_sub(1)?;
        let mut rest = Branch { steps: branch.steps[1..].to_vec(), ..branch.clone() };
        let adds_no_node = matches!(rest.ending, Ending::Done(Some(Record::Node { collapse: Collapse::Dropped, .. })));
        if adds_no_node && rest.steps.is_empty() && self.plan.functions[callee].makes_one_node {
            rest.ending = Ending::Done(None);
        }
        let ways = self.ways_of_call(callee, search)?;
        self.followed_by(ways, &rest)
    }

    fn ways_of_call(&mut self, callee: FunctionId, search: &mut Search) -> Option<Vec<Branch>> {
        let function = &self.plan.functions[callee];
        if matches!(function.recursion, Recursion::Grown(_)) {
            return None;
        } else if callee == search.operand {
            return Some(vec![just(Vec::new())]);
        }
        let (rungs, kinds) = self.descend(callee, search.kinds.clone(), Some(search.operand));
        let Some(lowest) = rungs.last() else {
            search.depth += function.depth;
            let mut branches = function.branches.clone();
            branches.iter_mut().for_each(|branch| self.call_loop(callee, branch));
            return Some(self.ways_of_choice(&branches, search, true));
        };
        (search.kinds, search.depth) = (kinds, search.depth + self.depth_of(&rungs));
        let ways = self.ways_of_call(lowest.below, search).filter(|ways| !ways.is_empty())?;
        let up = just(self.way_up(&rungs));
        self.followed_by(ways, &up)
    }

    /// Nothing can follow a loop, but a step can follow the call of one.
    fn call_loop(&mut self, function: FunctionId, branch: &mut Branch) {
        let Ending::Loop(record, tails) = &branch.ending else { return };
        let resume = self.loops[function].get_or_insert_with(|| {
            let rest = add_rest(self.plan, function, Vec::new(), branch.ending.clone());
            Step::added(StepKind::Resume(rest, self.first.of_choice(tails).kinds(), *record))
        });
        branch.steps.push(resume.clone());
        branch.ending = Ending::Done(None);
    }

    /// `(a | b) c` is `a c | b c` unless `c` can fail after `a`, and `b c` then match.
    fn followed_by(&self, mut ways: Vec<Branch>, rest: &Branch) -> Option<Vec<Branch>> {
        let mut earlier = self.first.none();
        for way in &mut ways {
            let (own, is_choice) = (self.first.of_branch(way).kinds(), matches!(way.ending, Ending::Choice(_)));
            way.go_on_with(&rest.steps, &rest.ending);
            if can_fail(&rest.steps, &rest.ending)
                && (is_choice || !self.first.of_branch(way).kinds().and(&earlier).is_empty())
            {
                return None;
            }
            earlier.add(&own);
            way.origin = rest.origin.clone();
        }
        Some(ways)
    }
}

pub(super) fn can_fail(steps: &[Step], ending: &Ending) -> bool {
    use StepKind::{Optional, Record, Repeat, Resume, ReturnUnless};
    let is_certain =
        |step: &Step| matches!(step.kind, Optional(_) | Repeat(_) | Record(_) | Resume(..) | ReturnUnless(_));
    !steps.iter().all(is_certain)
        || match ending {
            Ending::Done(_) | Ending::Loop(..) => false,
            Ending::Fail => true,
            Ending::Choice(branches) => branches.last().is_none_or(|last| can_fail(&last.steps, &last.ending)),
        }
}

fn just(steps: Vec<Step>) -> Branch {
    Branch { steps, ending: Ending::Done(None), origin: Origin::default() }
}
