//! What the machine does with a count from the input.
#![cfg(not(omit = "counts"))]

use super::calls::{Cursor, Flow};
use super::failures::Expected;
use super::{Machine, Observer};
use crate::runtime::input::Input;
use crate::runtime::output::Output;
use crate::runtime::program::CountOp;

/// In place of a label's number.
const COUNTER: u32 = u32::MAX;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    pub(crate) fn count_step(&mut self, at: &mut Cursor<'src>, op: CountOp) -> Flow {
        match op {
            CountOp::Read(label, form, term) => match self.engine.count_in(self.label(label), form) {
                Some(count) => self.labels.push((COUNTER, count, 0)),
                None => return self.miss(at, Expected::Text(term)),
            },
            CountOp::Round(place) => match self.labels.last_mut() {
                Some((_, left @ 1.., _)) => *left -= 1,
                _ => at.op = place as usize,
            },
            CountOp::Again(_) if self.choices.last().is_some_and(|choice| choice.pos as usize == at.pos) => {
                at.op = self.restore(at, true) as usize + 1;
            }
            CountOp::Again(place) => {
                self.choices.pop();
                at.op = place as usize;
                return self.count_rounds(1, at.pos);
            }
            CountOp::Characters(terminal) => {
                let (count, start) = (self.labels.pop().map_or(0, |counter| counter.1), at.pos);
                let run = self.engine.add_characters(start, terminal, count);
                if let stop @ Flow::Stop(_) =
                    self.count_rounds(self.engine.cost_of_characters(start, count) / 16, start)
                {
                    return stop;
                }
                match run {
                    Ok(end) => at.pos = end,
                    Err(pos) => return self.miss(&Cursor { pos, ..*at }, Expected::Text(terminal)),
                }
            }
        }
        Flow::Next
    }
}
