//! What the machine does at `ERROR` and at a failed `&&`.

use super::calls::Cursor;
use super::calls::Flow;
use super::calls::SEARCH;
use super::failures::Expected;
use super::input::Input;
use super::input::Output;
use super::input::Pos;
use super::machine::Machine;
use super::machine::Mode;
use super::machine::Observer;
use super::machine::Stop;
use super::machine::PROBING;
use super::machine::QUIET;
use super::machine::REPORTING;

impl<'a, 'src, I: Input<'src>, O: Output, W: Observer> Machine<'a, I, O, W> {
    pub(crate) fn halt(&mut self, pos: Pos, mode: Mode, text: u32) -> Flow {
        let pos = self.input.align(pos);
        if mode == PROBING || self.choices.iter().rev().any(|choice| choice.op == SEARCH) {
            return Flow::Fail;
        }
        if !self.recovery.forgiven.contains(&pos) {
            return Flow::Stop(Stop::Halted(pos, text));
        }
        self.recovery.is_hit |= self.recovery.target == Some(pos);
        Flow::Fail
    }

    #[inline(always)]
    pub(crate) fn skip(&mut self, at: &mut Cursor<'a>) -> Flow {
        let site = (at.frame.function, at.op);
        let start = self.input.align(at.pos);
        if let Some(&(_, _, end)) = self.recovery.skips.iter().find(|skip| (skip.0, skip.1) == (site, at.pos)) {
            let mark = self.output.mark();
            if I::NEEDS_LEAVES && end > start {
                self.output.leaf(u32::MAX, start, end);
            }
            at.pos = if end > start { end } else { at.pos };
            self.output.skipped(mark, start.min(at.pos), at.pos);
            return Flow::Next;
        }
        let recovery = &self.recovery;
        let is_due = |&target: &Pos| start == target || (start < target && recovery.is_hit);
        let is_worth_trying = !recovery.hopeless.contains(&site) && !recovery.in_vain.contains(&(site, at.pos));
        match recovery.target.filter(is_due) {
            Some(target) if is_worth_trying && at.mode >= REPORTING => self.search_at(at, at.op, Some(target)),
            _ => self.miss(at, Expected::SomethingElse),
        }
    }

    /// Tries the rest of an `ERROR`'s alternative, which starts at `op`, at `pos`.
    #[inline(always)]
    pub(crate) fn search_at(&mut self, at: &mut Cursor<'a>, op: usize, pos: Option<Pos>) -> Flow {
        let Some(pos) = pos else {
            self.recovery.hopeless.push((at.frame.function, op));
            return Flow::Fail;
        };
        self.open_choice(at, SEARCH);
        self.search = (op, pos);
        (at.op, at.pos, at.mode) = (op, pos, QUIET);
        Flow::Next
    }

    /// Ends a search, and runs the alternative's rest again so that its failures count.
    #[inline(always)]
    pub(crate) fn resumed(&mut self, at: &mut Cursor<'a>) {
        let own_choices = &self.choices[at.frame.choices as usize..];
        if own_choices.last().is_some_and(|choice| choice.op == SEARCH) {
            self.restore(at);
            let (op, end) = self.search;
            self.recovery.skips.push(((at.frame.function, op), at.pos, end));
            self.recovery.target = None;
            at.op = op - 1;
        }
    }
}
