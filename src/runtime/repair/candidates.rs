//! Lists the repairs that may mend an error. `prices` ranks them, and `insertions` adds tokens to them.

use super::edits::Edit;
use super::judge::Parsers;
use super::prices::{Price, DELETED, NEEDED, REPLACING};
use super::search::{Lister, Search, Task};
use super::units::Unit;
use crate::runtime::brackets::Role;
use crate::runtime::text::margin_before;

/// Up to this many units before the error any token may be missing. Beyond that only a bracket may, or one at the
/// start or the end of one of the last few lines.
pub(crate) const NEAR: usize = 12;
pub(crate) const LINES: usize = 4;

impl<'a, P: Parsers> Search<'a, P> {
    /// Each list waits until nothing has won that is cheaper than most of it.
    pub(crate) fn list_all(&mut self) {
        let lists: [(Price, Lister<'a, P>); 10] = [
            (0, Self::closed_quotes),
            (0, Self::where_clues_point),
            (0, Self::insertions_at_error),
            (NEEDED, Self::indentations),
            (DELETED, Self::earlier_insertions),
            (DELETED, Self::deletions_of_one),
            (DELETED, Self::quotes_inside_line),
            (DELETED + REPLACING, Self::far_brackets),
            (2 * DELETED, Self::short_deletions),
            (2 * DELETED, Self::whole_deletions),
        ];
        lists.into_iter().for_each(|(price, list)| self.plan(price, Task::List(list)));
    }

    /// Also at the end of the line before, if that ends in an operator: the parse may have read on from there.
    fn insertions_at_error(&mut self) {
        let scene = self.scene();
        if let Some(index) = self.line_starts().find(|&index| index < scene.here && index > 0) {
            let last = &scene.units[index - 1];
            let is_mark =
                last.has_text() && self.source()[last.span.clone()].bytes().all(|byte| byte.is_ascii_punctuation());
            if is_mark && self.trials.judge.role_of(last) == Role::Plain {
                self.plan(NEEDED, Task::Extend(Edit::at(last.span.end)));
            }
        }
        self.plan(0, Task::Extend(Edit::at(scene.after_previous(scene.here))));
    }

    fn earlier_insertions(&mut self) {
        let scene = self.scene();
        let mut indexes = Vec::from_iter((scene.here.saturating_sub(NEAR)..scene.here).rev());
        indexes.extend(self.line_starts().take(LINES).filter(|index| index + NEAR < scene.here));
        for index in indexes {
            let edit = Edit::at(scene.after_previous(index));
            self.plan(DELETED + self.price_of_distance(&edit), Task::Extend(edit));
        }
    }

    fn far_brackets(&mut self) {
        let (scene, samples) = (self.scene(), &self.samples().all);
        for index in (0..scene.here.saturating_sub(NEAR)).rev() {
            let edit = Edit::at(scene.after_previous(index));
            // `>` closes a list of types, but is no bracket where it also compares.
            let fits = |&number: &usize| {
                self.count_asking(samples[number].role, &edit) > 0 || &samples[number].text[..] == ">"
            };
            for number in Vec::from_iter((0..samples.len()).filter(fits)) {
                self.offer(vec![self.with_sample(edit.clone(), number, true)]);
            }
        }
    }

    /// Moves the first token of a line near the error to where a neighbouring line has its own.
    fn indentations(&mut self) {
        let (scene, source) = (self.scene(), self.source());
        let is_indentation = scene.units[scene.here].is_layout && scene.units[scene.here].span.is_empty();
        // The lines in brackets are indented freely, until their opener is lost.
        let lacks_opener = self.due.iter().any(|&clue| matches!(self.clues[clue].role, Role::Closes(_)));
        if !(is_indentation || (lacks_opener && self.samples().has_layout)) {
            return;
        }
        let margin = |unit: &Unit| margin_before(source, unit.span.start).filter(|_| unit.has_text());
        let lines = Vec::from_iter(scene.units.iter().filter_map(margin));
        let mut margins = Vec::from_iter(lines.iter().map(|range| &source[range.clone()]));
        margins.sort_unstable();
        margins.dedup();
        let count = (lines.partition_point(|line| line.end < scene.offset) + 1).min(lines.len());
        for range in lines[..count].iter().rev().take(LINES) {
            let own = &source[range.clone()];
            // A lost first token leaves the blank that followed it.
            let shorter =
                own.strip_suffix(' ').filter(|shorter| !shorter.ends_with('\t') && !margins.contains(shorter));
            for margin in shorter.into_iter().chain(margins.iter().copied().filter(|&margin| margin != own)) {
                self.offer_with_more(Edit {
                    range: range.clone(),
                    text: margin.into(),
                    has_margin: true,
                    ..Edit::default()
                });
            }
        }
    }

    /// The indexes of the units up to the error that are the first on their lines, from the last.
    pub(crate) fn line_starts(&self) -> impl Iterator<Item = usize> + 'a {
        let (units, source) = (&self.scene().units, self.source());
        let is_first =
            move |&index: &usize| units[index].has_text() && margin_before(source, units[index].span.start).is_some();
        (0..=self.scene().here).rev().filter(is_first)
    }
}
