//! Tries edits on a short form of the text.
//!
//! A finished round of a repeat, such as an earlier statement, does not change how the parse goes on. Without those,
//! and with only a few units after the error, a trial takes about as long as parsing one line.

use core::ops::Range;

use super::edits::Edit;
use super::scene::{Judge, Parsers, Scene};

/// An edit counts only if the parse then gets this many units past the error.
const PROOF: usize = 3;
/// How much text a trial has after the error: at first in units, and then in bytes.
const GLIMPSE: usize = 8;
const STRETCH: usize = 2_048;
/// A short form that is longer than this is worth another look for rounds.
const LONG: usize = 1_024;
/// What a trial costs beyond the bytes that it reads.
const OVERHEAD: usize = 64;

/// As a reach: the whole text parses.
pub(crate) const ACCEPTED: usize = usize::MAX;

pub(crate) struct Trials<'a, P> {
    pub(crate) judge: &'a Judge<'a, P>,
    pub(crate) text: &'a str,
    pub(crate) scene: &'a Scene,
    /// Whether the text has errors before this one, which the grammar's `ERROR`s skip.
    pub(crate) has_skips: bool,
    /// How many more bytes trials may read.
    pub(crate) effort: usize,
    /// The farthest that an edit has got so far.
    pub(crate) best_reach: usize,
    /// The offsets of the text's brackets, once they are needed.
    pub(crate) brackets: Option<Vec<usize>>,
    /// The short form of the text before an offset.
    short: (usize, String),
    recovers: bool,
    buffer: String,
}

impl<'a, P: Parsers> Trials<'a, P> {
    pub(crate) fn new(
        judge: &'a Judge<'a, P>,
        text: &'a str,
        scene: &'a Scene,
        has_skips: bool,
        effort: usize,
    ) -> Self {
        let (short, buffer) = ((usize::MAX, String::new()), String::new());
        Trials { judge, text, scene, has_skips, effort, best_reach: 0, brackets: None, short, recovers: false, buffer }
    }

    /// The start of the unit that is `count` after the one at `index`, not counting layout.
    pub(crate) fn ahead(&self, index: usize, count: usize) -> usize {
        let mut units = self.scene.units[index..].iter().filter(|unit| !unit.is_layout);
        units.nth(count).or(self.scene.units.last()).map_or(self.text.len(), |unit| unit.span.start)
    }

    /// Where the parse stops after an edit, as an offset before the edit. Up to `edit.range.start` if it does not
    /// get through what was inserted, or does so by a side effect. `resumed` is the first unit after both the edit and
    /// the error.
    pub(crate) fn reach(&mut self, edit: &Edit, resumed: usize) -> usize {
        let mut reach: usize = 0;
        let glimpse = self.ahead(resumed, GLIMPSE);
        for end in [glimpse, glimpse + STRETCH, self.best_reach.saturating_add(2 * STRETCH), usize::MAX] {
            let end = self.boundary(end);
            // The first edit that looks right most often is, and can do without the steps between.
            if end < self.text.len()
                && end > glimpse
                && (self.best_reach == 0 || reach.saturating_add(STRETCH / 2) > end)
            {
                continue;
            }
            reach = self.reach_within(edit, end);
            // Near the end, the parse may have stopped because the text was cut.
            let sure = if end == glimpse { self.ahead(resumed, PROOF) } else { end.saturating_sub(STRETCH / 2) };
            if end == self.text.len() || reach < sure {
                break;
            }
            reach = reach.min(end);
        }
        if self.is_proof(reach, resumed) && (self.swallows_input(edit) || self.starts_comment(edit, reach)) {
            return 0;
        }
        reach
    }

    /// Whether the best edit has made all of the text parse, and not just a short form of it.
    pub(crate) fn is_whole(&self) -> bool {
        self.best_reach == ACCEPTED && self.short.1.len() == self.short.0
    }

    /// Whether an edit with this reach has mended the error.
    pub(crate) fn is_proof(&self, reach: usize, resumed: usize) -> bool {
        let proof = self.ahead(resumed, PROOF);
        reach == ACCEPTED || (reach >= proof && proof > self.ahead(resumed, 0) && reach > self.scene.offset)
    }

    fn reach_within(&mut self, edit: &Edit, end: usize) -> usize {
        let resumed = self.write(edit, end);
        match self.judge.reach(&self.buffer, self.recovers) {
            None => ACCEPTED,
            Some(reach) if reach < resumed - (edit.text.len() - edit.text.trim_end().len()) => 0,
            Some(reach) => reach.saturating_sub(resumed) + edit.range.end,
        }
    }

    /// What the parse wants after an edit, if it stops right after the inserted text.
    pub(crate) fn scene_after(&mut self, edit: &Edit, resumed: usize) -> Option<Scene> {
        let start = self.write(edit, self.ahead(resumed, GLIMPSE).max(edit.range.end));
        self.effort = self.effort.saturating_sub(8 * self.buffer.len());
        let end = start - (edit.text.len() - edit.text.trim_end().len());
        let next = start + self.ahead(resumed, 0).saturating_sub(edit.range.end);
        self.judge.examine(&self.buffer, 0).1.filter(|scene| (end..=next).contains(&scene.offset))
    }

