//! How a grammar is parsed: flat functions that both the generator and the machine follow.

pub(crate) mod analysis;
pub(crate) mod assemble;
mod context_free;
pub(crate) mod lower;
pub(crate) mod model;
pub(crate) mod optimize;
#[cfg(feature = "cli")]
pub(crate) mod print;
#[cfg(feature = "cli")]
pub(crate) mod traced;

use crate::check::Checked;
use crate::grammar::RuleId;
use crate::switches::Switch;
use analysis::first::FirstSets;
use analysis::{backtracking, cycles};
use context_free::{guessing, searched};
use lower::actions::Actions;
use lower::Product;
use model::Plan;
use optimize::depths::{self, Depths};
use optimize::{factor, glances, heads, indirect, ladders, loops, memo, peeks, prune, scans, shortcuts};

/// Two plans that accept the same inputs with the same result.
pub(crate) struct Plans {
    /// For input without errors: it has no `ERROR` and no `invalid_` rules.
    pub(crate) fast: Plan,
    pub(crate) first: FirstSets,
    pub(crate) depths: Depths,
    /// For finding out what is wrong with an input.
    pub(crate) careful: Plan,
    pub(crate) actions: Actions,
    /// The left-recursive rules that both plans have made part of another.
    pub(crate) inlined: Vec<RuleId>,
}

impl Plans {
    /// Without `with_values`, the plans build a tree even if the grammar has actions.
    pub(crate) fn new(grammar: &Checked, with_values: bool) -> Self {
        Plans::giving(if with_values { Product::Values } else { Product::Tree }, grammar)
    }

    pub(crate) fn giving(product: Product<'_>, grammar: &Checked) -> Self {
        let (mut careful, actions) = lower::lower(grammar, product, grammar.uses(Switch::LeftFactoring));
        let inlined =
            if grammar.uses(Switch::InlinedRecursion) { indirect::make_direct(&mut careful) } else { Vec::new() };
        let mut fast = careful.clone();
        prune::drop_error_handling(&mut fast);
        if grammar.is_context_free() {
            careful = searched::plan(careful, grammar, |ordered| prepare_for_machine(ordered, grammar));
        } else {
            prepare_for_machine(&mut careful, grammar);
        }

        // These passes lose track of what was expected where, so only the fast plan gets them.
        fast.backtracks = careful.backtracks;
        if grammar.uses(Switch::TokenRules) {
            peeks::inline(&mut fast);
        }
        let left_depth = if grammar.is_context_free() {
            guessing::simplify(&mut fast, grammar)
        } else {
            simplify(&mut fast, grammar)
        };
        let first = FirstSets::of(&fast, grammar);
        if grammar.uses(Switch::Ladders) {
            ladders::shorten(&mut fast, &first, grammar);
        }
        prune::drop_unreachable(&mut fast);
        // The tokens of a prefix are cut only as far as they are matched.
        if grammar.uses(Switch::Glances) && grammar.settings.prefix_or_stream().is_none() {
            glances::add(&mut fast, grammar);
        }
        memo::plan_memo(&mut fast, grammar);
        let depths = depths::count_calls(&mut fast, left_depth);
        if grammar.uses(Switch::Scans) {
            scans::add(&mut fast, &careful, grammar, !matches!(product, Product::Values));
        }
        if grammar.uses(Switch::Shortcuts) {
            shortcuts::mark(&mut careful, &fast);
        }
        Plans { first: FirstSets::of(&fast, grammar), fast, depths, careful, actions, inlined }
    }
}

fn prepare_for_machine(plan: &mut Plan, grammar: &Checked) {
    simplify(plan, grammar);
    plan.backtracks = !grammar.uses(Switch::MemoFreeGrammars) || backtracking::can_repeat_work(plan, grammar);
    memo::plan_memo(plan, grammar);
}

/// Gives the most rule calls that can be open at one place.
fn simplify(plan: &mut Plan, grammar: &Checked) -> usize {
    if grammar.uses(Switch::SplitHeads) {
        heads::split(plan, grammar);
    }
    let first = FirstSets::of(plan, grammar);
    let left_calls = cycles::left_calls(plan, &first);
    let left_depth = cycles::mark(plan, &left_calls);
    if grammar.uses(Switch::Loops) {
        loops::rewrite(plan, &first, &left_calls);
    }
    if grammar.uses(Switch::LeftFactoring) {
        factor::share_prefixes(plan);
    }
    prune::drop_unreachable(plan);
    left_depth
}
