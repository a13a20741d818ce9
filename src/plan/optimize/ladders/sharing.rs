//! Left factoring across rules: lets branches share a first call that they come to through different rules.
//!
//! In `target '=' value | conditional`, in `update '**' power | unary` and in `call | member`, most operands would be
//! parsed twice.

use super::rungs::deciding_steps;
use super::ways::{can_fail, Search};
use super::Ladders;
use crate::plan::analysis::costs::CHEAP;
use crate::plan::model::{Branch, Ending, FunctionId, Match, Origin, Recursion, Role, Step, StepKind};
use crate::plan::optimize::factor::factor;
use crate::support::bitset::BitSet;

/// How many of a function's branches are tried as the first that shares, and how far below each the operand may be.
const MAX_TRIED: usize = 8;
const MAX_DESCENT: usize = 6;
/// How many branches a shared one may stand for, and how many steps it may have.
const MAX_FOLLOWED: usize = 24;
const MAX_STEPS: usize = 64;

impl Ladders<'_> {
    /// Puts a branch that does the work of several before the first of them.
    pub(super) fn share_operand(&mut self, id: FunctionId) {
        let function = &self.plan.functions[id];
        if function.role == Role::Entry || function.recursion != Recursion::None || !function.labels.is_empty() {
            return;
        }
        let (branches, mut later, mut tried) = (function.branches.clone(), self.first.none(), Vec::new());
        let readable = self.first.readable(function.reads_characters);
        for (index, branch) in branches.iter().enumerate().rev() {
            let kinds = self.first.of_branch(branch).kinds().and(&readable);
            let contested = kinds.and(&later);
            tried.extend(
                branch.leading_call().filter(|_| !contested.is_empty()).map(|callee| (index, callee, contested)),
            );
            later.add(&kinds);
        }
        for (index, callee, contested) in tried.into_iter().rev().take(MAX_TRIED) {
            let operands = std::iter::successors(Some(callee), |&above| self.main_callee(above));
            let is_costly = |operand: &FunctionId| self.costs.of_match(&Match::call(*operand)) > CHEAP;
            for operand in Vec::from_iter(operands.take(MAX_DESCENT).take_while(is_costly)) {
                if let Some((shared, depth)) = self.shared_branch(&branches[index..], operand, &contested) {
                    self.plan.functions[id].depth += depth;
                    return self.plan.functions[id].branches.insert(index, shared);
                }
            }
        }
    }

    /// What a function calls first at most kinds.
    fn main_callee(&self, id: FunctionId) -> Option<FunctionId> {
        let callees = self.plan.functions[id].branches.iter().filter_map(Branch::leading_call);
        callees.max_by_key(|&callee| self.first.of_function(callee).kinds().len())
    }

    /// It must take most of the kinds at which the branches compete. Also gives how many rule calls it stands for.
    fn shared_branch(
        &mut self,
        branches: &[Branch],
        operand: FunctionId,
        contested: &BitSet,
    ) -> Option<(Branch, usize)> {
        let kinds = self.first.of_function(operand).kinds();
        let mut search = Search { operand, kinds, depth: 0, fuel: MAX_FOLLOWED };
        let ways = self.ways_of_choice(branches, &mut search, false);
        if ways.len() < 2 || !self.is_most_of(&search.kinds, contested) {
            return None;
        }
        let text = format!("These all start with `{}`.", self.plan.functions[operand].origin.text);
        let mut shared = Branch {
            steps: [deciding_steps(search.kinds), vec![Step::added(StepKind::Once(Match::call(operand)))]].concat(),
            ending: Ending::Choice(factor(self.alike_together(ways))),
            origin: Origin { text, ..branches[0].origin.clone() },
        };
        end_with_records(&mut shared);
        self.add_early_exits(&mut shared);
        let all = shared.with_inner();
        let steps: usize = all.iter().map(|branch| branch.steps.len()).sum();
        let is_sound = all.iter().all(|branch| match &branch.ending {
            Ending::Choice(ways) => ways.iter().rev().skip(1).all(fails_before_records),
            _ => true,
        });
        (is_sound && steps <= MAX_STEPS).then_some((shared, search.depth))
    }

    /// Moves each way up to one that starts alike, if none of those between can start as it does.
    fn alike_together(&self, ways: Vec<Branch>) -> Vec<Branch> {
        let mut ordered: Vec<Branch> = Vec::new();
        for way in ways {
            let kinds = self.first.of_branch(&way).kinds();
            let rival = ordered.iter().rposition(|other| !self.first.of_branch(other).kinds().and(&kinds).is_empty());
            let alike = rival.filter(|&index| ordered[index].steps.first() == way.steps.first());
            ordered.insert(alike.map_or(ordered.len(), |index| index + 1), way);
        }
        ordered
    }
}

/// A record takes the operand in, and that cannot be undone for the next way.
fn fails_before_records(way: &Branch) -> bool {
    match way.steps.iter().position(|step| matches!(step.kind, StepKind::Record(_) | StepKind::Resume(..))) {
        Some(index) => !can_fail(&way.steps[index..], &way.ending),
        None => way.ending.branches().last().is_none_or(fails_before_records),
    }
}

/// Makes a closing record the ending, where later passes look for it.
fn end_with_records(way: &mut Branch) {
    match (way.steps.last().map(|step| &step.kind), &mut way.ending) {
        (_, Ending::Choice(inner)) => inner.iter_mut().for_each(end_with_records),
        (Some(&StepKind::Record(record)), Ending::Done(own @ None)) => {
            *own = Some(record);
            way.steps.pop();
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::{check, load, Options};
    use crate::plan::Plans;

    /// The operand that the first of these rules shares, if any.
    fn shared_operand(rules: &str) -> Option<String> {
        let text = format!("@collapse\n{rules}\nmember: member '.' NAME | NAME | '(' start ')'\n");
        let grammar = check(load::from_text("g.gram", &text).unwrap(), &Options::default()).unwrap();
        let plan = Plans::new(&grammar, false).fast;
        let shared = plan.functions[0].branches.iter().find(|branch| branch.has(&StepKind::Cut))?;
        let operand = shared.steps.iter().find_map(Step::callee)?;
        Some(plan.functions[operand].origin.text.clone())
    }

    #[test]
    fn branches_share_an_operand_through_groups_loops_and_cuts() {
        for rules in [
            "start: call | member\ncall: call '(' ')' | member '(' ')'",
            "start: (call | member) '?' | call | member\ncall: call '!' | member '(' ')'",
            "start: target '=' ~ start | sum\ntarget: '[' ']' | member\nsum: sum '+' member | member",
            "start: member '=' start | test | sum\ntest: sum '?' start\nsum: sum '+' member | member",
        ] {
            assert_eq!(shared_operand(rules).as_deref(), Some("member"), "{rules}");
        }
    }

    #[test]
    fn branches_stay_apart_where_a_choice_or_a_node_cannot_be_undone() {
        assert_eq!(shared_operand("start: (member | call) '?' | member\ncall: member '(' ')'"), None);
        assert_eq!(shared_operand("start: call '?' | member\ncall: member '(' ')'"), None);
    }
}
