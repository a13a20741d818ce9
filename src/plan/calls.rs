//! Decides for each call whether it goes through the memo.
//!
//! A rule runs a bounded number of times at each place if all calls of it but one use the memo, and
//! that one lies at a fixed distance from its caller's start and closes no cycle. Then the rule runs
//! there no more often than its caller does at the one matching place, plus twice.

use super::model::{Branch, Call, Ending, Function, FunctionId, Match, Memo, Plan, Recursion, Role, Step, StepKind};
use crate::support::graph::postorder;

/// A rule that takes no more steps than this is quicker to run again than to look up.
pub(super) const CHEAP: usize = 32;

/// A function that takes no more steps than this is written into its callers.
const TINY: usize = 3;

/// How far a call is from the start of the rule that it stands in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Offset {
    Zero,
    Fixed,
    Varying,
}

/// For each function, the most steps that it can take, or `usize::MAX` if there is no such number.
pub(crate) struct Costs(Vec<usize>);

impl Costs {
    pub(super) fn of(plan: &Plan) -> Self {
        let mut costs = Costs(vec![usize::MAX; plan.functions.len()]);
        for id in postorder(&plan.call_graph(), plan.roots()) {
            costs.0[id] = costs.of_choice(&plan.functions[id].branches);
        }
        costs
    }

    pub(super) fn of_match(&self, subject: &Match) -> usize {
        subject.callee().map_or(1, |callee| self.0[callee].saturating_add(1))
    }

    pub(crate) fn is_tiny(&self, function: FunctionId) -> bool {
        self.0[function] <= TINY
    }

    pub(super) fn is_tiny_branch(&self, branch: &Branch) -> bool {
        self.of_branch(branch) <= TINY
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

    pub(super) fn of_step(&self, step: &Step) -> usize {
        match step.kind {
            StepKind::Repeat(_) => usize::MAX,
            _ => step.subject().map_or(1, |subject| self.of_match(subject)),
        }
    }
}

pub(super) fn plan_memo(plan: &mut Plan) -> Costs {
    let costs = Costs::of(plan);
    if !plan.backtracks {
        return costs;
    }
    let order = postorder(&plan.call_graph(), plan.roots());
    let mut rank = vec![0; plan.functions.len()];
    order.iter().enumerate().for_each(|(index, &id)| rank[id] = index);
    let closes_cycle = |caller: FunctionId, callee: FunctionId| rank[callee] >= rank[caller];
    let sites = Sites::of(plan, &order, &closes_cycle);
    let needs: Vec<Need> = (0..rank.len()).map(|id| need(plan, id, costs.0[id])).collect();
    for &id in &order {
        let Function { branches, reads_characters, .. } = &mut plan.functions[id];
        visit_calls(branches, sites.offsets[id], *reads_characters, &mut |call, offset| {
            let callee = call.function;
            let is_the_one =
                !closes_cycle(id, callee) && offset != Offset::Varying && sites.nearest[callee] == (offset, 1);
            call.memo = match needs[callee] {
                Need::AtEveryCall => Memo::Eager,
                Need::AtAllCallsButOne if !is_the_one => Memo::Lazy,
                _ => Memo::None,
            };
        });
    }
    costs
}

#[derive(Clone, Copy)]
enum Need {
    Nowhere,
    AtAllCallsButOne,
    AtEveryCall,
}

fn need(plan: &Plan, id: FunctionId, cost: usize) -> Need {
    let function = &plan.functions[id];
    match function.recursion {
        _ if function.role != Role::Rule => Need::Nowhere,
        // A growing rule keeps its own memo.
        Recursion::Grown(_) => Need::Nowhere,
        // Recovery parses again after each error, and passes over these by their memo entries.
        _ if function.steps().iter().any(|step| step.kind == StepKind::Skip) => Need::AtEveryCall,
        _ if cost <= CHEAP => Need::Nowhere,
        _ => Need::AtAllCallsButOne,
    }
}

struct Sites {
    /// For each function, how far from its rule's start it is entered.
    offsets: Vec<Offset>,
    /// For each function, the least offset at which it is called, and from how many places.
    nearest: Vec<(Offset, usize)>,
}

impl Sites {
    fn of(plan: &mut Plan, order: &[FunctionId], closes_cycle: &dyn Fn(FunctionId, FunctionId) -> bool) -> Self {
        let count = plan.functions.len();
        let mut sites = Sites { offsets: vec![Offset::Zero; count], nearest: vec![(Offset::Varying, 0); count] };
        let mut callers = vec![0; count];
        for &id in order.iter().rev() {
            sites.offsets[id] = match plan.functions[id].role {
                Role::Rule | Role::Entry => Offset::Zero,
                Role::Group | Role::LeafOr if callers[id] == 1 => sites.nearest[id].0,
                Role::Group | Role::LeafOr | Role::Rest => Offset::Varying,
            };
            let Function { branches, reads_characters, .. } = &mut plan.functions[id];
            visit_calls(branches, sites.offsets[id], *reads_characters, &mut |call, offset| {
                callers[call.function] += 1;
                let (least, places) = &mut sites.nearest[call.function];
                if !closes_cycle(id, call.function) && offset <= *least {
                    (*least, *places) = (offset, if offset < *least { 1 } else { *places + 1 });
                }
            });
        }
        sites
    }
}

fn visit_calls(
    branches: &mut [Branch],
    start: Offset,
    reads_characters: bool,
    visit: &mut dyn FnMut(&mut Call, Offset),
) {
    for branch in branches {
        let mut offset = start;
        for step in &mut branch.steps {
            let is_anywhere = matches!(step.kind, StepKind::Repeat(_) | StepKind::Cross(..));
            if let Some(Match::Call(call)) = step.subject_mut() {
                visit(call, if is_anywhere { Offset::Varying } else { offset });
            }
            offset = match step.kind {
                StepKind::Once(Match::Terminals(_)) | StepKind::Field(Match::Terminals(_), ..) if !reads_characters => {
                    offset.max(Offset::Fixed)
                }
                StepKind::Once(Match::Gap(_))
                | StepKind::Peek(..)
                | StepKind::Cut
                | StepKind::Test(..)
                | StepKind::Open(_)
                | StepKind::Second(..)
                | StepKind::Glance(..)
                | StepKind::Next(_) => offset,
                _ => Offset::Varying,
            };
        }
        match &mut branch.ending {
            Ending::Choice(inner) => visit_calls(inner, offset, reads_characters, visit),
            Ending::Loop(_, tails) => visit_calls(tails, Offset::Varying, reads_characters, visit),
            Ending::Done(_) | Ending::Fail => {}
        }
    }
}
