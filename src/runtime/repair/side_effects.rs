//! Finds the edits that change more tokens than they mean to.
//!
//! An inserted `/` can join its neighbour to start a comment. The parse then gets far, but only by not reading.

use super::edits::Edit;
use super::judge::Parsers;
use super::trials::Trials;
use crate::runtime::input::{Input, IN_TEXT};

/// How many units before an edit can be part of the mark that starts a comment.
const JOINED: usize = 3;
/// How many characters after a sample show whether its match goes on.
const GLIMPSED: usize = 64;

impl<P: Parsers> Trials<'_, P> {
    /// The parse comes to `reach` after the edit.
    pub(crate) fn has_side_effect(&self, edit: &Edit, reach: usize) -> bool {
        let is_among_units = edit.range.start >= self.scene.units[0].span.start.min(self.scene.gap_start);
        !edit.is_relexing() && (self.swallows_input(edit) || (is_among_units && self.starts_comment(edit, reach)))
    }

    /// Whether an edit turns a unit next to it into skipped text.
    fn starts_comment(&self, edit: &Edit, reach: usize) -> bool {
        let (text, (start, mut old_places)) = (self.draft.source, self.joined_before(edit));
        let after = self.scene.units.iter().find(|unit| unit.has_text() && unit.span.start >= edit.range.end);
        let end = reach.clamp(after.map_or(edit.range.end, |unit| unit.span.end), text.len());
        let Some(rest) = text.get(edit.range.end..end) else { return false };
        let edited = [&text[start..edit.range.start], &edit.text, rest].concat();
        old_places.iter_mut().for_each(|place| *place -= start);
        let mut new_places = old_places.clone();
        old_places.extend(after.map(|unit| unit.span.start - start));
        new_places.extend(after.map(|unit| edited.len() - (end - unit.span.start)));
        // Inside a scannerless rule the lexer may see a comment where the parser sees none, with or without the edit.
        let skipped = self.count_skipped(&edited, &new_places);
        skipped > 0 && skipped > self.count_skipped(&text[start..end], &old_places)
    }

    /// From where on the lexer may read the text otherwise after an edit, and the starts of the units from there.
    fn joined_before(&self, edit: &Edit) -> (usize, Vec<usize>) {
        let (mut start, mut units) = (edit.range.start, Vec::new());
        let before = self.scene.units.iter().rev().filter(|unit| unit.has_text() && unit.span.end <= edit.range.start);
        for unit in before.take(JOINED) {
            if unit.span.end == start {
                start = unit.span.start;
                units.push(start);
            } else if units.is_empty() {
                // The gap may end in a comment. A scannerless rule may have matched a part of it.
                let gap_start = Some(self.scene.gap_start).filter(|&gap_start| gap_start <= start);
                return (unit.span.end.max(gap_start.unwrap_or(0)), units);
            }
        }
        (start, units)
    }

    fn count_skipped(&self, text: &str, offsets: &[usize]) -> usize {
        let last = offsets.iter().copied().max().unwrap_or(0);
        let units = self.judge.units_in(text, 0..text.len()).take_while(|unit| unit.span.start <= last);
        let read: usize = units.map(|unit| offsets.iter().filter(|&at| unit.span.contains(at)).count()).sum();
        offsets.len().saturating_sub(read)
    }

    /// Whether the edit ends in the sample of a pattern that goes on into the input, as that of a comment would.
    fn swallows_input(&self, edit: &Edit) -> bool {
        let (language, Some(last)) = (&self.judge.language, edit.inserted.last()) else { return false };
        let Some(sample) = last.sample(language.samples).filter(|sample| !sample.is_literal) else { return false };
        let at = last.span.start;
        let mut text = edit.text[at..].to_string();
        text.extend(self.draft.source[edit.range.end..].chars().take(GLIMPSED));
        let mut input = self.judge.engine(&text).input;
        let mut start = input.origin();
        #[cfg(not(omit = "text_rules"))]
        if sample.terminal >= language.patterns.first_terminal {
            start = IN_TEXT;
        }
        input.terminal(start, sample.terminal).is_some_and(|end| input.span(start, end).end > edit.text.len() - at)
    }
}
