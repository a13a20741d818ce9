//! The plan that a trace follows.

use super::analysis::cycles;
use super::analysis::first::FirstSets;
use super::context_free::searched;
use super::lower::{lower, Product};
use super::model::{Match, Memo, Plan, Recursion};
use super::optimize::{indirect, prune};
use crate::check::Checked;

/// Plain packrat parsing of the grammar as it is written: every alternative is tried in turn, every
/// rule is memoized, and all left recursion grows a seed. A context-free grammar is searched as a parse would.
pub(crate) fn plan(grammar: &Checked) -> Plan {
    let mut plan = lower(grammar, Product::Tree, false).0;
    prune::drop_probes(&mut plan);
    if grammar.is_context_free() {
        indirect::make_direct(&mut plan);
        return searched::plan(plan, grammar, |ordered| memoize_rules(ordered, grammar));
    }
    memoize_rules(&mut plan, grammar);
    plan
}

fn memoize_rules(plan: &mut Plan, grammar: &Checked) {
    prune::drop_unreachable(plan);
    let left_calls = cycles::left_calls(plan, &FirstSets::of(plan, grammar));
    cycles::mark(plan, &left_calls);
    let rules = &plan.functions[..plan.rule_count()];
    let is_memoized: Vec<bool> = rules.iter().map(|rule| rule.recursion == Recursion::None).collect();
    for function in &mut plan.functions {
        function.for_each_match(&mut |subject| match subject {
            Match::Call(call) if is_memoized.get(call.function) == Some(&true) => call.memo = Memo::Eager,
            _ => {}
        });
    }
}
