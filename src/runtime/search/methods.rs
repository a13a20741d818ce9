//! Lets a rule's method try a call first. Most often it finds the first end, and knows that there is no other.

use core::mem;

use super::stacks::{Sequel, Thread};
use super::Searcher;
use crate::runtime::input::{Input, Pos};
use crate::runtime::machine::calls::Flow;
use crate::runtime::machine::following::Turn;
use crate::runtime::machine::Observer;
use crate::runtime::output::Output;
use crate::runtime::program::CallSite;

/// How many positions the methods may read in vain: a fixed number, and so many for each that the parse has passed.
const MAX_IN_VAIN: (usize, usize) = (4096, 4);

/// How the methods have fared.
#[derive(Default)]
pub(crate) struct Guesses {
    read_in_vain: usize,
    /// Where the last one that gave up had started. Its first callee would most likely do the same.
    vain_start: Option<Pos>,
    pub(crate) method_reach: usize,
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Searcher<'_, '_, 'src, I, O, W> {
    /// The thread is at the start of a call.
    #[inline(always)]
    pub(crate) fn try_rule_method(&mut self, at: &mut Thread, site: CallSite) -> Flow {
        if (self.machine.engine.methods)(at.function).is_none() || self.is_explaining && site != CallSite::InRound {
            return Flow::Next;
        }
        let (start, mark) = (at.pos as Pos, self.machine.engine.output.mark());
        let (result, engine) = (self.verdict_of_method(at), &mut *self.machine.engine);
        let saved = result.flatten().map_or(0, |end| engine.output.save(mark, start, end));
        engine.output.rewind(mark);
        let Some(result) = result else {
            self.note_turn(at, Turn::OtherWay);
            return Flow::Next;
        };
        let Some(end) = result else { return Flow::Fail };
        if engine.has_doubt_from(start) {
            self.put_off(*at, Sequel::TurnAside);
            // The search will come to the same end first, so that must be filed.
            self.activations[at.activation as usize].frontier = (u32::MAX, u32::MAX);
        }
        self.note_turn(at, Turn::ByMethod(saved, end as u32));
        at.pos = end as u32;
        self.finish_call(at)
    }

    /// `None` if the method is not worth trying, gives up, or comes to the fence.
    fn verdict_of_method(&mut self, at: &Thread) -> Option<Option<Pos>> {
        let (engine, guesses, start) = (&mut *self.machine.engine, &mut self.guesses, at.pos as Pos);
        let rank = engine.input.rank(start);
        let passed = if self.is_explaining { self.fence } else { guesses.method_reach.max(rank) };
        let has_patience = guesses.read_in_vain <= passed.saturating_mul(MAX_IN_VAIN.1).saturating_add(MAX_IN_VAIN.0);
        if rank >= self.fence || !has_patience || guesses.vain_start == Some(start) {
            return None;
        }
        // The memo would answer without its doubts.
        if engine.has_doubt_from(start) {
            engine.start_afresh();
        }
        (engine.budget.reach, engine.budget.spared_rounds) = (rank, 0);
        let depth = self.machine.max_depth.saturating_sub(self.activations[at.activation as usize].depth as usize);
        let result = engine.try_method(at.function, start, depth).filter(|_| engine.budget.reach < self.fence);
        let length = engine.budget.reach - rank;
        self.ops_done += length;
        guesses.method_reach = guesses.method_reach.max(engine.budget.reach);
        if result.is_none() {
            (guesses.read_in_vain, guesses.vain_start) = (guesses.read_in_vain + length, Some(start));
            engine.budget.rounds_left += mem::take(&mut engine.budget.spared_rounds);
            engine.start_afresh();
        }
        result
    }
}
