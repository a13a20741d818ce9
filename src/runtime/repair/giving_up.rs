//! Repairs of several tokens: finishing the constructs that are open, or deleting the least that will do.

use super::edits::Edit;
use super::scene::Parsers;
use super::search::Search;
use super::trials::ACCEPTED;
use crate::runtime::machine::rounds::Wanted;

/// How many tokens may be inserted in a row: inside the text, and at its end.
const MAX_INSERTED: (usize, usize) = (4, 64);
/// Deletions of up to this many units may start and end anywhere. Longer ones go by statements and lines.
const SHORT: usize = 10;

impl<P: Parsers> Search<'_, P> {
    pub(crate) fn several_tokens(&mut self) {
        let (here, units) = (self.trials.scene.here, self.units());
        let at = self.after_previous(here).max(self.floor);
        let mut finished = self.finish(Edit { range: at..at, ..Edit::default() }, here);
        if finished.is_none() && !units[here].is_layout && here + 1 < units.len() {
            finished = self.finish(self.deletion(here..here + 1), here + 1);
        }
        let cost = finished.as_ref().map_or(usize::MAX, |(edit, _)| edit.inserted.len() + edit.deleted.len());
        for length in 2..units.len() {
            if length > cost || self.is_over() {
                break;
            }
            self.deletions_of(length);
        }
        if let Some((edit, reach)) = finished.filter(|(_, reach)| *reach > self.trials.best_reach) {
            (self.best, self.trials.best_reach) = (Some(edit), reach);
        }
    }

    fn deletions_of(&mut self, length: usize) {
        let (here, units) = (self.trials.scene.here, self.units());
        for start in (here.saturating_sub(length)..=here).rev() {
            let end = start + length;
            let is_whole = || (start == here || self.begins_part(start)) && self.begins_part(end);
            if end >= units.len() || self.is_over() || (length > SHORT && !is_whole()) {
                continue;
            }
            // A longer deletion must not win by taking the next mistake with it.
            let takes_next = self.best.is_some() && self.trials.ahead(end, 3) > self.trials.best_reach;
            let edit = self.deletion(start..end);
            if takes_next
                || edit.deleted.is_empty()
                || edit.range.start < self.floor
                || (self.best.is_some() && length > 4 * SHORT)
            {
                continue;
            }
            let reach = self.trials.reach(&edit, end);
            if reach > self.trials.best_reach && self.trials.is_proof(reach, end) {
                (self.trials.best_reach, self.best) = (reach, Some(edit));
            }
        }
    }

    /// Whether the unit at `index` starts a line, follows a mark that ends something, or is one.
    fn begins_part(&self, index: usize) -> bool {
        let (text, units) = (self.trials.text, self.units());
        let Some(previous) = index.checked_sub(1).map(|previous| &units[previous]) else { return true };
        let around = &text[previous.span.start..units[index].span.end.max(previous.span.end)];
        let is_round = self.trials.scene.rounds.iter().rev().take(SHORT).any(|round| round.1 == previous.span.end);
        is_round || units[index].span.is_empty() || around.contains(['\n', ';', '{', '}'])
    }

    /// Adds to an edit what the parse asks for after it, until the unit `next` fits. Gives that and its reach.
    pub(crate) fn finish(&mut self, mut edit: Edit, next: usize) -> Option<(Edit, usize)> {
        let is_at_end = self.trials.ahead(next, 0) == self.trials.text.len();
        let most = if is_at_end { MAX_INSERTED.1 } else { MAX_INSERTED.0 };
        while edit.range.start >= self.floor && self.trials.effort > 0 {
            let reach = self.trials.reach(&edit, next);
            if reach == ACCEPTED || (!is_at_end && self.trials.is_proof(reach, next)) {
                return Some((edit, reach));
            }
            let wanted = self.trials.scene_after(&edit, next).filter(|_| edit.inserted.len() < most)?.wanted;
            let number = self.shortest_way_on(&wanted)?;
            edit = self.with_sample(edit, number);
        }
        None
    }

    /// Of what must come, a closing mark or a name is likelier to end a construct than to open another.
    fn shortest_way_on(&self, wanted: &[Wanted]) -> Option<usize> {
        let samples = self.samples();
        let needed = (0..samples.len()).filter(|&number| wanted.contains(&(samples[number].terminal, false)));
        needed.min_by_key(|&number| (!samples[number].ends_part(), samples[number].is_literal))
    }
}
