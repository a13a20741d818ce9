//! Counts that the input gives.
#![cfg(not(omit = "counts"))]

use super::Engine;
use crate::runtime::input::{byte_offset, Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::program::CountForm;

impl<'src, I: Input<'src>, O: Output> Engine<'src, I, O> {
    /// The number that a label's text spells. One that is too large for any input becomes the largest.
    #[inline(always)]
    pub(crate) fn count_in(&self, (start, end): (Pos, Pos), form: CountForm) -> Option<usize> {
        let text = self.input.token_of(start, end).text;
        let (mut count, mut digits) = (0u64, 0);
        for c in text.chars() {
            let byte = || u8::try_from(c).ok().filter(|_| digits < 8).map(u64::from);
            count = match form {
                CountForm::Decimal => count.saturating_mul(10).saturating_add(c.to_digit(10)?.into()),
                CountForm::Hex => count.saturating_mul(16).saturating_add(c.to_digit(16)?.into()),
                CountForm::BigEndian => byte()? | count << 8,
                CountForm::LittleEndian => byte()? << (8 * digits) | count,
            };
            digits += 1;
        }
        (digits > 0).then(|| count.try_into().unwrap_or(usize::MAX))
    }

    /// Like `count_in`, for the rule methods. Reading a long text counts as rounds.
    #[inline(always)]
    pub(crate) fn count_of(&mut self, label: (Pos, Pos), form: CountForm) -> Option<usize> {
        self.spend_on_text(label)?;
        self.count_in(label, form)
    }

    /// Matches `ANY{\label}`.
    #[inline(always)]
    pub(crate) fn counted_token(&mut self, pos: Pos, terminal: u32, label: (Pos, Pos), form: CountForm) -> Option<Pos> {
        let count = self.count_of(label, form)?;
        self.budget.rounds_left = self.budget.rounds_left.saturating_sub(self.cost_of_characters(pos, count));
        self.add_characters(pos, terminal, count).map_err(|end| self.note_reach(end)).ok()
    }

    /// The error is the end of the input.
    #[inline(always)]
    pub(crate) fn add_characters(&mut self, pos: Pos, terminal: u32, count: usize) -> Result<Pos, Pos> {
        let end = self.input.after_characters(pos, count)?;
        self.add_leaf(terminal, pos, end);
        Ok(end)
    }

    /// In rounds. Characters that cannot be there are not counted.
    #[inline(always)]
    pub(crate) fn cost_of_characters(&self, pos: Pos, count: usize) -> usize {
        usize::from(count <= self.input.source().len() - byte_offset(pos)) * (count / 16)
    }
}
