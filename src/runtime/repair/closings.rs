//! Lists the repairs that close a bracket, a string or a comment, or drop one that has no partner.

use core::ops::Range;

use super::candidates::NEAR;
use super::clues::{width_of, Clue};
use super::edits::{Edit, MadeUp, QuoteChange};
use super::judge::Parsers;
use super::search::{Search, Task};
use crate::runtime::brackets::Role;
use crate::runtime::text::{indentation_at, line_around, line_end, margin_before};

/// Of the clues, and of each sort of open quote, only the last few are followed.
const LAST_CLUES: usize = 4;
const LAST_QUOTES: usize = 2;
/// How many bytes after the error a trial goes on, to reach a stray closer.
const FARTHEST_CLOSER: usize = 8_192;
/// Over how many lines an unclosed string may have been meant to go.
const QUOTED_LINES: usize = 40;
/// Before how many marks of its line a string may have been meant to end.
const MARKS_TRIED: usize = 10;

impl<P: Parsers> Search<'_, P> {
    /// Removes a bracket that lacks a partner, or gives it one where the indentation says.
    pub(crate) fn where_clues_point(&mut self) {
        let (scene, source, clues) = (self.scene(), self.source(), self.clues);
        let unit = &scene.units[scene.here];
        let may_end_block = !unit.has_text() || matches!(self.trials.judge.role_of(unit), Role::Closes(_));
        let reach = scene.ahead(scene.here, NEAR).min(line_around(source, scene.offset).end);
        let indentation = width_of(indentation_at(source, scene.offset));
        let shows_at = |clue: &Clue| clue.place.unwrap_or(clue.bracket.start);
        let is_due = |&index: &usize| {
            let clue = &clues[index];
            let is_near = (scene.units[0].span.start..=reach).contains(&clue.bracket.start);
            // One that has caused no error so far shows only where a block around it has ended.
            let may_show = may_end_block || shows_at(clue) >= self.last_error || indentation <= clue.indentation;
            let is_untried = shows_at(clue) <= reach && may_show;
            clue.zone.end >= scene.gap_start && (is_near || is_untried)
        };
        self.due = (0..clues.len()).filter(is_due).collect();
        self.due.sort_by_key(|&index| shows_at(&clues[index]));
        // A wrong opener shows only at its closer.
        let ends = self.due.iter().map(|&index| clues[index].bracket.end + FARTHEST_CLOSER / 8);
        self.trials.horizon = ends.max().unwrap_or(0).min(scene.offset + FARTHEST_CLOSER);
        let clues = Vec::from_iter(self.due.iter().map(|&index| &clues[index]));
        for clue in clues.iter().rev().take(LAST_CLUES) {
            if let Some(place) = clue.place.filter(|&place| place <= scene.offset) {
                if let (Role::Closes(_), Some(margin)) = (clue.role, margin_before(source, clue.bracket.start)) {
                    let text = format!("\n{}", &source[margin]);
                    self.plan(0, Task::Extend(Edit { text, has_margin: true, ..Edit::at(place) }));
                }
                self.plan(0, Task::Extend(Edit::at(place)));
            }
            if clue.bracket.start <= scene.offset && !clue.bracket.is_empty() {
                let deleted = self.trials.judge.all_units(source, clue.bracket.clone());
                self.offer_with_more(self.deletion_of(deleted, None));
            }
        }
        let mut closers: Vec<Edit> = Vec::new();
        for clue in clues.iter().filter(|clue| matches!(clue.role, Role::Opens(_))) {
            let closer = self.samples().all.iter().position(|sample| sample.role == clue.role.partner());
            let Some((place, closer)) = clue.place.filter(|&place| place <= scene.offset).zip(closer) else { continue };
            let is_same_place = closers.last().is_some_and(|last| last.range.start == place);
            let edit = if is_same_place { closers.pop() } else { None };
            closers.push(self.with_sample(edit.unwrap_or(Edit::at(place)), closer, false));
        }
        for count in (2..=closers.len()).filter(|&count| count <= LAST_CLUES || count == closers.len()) {
            self.offer(closers[closers.len() - count..].to_vec());
        }
    }

    /// Closes a string or a comment at the end of its line, or before the marks that end the line.
    pub(crate) fn closed_quotes(&mut self) {
        let (scene, source, quotes) = (self.scene(), self.source(), &self.samples().quotes);
        let is_at_end = scene.ahead(scene.here, 0) == source.len();
        let near = &source[scene.units[scene.here.saturating_sub(NEAR)].span.start..scene.units[scene.here].span.end];
        let (mut counts, last_error) = (vec![0; quotes.len()], self.last_error);
        let end = self
            .quotes
            .all
            .partition_point(|open| open.opener.start < scene.units[scene.here].span.end.max(scene.offset + 1));
        for open in self.quotes.all[..end].iter().rev().take_while(|open| open.line_end >= last_error) {
            let quote = &quotes[open.quote];
            counts[open.quote] += 1;
            // What follows the end of a string that ran on is the inside of the next, where the parse soon stops.
            let has_run_on =
                quote.spans_lines && (quote.opener != quote.closer || is_at_end || near.contains(&quote.closer[..]));
            let is_suspect = counts[open.quote] <= LAST_QUOTES && (has_run_on || open.line_end >= scene.gap_start);
            if !is_suspect || !self.trials.is_between_tokens(open.opener.start) {
                continue;
            }
            let closed_at = |at: usize, is_guess: bool| {
                Edit::at(at).with(MadeUp::Closer(open.opener.clone()), &quote.closer, is_guess, None)
            };
            let text = source[open.opener.end..open.line_end].trim_end();
            let marks = text.bytes().rev().take(MARKS_TRIED).take_while(|byte| b" ()[]{},;:".contains(byte)).count();
            for count in (1..=marks).rev().filter(|_| quote.opener == quote.closer) {
                self.offer(vec![closed_at(open.opener.end + text.len() - count, false)]);
            }
            self.offer_with_more(closed_at(open.line_end, false));
            // A `/` that may open a pattern may as well divide.
            if open.opener.start == scene.offset || self.trials.scene_after(&closed_at(open.line_end, false)).is_some()
            {
                let range = open.opener.start..open.line_end;
                let deleted = self.trials.judge.all_units(source, range.clone());
                self.offer(vec![Edit { range, deleted, quote: QuoteChange::Dropped, ..Edit::default() }]);
            }
            let mut at = open.line_end;
            for _ in (0..QUOTED_LINES).filter(|_| has_run_on) {
                at = line_end(source, (at + 1).min(source.len()));
                if at < scene.offset.max(scene.units[scene.here].span.end) && !source[..at].ends_with(['\n', '\r']) {
                    self.offer(vec![closed_at(at, true)]);
                }
            }
        }
    }

    /// On a line with several strings, any may be the one that lacks its end.
    pub(crate) fn quotes_inside_line(&mut self) {
        let (source, offset) = (self.source(), self.scene().offset);
        let Range { start, end } = line_around(source, offset);
        let first = self.quotes.all.partition_point(|open| open.line_end < offset);
        let Some(open) = self.quotes.all.get(first).filter(|open| open.line_end == end) else { return };
        let quote = &self.samples().quotes[open.quote];
        let marks = Vec::from_iter(source[start..end].match_indices(&quote.opener[..]).map(|mark| start + mark.0));
        for pair in marks.chunks_exact(2).filter(|pair| pair[0] < offset).rev().take(LAST_QUOTES) {
            let opener = pair[0]..pair[0] + quote.opener.len();
            for (at, _) in source[opener.end..pair[1]].match_indices([')', ']', '}', ',', ':', ' ']).take(MARKS_TRIED) {
                let closer = MadeUp::Closer(opener.clone());
                self.offer(vec![Edit::at(opener.end + at).with(closer, &quote.closer, true, None)]);
            }
        }
    }
}
