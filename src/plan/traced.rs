//! The plan that a trace follows.

use super::analysis::cycles;
use super::analysis::first::FirstSets;
use super::lower::{lower, Product};
use super::model::{Match, Memo, Plan, Recursion};
use super::optimize::prune;
use crate::check::Checked;

/// Plain packrat parsing of the grammar as it is written: every alternative is tried in turn, every
/// rule is memoized, and all left recursion grows a seed.
pub(crate) fn plan(grammar: &Checked) -> Plan {
    let mut plan = lower(grammar, Product::Tree, false).0;
    prune::drop_probes(&mut plan);
    prune::drop_unreachable(&mut plan);
    let left_calls = cycles::left_calls(&plan, &FirstSets::of(&plan, grammar));
    cycles::mark(&mut plan, &left_calls);
    let rules = &plan.functions[..plan.rule_count()];
    let is_memoized: Vec<bool> = rules.iter().map(|rule| rule.recursion == Recursion::None).collect();
    for function in &mut plan.functions {
        function.for_each_match(&mut |subject| match subject {
            Match::Call(call) if is_memoized.get(call.function) == Some(&true) => call.memo = Memo::Eager,
            _ => {}
        });
    }
    plan
}
