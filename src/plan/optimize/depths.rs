//! Chooses the calls that the rule methods count toward the depth, and how many calls each stands for.
//!
//! Counting every call would be slow. It is enough that every cycle has a counted call, and that each of those stands
//! for the longest chain of calls that can lead to it. Only calls of rules are counted, because the machine can take
//! such a call over.

use crate::plan::model::{FunctionId, Match, Plan, Role};
use crate::support::graph::postorder;

/// A chain of calls without a cycle is still counted once in so many calls.
const CHAIN: usize = 64;

pub(crate) struct Depths {
    /// For each function, how many rule calls a counted call of it stands for.
    pub(crate) weights: Vec<usize>,
    /// The most rule calls that can be open beyond those that the counted ones stand for.
    pub(crate) slack: usize,
}

/// `left_depth` is the most rule calls that can be open at one place, which FIRST sets may save.
pub(crate) fn count_calls(plan: &mut Plan, left_depth: usize) -> Depths {
    let (mut graph, count) = (plan.call_graph(), plan.functions.len());
    let is_rule: Vec<bool> = plan.functions.iter().map(|function| function.role == Role::Rule).collect();
    let own: Vec<usize> = plan.functions.iter().map(|function| function.depth).collect();
    let ranks = ranks(&graph, &is_rule, plan.roots());
    let closes_cycle = |caller: FunctionId, callee: FunctionId| is_rule[callee] && ranks[callee] >= ranks[caller];
    graph.iter_mut().enumerate().for_each(|(caller, callees)| callees.retain(|&callee| !closes_cycle(caller, callee)));

    // For each function: the most frames, and the most rule calls, since the last counted call.
    let (mut frames, mut calls, mut weights) = (vec![0; count], vec![0; count], vec![0; count]);
    for caller in postorder(&graph, 0..count).into_iter().rev() {
        plan.functions[caller].for_each_match(&mut |subject| {
            let Match::Call(call) = subject else { return };
            let callee = call.function;
            call.is_counted =
                closes_cycle(caller, callee) || (is_rule[callee] && frames[caller].max(calls[caller]) >= CHAIN);
            if call.is_counted {
                weights[callee] = weights[callee].max(calls[caller] + own[callee]);
            } else {
                frames[callee] = frames[callee].max(frames[caller] + 1);
                calls[callee] = calls[callee].max(calls[caller] + own[callee]);
            }
        });
    }
    let most = |values: &[usize]| values.iter().copied().max().unwrap_or(0);
    Depths { weights, slack: left_depth + most(&calls) + most(&own) }
}

/// A rule ranks above those that it calls, except along a cycle. Any other function ranks as its lowest caller.
fn ranks(graph: &[Vec<FunctionId>], is_rule: &[bool], roots: impl Iterator<Item = FunctionId>) -> Vec<usize> {
    let mut ranks = vec![usize::MAX; graph.len()];
    for (rank, id) in postorder(graph, roots).into_iter().enumerate().filter(|&(_, id)| is_rule[id]) {
        ranks[id] = rank;
    }
    let parts: Vec<Vec<FunctionId>> =
        graph.iter().map(|callees| callees.iter().copied().filter(|&callee| !is_rule[callee]).collect()).collect();
    for caller in postorder(&parts, 0..graph.len()).into_iter().rev() {
        parts[caller].iter().for_each(|&part| ranks[part] = ranks[part].min(ranks[caller]));
    }
    ranks
}
