//! Lets the machine give fields to what it matches.
#![cfg(not(omit = "fields"))]

use super::calls::Cursor;
use super::{Machine, Observer};
use crate::runtime::input::Input;
use crate::runtime::output::Output;
use crate::runtime::program::FieldOp;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    #[inline(always)]
    pub(crate) fn field_step(&mut self, at: &mut Cursor<'src>, op: FieldOp) {
        let (field, place) = match op {
            FieldOp::NameFirst(field) => return self.engine.output.name_first(field, at.frame.mark as usize),
            FieldOp::OfToken(field, place) | FieldOp::OfChildren(field, place) => (field, place),
        };
        at.op = place as usize;
        match (op, self.choices.pop()) {
            (FieldOp::OfToken(..), Some(item)) => self.engine.name_match(field, item.pos as usize, at.pos),
            (_, Some(item)) => self.engine.output.name_children(field, item.mark as usize),
            _ => {}
        }
    }
}
