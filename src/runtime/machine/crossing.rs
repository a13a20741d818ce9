//! Takes the machine into scannerless rules, and out of them.
#![cfg(not(omit = "text_rules"))]

use super::calls::{Cursor, Flow};
use super::failures::Expected;
use super::{Machine, Observer};
use crate::runtime::input::{byte_offset, Input, IN_TEXT};
use crate::runtime::output::Output;
use crate::runtime::program::CrossOp;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    /// The frame's start moves across with the position, so that an alias still knows its rule's start.
    pub(crate) fn cross_step(&mut self, at: &mut Cursor<'src>, op: CrossOp) -> Flow {
        let (start, mark) = (at.frame.start as usize, at.frame.mark as usize);
        match op {
            CrossOp::IntoText(name) => {
                let Some(pos) = self.engine.input.enter_text(at.pos) else {
                    return self.miss(at, Expected::Text(name));
                };
                (at.frame.text_rule, at.frame.start, at.pos) = (Some((name, at.pos as u32)), pos as u32, pos);
            }
            CrossOp::OutOfText(is_listed) => {
                // A rule that can end at the error is not left open there, though it could have gone on.
                let began_here = self.failures.text_rule.is_some_and(|open| open.1 == byte_offset(start));
                if began_here && self.engine.input.rank(at.pos) == self.failures.rank {
                    self.failures.text_rule = None;
                }
                let caller = at.frame.text_rule.map_or(0, |rule| rule.1 as usize);
                at.pos = self.engine.return_from_text(mark, caller, (start, at.pos), is_listed);
            }
            CrossOp::IntoTokens => {
                at.pos = self.engine.input.enter_tokens(at.pos);
                at.frame.start = at.pos as u32;
            }
            CrossOp::OutOfTokens => at.pos = self.engine.return_from_tokens(mark, start, at.pos),
            CrossOp::SkipGap => at.pos = self.engine.skip_gap(at.pos),
            CrossOp::AsToken(terminal) => self.engine.add_token(terminal, mark, start, at.pos),
        }
        Flow::Next
    }

    /// Notes which scannerless rule the farthest failure is inside of.
    pub(crate) fn note_text_rule(&mut self, at: &Cursor<'src>) {
        if let Some((name, caller)) = at.frame.text_rule.filter(|_| at.pos & IN_TEXT != 0) {
            let start = self.engine.input.gap(caller as usize).end;
            if start < byte_offset(at.pos) && self.failures.text_rule.map_or(true, |known| known.1 < start) {
                self.failures.text_rule = Some((name, start));
            }
        }
    }
}
