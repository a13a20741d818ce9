//! Lists the repairs that drop tokens, lines or statements.

use core::ops::Range;

use super::candidates::{LINES, NEAR};
use super::edits::Edit;
use super::judge::Parsers;
use super::search::Search;
use super::units::Unit;
use crate::runtime::text::margin_before;

/// Deletions of up to this many units may start and end anywhere. Longer ones go by statements and lines.
const SHORT: usize = 10;

impl<P: Parsers> Search<'_, P> {
    /// A token near the error may also give way to another.
    pub(crate) fn deletions_of_one(&mut self) {
        let scene = self.scene();
        for index in (0..=scene.here).rev().filter(|&index| !scene.units[index].span.is_empty()) {
            let (edit, unit) = (self.deletion(index..index + 1), &scene.units[index]);
            let role = self.trials.judge.role_of(unit);
            if !unit.is_layout && (index + NEAR >= scene.here || role != role.partner()) {
                self.offer_with_more(edit);
            } else {
                self.offer(vec![edit]);
            }
        }
    }

    pub(crate) fn short_deletions(&mut self) {
        let scene = self.scene();
        for length in 2..=SHORT {
            for start in (scene.here.saturating_sub(length + 1)..=scene.here).rev() {
                let (first, Some(next)) = (&scene.units[start], scene.units.get(start + length)) else { continue };
                // A line goes with its own end, and not with that of the line before.
                if !(first.span.is_empty() || (first.is_layout && next.is_layout)) {
                    self.offer(vec![self.deletion(start..start + length)]);
                }
            }
        }
    }

    /// Drops lines or statements: those before the error, or from there or from the error on.
    pub(crate) fn whole_deletions(&mut self) {
        let scene = self.scene();
        let mut starts = Vec::from_iter(self.line_starts().take(LINES));
        starts.extend((0..scene.here).rev().filter(|&index| self.begins_part(index)).take(LINES).chain([scene.here]));
        starts.sort_unstable();
        starts.dedup();
        for &start in starts.iter().rev() {
            for end in (start + 2..scene.units.len()).filter(|&end| end > start + SHORT || end + 1 < scene.here) {
                if self.begins_part(end) {
                    self.offer(vec![self.deletion(start..end)]);
                }
            }
        }
    }

    /// Whether the unit at `index` starts a line, follows a mark that ends something, or closes a bracket.
    fn begins_part(&self, index: usize) -> bool {
        let (units, judge) = (&self.scene().units, self.trials.judge);
        let (unit, Some(previous)) = (&units[index], units[..index].last()) else { return true };
        let is_last = index + 1 == units.len();
        let is_after_end = judge.role_of(previous).ends_part() || self.ends_line(previous.span.end);
        is_last || (unit.has_text() && (is_after_end || previous.is_layout || judge.role_of(unit).ends_part()))
    }

    fn deletion(&self, indexes: Range<usize>) -> Edit {
        let units = self.scene().units[indexes.clone()].iter().filter(|unit| !unit.span.is_empty());
        self.deletion_of(units.cloned().collect(), Some(indexes))
    }

    pub(crate) fn deletion_of(&self, deleted: Vec<Unit>, indexes: Option<Range<usize>>) -> Edit {
        let (source, scene) = (self.source(), self.scene());
        let Some((first, last)) = deleted.first().zip(deleted.last()) else { return Edit::at(scene.offset) };
        let mut range = first.span.start..last.span.end;
        if self.samples().has_layout {
            match (margin_before(source, range.start), indexes.filter(|_| last.is_layout)) {
                (Some(margin), Some(_)) => range.start = margin.start,
                // What comes next takes the place of the line's first token.
                (Some(_), None) => range.end = source.len() - source[range.end..].trim_start_matches([' ', '\t']).len(),
                (None, Some(Range { start, end })) => {
                    range = range.start.min(scene.after_previous(start))..scene.ahead(end, 0)
                }
                (None, None) => {}
            }
        }
        let mut edit = Edit { range, deleted, ..Edit::default() };
        edit.keep_apart(&source[edit.range.end..], self.samples().skips_blanks.then_some(source));
        edit
    }
}
