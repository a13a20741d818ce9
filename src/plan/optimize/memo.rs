//! Decides for each call whether it goes through the memo.
//!
//! A rule runs a bounded number of times at each place if all calls of it but one use the memo, and
//! that one lies at a fixed distance from its caller's start and closes no cycle. Then the rule runs
//! there no more often than its caller does at the one matching place, plus twice.

use crate::check::Checked;
use crate::plan::analysis::costs::{Costs, CHEAP};
use crate::plan::model::{Branch, Call, Ending, Function, FunctionId, Match, Memo, Plan, Recursion, Role, StepKind};
use crate::support::graph::postorder;
use crate::switches::Switch;

/// How far a call is from the start of the rule that it stands in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Offset {
    Zero,
    Fixed,
    Varying,
}

pub(crate) fn plan_memo(plan: &mut Plan, grammar: &Checked) {
    if !plan.backtracks {
        return;
    }
    let costs = Costs::of(plan);
    let order = postorder(&plan.call_graph(), plan.roots());
    let mut rank = vec![0; plan.functions.len()];
    order.iter().enumerate().for_each(|(index, &id)| rank[id] = index);
    let closes_cycle = |caller: FunctionId, callee: FunctionId| rank[callee] >= rank[caller];
    let sites = Sites::of(plan, &order, &closes_cycle);
    let needs: Vec<Need> = (0..rank.len())
        .map(|id| need(plan, id, costs.of_function(id) <= CHEAP && grammar.uses(Switch::MemoFreeCalls)))
        .collect();
    for &id in &order {
        let Function { branches, reads_characters, .. } = &mut plan.functions[id];
        visit_calls(branches, sites.offsets[id], *reads_characters, &mut |call, offset| {
            let callee = call.function;
            let is_the_one = grammar.uses(Switch::MemoFreeCalls)
                && !closes_cycle(id, callee)
                && offset != Offset::Varying
                && sites.nearest[callee] == (offset, 1);
            call.memo = match needs[callee] {
                Need::AtEveryCall => Memo::Eager,
                Need::AtAllCallsButOne if !is_the_one => {
                    if grammar.uses(Switch::LazyMemo) {
                        Memo::Lazy
                    } else {
                        Memo::Eager
                    }
                }
                _ => Memo::None,
            };
        });
    }
}

#[derive(Clone, Copy)]
enum Need {
    Nowhere,
    AtAllCallsButOne,
    AtEveryCall,
}

fn need(plan: &Plan, id: FunctionId, is_cheap: bool) -> Need {
    let function = &plan.functions[id];
    match function.recursion {
        _ if function.role != Role::Rule => Need::Nowhere,
        // A growing rule keeps its own memo.
        Recursion::Grown(_) => Need::Nowhere,
        // Recovery parses again after each error, and passes over these by their memo entries.
        _ if function.steps().iter().any(|step| step.kind == StepKind::Skip) => Need::AtEveryCall,
        _ if is_cheap => Need::Nowhere,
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
                Role::Group if callers[id] == 1 => sites.nearest[id].0,
                Role::Group | Role::Rest => Offset::Varying,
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
            let is_anywhere = matches!(step.kind, StepKind::Repeat(_) | StepKind::Times(..) | StepKind::Cross(..));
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
