//! What the machine does at syntactic predicates: `&`, `!`, `&&`, and tests for skipped text.
#![cfg(not(omit = "lookaheads"))]

use super::calls::{Cursor, Flow};
use super::failures::{Expected, Failure};
use super::{Machine, Observer, Stop, PROBING, QUIET};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::program::{LookOp, Op};
use crate::runtime::report::mistake::Mistake;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    #[inline(always)]
    pub(crate) fn look_step(&mut self, at: &mut Cursor<'src>, op: LookOp) -> Flow {
        match op {
            LookOp::Not(place) => {
                self.open_choice(at, place, false);
                at.mode = if at.mode == PROBING { PROBING } else { QUIET };
            }
            LookOp::Peeked(place) => {
                self.restore(at, true);
                at.op = place as usize;
            }
            LookOp::Refuted => {
                let has_line_break = matches!(at.ops[at.op - 2], Op::Look(LookOp::Gap(true)));
                self.restore(at, false);
                return self
                    .miss(at, if has_line_break { Expected::LineBreak(false) } else { Expected::SomethingElse });
            }
            LookOp::Halt(term) => return at.lend(|at| self.halt(at, term)),
            LookOp::Gap(needs_line_end) if self.engine.input.has_gap(at.pos, needs_line_end) => {}
            LookOp::Start => {
                if self.engine.start_of_input(at.pos).is_none() {
                    return self.miss(at, Expected::Unlisted);
                }
            }
            LookOp::Gap(true) => return self.miss(at, Expected::LineBreak(true)),
            LookOp::Gap(false) => return self.miss(at, Expected::Unlisted),
        }
        Flow::Next
    }

    #[inline(always)]
    pub(crate) fn note_if_negated(&mut self, at: &Cursor<'src>, wanted: Expected) {
        if !W::IS_QUIET && self.first_mode != QUIET && at.mode == QUIET {
            self.note_negated(at.pos, wanted);
        }
    }

    #[inline(never)]
    fn note_negated(&mut self, pos: Pos, wanted: Expected) {
        let failure = Failure { wanted, expected: wanted, is_optional: true };
        self.negated.add(pos, self.engine.input.rank(pos), failure);
    }

    fn halt(&mut self, at: &Cursor<'src>, term: u32) -> Flow {
        let pos = self.engine.input.align(at.pos);
        #[cfg(not(omit = "error_rules"))]
        if self.forgives(at, pos) {
            return Flow::Fail;
        }
        if at.mode == PROBING {
            return Flow::Fail;
        }
        self.note_halt(pos);
        Flow::Stop(Stop::Halted(pos, term))
    }

    /// A `&&` says alone what was expected, but more input may serve what was tried before it.
    pub(crate) fn forced_mistake(&mut self, pos: Pos, expected: Expected) -> Mistake {
        let is_incomplete = self.depends_on_end();
        let (failures, input) = (&mut self.failures, &mut self.engine.input);
        failures.all.clear();
        failures.add(pos, input.rank(pos), Failure { wanted: expected, expected, is_optional: false });
        let mistake = self.syntax_mistake();
        Mistake { is_incomplete: is_incomplete || mistake.is_incomplete, ..mistake }
    }
}
