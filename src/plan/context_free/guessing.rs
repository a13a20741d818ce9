//! The plan of the rule methods: ordered choice as a guess at the first derivation.

use super::{doubts, for_each_circular_lookahead, in_derivations, put_tails_first};
use crate::check::Checked;
use crate::plan::analysis::cycles;
use crate::plan::analysis::first::FirstSets;
use crate::plan::model::{ContextFreeStep, Function, Plan, Recursion, Step};
use crate::plan::optimize::{factor, loops, prune};
use crate::support::graph::reachable;
use crate::switches::Switch;

/// Does what `plan::simplify` does for ordered choice, and gives the same.
pub(in crate::plan) fn simplify(plan: &mut Plan, grammar: &Checked) -> usize {
    for_each_circular_lookahead(plan, grammar, |step| *step = ContextFreeStep::GiveUp.into());
    let (is_derived, is_tested) = (in_derivations(plan), in_tests(plan));
    for (id, function) in plan.functions.iter_mut().enumerate().filter(|&(id, _)| is_derived[id]) {
        let written = function.branches.clone();
        put_tails_first(function, id);
        // For a lookahead, the order as it is written counts.
        if is_tested[id] && function.branches != written {
            give_up_in(function);
        }
    }
    let first = FirstSets::of(plan, grammar);
    let left_calls = cycles::left_calls(plan, &first);
    let left_depth = cycles::mark(plan, &left_calls);
    if grammar.uses(Switch::Loops) {
        loops::rewrite(plan, &first, &left_calls);
    }
    for (function, is_derived) in plan.functions.iter_mut().zip(is_derived) {
        if is_derived && matches!(function.recursion, Recursion::Grown(_)) {
            give_up_in(function);
            function.recursion = Recursion::None;
        }
    }
    if grammar.uses(Switch::LeftFactoring) {
        factor::share_prefixes_of_all(plan);
    }
    prune::drop_unreachable(plan);
    doubts::add(plan, &in_derivations(plan), &in_tests(plan), grammar);
    left_depth
}

/// For each function, whether a lookahead or `@skip` leads to it.
fn in_tests(plan: &Plan) -> Vec<bool> {
    let lookaheads = plan.functions.iter().flat_map(Function::steps).filter(|step| step.is_lookahead());
    reachable(&plan.call_graph(), lookaheads.filter_map(Step::callee).chain(plan.skip_rules.iter().copied()))
}

/// The branches stay, since FIRST and FOLLOW sets are made from them.
fn give_up_in(function: &mut Function) {
    function.branches.iter_mut().for_each(|branch| branch.steps.insert(0, ContextFreeStep::GiveUp.into()));
}
