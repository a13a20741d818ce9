//! What the search leaves to the machine: lookaheads, the ops that the two share, and noting failures.

use core::mem;

use super::stacks::Thread;
use super::Searcher;
use crate::runtime::brackets::Role;
use crate::runtime::input::{Input, Pos};
use crate::runtime::machine::calls::{Cursor, Flow, Frame};
use crate::runtime::machine::failures::Expected;
use crate::runtime::machine::{Machine, Mode, Observer, Stop, ALIASED, QUIET, REPORTING, UNLISTED};
use crate::runtime::output::Output;

impl<'a, 'src, I: Input<'src>, O: Output, W: Observer> Searcher<'_, 'a, 'src, I, O, W> {
    /// Lets the machine act as if it stood where the thread does.
    pub(crate) fn lend(
        &mut self,
        at: &mut Thread,
        act: impl FnOnce(&mut Machine<'a, 'src, I, O, W>, &mut Cursor<'src>) -> Flow,
    ) -> Flow {
        let (machine, call) = (&mut *self.machine, &mut self.activations[at.activation as usize]);
        let (mark, mode) = (machine.engine.output.mark(), if self.is_explaining { call.mode } else { QUIET });
        let mut cursor = Cursor { ops: &[], op: 0, pos: at.pos as Pos, mode, frame: Frame::default() };
        (cursor.frame.start, cursor.frame.mark) = (call.start, mark as u32);
        #[cfg(not(omit = "characters"))]
        {
            cursor.frame.opener = at.last_opener;
        }
        cursor.frame.text_rule = call.text_rule;
        cursor.frame.is_muted = call.is_muted;
        #[cfg(not(omit = "interpreter"))]
        if W::SEES_SEARCH {
            cursor.frame.mark = call.caller.shown_tree;
        }
        let before = (machine.failures.rank, machine.failures.all.is_empty());
        if self.is_explaining {
            let input = &mut machine.engine.input;
            let is_optional = at.optional_at != u32::MAX && input.rank(at.optional_at as Pos) == input.rank(cursor.pos);
            machine.open_choice(&cursor, 0, is_optional);
        }
        let flow = act(machine, &mut cursor);
        machine.choices.clear();
        if !W::SEES_SEARCH {
            machine.engine.output.rewind(mark);
        }
        if before != (machine.failures.rank, machine.failures.all.is_empty()) {
            self.turn_log.before_failure = at.last_turn;
            self.turn_log.keep_turns();
        }
        (at.pos, call.start) = (cursor.pos as u32, cursor.frame.start);
        at.last_opener = cursor.frame.opener;
        call.text_rule = cursor.frame.text_rule;
        flow
    }

    /// Fails for want of this.
    #[inline(always)]
    pub(crate) fn lack(&mut self, at: &mut Thread, expected: Expected) -> Flow {
        if self.is_explaining && self.machine.engine.input.rank(at.pos as Pos) >= self.machine.failures.rank {
            self.lend(at, |machine, cursor| machine.miss(cursor, expected));
        }
        Flow::Fail
    }

    /// Called when `terminal` has matched at the thread's position.
    #[cfg(not(omit = "characters"))]
    #[inline(always)]
    pub(crate) fn pass_bracket(&mut self, at: &mut Thread, terminal: u32) {
        if self.is_explaining
            && matches!(self.machine.program.terms[terminal as usize].2, Role::Opens(_) | Role::Closes(_))
        {
            self.lend(at, |machine, cursor| {
                machine.note_bracket(cursor, terminal);
                Flow::Next
            });
        }
    }

    /// Runs a lookahead. What fails inside it counts only if the whole of it does.
    pub(crate) fn ask_machine(&mut self, at: &mut Thread, function: u32) -> Flow {
        let flow = self.ask_in_mode(at, function, QUIET);
        if !self.is_explaining || !matches!(flow, Flow::Fail) || W::SEES_SEARCH {
            return flow;
        }
        let call = &self.activations[at.activation as usize];
        if call.mode >= ALIASED && call.start == at.pos {
            self.lack(at, Expected::SomethingElse);
            return self.ask_in_mode(at, function, UNLISTED);
        }
        self.ask_in_mode(at, function, REPORTING)
    }

    fn ask_in_mode(&mut self, at: &mut Thread, function: u32, mode: Mode) -> Flow {
        self.lend_labels(at);
        self.lend(at, |machine, cursor| {
            let first_mode = mem::replace(&mut machine.first_mode, mode);
            machine.choices.clear();
            let stop = machine.call_alone(cursor.frame, function, cursor.pos);
            machine.first_mode = first_mode;
            match stop {
                Stop::Matched(_) => Flow::Next,
                Stop::Failed => Flow::Fail,
                stop => Flow::Stop(stop),
            }
        })
    }
}
