//! Tries edits on a short form of the text, and counts the effort.

use super::draft::{Draft, Row, KEPT};
use super::edits::{Edit, Edited, QuoteChange, Seam};
use super::judge::{Detail, Judge, Parsers};
use super::scene::Scene;
use super::units::Unit;
use crate::runtime::report::mistake::Mistake;
use crate::runtime::text::{char_boundary, line_around};

/// An edit counts only if the parse then gets this many units past the error.
const PROOF: usize = 3;
/// A first trial has this many units after the error, and the rest of their line if that is short.
const GLIMPSE: usize = 8;
/// The stretch in which further errors count, in units. It has at least so many bytes where a wrong line shows only at
/// its block's end, and where a wrong quote shows only after the next.
pub(crate) const STRETCH: usize = 40;
const STRETCH_WITH_LAYOUT: usize = 2_048;
const STRETCH_AFTER_QUOTE: usize = 8_192;
const STRETCH_AFTER_LONE_QUOTE: usize = 1 << 16;
/// How many bytes a trial has beyond that, so that the end of its text causes no error.
const BEYOND: usize = 256;
/// A short form with more than this before an edit is worth another look for rounds.
const LONG: usize = 384;
/// A comment or a string of this length is left out, but for so many bytes at each end of the string.
const LONG_TEXT: usize = 64;
const MARKS: usize = 8;
/// What a trial costs beyond the bytes that it reads, and how much more it costs to ask what was wanted.
const OVERHEAD: usize = 64;
const MACHINE: usize = 8;

/// What the parse meets after edits that get it past the error.
pub(crate) enum Ahead {
    NoError,
    /// At this offset, and after so many units.
    Error(usize, usize),
}

pub(crate) struct Trials<'a, P> {
    pub(crate) judge: &'a Judge<'a, P>,
    pub(crate) draft: &'a Draft<'a>,
    pub(crate) scene: &'a Scene,
    /// Whether only the machine may judge. It goes through the grammar's `ERROR`s, and does not count what a `!` has read.
    pub(crate) asks_machine: bool,
    /// The stretch goes at least this far.
    pub(crate) horizon: usize,
    /// How many more bytes trials may read.
    pub(crate) effort: usize,
    /// The rows inside finished rounds that edits lie in, and the offsets that they were found for.
    inner_rows: Vec<Row>,
    looked_inside: Vec<usize>,
    /// Whether to keep all of the text after an edit.
    keeps_rest: bool,
    short: Edited,
}

impl<'a, P: Parsers> Trials<'a, P> {
    pub(crate) fn new(
        judge: &'a Judge<'a, P>,
        draft: &'a Draft<'a>,
        scene: &'a Scene,
        asks_machine: bool,
        effort: usize,
    ) -> Self {
        Trials {
            judge,
            draft,
            scene,
            asks_machine,
            effort,
            horizon: 0,
            inner_rows: Vec::new(),
            looked_inside: Vec::new(),
            keeps_rest: false,
            short: Edited::default(),
        }
    }

    /// Whether the short form has the error too. Layout and lookaheads can make an earlier round matter after all.
    pub(crate) fn is_faithful(&mut self, edits: &[Edit]) -> bool {
        let Scene { here, offset, .. } = *self.scene;
        // A lookahead may get a little farther than the error.
        let (end, proof) = (self.glimpse(here), self.scene.ahead(here, PROOF).max(offset + 1));
        self.reach(edits, end).is_some_and(|reach| (offset..proof).contains(&reach))
    }

    /// `None` unless the edits get the parse past the error, and by no side effect.
    pub(crate) fn run(&mut self, edits: &[Edit]) -> Option<Ahead> {
        let (scene, last, length) = (self.scene, edits.last()?, self.draft.source.len());
        let next = scene.index_at(last.range.end).max(scene.here);
        let (resumed, proof) = (scene.ahead(next, 0).max(last.range.end), scene.ahead(next, PROOF));
        let is_proof = |reach: usize| reach >= proof && reach > resumed;
        let least = resumed.max(char_boundary(self.draft.source, self.horizon));
        let mut stretch = line_around(self.draft.source, scene.ahead(next, STRETCH).max(least)).end;
        let is_relexed = last.is_relexing();
        if is_relexed || self.draft.has_layout {
            stretch = stretch.max(resumed + if is_relexed { STRETCH_AFTER_QUOTE } else { STRETCH_WITH_LAYOUT });
        }
        if last.quote == QuoteChange::Lone {
            stretch = length.min(resumed + STRETCH_AFTER_LONE_QUOTE);
        }
        self.look_inside(&edits[0]);
        let mut end = self.glimpse(next).max(last.range.end);
        let mut reach = self.reach(edits, end);
        // The rounds of a macro's input, say, are none once its bracket is closed.
        let is_left_out = |seam: &&Seam| seam.input.start >= edits[0].range.end + KEPT;
        let gap = self.short.seams.iter().find(is_left_out).map(|seam| seam.input.start);
        self.keeps_rest = reach.zip(gap).is_some_and(|(reach, gap)| reach >= gap && !is_proof(reach));
        if self.keeps_rest {
            reach = self.reach(edits, end);
        }
        if end < length && (is_relexed || reach.map_or(true, is_proof)) {
            end = char_boundary(self.draft.source, stretch + BEYOND);
            reach = self.reach(edits, end);
        }
        self.keeps_rest = false;
        // Only the end of the text shows that a string is not left open.
        if last.quote == QuoteChange::Lone && (reach.is_some() || end < length) {
            return None;
        }
        if !reach.map_or(true, is_proof) || self.has_side_effect(last, reach.unwrap_or(end)) {
            return None;
        }
        let error = reach.filter(|&reach| reach < stretch || (reach == stretch && end == length));
        Some(error.map_or(Ahead::NoError, |offset| Ahead::Error(offset, scene.index_at(offset).saturating_sub(next))))
    }

