//! How the rule methods go into scannerless rules, and out of them.
#![cfg(not(omit = "text_rules"))]

use super::Engine;
use crate::runtime::input::{Input, Pos, IN_TEXT};
use crate::runtime::output::Output;
use crate::runtime::program::OPEN;

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    /// Records the match of a scannerless rule as one token, in place of its parts.
    #[inline(always)]
    pub(crate) fn add_token(&mut self, terminal: u32, mark: usize, start: Pos, end: Pos) {
        if let Some(kind) = self.input.leaf_kind(start, terminal) {
            self.output.leaf(kind, mark, start, start, end);
            if end != start {
                self.output.name_token(OPEN);
            }
        }
    }

    /// Calls a scannerless rule from an ordinary one. `@newline_after` may list it.
    #[inline(always)]
    pub(crate) fn call_text(
        &mut self,
        pos: Pos,
        is_listed: bool,
        rule: impl FnOnce(&mut Self, Pos) -> Option<Pos>,
    ) -> Option<Pos> {
        let (mark, start) = (self.output.mark(), self.input.enter_text(pos)?);
        let end = rule(self, start)?;
        Some(self.return_from_text(mark, pos, (start, end), is_listed))
    }

    /// Goes on after the match `start..end` of a scannerless rule that was called at `pos`.
    #[inline(always)]
    pub(crate) fn return_from_text(&mut self, mark: usize, pos: Pos, (start, end): (Pos, Pos), is_listed: bool) -> Pos {
        let end = if end == start { pos } else { self.input.leave_text(pos, end, is_listed) };
        self.output.close_text(mark, pos, self.input.start_of(pos, end), end);
        end
    }

    /// Calls an ordinary rule from a scannerless one.
    #[inline(always)]
    pub(crate) fn call_tokens(&mut self, pos: Pos, rule: impl FnOnce(&mut Self, Pos) -> Option<Pos>) -> Option<Pos> {
        let (mark, start) = (self.output.mark(), self.input.enter_tokens(pos));
        self.note_reach(start);
        let end = rule(self, start)?;
        self.note_reach(end);
        Some(self.return_from_tokens(mark, start, end))
    }

    pub(crate) fn return_from_tokens(&mut self, mark: usize, start: Pos, end: Pos) -> Pos {
        self.output.close_tokens(mark, self.input.start_of(start, end), end);
        self.input.gap(end).start | IN_TEXT
    }

    /// Passes over skipped text inside a scannerless rule.
    pub(crate) fn skip_gap(&mut self, pos: Pos) -> Pos {
        let token = self.input.enter_tokens(pos);
        self.input.gap(token).end | IN_TEXT
    }
}
