//! What every rule method may do: match tokens, go back, and record.

use super::Engine;
use crate::runtime::input::{Input, Lexed, Pos};
use crate::runtime::lex::glance::{ruled_out_after, Sight};
use crate::runtime::lex::set::Set;
use crate::runtime::output::Output;

/// Where a match starts: in the input, before and after skipped text, and in the output.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) pos: Pos,
    #[cfg(not(omit = "skipping"))]
    aligned: Pos,
    pub(crate) output: usize,
    #[cfg(not(omit = "text_stack"))]
    pub(crate) stack_state: u32,
}

impl Mark {
    /// Where the match up to `end` starts, without the skipped text.
    #[inline(always)]
    pub(crate) fn start(self, end: Pos) -> Pos {
        #[cfg(not(omit = "skipping"))]
        if end != self.pos {
            return self.aligned.min(end);
        }
        self.pos
    }
}

impl<I: Lexed, O: Output> Engine<'_, I, O> {
    #[inline(always)]
    pub(crate) fn kind(&self, pos: Pos) -> u16 {
        self.input.token_kind(pos)
    }

    #[inline(always)]
    pub(crate) fn token(&mut self, pos: Pos, kind: u16) -> Option<Pos> {
        (self.kind(pos) == kind).then(|| self.input.after(pos))
    }

    #[inline(always)]
    pub(crate) fn token_in<const N: usize>(&mut self, pos: Pos, kinds: &Set<N>) -> Option<Pos> {
        kinds.has(self.kind(pos)).then(|| self.input.after(pos))
    }
}

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    #[inline(always)]
    pub(crate) fn mark(&mut self, pos: Pos) -> Mark {
        Mark {
            pos,
            #[cfg(not(omit = "skipping"))]
            aligned: self.input.align(pos),
            output: self.output.mark(),
            stack_state: self.text_stack.current,
        }
    }

    /// Gives up what was matched from `mark` to `pos`.
    #[inline(never)]
    pub(crate) fn rewind(&mut self, mark: Mark, pos: Pos) {
        self.output.rewind(mark.output);
        self.text_stack.current = mark.stack_state;
        self.note_reach(pos);
        self.note_abandoned(mark, pos);
        self.give_up_if_in_doubt(mark);
    }

    /// Whether a glance from `pos` on shows that an alternative would fail.
    #[cfg(not(omit = "glances"))]
    #[inline(always)]
    pub(crate) fn is_ruled_out(&mut self, pos: Pos, sights: &[Sight]) -> bool {
        if self.budget.is_thorough {
            return false;
        }
        let ahead = self.input.cut_tokens().get(pos..).unwrap_or_default();
        let Some(passed) = ruled_out_after(ahead, sights) else { return false };
        self.budget.glanced = self.budget.glanced.max(self.input.rank(pos + passed));
        true
    }

    #[inline(always)]
    pub(crate) fn action(&mut self, action: u32, mark: Mark, end: Pos) {
        self.output.record(action, 0, mark.output, mark.start(end), end);
    }

    /// Goes on with the match that began at `mark`, after its first operand.
    #[inline(always)]
    pub(crate) fn resume(
        &mut self,
        pos: Pos,
        mark: Mark,
        rest: fn(&mut Self, Pos, Mark) -> Option<Pos>,
    ) -> Option<Pos> {
        let end = rest(self, pos, mark);
        if end.is_none() {
            self.rewind(mark, pos);
        }
        end
    }

    /// Ends the parse, because a `&&` has failed at `pos`.
    #[cold]
    pub(crate) fn halt_at(&mut self, pos: Pos) {
        if !self.budget.is_spent() {
            self.budget.halted_at = Some(self.input.rank(pos).max(self.budget.reach));
        }
        self.budget.give_up();
    }

    #[inline(always)]
    pub(crate) fn end_of_input(&mut self, pos: Pos) -> Option<Pos> {
        self.input.at_end(pos).then_some(pos)
    }

    #[inline(always)]
    pub(crate) fn line_break(&mut self, pos: Pos) -> Option<Pos> {
        self.input.has_gap(pos, true).then_some(pos)
    }

    #[inline(always)]
    pub(crate) fn space(&mut self, pos: Pos) -> Option<Pos> {
        self.input.has_gap(pos, false).then_some(pos)
    }
}
