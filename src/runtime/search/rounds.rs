//! Tells a repair the finished rounds before an error: those of the first derivation that comes that far.
#![cfg(not(omit = "repair"))]

use super::stacks::Thread;
use super::Searcher;
use crate::runtime::input::{Input, Pos};
use crate::runtime::machine::following::Turn;
use crate::runtime::machine::Observer;
use crate::runtime::output::Output;

impl<'src, I: Input<'src>, O: Output, W: Observer> Searcher<'_, '_, 'src, I, O, W> {
    #[inline(always)]
    pub(crate) fn note_round_edge(&mut self, at: &mut Thread, is_start: bool) {
        if self.is_explaining {
            self.turn_log.add_turn(at, Turn::RoundEdge(is_start, at.pos));
        }
    }

    pub(crate) fn report_rounds(&mut self) {
        let turns = self.turn_log.turns_back_from(self.turn_log.before_failure).unwrap_or_default();
        let (mut starts, mut finished) = (Vec::new(), Vec::new());
        for turn in turns.into_iter().rev() {
            match turn {
                Turn::RoundEdge(true, start) => starts.push(start as Pos),
                Turn::RoundEdge(false, end) => finished.extend(starts.pop().map(|start| (start, end as Pos))),
                _ => {}
            }
        }
        self.machine.rounds.set_before_error(&mut self.machine.engine.input, &finished);
    }
}
