//! Passes the alternatives that cannot start with the next token.
#![cfg(not(omit = "repair"))]

use super::calls::Cursor;
use super::{Machine, Observer};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    #[inline(always)]
    pub(crate) fn guard(&mut self, at: &mut Cursor<'src>, set: u32, otherwise: u32) {
        let (guards, kind) = (&self.program.first_sets, self.engine.input.symbol_at(at.pos) as usize);
        if !guards.lets_pass(set, kind) && (guards.are_binding || self.may_leave_untried(at.pos)) {
            at.op = otherwise as usize;
        }
    }

    /// What fails before the error is of no interest, but even a call in vain may pass the limit on depth.
    #[inline(always)]
    fn may_leave_untried(&mut self, pos: Pos) -> bool {
        self.engine.input.rank(pos) < self.shortcuts.fence && self.depth + self.program.depth_slack <= self.max_depth
    }
}
