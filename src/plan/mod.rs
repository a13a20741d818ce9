//! How a grammar is parsed: flat functions that both the generator and the machine follow.

pub(crate) mod actions;
pub(crate) mod assemble;
mod at_name;
mod backtracking;
pub(crate) mod calls;
mod cycles;
pub(crate) mod depths;
mod factor;
pub(crate) mod first;
mod foresight;
mod heads;
mod indirect;
mod ladders;
mod leaves;
mod loops;
mod lower;
pub(crate) mod model;
mod outlines;
mod peeks;
mod prune;
mod shortcuts;
mod skip_rules;
pub(crate) mod tables;
#[cfg(feature = "cli")]
pub(crate) mod traced;

use crate::check::Checked;
use crate::grammar::RuleId;
use actions::Actions;
use calls::Costs;
use depths::Depths;
use first::FirstSets;
use model::Plan;

/// Two plans that accept the same inputs with the same result.
pub(crate) struct Plans {
    /// For input without errors: it has no `ERROR` and no `invalid_` rules.
    pub(crate) fast: Plan,
    pub(crate) first: FirstSets,
    pub(crate) costs: Costs,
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
        let (mut careful, actions) = lower::lower(grammar, with_values, true);
        let inlined = indirect::make_direct(&mut careful);
        let mut fast = careful.clone();
        prune::drop_error_handling(&mut fast);
        optimize(&mut careful, grammar);
        careful.backtracks = backtracking::can_repeat_work(&careful, grammar);
        calls::plan_memo(&mut careful);

        // These passes lose track of what was expected where, so only the fast plan gets them.
        fast.backtracks = careful.backtracks;
        peeks::inline(&mut fast);
        let left_depth = optimize(&mut fast, grammar);
        let first = FirstSets::of(&fast, grammar);
        ladders::shorten(&mut fast, &first, grammar.lexer.tokens.plain.name);
        prune::drop_unreachable(&mut fast);
        foresight::add(&mut fast, grammar);
        leaves::take_in_callers(&mut fast, grammar);
        prune::drop_unreachable(&mut fast);
        let costs = calls::plan_memo(&mut fast);
        let depths = depths::count_calls(&mut fast, left_depth);
        shortcuts::mark(&mut careful, &fast);
        Plans { first: FirstSets::of(&fast, grammar), fast, costs, depths, careful, actions, inlined }
    }
}

/// Gives the most rule calls that can be open at one place.
fn optimize(plan: &mut Plan, grammar: &Checked) -> usize {
    heads::split(plan, grammar);
    let first = FirstSets::of(plan, grammar);
    let left_calls = cycles::left_calls(plan, &first);
    let left_depth = cycles::mark(plan, &left_calls);
    loops::rewrite(plan, &first, &left_calls);
    factor::share_prefixes(plan);
    prune::drop_unreachable(plan);
    left_depth
}
