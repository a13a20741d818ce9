//! The stack of `PUSH` and `POP`. Each state that it has had keeps a number, so going back to one is an assignment.
#![cfg(not(omit = "text_stack"))]

use alloc::collections::BTreeMap;
use core::mem;

use super::memo::Outcome;
use super::Engine;
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::program::StackOp;
use crate::runtime::STACK_SLOTS;

/// How many rounds a new number counts for. It holds on to memory, which a round does not.
const ROUNDS_PER_NUMBER: usize = 8;

/// How many numbers there may be: a fixed part, and a part for each position. A grammar can need twice as many for
/// each further character, and recovery tries many texts, so this limit comes long before that on rounds.
const MAX_NUMBERS: (usize, usize) = (20_000, 16);

/// A text on the stack, and the state below it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pushed {
    start: u32,
    end: u32,
    below: u32,
}

#[derive(Default)]
pub(crate) struct TextStack {
    /// An index into `states` plus one, or 0 for the empty stack.
    pub(crate) current: u32,
    states: Vec<Pushed>,
    numbers: BTreeMap<Pushed, u32>,
    /// See `place`.
    places: BTreeMap<(u32, u32), u32>,
    /// The work that has not yet counted toward the limit, in rounds.
    pub(crate) unpaid: usize,
}

/// Where an op has failed, and the text that it wanted there. An empty stack has none.
pub(crate) struct Mismatch(pub(crate) Pos, pub(crate) Option<(Pos, Pos)>);

impl TextStack {
    /// Equal states get one number, or the memo would never know a call again.
    pub(crate) fn push_text(&mut self, (start, end): (Pos, Pos)) {
        let pushed = Pushed { start: start as u32, end: end as u32, below: self.current };
        self.current = *self.numbers.entry(pushed).or_insert_with(|| {
            self.unpaid += ROUNDS_PER_NUMBER;
            self.states.push(pushed);
            self.states.len() as u32
        });
    }

    fn top_of(&self, state: u32) -> Option<Pushed> {
        self.states.get((state as usize).wrapping_sub(1)).copied()
    }

    /// What the memo takes for the position of a rule that can reach the stack: a number for both together.
    pub(crate) fn place(&mut self, pos: Pos, state: u32) -> Pos {
        let next = self.places.len() as u32;
        let place = *self.places.entry((pos as u32, state)).or_insert(next);
        self.unpaid += if place == next { ROUNDS_PER_NUMBER } else { 0 };
        place as Pos
    }

    /// The unpaid work, for an input of `size` positions.
    pub(crate) fn take_work(&mut self, size: usize) -> usize {
        let (fixed, each) = MAX_NUMBERS;
        let has_too_many = self.states.len() + self.places.len() > size.saturating_mul(each).saturating_add(fixed);
        mem::take(&mut self.unpaid).max(if has_too_many { usize::MAX } else { 0 })
    }

    /// For `Outcome::stack_after`.
    pub(crate) fn state_to_save(&self, reaches_stack: bool) -> u32 {
        u32::from(reaches_stack) * (self.current + 1)
    }

    pub(crate) fn take_state_of(&mut self, outcome: Outcome) {
        self.current = outcome.stack_after.checked_sub(1).unwrap_or(self.current);
    }
}

pub(crate) fn slot_reaches_stack(slot: usize) -> bool {
    STACK_SLOTS.binary_search(&slot).is_ok()
}

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    /// Any op but `Push`. One that fails changes nothing.
    pub(crate) fn try_stack_op(&mut self, pos: Pos, op: StackOp) -> Result<Pos, Mismatch> {
        let (mut end, mut state) = (pos, self.text_stack.current);
        let count = match op {
            StackOp::PeekAll | StackOp::PopAll => usize::MAX,
            _ if state == 0 => return Err(Mismatch(pos, None)),
            _ => 1,
        };
        for _ in 0..count {
            let Some(top) = self.text_stack.top_of(state) else { break };
            let text = (top.start as Pos, top.end as Pos);
            self.text_stack.unpaid += 1;
            if op != StackOp::Drop {
                self.text_stack.unpaid += text.1.saturating_sub(text.0) / 64;
                end = self.input.same_text(end, text).ok_or(Mismatch(end, Some(text)))?;
            }
            state = top.below;
        }
        if !matches!(op, StackOp::Peek | StackOp::PeekAll) {
            self.text_stack.current = state;
        }
        self.add_leaf(u32::MAX, pos, end);
        Ok(end)
    }

    pub(crate) fn push_label(&mut self, pos: Pos, label: (Pos, Pos)) -> Option<Pos> {
        self.pay_for_stack()?;
        self.text_stack.push_text(label);
        Some(pos)
    }

    pub(crate) fn read_stack(&mut self, pos: Pos, op: StackOp) -> Option<Pos> {
        self.pay_for_stack()?;
        self.try_stack_op(pos, op).map_err(|mismatch| self.note_reach(mismatch.0)).ok()
    }

    pub(crate) fn place_with_stack(&mut self, start: Pos) -> Option<Pos> {
        self.pay_for_stack()?;
        Some(self.text_stack.place(start, self.text_stack.current))
    }

    fn pay_for_stack(&mut self) -> Option<()> {
        self.budget.spend(self.text_stack.take_work(self.input.size()));
        self.budget.round().then_some(())
    }
}
