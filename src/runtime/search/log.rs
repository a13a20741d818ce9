//! The turns that the threads have taken, as lists that share their tails.

use super::limits::room_of;
use super::stacks::Thread;
use super::Searcher;
use crate::runtime::input::Input;
use crate::runtime::machine::following::Turn;
use crate::runtime::machine::Observer;
use crate::runtime::output::Output;

/// A route with more steps than this, and twice the log, is made of empty matches that share their parts.
const LONGEST_ROUTE: usize = 1 << 23;

#[derive(Default)]
pub(crate) struct TurnLog {
    /// Each with the one before it. They count from 1.
    logged: Vec<(Turn, u32)>,
    /// So many stay, whatever is taken back.
    kept_turns: u32,
    /// The last turn of the first thread that came to the error.
    pub(crate) before_failure: u32,
}

impl TurnLog {
    pub(crate) fn turn_count(&self) -> u32 {
        self.logged.len() as u32
    }

    #[inline(always)]
    pub(crate) fn add_turn(&mut self, at: &mut Thread, turn: Turn) {
        self.logged.push((turn, at.last_turn));
        at.last_turn = self.turn_count();
    }

    pub(crate) fn keep_turns(&mut self) {
        self.kept_turns = self.turn_count();
    }

    pub(crate) fn take_back_to(&mut self, count: u32) {
        self.logged.truncate(count.max(self.kept_turns) as usize);
    }

    /// The turns up to `last`, from that one back, unless they are too many.
    pub(crate) fn turns_back_from(&self, last: u32) -> Option<Vec<Turn>> {
        let (mut turns, mut stretches) = (Vec::new(), vec![(0, last)]);
        let mut steps_left = LONGEST_ROUTE + 2 * self.logged.len();
        while let Some((mut before, mut next)) = stretches.pop() {
            while next != before {
                steps_left = steps_left.checked_sub(1)?;
                let (turn, previous) = self.logged[next as usize - 1];
                next = previous;
                if let Turn::Stretch(inner_before, inner_last) = turn {
                    stretches.push((before, previous));
                    (before, next) = (inner_before, inner_last);
                } else {
                    turns.push(turn);
                }
            }
        }
        Some(turns)
    }

    pub(crate) fn room(&self) -> usize {
        room_of(&self.logged)
    }
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Searcher<'_, '_, 'src, I, O, W> {
    #[inline(always)]
    pub(crate) fn note_turn(&mut self, at: &mut Thread, turn: Turn) {
        if !self.is_explaining {
            self.turn_log.add_turn(at, turn);
        }
    }
}
