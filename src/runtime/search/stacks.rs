//! The search's stacks: the calls that a thread is in, and the threads that wait for their turn.
//!
//! A call stays on its stack after it has returned, for as long as a waiting thread can go back into it.

use super::table::NO_CALL;
use super::Searcher;
use crate::runtime::input::{Input, Pos};
use crate::runtime::machine::following::Turn;
use crate::runtime::machine::{Mode, Observer, REPORTING};
use crate::runtime::output::Output;

/// One derivation, as far as it has come.
#[derive(Clone, Copy, Default)]
pub(crate) struct Thread {
    pub(crate) activation: u32,
    pub(crate) function: u32,
    pub(crate) op: u32,
    pub(crate) pos: u32,
    /// Its last turn in the log, and its last binding.
    pub(crate) last_turn: u32,
    pub(crate) last_binding: u32,
    /// Where its last option or round began.
    pub(crate) optional_at: u32,
    /// See `Frame::opener`.
    #[cfg(not(omit = "characters"))]
    pub(crate) last_opener: u32,
    /// The output's mark, if an observer sees the search.
    #[cfg(not(omit = "interpreter"))]
    pub(crate) shown_tree: u32,
}

/// A call in progress.
#[derive(Clone, Copy, Default)]
pub(crate) struct Activation {
    /// What goes on after it.
    pub(crate) caller: Thread,
    pub(crate) function: u32,
    pub(crate) start: u32,
    pub(crate) depth: u32,
    pub(crate) mode: Mode,
    /// How many threads were waiting when it began. Only later ones can come back into it.
    pub(crate) earlier_threads: u32,
    /// Its entry in the table of calls, if it has one.
    pub(crate) tabled: u32,
    /// In left recursion: the entry of the outermost call of its cycle at this place.
    pub(crate) leader: u32,
    /// What its states are filed under, or 0 until the first one is.
    pub(crate) serial: u32,
    /// Its farthest position so far, and the last point in its ops there.
    pub(crate) frontier: (u32, u32),
    /// These two are as in `Frame`.
    #[cfg(not(omit = "invalid_rules"))]
    pub(crate) is_muted: bool,
    #[cfg(not(omit = "text_rules"))]
    pub(crate) text_rule: Option<(u32, u32)>,
}

/// What to do once all that came later has failed.
pub(crate) struct Pending {
    thread: Thread,
    sequel: Sequel,
    /// How long the stack of calls and the log were.
    activation_count: u32,
    turn_count: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sequel {
    /// Go on, by the other way.
    TurnAside,
    /// Go on after this end of a call.
    TakeEnd(u32),
    /// The same, and then after each later one.
    TakeEndsFrom(u32),
    /// Note that this call has no further end.
    CloseCall(u32),
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Searcher<'_, '_, 'src, I, O, W> {
    pub(crate) fn first_thread(&mut self, entry: u32, origin: Pos) -> Thread {
        let (start, mode) = (origin as u32, REPORTING);
        let outermost =
            Activation { function: entry, start, mode, tabled: NO_CALL, leader: NO_CALL, ..Activation::default() };
        self.activations.push(outermost);
        self.show_entry(entry, origin);
        Thread { function: entry, pos: start, optional_at: u32::MAX, ..Thread::default() }
    }

    #[inline]
    pub(crate) fn put_off(&mut self, thread: Thread, sequel: Sequel) {
        let (activation_count, turn_count) = (self.activations.len() as u32, self.turn_log.turn_count());
        self.waiting.push(Pending { thread, sequel, activation_count, turn_count });
    }

    /// Drops the sequel on top of the stack, if it is this one.
    pub(crate) fn drop_sequel(&mut self, sequel: Sequel) -> bool {
        let is_on_top = self.waiting.last().is_some_and(|pending| pending.sequel == sequel);
        self.waiting.truncate(self.waiting.len() - usize::from(is_on_top));
        is_on_top
    }

    /// Drops the calls after `activation` that nothing can go back into.
    #[inline(always)]
    pub(crate) fn drop_calls_after(&mut self, activation: u32) {
        let needed = self.waiting.last().map_or(0, |pending| pending.activation_count).max(activation + 1);
        self.activations.truncate(self.kept_activations.max(needed as usize));
    }

    #[inline(always)]
    pub(crate) fn note_farthest(&mut self, at: &Thread) {
        let rank = self.machine.engine.input.rank(at.pos as Pos);
        if rank >= self.farthest_rank {
            (self.farthest_pos, self.farthest_rank) = (at.pos as Pos, rank);
        }
    }

    /// Gives up the thread for the next one that waits. Gives whether there is one.
    pub(crate) fn retreat(&mut self, at: &mut Thread) -> bool {
        self.note_farthest(at);
        while let Some(Pending { thread, sequel, activation_count, turn_count }) = self.waiting.pop() {
            if let Sequel::CloseCall(call) = sequel {
                self.call_table.close_call(call);
                continue;
            }
            self.activations.truncate(self.kept_activations.max(activation_count as usize));
            self.turn_log.take_back_to(turn_count);
            *at = thread;
            self.show_retreat(at);
            match sequel {
                Sequel::TakeEnd(end) => self.take_end(at, end),
                Sequel::TakeEndsFrom(end) => self.take_ends_from(at, end),
                _ => self.note_turn(at, Turn::OtherWay),
            }
            return true;
        }
        self.show_retreat(&Thread::default());
        false
    }
}
