//! What a thread remembers inside a call: its labels, and where a round began that might be empty.

use super::stacks::Thread;
use super::Searcher;
use crate::runtime::input::{Input, Pos};
use crate::runtime::machine::calls::Flow;
use crate::runtime::machine::Observer;
use crate::runtime::output::Output;
use crate::runtime::program::LabelOp;

/// In place of a label's number.
const ROUND_START: u32 = u32::MAX;

/// These form lists that share their tails. The first one stands for none.
#[derive(Clone, Copy, Default)]
pub(crate) struct Binding {
    label: u32,
    start: u32,
    /// While a label is open: the thread's last turn before it.
    end: u32,
    previous_binding: u32,
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Searcher<'_, '_, 'src, I, O, W> {
    #[inline(always)]
    pub(crate) fn begin_round(&mut self, at: &mut Thread, keeps_start: bool) -> Flow {
        at.optional_at = at.pos;
        self.note_round_edge(at, true);
        if keeps_start {
            return self.open_binding(at, ROUND_START);
        }
        Flow::Next
    }

    #[inline(always)]
    pub(crate) fn end_round(&mut self, at: &mut Thread, has_start: bool, place: u32) -> Flow {
        if has_start {
            let mut round = self.bindings[at.last_binding as usize];
            while round.label != ROUND_START {
                round = self.bindings[round.previous_binding as usize];
            }
            if round.start == at.pos {
                return Flow::Fail;
            }
            at.last_binding = round.previous_binding;
        }
        self.note_round_edge(at, false);
        at.op = place;
        if !self.is_new_round(at) {
            return Flow::Fail;
        }
        Flow::Next
    }

    /// Threads with different bindings count as different, so two that are alike must meet before.
    fn open_binding(&mut self, at: &mut Thread, label: u32) -> Flow {
        if !self.is_new_state(at) {
            return Flow::Fail;
        }
        self.add_binding(at, Binding { label, start: at.pos, end: at.last_turn, previous_binding: at.last_binding });
        Flow::Next
    }

    fn add_binding(&mut self, at: &mut Thread, binding: Binding) {
        at.last_binding = self.bindings.len() as u32;
        self.bindings.push(binding);
    }

    #[cfg(not(omit = "labels"))]
    pub(crate) fn take_label_op(&mut self, at: &mut Thread, op: LabelOp) -> Flow {
        let last = self.bindings[at.last_binding as usize];
        match op {
            LabelOp::Begin(label) => self.open_binding(at, label),
            LabelOp::Finish => {
                // Without one of its rounds, a label would have another text.
                if self.is_explaining {
                    at.last_turn = last.end;
                }
                let start = self.machine.engine.input.start_of(last.start as Pos, at.pos as Pos) as u32;
                self.add_binding(at, Binding { start, end: at.pos, ..last });
                Flow::Next
            }
            _ => {
                self.lend_labels(at);
                // Nothing else reads the label of an exception.
                if let LabelOp::Except(..) = op {
                    at.last_binding = last.previous_binding;
                }
                self.lend(at, |machine, cursor| machine.label_step(cursor, op))
            }
        }
    }

    #[cfg(not(omit = "labels"))]
    pub(crate) fn lend_labels(&mut self, at: &Thread) {
        self.machine.labels.clear();
        let mut index = at.last_binding;
        while index != 0 {
            let Binding { label, start, end, previous_binding } = self.bindings[index as usize];
            self.machine.labels.push((label, start as Pos, end as Pos));
            index = previous_binding;
        }
        self.machine.labels.reverse();
    }
}
