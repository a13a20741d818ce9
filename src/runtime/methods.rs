//! What the rule methods are made of.

use super::builder::OwnToken;
use super::engine::{Engine, Method};
use super::glance::{ruled_out_after, Sight};
use super::input::{Input, Pos, IN_TEXT};
use super::memo::{expect_revisits, is_first_visit, Outcome};
use super::output::Output;
use super::program::OPEN;
use super::run_predicate;
use super::seeds::Entered;
use super::set::Set;

/// A match that fails this far behind the farthest one is worth telling the machine about.
const LONG_MATCH: usize = 512;

/// Where a match starts: in the input, before and after skipped text, and in the output.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub(crate) pos: Pos,
    #[cfg(not(omit = "skipping"))]
    aligned: Pos,
    pub(crate) output: usize,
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

/// An input with a lexer.
pub(crate) trait Lexed {
    fn token_kind(&self, pos: Pos) -> u16;
    /// The position after the token at `pos`.
    fn after(&mut self, pos: Pos) -> Pos;
}

impl<I: Lexed, O: Output> Engine<'_, I, O> {
    #[inline(always)]
    pub(crate) fn kind(&self, pos: Pos) -> u16 {
        self.input.token_kind(pos)
    }

    #[inline(always)]
    pub(crate) fn kind_after(&mut self, pos: Pos) -> u16 {
        let next = self.input.after(pos);
        self.kind(next)
    }

    #[inline(always)]
    pub(crate) fn token(&mut self, pos: Pos, kind: u16) -> Option<Pos> {
        (self.kind(pos) == kind).then(|| self.input.after(pos))
    }

    #[inline(always)]
    pub(crate) fn token_in<const N: usize>(&mut self, pos: Pos, kinds: &Set<N>) -> Option<Pos> {
        kinds.has(self.kind(pos)).then(|| self.input.after(pos))
    }

    /// Gives a field to the token at `pos`.
    #[cfg(not(omit = "fields"))]
    #[inline(always)]
    pub(crate) fn name_token(&mut self, field: u16, pos: Pos, end: Pos) {
        self.output.named_leaf(self.kind(pos), field, pos, end);
    }

    /// Like `name_token`, for a token of the node that starts at `mark`. Only one that is far from there gets an entry.
    #[cfg(not(omit = "fields"))]
    #[inline(always)]
    pub(crate) fn own_token(&mut self, field: u16, mark: Mark, pos: Pos, end: Pos) -> OwnToken {
        let Ok(distance) = u8::try_from(pos.wrapping_sub(mark.pos)) else {
            self.name_token(field, pos, end);
            return OwnToken::default();
        };
        OwnToken { field: field as u8, distance }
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
        }
    }

    /// Gives up what was matched from `mark` to `pos`.
    #[inline(never)]
    pub(crate) fn rewind(&mut self, mark: Mark, pos: Pos) {
        self.output.rewind(mark.output);
        self.note_reach(pos);
        if self.budget.reach > self.input.rank(mark.start(pos)) + LONG_MATCH {
            self.abandon(mark.pos);
        }
    }

    /// Whether a glance from `pos` on shows that an alternative would fail.
    #[cfg(not(omit = "glances"))]
    #[inline(always)]
    pub(crate) fn is_ruled_out(&mut self, pos: Pos, sights: &[Sight]) -> bool {
        #[cfg(not(omit = "repair"))]
        if self.budget.is_thorough {
            return false;
        }
        let ahead = self.input.cut_tokens().get(pos..).unwrap_or_default();
        let Some(passed) = ruled_out_after(ahead, sights) else { return false };
        self.budget.glanced = self.budget.glanced.max(self.input.rank(pos + passed));
        true
    }

    #[cold]
    #[inline(never)]
    fn abandon(&mut self, start: Pos) {
        const MOST: usize = 1 << 12;
        if self.budget.abandoned.len() == MOST {
            self.budget.abandoned.clear();
        }
        self.budget.abandoned.push(start);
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

    #[cfg(not(omit = "labels"))]
    pub(crate) fn same_as(&mut self, pos: Pos, label: (Pos, Pos)) -> Option<Pos> {
        self.spend_on_text(label)?;
        let end = self.input.same_text(pos, label)?;
        #[cfg(not(omit = "characters"))]
        self.add_leaf(u32::MAX, pos, end);
        Some(end)
    }

    #[cfg(not(omit = "labels"))]
    pub(crate) fn excludes(&mut self, terminal: u32, label: (Pos, Pos)) -> bool {
        self.spend_on_text(label).is_none() || self.input.is_excluded(terminal, label)
    }

    /// Comparing a label's text counts as rounds.
    #[cfg(not(omit = "labels"))]
    fn spend_on_text(&mut self, (start, end): (Pos, Pos)) -> Option<()> {
        self.budget.rounds = self.budget.rounds.saturating_sub(self.input.span(start, end).len() / 16);
        self.budget.round().then_some(())
    }

    /// Records a terminal that matched at `pos`, unless a list of tokens implies it.
    #[cfg(not(omit = "characters"))]
    #[inline(always)]
    pub(crate) fn add_leaf(&mut self, terminal: u32, pos: Pos, end: Pos) {
        if let Some(kind) = self.input.leaf_kind(pos, terminal).filter(|_| end != pos) {
            self.output.leaf(kind, self.output.mark(), pos, self.input.align(pos), end);
        }
    }

    /// Records the match of a scannerless rule as one token, in place of its parts.
    #[cfg(not(omit = "text_rules"))]
    #[inline(always)]
    pub(crate) fn add_token(&mut self, terminal: u32, mark: usize, start: Pos, end: Pos) {
        if let Some(kind) = self.input.leaf_kind(start, terminal) {
            self.output.leaf(kind, mark, start, start, end);
            #[cfg(not(omit = "fields"))]
            if end != start {
                self.output.name_token(OPEN);
            }
        }
    }

    /// Gives a field to what a terminal has just matched at `pos`, whether among tokens or characters.
    #[cfg(not(omit = "fields"))]
    #[inline(always)]
    pub(crate) fn name_match(&mut self, field: u16, pos: Pos, end: Pos) {
        #[cfg(not(omit = "characters"))]
        if self.input.leaf_kind(pos, 0).is_some() {
            return if end != pos {
                self.output.name_token(field)
            };
        }
        self.output.named_leaf(self.input.symbol_at(pos), field, pos, end);
    }

    /// Tests the grammar's `&{ }` with this number.
    #[cfg(not(omit = "predicates"))]
    #[inline(always)]
    pub(crate) fn test<const N: usize>(&mut self, predicate: u32, labels: [(Pos, Pos); N]) -> bool {
        run_predicate(predicate, &labels.map(|(start, end)| self.input.token_of(start, end)))
    }

    /// A call that goes through the memo only if the rule has been this far before. A long match is stored at once:
    /// that costs little beside the match, and a program that is one expression is not parsed twice.
    #[cfg(not(omit = "memo"))]
    #[inline(always)]
    pub(crate) fn recall(&mut self, slot: usize, start: Pos, rule: Method<'src, I, O>) -> Option<Pos> {
        if !is_first_visit(&mut self.reached[slot], start) {
            return self.revisit(slot, start, rule);
        }
        let mark = self.output.mark();
        let end = rule(self, start)?;
        if O::SAVES_IN_PLACE && end > start + I::MANY_POSITIONS {
            self.keep(slot, mark, start, Some(end));
        }
        Some(end)
    }

    #[cfg(not(omit = "memo"))]
    #[inline(never)]
    pub(crate) fn revisit(&mut self, slot: usize, start: Pos, rule: Method<'src, I, O>) -> Option<Pos> {
        if let Some(known) = self.memo.get(slot as u32, start) {
            expect_revisits(&mut self.reached[slot], start);
            return known.replay(&mut self.output);
        }
        let mark = self.output.mark();
        let end = rule(self, start);
        self.keep(slot, mark, start, end);
        end
    }

    #[cfg(not(omit = "memo"))]
    #[inline(never)]
    fn keep(&mut self, slot: usize, mark: usize, start: Pos, end: Option<Pos>) {
        self.memo.insert(slot as u32, start, Outcome::save(&mut self.output, mark, start, end));
        if self.output.size() > self.budget.records {
            self.budget.give_up();
        }
    }

    /// Runs a left-recursive rule for as long as its match gets longer.
    #[cfg(not(omit = "seeds"))]
    pub(crate) fn grow(&mut self, slot: u32, cycle: u32, start: Pos, round: Method<'src, I, O>) -> Option<Pos> {
        match self.seeds.enter(&self.memo, slot, cycle, (start, self.input.rank(start))) {
            Entered::Seed(known) | Entered::Known(known) => return known.replay(&mut self.output),
            Entered::TooTangled => return self.budget.give_up(),
            Entered::Run => {}
        }
        let mark = self.mark(start);
        loop {
            let may_go_on = self.budget.round() && self.output.size() <= self.budget.records;
            let end = if may_go_on { round(self, start) } else { self.budget.give_up() };
            let outcome = Outcome::save(&mut self.output, mark.output, start, end);
            self.output.rewind(mark.output);
            self.note_reach(end.unwrap_or(start));
            if let Some(best) = self.seeds.offer(&mut self.memo, outcome, end.map(|end| self.input.length_to(end))) {
                return best.replay(&mut self.output);
            }
        }
    }

    /// Calls a scannerless rule from an ordinary one.
    #[cfg(not(omit = "text_rules"))]
    #[inline(always)]
    pub(crate) fn call_text(&mut self, pos: Pos, rule: impl FnOnce(&mut Self, Pos) -> Option<Pos>) -> Option<Pos> {
        let (mark, start) = (self.output.mark(), self.input.enter_text(pos)?);
        let end = rule(self, start)?;
        Some(self.return_from_text(mark, pos, start, end))
    }

    /// Goes on after the match `start..end` of a scannerless rule that was called at `pos`.
    #[cfg(not(omit = "text_rules"))]
    pub(crate) fn return_from_text(&mut self, mark: usize, pos: Pos, start: Pos, end: Pos) -> Pos {
        let end = if end == start { pos } else { self.input.leave_text(pos, end) };
        self.output.close_text(mark, pos, self.input.start_of(pos, end), end);
        end
    }

    /// Calls an ordinary rule from a scannerless one.
    #[cfg(not(omit = "text_rules"))]
    #[inline(always)]
    pub(crate) fn call_tokens(&mut self, pos: Pos, rule: impl FnOnce(&mut Self, Pos) -> Option<Pos>) -> Option<Pos> {
        let (mark, start) = (self.output.mark(), self.input.enter_tokens(pos));
        self.note_reach(start);
        let end = rule(self, start)?;
        self.note_reach(end);
        Some(self.return_from_tokens(mark, start, end))
    }

    #[cfg(not(omit = "text_rules"))]
    pub(crate) fn return_from_tokens(&mut self, mark: usize, start: Pos, end: Pos) -> Pos {
        self.output.close_tokens(mark, self.input.start_of(start, end), end);
        self.input.gap(end).start | IN_TEXT
    }

    /// Passes over skipped text inside a scannerless rule.
    #[cfg(not(omit = "text_rules"))]
    pub(crate) fn skip_gap(&mut self, pos: Pos) -> Pos {
        let token = self.input.enter_tokens(pos);
        self.input.gap(token).end | IN_TEXT
    }
}
