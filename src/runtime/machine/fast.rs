//! The ops with which the interpreter does what rule methods do in a generated parser.
#![cfg(not(omit = "interpreter"))]

use super::calls::{Cursor, Flow};
use super::{Machine, Observer, QUIET};
use crate::runtime::input::Input;
use crate::runtime::output::Output;
use crate::runtime::program::{FastOp, Op};

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    /// Called before each op. Every third is a `Branch`, which a test finds more quickly than a jump does.
    #[inline(always)]
    pub(crate) fn hurry(&mut self, at: &mut Cursor<'src>) {
        if W::IS_QUIET {
            // It is so already, which the compiler cannot know.
            (at.mode, at.frame.mode) = (QUIET, QUIET);
            if let Op::Fast(FastOp::Branch(ways)) = at.ops[at.op] {
                self.branch(at, ways);
            }
        }
    }

    #[inline(always)]
    fn branch(&mut self, at: &mut Cursor<'src>, ways: u32) {
        let kind = self.engine.input.symbol_at(at.pos);
        at.op = self.program.fast.ways[ways as usize + usize::from(kind)] as usize;
    }

    #[inline(always)]
    pub(crate) fn fast_step(&mut self, at: &mut Cursor<'src>, op: FastOp) -> Flow {
        match op {
            FastOp::Branch(ways) => self.branch(at, ways),
            FastOp::Glance(glance, skipped) => {
                if self.engine.is_ruled_out(at.pos + skipped as usize, &self.program.fast.glances[glance as usize]) {
                    return Flow::Fail;
                }
            }
            FastOp::Jump(place) => at.op = place as usize,
            FastOp::Resume(function) => {
                let (start, mark) = (at.frame.start, at.frame.mark);
                let flow = self.call(at, function, false);
                (at.frame.start, at.frame.mark) = (start, mark);
                return flow;
            }
            FastOp::MatchAs(field, terminal) => {
                let start = at.pos;
                let Flow::Next = self.match_terminal(at, terminal) else { return Flow::Fail };
                self.engine.name_match(field, start, at.pos);
            }
        }
        Flow::Next
    }
}
