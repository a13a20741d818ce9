//! What the machine does with the labels that `\label` and predicates read.
#![cfg(not(omit = "labels"))]

use super::calls::{Cursor, Flow};
use super::failures::Expected;
use super::{Machine, Observer};
use crate::runtime::input::{Input, Pos, Token};
use crate::runtime::output::Output;
use crate::runtime::program::LabelOp;
use crate::runtime::run_predicate;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    pub(crate) fn label_step(&mut self, at: &mut Cursor<'src>, op: LabelOp) -> Flow {
        match op {
            LabelOp::Begin(label) => self.labels.push((label, at.pos, at.pos)),
            LabelOp::Finish => {
                if let Some((_, start, end)) = self.labels.last_mut() {
                    (*start, *end) = (self.engine.input.start_of(*start, at.pos), at.pos);
                }
            }
            LabelOp::Same(label) | LabelOp::Except(_, label) => return self.compare(at, op, self.label(label)),
            LabelOp::Test(predicate, wanted) => {
                let mut labels = self.program.predicates[predicate as usize].iter().map(|&label| self.label(label));
                let tokens: Vec<Token<'_>> =
                    labels.clone().map(|(start, end)| self.engine.input.token_of(start, end)).collect();
                if run_predicate(predicate, &tokens) != wanted {
                    // What is wrong is what the predicate looked at, not what comes after.
                    let pos = labels.next_back().map_or(at.pos, |label| label.0);
                    return self.miss(&Cursor { pos, ..*at }, Expected::SomethingElse);
                }
            }
        }
        Flow::Next
    }

    fn compare(&mut self, at: &mut Cursor<'src>, op: LabelOp, (start, end): (Pos, Pos)) -> Flow {
        let input = &mut self.engine.input;
        let rounds = input.span(start, end).len() / 256;
        match op {
            LabelOp::Except(terminal, _) if input.is_excluded(terminal, (start, end)) => {
                self.count_rounds(rounds, start);
                return self.miss(&Cursor { pos: start, ..*at }, Expected::SomethingElse);
            }
            LabelOp::Except(..) => {}
            _ => match input.same_text(at.pos, (start, end)) {
                Some(same) => {
                    #[cfg(not(omit = "characters"))]
                    self.engine.add_leaf(u32::MAX, at.pos, same);
                    at.pos = same;
                }
                None => return self.miss(at, Expected::Same(start, end)),
            },
        }
        self.count_rounds(rounds, start)
    }

    pub(crate) fn label(&self, label: u32) -> (Pos, Pos) {
        self.labels.iter().rfind(|entry| entry.0 == label).map_or((0, 0), |entry| (entry.1, entry.2))
    }
}
