//! Finds the stacks that never hold two values, and so need no allocation.

use super::actions::{Action, Actions, Reduction, Source, StackId};
use crate::support::graph::reachable;

impl Actions {
    /// For each stack, whether it holds one value at most.
    ///
    /// An item's value waits while the later items of its alternative are made. Whatever those push is on the way to
    /// one of their own values, or to an action whose result is dropped.
    pub(crate) fn single_stacks(&self) -> Vec<bool> {
        let reductions = Vec::from_iter(self.actions.values.iter().filter_map(|action| match action {
            Action::Reduce(reduction) => Some(reduction),
            Action::Open(_) => None,
        }));
        // For each stack, those that its values are made from. One more stands for the dropped results.
        let dropped = self.stacks.values.len();
        let mut made_from: Vec<Vec<StackId>> = vec![Vec::new(); dropped + 1];
        for reduction in &reductions {
            made_from[reduction.target.unwrap_or(dropped)].extend(operand_stacks(reduction));
        }
        let mut is_single = Vec::from_iter(reachable(&made_from, [dropped])[..dropped].iter().map(|is_used| !is_used));
        for reduction in &reductions {
            for operand in &reduction.operands {
                if let Source::List(stack) = operand.source {
                    is_single[stack] = false;
                }
            }
            let stacks = operand_stacks(reduction);
            for next in 1..stacks.len() {
                let (waiting, later) = (stacks[next - 1], stacks[next..].iter().copied());
                is_single[waiting] = is_single[waiting] && !reachable(&made_from, later)[waiting];
            }
        }
        is_single
    }
}

fn operand_stacks(reduction: &Reduction) -> Vec<StackId> {
    let stack_of = |source: Source| match source {
        Source::One(stack) | Source::Option(stack) | Source::List(stack) => Some(stack),
        Source::FromStart(_) | Source::FromEnd(_) | Source::Whole => None,
    };
    reduction.operands.iter().filter_map(|operand| stack_of(operand.source)).collect()
}
