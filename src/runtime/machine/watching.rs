//! Tells an observer what the machine does.
#![cfg(not(omit = "interpreter"))]

use super::calls::Cursor;
use super::{Answer, Machine, Observer};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    #[inline(always)]
    pub(crate) fn watch_op(&mut self, at: &Cursor<'src>) {
        self.observer.on_op(at.frame.function, at.op, at.pos, &mut self.engine.input);
        if W::TRACKS_REACH {
            self.engine.note_reach(at.pos);
        }
    }

    #[inline(always)]
    pub(crate) fn watch_call(&mut self, function: u32, start: Pos) {
        self.observer.on_enter(function, start, &mut self.engine.input);
    }

    #[inline(always)]
    pub(crate) fn watch_growth(&mut self, end: Option<Pos>) {
        self.observer.on_grew(end, &mut self.engine.input);
    }

    #[inline(always)]
    pub(crate) fn watch_return(&mut self, end: Option<Pos>, answer: Answer) {
        self.observer.on_leave(end, answer, &mut self.engine.input);
    }
}
