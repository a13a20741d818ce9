//! Tries `invalid_` rules, for the grammar's own messages.
#![cfg(not(omit = "invalid_rules"))]

use super::calls::{Choice, Cursor, Flow};
use super::{Machine, Observer, PROBING, QUIET};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::program::{InvalidOp, LookOp, Op};
use crate::runtime::report::mistake::{Mistake, Problem};

#[derive(Default)]
pub(crate) struct Probes {
    /// The farthest rank that a lookahead in the current `invalid_` alternative has seen.
    pub(crate) looked_at: u32,
    messages: Vec<Message>,
}

/// The match of an `invalid_` rule.
#[derive(Clone, Copy)]
struct Message {
    start: Pos,
    end: Pos,
    looked_at: usize,
    text: u32,
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    pub(crate) fn invalid_step(&mut self, at: &mut Cursor<'src>, op: InvalidOp) -> Flow {
        match op {
            InvalidOp::Probe(_) if at.mode == QUIET || at.frame.is_muted => return Flow::Fail,
            InvalidOp::Probe(rule) => {
                // A failure follows the call, and brings the mode back.
                (at.mode, self.probes.looked_at) = (PROBING, 0);
                return self.call(at, rule, true);
            }
            InvalidOp::Message(_) if at.frame.is_muted => return Flow::Fail,
            InvalidOp::Message(text) => {
                let start = self.engine.input.start_of(at.frame.start as usize, at.pos);
                let looked_at = self.engine.input.rank(at.pos).max(self.probes.looked_at as usize);
                self.probes.messages.push(Message { start, end: at.pos, looked_at, text });
            }
            InvalidOp::Mute => at.frame.is_muted = true,
        }
        Flow::Next
    }

    /// Called when a choice is closed. What a failed alternative looked at does not count.
    #[inline(always)]
    pub(crate) fn note_look(&mut self, at: &Cursor<'src>, choice: &Choice, was_lookahead: bool) {
        if at.mode == PROBING {
            let has_held = matches!(at.ops.get((choice.op as usize).wrapping_sub(1)), Some(op) if is_refutation(*op));
            self.probes.looked_at = match was_lookahead || has_held {
                true => self.probes.looked_at.max(self.engine.input.rank(at.pos) as u32),
                false => choice.looked_at,
            };
        }
    }

    /// Lets an `invalid_` rule speak, if one has reached the place of the mistake since the last one.
    pub(crate) fn use_own_message(&mut self, mistake: &mut Mistake) {
        let (input, mut resumed) = (&mut self.engine.input, 0);
        #[cfg(not(omit = "error_rules"))]
        {
            resumed += self.recovery.resumed_at(input);
        }
        let rank = self.failures.rank;
        let mut fitting = self.probes.messages.clone();
        fitting.retain(|message| (resumed..=rank).contains(&input.rank(message.start)) && message.looked_at >= rank);
        if let Some(&Message { start, end, text, .. }) = fitting.first() {
            let own =
                Mistake::new(input.span(start, end), Problem::Own(self.program.terms[text as usize].0.to_string()));
            *mistake = Mistake { expected: mistake.expected.clone(), is_incomplete: mistake.is_incomplete, ..own };
        }
    }
}

/// Whether the op ends a `!`, so that going on after it means that the `!` holds.
fn is_refutation(op: Op) -> bool {
    #[cfg(not(omit = "lookaheads"))]
    if let Op::Look(LookOp::Refuted) = op {
        return true;
    }
    false
}
