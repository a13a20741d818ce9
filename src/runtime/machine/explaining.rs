//! Finds out why the rule methods failed. They still parse what lies before the error.

use core::mem;

use super::calls::{go_to, Cursor, Flow};
use super::failures::{Expected, Failures};
use super::{Machine, Observer, Stop};
use crate::runtime::engine::Engine;
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::report::mistake::{Mistake, Problem};

/// When the machine may call a rule's method in place of its function.
#[derive(Default)]
pub(crate) struct Shortcuts {
    /// The rank of the error, as far as it is known. A call that looks this far must be made by the machine.
    pub(crate) fence: usize,
    /// How much more may be parsed in vain.
    patience: usize,
    /// Where calls are known to lead to the error. Sorted.
    hopeless: Vec<Pos>,
}

impl<'a, 'src, I: Input<'src>, O: Output> Machine<'a, 'src, I, O, ()> {
    pub(crate) fn after_methods(engine: &'a mut Engine<'src, I, O>) -> Self {
        let (program, max_depth, fence) = (engine.program, engine.max_depth, engine.budget.reach);
        let mut shortcuts = Shortcuts { fence, patience: fence.saturating_mul(4), hopeless: Vec::new() };
        #[cfg(not(omit = "memo"))]
        {
            shortcuts.hopeless = mem::take(&mut engine.budget.abandoned);
            shortcuts.hopeless.sort_unstable();
            // What the memos have saved in it outlasts a rewind.
            engine.output = O::with_capacity(engine.input.terminal_count());
            engine.forget();
        }
        engine.text_stack = Default::default();
        Machine { shortcuts, ..Machine::new(engine, program, (), max_depth) }
    }
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    /// Goes on wherever an `ERROR` lets it. Gives whether the output holds a parse, and the mistakes.
    pub(crate) fn find_mistakes(&mut self, entry: u32) -> (bool, Vec<Mistake>) {
        match self.run_to_error(entry) {
            Stop::Matched(_) => (true, Vec::new()),
            #[cfg(not(omit = "error_rules"))]
            stop if !matches!(stop, Stop::Passed(..)) => self.recover(entry, stop),
            stop => (false, Vec::from_iter(self.mistake_for(stop))),
        }
    }

    /// Like `run`, and sees to it that the failures are the farthest ones.
    pub(crate) fn run_to_error(&mut self, entry: u32) -> Stop {
        let mut stop = self.run(entry);
        if !matches!(stop, Stop::Matched(_) | Stop::Passed(..)) && self.failures.rank < self.shortcuts.fence {
            // The methods came farther only in a `!`, so a shortcut or a guard may have hidden the farthest failure.
            (self.shortcuts.fence, self.failures) = (self.failures.rank, Failures::default());
            self.memory.memo.keep_first(0);
            self.rounds.forget_error();
            #[cfg(not(omit = "memo"))]
            self.engine.forget();
            stop = self.run(entry);
        }
        stop
    }

    pub(crate) fn mistake_for(&mut self, stop: Stop) -> Option<Mistake> {
        let (pos, limit) = match stop {
            Stop::Failed => return Some(self.syntax_mistake()),
            Stop::Halted(pos, term) => return Some(self.forced_mistake(pos, Expected::Text(term))),
            Stop::Passed(pos, limit) => (pos, limit),
            _ => return None,
        };
        self.rounds.note_error(pos, self.engine.input.rank(pos), true);
        Some(Mistake::new(self.engine.input.found(pos, None).span, Problem::Limit(limit)))
    }

    pub(crate) fn syntax_mistake(&mut self) -> Mistake {
        self.rounds.note_error(self.failures.farthest, self.failures.rank, false);
        #[cfg(not(omit = "repair"))]
        if self.rounds.is_trial {
            return Mistake::new(0..0, Problem::Own(String::new()));
        }
        let mut mistake = self.failures.mistake(&self.program.terms, &mut self.engine.input);
        mistake.is_incomplete = mistake.is_incomplete || self.depends_on_end();
        self.use_own_message(&mut mistake);
        mistake
    }

    /// Lets a rule's method make the call that follows, if that call ends well before the error.
    #[inline(always)]
    pub(crate) fn shortcut(&mut self, at: &mut Cursor<'src>, function: u32) -> Flow {
        let Machine { engine, shortcuts, .. } = self;
        let (mark, rank) = (engine.output.mark(), engine.input.rank(at.pos));
        #[cfg(not(omit = "text_stack"))]
        let stack_state = engine.text_stack.current;
        if rank >= shortcuts.fence || shortcuts.patience == 0 || shortcuts.hopeless.binary_search(&at.pos).is_ok() {
            return Flow::Next;
        }
        engine.budget.reach = 0;
        engine.budget.glanced = 0;
        let result = engine.try_method(function, at.pos, self.max_depth.saturating_sub(self.depth));
        #[cfg(not(omit = "glances"))]
        {
            engine.budget.reach = engine.budget.reach.max(engine.budget.glanced);
        }
        if let Some(end) = result.filter(|_| engine.budget.reach < shortcuts.fence) {
            at.op += 1;
            return go_to(at, end);
        }
        shortcuts.patience = result.map_or(0, |_| shortcuts.patience.saturating_sub(shortcuts.fence - rank));
        engine.output.rewind(mark);
        engine.text_stack.current = stack_state;
        // What the memos hold now may have looked past the fence.
        #[cfg(not(omit = "memo"))]
        engine.start_afresh();
        Flow::Next
    }
}
