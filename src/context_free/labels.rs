//! What the labels that `\label` reads stand for at one point of a parse, as a number.

use super::productions::NonterminalId;
use crate::runtime::input::Pos;
use crate::support::interner::Interner;

pub(super) type Scope = u32;
pub(super) const NO_LABELS: Scope = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Binding {
    outer: Scope,
    label: NonterminalId,
    text: (Pos, Pos),
}

#[derive(Default)]
pub(super) struct Labels(Interner<Binding>);

impl Labels {
    pub(super) fn bind(&mut self, outer: Scope, label: NonterminalId, text: (Pos, Pos)) -> Scope {
        self.0.intern(Binding { outer, label, text }) as Scope + 1
    }

    pub(super) fn text(&self, scope: Scope, label: NonterminalId) -> Option<(Pos, Pos)> {
        let innermost = |scope: Scope| scope.checked_sub(1).map(|index| self.0.values[index as usize]);
        let mut bindings = std::iter::successors(innermost(scope), |binding| innermost(binding.outer));
        bindings.find(|binding| binding.label == label).map(|binding| binding.text)
    }
}