    /// The scene right after an edit, if the parse gets there. Its offsets are of no use.
    pub(crate) fn scene_after(&mut self, edit: &Edit) -> Option<Scene> {
        let edit = Edit { range: edit.range.start..edit.range.start, ..edit.clone() };
        if !self.draft.is_free(&edit.range) {
            return None;
        }
        self.look_inside(&edit);
        self.write(core::slice::from_ref(&edit), edit.range.end, MACHINE);
        let end = self.short.text.trim_end().len();
        // At the end of a text, layout would end the line and its blocks.
        self.short.text.push('\u{1}');
        self.judge.scene_of(&self.short.text).filter(|scene| scene.offset >= end)
    }

    /// Whether the parse goes on after an edit, with the next token of the input.
    pub(crate) fn fits(&mut self, edit: &Edit) -> bool {
        let scene = self.scene;
        let next = if edit.range.end < scene.units[0].span.start {
            scene.gap_start
        } else {
            scene.ahead(scene.index_at(edit.range.end), 0) + 1
        };
        let end = self.glimpse(scene.index_at(next)).max(edit.range.end);
        self.reach(core::slice::from_ref(edit), end).map_or(true, |reach| reach >= next)
    }

    /// Whether a token could start at `offset`, which is not so inside a string or a comment.
    pub(crate) fn is_between_tokens(&mut self, offset: usize) -> bool {
        self.scene_after(&Edit::at(offset)).is_some_and(|scene| scene.offset + 1 == self.short.text.len())
    }

    /// The error in a text that ends right after an edit, in terms of the input.
    pub(crate) fn mistake_at_end(&mut self, edit: &Edit) -> Option<Mistake> {
        self.write(core::slice::from_ref(edit), edit.range.end, MACHINE);
        Some(self.short.in_input(self.judge.examine(&self.short.text, Detail::All { ahead: 0 }).0.pop()?))
    }

    fn glimpse(&self, index: usize) -> usize {
        line_around(self.draft.source, self.scene.ahead(index, GLIMPSE)).end
    }

    /// Where the parse of the text up to `end` stops, if it does.
    fn reach(&mut self, edits: &[Edit], end: usize) -> Option<usize> {
        self.write(edits, end, if self.asks_machine { MACHINE } else { 1 });
        let reach = self.judge.reach(&self.short.text, self.asks_machine)?;
        let made_up = self.short.seams.iter().rfind(|seam| edits.last().is_some_and(|edit| edit.range == seam.input));
        let is_stuck = made_up.is_some_and(|seam| reach < self.short.text[..seam.text.end].trim_end().len());
        Some(if is_stuck { 0 } else { self.short.start_in_input(reach) })
    }

    fn write(&mut self, edits: &[Edit], end: usize, weight: usize) {
        // After a quote more or less, the rounds that followed were never there.
        let first = edits.first().filter(|first| self.keeps_rest || first.is_relexing());
        let near_error = self.scene.offset.saturating_sub(KEPT).max(edits.last().map_or(end, |last| last.range.start));
        self.draft.write(
            edits,
            &self.inner_rows,
            (first.map_or(near_error, |first| first.range.start), end),
            &mut self.short,
        );
        self.effort = self.effort.saturating_sub((self.short.text.len() + OVERHEAD) * weight);
        #[cfg(not(omit = "search"))]
        if self.judge.has_searched_enough() {
            self.effort = 0;
        }
    }

    /// Takes the comments and the insides of the strings out of a long short form.
    pub(crate) fn leave_out_long_texts(&mut self) {
        self.write(&[], self.scene.units[self.scene.here].span.end, 1);
        let (text, mut previous_end) = (&self.short.text[..], 0);
        if text.len() < LONG {
            return;
        }
        let mut parts = Vec::new();
        for Unit { span, .. } in self.judge.units_in(text, 0..text.len()) {
            parts.extend(text[previous_end..span.start].rfind('\n').map(|last| previous_end..previous_end + last));
            if span.len() > LONG_TEXT {
                parts.push(char_boundary(text, span.start + MARKS)..char_boundary(text, span.end - MARKS));
            }
            previous_end = span.end;
        }
        parts.retain(|part| part.len() > LONG_TEXT);
        self.inner_rows = parts.into_iter().filter_map(|part| self.draft.row_for(&self.short, part)).collect();
        if !self.inner_rows.is_empty() && !self.is_faithful(&[]) {
            self.inner_rows.clear();
        }
    }

    /// An edit may lie inside a long finished round, which has rounds of its own.
    fn look_inside(&mut self, edit: &Edit) {
        let offset = edit.range.start;
        let before = |row: &Row| row.cuts.get(row.cuts.partition_point(|&cut| cut < offset).checked_sub(1)?).copied();
        let rows = self.draft.finished.iter().filter(|row| row.end() >= offset);
        let Some(start) = rows.filter_map(before).find(|start| offset - start > LONG) else { return };
        if self.looked_inside.iter().all(|known| known.abs_diff(offset) > LONG / 2) {
            self.looked_inside.push(offset);
            if let Some(scene) = self.scene_after(&Edit::at(offset)) {
                let count = self.inner_rows.len();
                let rows = self.draft.rows(Vec::new(), &self.short, &scene.rounds);
                self.inner_rows.extend(rows.into_iter().filter(|row| row.cuts[0] > start));
                if !self.is_faithful(&[Edit::at(offset)]) {
                    self.inner_rows.truncate(count);
                }
            }
        }
    }
}
