//! What the machine does at `PUSH`, `POP` and their kin.
#![cfg(not(omit = "text_stack"))]

use super::calls::{Cursor, Flow};
use super::failures::Expected;
use super::{Machine, Observer};
use crate::runtime::engine::text_stack::Mismatch;
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::program::StackOp;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    pub(crate) fn stack_step(&mut self, at: &mut Cursor<'src>, op: StackOp) -> Flow {
        if let Some(stop) = self.count_stack_work(at.pos) {
            return stop;
        }
        if let StackOp::Push(label) = op {
            let text = self.label(label);
            self.engine.text_stack.push_text(text);
            return Flow::Next;
        }
        match self.engine.try_stack_op(at.pos, op) {
            Ok(end) => at.pos = end,
            Err(Mismatch(pos, text)) => {
                let expected = text.map_or(Expected::SomethingElse, |(start, end)| Expected::Same(start, end));
                return self.miss(&Cursor { pos, ..*at }, expected);
            }
        }
        Flow::Next
    }

    /// Gives the way to stop, if that work passes the limit.
    pub(crate) fn count_stack_work(&mut self, pos: Pos) -> Option<Flow> {
        let rounds = self.engine.text_stack.take_work(self.engine.input.size());
        Some(self.count_rounds(rounds, pos)).filter(|flow| matches!(flow, Flow::Stop(_)))
    }
}