    /// Whether the parse would read on after an edit as inside a string or the like, which the edit has opened.
    pub(crate) fn opens_text(&mut self, edit: &Edit) -> bool {
        let Some(&last) = edit.inserted.last() else { return false };
        let start = self.write(edit, edit.range.end) - edit.text.len();
        // A blank ends a scannerless rule for a word or a number.
        self.buffer.push(' ');
        let Some(scene) = self.judge.examine(&self.buffer, 0).1 else { return false };
        if scene.text_start >= Some(start) {
            return true;
        }
        let terminal = self.judge.language.samples.all[last].terminal;
        edit.has_lone_quote() && scene.offset > start && scene.wanted.contains(&(terminal, false))
    }

    /// Whether an edit makes an opener of a token before the error, as of the `/` in `a; / b c`, that is still open
    /// at `reach`.
    pub(crate) fn leaves_error_in_text(&mut self, edit: &Edit, reach: usize) -> bool {
        let Scene { offset, text_start, .. } = *self.scene;
        if edit.range.end >= offset || text_start.is_some() {
            return false;
        }
        let resumed = self.write(edit, self.boundary(reach.min(offset + STRETCH)));
        let opened = self.judge.examine(&self.buffer, 0).1.and_then(|scene| scene.text_start);
        opened.is_some_and(|opened| (resumed..resumed + offset - edit.range.end).contains(&opened))
    }

    /// The first offset from `offset` on at which the text can be cut.
    fn boundary(&self, offset: usize) -> usize {
        (offset..self.text.len()).find(|&at| self.text.is_char_boundary(at)).unwrap_or(self.text.len())
    }

    /// Puts the edited text up to `end` in the buffer, and gives where the text after the edit starts there.
    fn write(&mut self, edit: &Edit, end: usize) -> usize {
        if edit.range.start < self.short.0 || edit.range.start > self.short.0 + LONG {
            self.shorten_before(edit.range.start);
        }
        self.buffer.clear();
        self.buffer.extend([&self.short.1[..], &self.text[self.short.0..edit.range.start], &edit.text]);
        let resumed = self.buffer.len();
        self.buffer.push_str(&self.text[edit.range.end..end.max(edit.range.end)]);
        self.effort = self.effort.saturating_sub((self.buffer.len() + OVERHEAD) * if self.recovers { 8 } else { 1 });
        resumed
    }

    fn shorten_before(&mut self, offset: usize) {
        let has_layout = self.judge.language.samples.has_layout;
        let mut short = without_rounds(&self.text[..offset], &self.scene.rounds, has_layout);
        if short.len() > LONG && offset < self.scene.offset {
            // The offset lies inside a round of the scene, which has rounds of its own.
            self.effort = self.effort.saturating_sub(2 * short.len());
            let rounds = self.judge.examine(&format!("{short}\u{1}"), 0).1.map_or(Vec::new(), |scene| scene.rounds);
            short = without_rounds(&short, &rounds, has_layout);
        }
        // Layout, lookaheads and labels can make an earlier round matter after all.
        let end = self.ahead(self.scene.here, GLIMPSE).max(offset);
        let error = short.len() + self.scene.offset.saturating_sub(offset);
        let probe = short.clone() + &self.text[offset..end];
        let holds = |recovers| self.judge.reach(&probe, recovers).map_or(end < self.text.len(), |reach| reach >= error);
        (self.short, self.recovers) = match (holds(false), self.has_skips) {
            (true, _) => ((offset, short), false),
            (false, true) if holds(true) => ((offset, short), true),
            (false, has_skips) => ((offset, self.text[..offset].to_string()), has_skips),
        };
    }
}

/// `text` without the rounds that end before its own end.
fn without_rounds(text: &str, rounds: &[(Range<usize>, usize)], has_layout: bool) -> String {
    let (mut short, mut kept_from) = (String::new(), 0);
    for (gap, end) in rounds.iter().filter(|round| round.1 < text.len() && round.0.end < round.1) {
        let is_lines = has_layout && text[..*end].ends_with(['\n', '\r']);
        if gap.start < kept_from || (is_lines && text[..gap.start].ends_with([' ', '\t'])) {
            continue;
        }
        // One gap stays between what is kept, since it may be a line end that the grammar asks for.
        let is_joined = gap.start == kept_from && kept_from > 0;
        short.push_str(&text[kept_from..gap.start]);
        match &text[gap.clone()] {
            _ if is_lines || is_joined => {}
            gap if gap.contains('\n') && gap.len() > 8 && !has_layout => short.push('\n'),
            gap => short.push_str(gap),
        }
        kept_from = *end;
    }
    short + &text[kept_from..]
}
