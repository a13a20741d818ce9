//! How the rule methods read labels again.
#![cfg(not(omit = "labels"))]

use super::Engine;
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::run_predicate;

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    pub(crate) fn same_as(&mut self, pos: Pos, label: (Pos, Pos)) -> Option<Pos> {
        self.spend_on_text(label)?;
        let end = self.input.same_text(pos, label)?;
        self.add_leaf(u32::MAX, pos, end);
        Some(end)
    }

    pub(crate) fn excludes(&mut self, terminal: u32, label: (Pos, Pos)) -> bool {
        self.spend_on_text(label).is_none() || self.input.is_excluded(terminal, label)
    }

    /// Comparing a label's text counts as rounds.
    #[inline(always)]
    pub(crate) fn spend_on_text(&mut self, (start, end): (Pos, Pos)) -> Option<()> {
        self.budget.spend(self.input.span(start, end).len() / 16);
        self.budget.round().then_some(())
    }

    /// Tests the grammar's `&{ }` with this number.
    #[cfg(not(omit = "predicates"))]
    #[inline(always)]
    pub(crate) fn test<const N: usize>(&mut self, predicate: u32, labels: [(Pos, Pos); N]) -> bool {
        run_predicate(predicate, &labels.map(|(start, end)| self.input.token_of(start, end)))
    }
}
