//! An error that no `ERROR` of the grammar gets past, and what is around it.

use core::ops::Range;

use super::edits::Edited;
use super::units::Unit;
use crate::runtime::machine::rounds::Wanted;

pub(crate) struct Scene {
    pub(crate) offset: usize,
    /// Where the last terminal before it ends.
    pub(crate) gap_start: usize,
    /// Whether a limit was passed, so that no repair can help.
    pub(crate) is_final: bool,
    pub(crate) wanted: Vec<Wanted>,
    /// The text that a `\label` wants here.
    pub(crate) repetition: Option<String>,
    /// The last is empty, and stands for the end of the input or of the list.
    pub(crate) units: Vec<Unit>,
    /// The index of the unit at the error.
    pub(crate) here: usize,
    /// See `Rounds::before_error`. Unlike the rest, they stay in terms of the text that was parsed.
    pub(crate) rounds: Vec<(Range<usize>, usize)>,
}

impl Scene {
    /// Takes a scene in `edited` to the input. It keeps the units between the seams around the error.
    pub(crate) fn move_to_input(&mut self, edited: &Edited) {
        let count = edited.seams.partition_point(|seam| seam.text.end <= self.offset);
        let floor = edited.seams[..count].last().map_or(0, |seam| seam.text.end);
        let ceiling = edited.seams.get(count).map_or(usize::MAX, |seam| seam.text.start);
        let last = self.units.len() - 1;
        let first = self.units[..self.here].partition_point(|unit| unit.span.start < floor);
        let end = self.here + self.units[self.here..last].partition_point(|unit| unit.span.end <= ceiling);
        let end_offset = self.units[end].span.start.min(ceiling);
        self.units.truncate(end);
        self.units.push(Unit { span: end_offset..end_offset, kind: u16::MAX, is_layout: false });
        self.units.drain(..first);
        let in_input = |offset: usize| edited.after_seams(count, offset.clamp(floor, ceiling.max(floor)));
        for unit in &mut self.units {
            unit.span = in_input(unit.span.start)..in_input(unit.span.end);
        }
        (self.offset, self.gap_start) = (in_input(self.offset), in_input(self.gap_start));
        self.here -= first;
    }

    /// The start of the unit that is `count` after the one at `index`, not counting layout.
    pub(crate) fn ahead(&self, index: usize, count: usize) -> usize {
        let mut units = self.units[index..].iter().filter(|unit| !unit.is_layout);
        units.nth(count).unwrap_or(&self.units[self.units.len() - 1]).span.start
    }

    /// The index of the first unit that starts at `offset` or later.
    pub(crate) fn index_at(&self, offset: usize) -> usize {
        self.units[..self.units.len() - 1].partition_point(|unit| unit.span.start < offset)
    }

    /// The offset after the last token before the unit at `index`, unless layout stands between them.
    pub(crate) fn after_previous(&self, index: usize) -> usize {
        let start = self.units[index].span.start;
        let previous = self.units[..index].last().filter(|previous| !previous.is_layout);
        let end = previous.map_or(start, |previous| previous.span.end.min(start));
        // A scannerless rule may have matched between the two.
        if index == self.here && self.gap_start < self.offset {
            end.max(self.gap_start)
        } else {
            end
        }
    }
}
