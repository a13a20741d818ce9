//! Looks for a repair of one token: at the error first, and then farther and farther before it.

use core::ops::Range;

use super::edits::Edit;
use super::scene::{Parsers, Scene, Unit};
use super::trials::{Trials, ACCEPTED};
use crate::runtime::brackets::{is_bracket, CLOSERS};
use crate::runtime::program::Sample;
use crate::runtime::text::is_quote;

/// Up to this many units before the error every edit is tried, and beyond that only deletions and brackets.
const NEAR: usize = 12;
/// A repair that gets this many units past the error is believed, if it is this close to the error.
pub(crate) const CONVINCING: usize = 14;
const CLOSE: usize = 1;
/// For how many lines before the error a change of indentation is tried.
const LINES: usize = 3;

/// The search for one error's repair.
pub(crate) struct Search<'a, P> {
    pub(crate) trials: Trials<'a, P>,
    /// No edit may start before this.
    pub(crate) floor: usize,
    pub(crate) best: Option<Edit>,
}

impl<'a, P: Parsers> Search<'a, P> {
    pub(crate) fn samples(&self) -> &'a [Sample] {
        &self.trials.judge.language.samples.all[..]
    }

    pub(crate) fn units(&self) -> &'a [Unit] {
        &self.trials.scene.units
    }

    pub(crate) fn is_over(&self) -> bool {
        self.trials.best_reach == ACCEPTED || self.trials.effort == 0
    }

    pub(crate) fn one_token(&mut self) {
        let (here, units) = (self.trials.scene.here, self.units());
        if units[here].is_layout && units[here].span.is_empty() {
            self.indentations();
        }
        // Trying every edit near the error must leave effort for the brackets farther away.
        let reserve = self.trials.effort / 2;
        for index in (0..=here).rev() {
            let (is_far, is_convinced) = (here - index > NEAR, here - index > CLOSE && self.is_convinced());
            if self.is_over() || (is_far && is_convinced) {
                return;
            }
            if !is_convinced {
                self.edits_at(index, is_far || self.trials.effort < reserve);
            } else if self.is_bracket_at(index) {
                // After a stray bracket, a wrong repair can get through a whole statement or function.
                self.consider(self.deletion(index..index + 1), index + 1);
            }
        }
    }

    /// A wrong bracket or line shows only where its block ends, so an error there may be the repair's own fault.
    fn is_convinced(&self) -> bool {
        let (reach, text) = (self.trials.best_reach, self.trials.text);
        let rest = text.get(reach..).unwrap_or("");
        let starts_line = text.get(..reach).is_some_and(|before| before.trim_end_matches([' ', '\t']).ends_with('\n'));
        let starts_closer = CLOSERS.iter().any(|closer| rest.starts_with(closer));
        let may_end_block = rest.is_empty() || starts_closer || (starts_line && self.has_layout());
        reach >= self.trials.ahead(self.trials.scene.here, CONVINCING) && !may_end_block
    }

    fn is_bracket_at(&self, index: usize) -> bool {
        is_bracket(&self.trials.text[self.units()[index].span.clone()])
    }

    fn edits_at(&mut self, index: usize, only_brackets: bool) {
        let (scene, samples) = (self.trials.scene, self.samples());
        let is_wanted = |sample: &Sample| match index == scene.here && !scene.wanted.is_empty() {
            true => scene.wanted.iter().any(|wanted| wanted.0 == sample.terminal),
            false => !only_brackets || is_bracket(&sample.text) || sample.text == ">",
        };
        let unit = &self.units()[index];
        let may_replace = !only_brackets || self.is_bracket_at(index);
        let (mut fitting, mut has_deleted) = (Vec::new(), unit.span.is_empty());
        for number in (0..samples.len()).filter(|&number| is_wanted(&samples[number])) {
            // A missing `;` or `)` is likelier than a stray token, and that is likelier than a missing name.
            if !has_deleted && !samples[number].ends_part() {
                has_deleted = true;
                self.consider(self.deletion(index..index + 1), index + 1);
            }
            if self.consider(self.insertion(index, number), index) {
                fitting.push(number);
            }
        }
        // A lost first token leaves the blank that followed it, which is then no part of the indentation.
        let start = unit.span.start;
        if self.has_layout()
            && !unit.is_layout
            && margin_before(self.trials.text, start).is_some_and(|margin| !margin.is_empty())
        {
            for &number in &fitting {
                self.consider(self.with_sample(Edit { range: start - 1..start - 1, ..Edit::default() }, number), index);
            }
        }
        if !has_deleted {
            self.consider(self.deletion(index..index + 1), index + 1);
        }
        // A broken string was meant to be a string.
        let quote = self.trials.text[unit.span.clone()].chars().next().filter(|&c| is_quote(c));
        if let Some(string) = fitting.iter().position(|&number| samples[number].text.starts_with(quote.as_slice())) {
            fitting[..=string].rotate_right(1);
        }
        for number in fitting.into_iter().filter(|_| may_replace && !unit.span.is_empty() && !unit.is_layout) {
            let edit = Edit { range: unit.span.clone(), deleted: vec![unit.clone()], ..Edit::default() };
            self.consider(self.with_sample(edit, number), index + 1);
        }
    }

    /// Moves the first token of a line near the error to where a neighbouring line has its own.
    fn indentations(&mut self) {
        let (text, here) = (self.trials.text, self.trials.scene.here);
        let margin =
            |unit: &Unit| margin_before(text, unit.span.start).filter(|_| !unit.is_layout && !unit.span.is_empty());
        let lines: Vec<(usize, Range<usize>)> =
            self.units().iter().enumerate().filter_map(|(index, unit)| Some((index, margin(unit)?))).collect();
        let mut margins: Vec<&str> = lines.iter().map(|line| &text[line.1.clone()]).collect();
        margins.sort_unstable();
        margins.dedup();
        let count = (lines.partition_point(|line| line.0 < here) + 1).min(lines.len());
        for (index, range) in lines[..count].iter().rev().take(LINES) {
            let own = &text[range.clone()];
            // A lost first token leaves the blank that followed it.
            let shorter = own.strip_suffix(' ').filter(|shorter| !shorter.ends_with('\t'));
            for margin in shorter.into_iter().chain(margins.iter().copied().filter(|&margin| margin != own)) {
                self.consider(Edit { range: range.clone(), text: margin.into(), ..Edit::default() }, *index);
            }
            for number in (0..self.samples().len()).filter(|_| shorter.is_some()) {
                let edit = Edit { range: range.end - 1..range.end - 1, ..Edit::default() };
                self.consider(self.with_sample(edit, number), *index);
            }
        }
    }

    /// Keeps the edit if it is the best so far. Gives whether the parse got through what it inserts.
    /// `next` is the first unit after it.
    fn consider(&mut self, edit: Edit, next: usize) -> bool {
        if self.is_over() || edit.range.start < self.floor {
            return false;
        }
        let resumed = next.max(self.trials.scene.here);
        let reach = self.trials.reach(&edit, resumed);
        let is_better = self.trials.is_proof(reach, resumed) && self.beats_best(&edit, reach);
        if is_better && (reach == ACCEPTED || !self.may_open_string(&edit, reach)) {
            (self.trials.best_reach, self.best) = (reach, Some(edit));
        }
        reach > 0
    }

    /// A scannerless entry rule would not skip the blank after the best edit, if a later one deleted all the rest.
    pub(crate) fn drop_needless_blank(&mut self) {
        let is_padded = |edit: &&Edit| edit.text.ends_with(' ') && self.trials.judge.has_text_entry();
        let Some(mut tight) = self.best.as_ref().filter(is_padded).cloned() else { return };
        tight.text.pop();
        if self.trials.reach(&tight, self.trials.scene.here) == self.trials.best_reach {
            self.best = Some(tight);
        }
    }

    /// Of two edits that both get far but not to the end, one that leaves more brackets unclosed loses.
    fn beats_best(&mut self, edit: &Edit, reach: usize) -> bool {
        let Search { trials, best, .. } = self;
        let far = trials.ahead(trials.scene.here, CONVINCING)..ACCEPTED;
        let rival = best.as_ref().filter(|_| far.contains(&reach) && far.contains(&trials.best_reach));
        if let Some(rival) = rival.filter(|rival| trials.touches_bracket(rival) || trials.touches_bracket(edit)) {
            let (own, rivals) = (trials.unclosed_after(edit), trials.unclosed_after(rival));
            // A bracket that a later mistake leaves open is no fault of an edit that touches none.
            if own != rivals && trials.touches_bracket(if own > rivals { edit } else { rival }) {
                return own < rivals;
            }
        }
        reach > trials.best_reach
    }

    /// An opener gets far by turning tokens into text, later mistakes too. A quote at a line's end may be a closer.
    fn may_open_string(&mut self, edit: &Edit, reach: usize) -> bool {
        let rest = &self.trials.text[edit.range.end..];
        let may_close =
            edit.range.start >= self.trials.scene.gap_start && (rest.is_empty() || rest.starts_with(['\n', '\r']));
        if self.trials.leaves_error_in_text(edit, reach) {
            return true;
        }
        (edit.has_lone_quote() && !may_close) || self.trials.opens_text(edit)
    }

    /// The offset after the last token before the unit at `index`, unless layout stands between them.
    pub(crate) fn after_previous(&self, index: usize) -> usize {
        let (units, start) = (self.units(), self.units()[index].span.start);
        let previous = index.checked_sub(1).map(|previous| &units[previous]).filter(|previous| !previous.is_layout);
        let end = previous.map_or(start, |previous| previous.span.end.min(start));
        // A scannerless rule may have matched between the two.
        let Scene { here, gap_start, offset, .. } = *self.trials.scene;
        if index == here && gap_start < offset {
            end.max(gap_start)
        } else {
            end
        }
    }

    /// The skipped text before the unit at `index`, without what a scannerless rule may have matched there.
    fn gap_before(&self, index: usize) -> Range<usize> {
        let (text, gap) = (self.trials.text, self.after_previous(index)..self.units()[index].span.start);
        let blanks = gap.start + text[gap.clone()].trim_end_matches([' ', '\t']).len()..gap.end;
        if blanks == gap || self.trials.judge.units_in(text, gap.clone()).all(|unit| unit.is_layout) {
            return gap;
        }
        blanks
    }

    fn insertion(&self, index: usize, number: usize) -> Edit {
        let (sample, unit) = (&self.samples()[number], &self.units()[index]);
        let follows_previous = sample.ends_part() || unit.is_layout || unit.span.is_empty();
        let at = if follows_previous { self.after_previous(index) } else { unit.span.start };
        let range = if sample.is_line_end() { self.gap_before(index) } else { at..at };
        self.with_sample(Edit { range, ..Edit::default() }, number)
    }

    /// Adds a sample to an edit's text.
    pub(crate) fn with_sample(&self, mut edit: Edit, number: usize) -> Edit {
        let (sample, text) = (&self.samples()[number], self.trials.text);
        if sample.is_padded && !edit.inserted.is_empty() && !edit.text.ends_with(char::is_whitespace) {
            edit.text.push(' ');
        }
        edit.text += &sample.text;
        if sample.is_line_end() && self.has_layout() {
            let line = &text[text[..edit.range.start].rfind(['\n', '\r']).map_or(0, |end| end + 1)..edit.range.start];
            edit.text += &line[..line.len() - line.trim_start().len()];
        }
        edit.inserted.push(number);
        edit.padded(text, sample.is_padded)
    }

    pub(crate) fn deletion(&self, indexes: Range<usize>) -> Edit {
        let (text, units) = (self.trials.text, &self.units()[indexes.clone()]);
        let deleted: Vec<Unit> = units.iter().filter(|unit| !unit.span.is_empty()).cloned().collect();
        let mut range =
            deleted.first().zip(deleted.last()).map_or(0..0, |(first, last)| first.span.start..last.span.end);
        if self.has_layout() && !deleted.is_empty() {
            match (margin_before(text, range.start), deleted[deleted.len() - 1].is_layout) {
                (Some(margin), true) => range.start = margin.start,
                // What comes next takes the place of the line's first token.
                (Some(_), false) => range.end = text.len() - text[range.end..].trim_start_matches([' ', '\t']).len(),
                (None, true) => {
                    range = range.start.min(self.after_previous(indexes.start))..self.trials.ahead(indexes.end, 0)
                }
                (None, false) => {}
            }
        }
        Edit { range, deleted, ..Edit::default() }.padded(text, self.trials.judge.language.samples.skips_blanks)
    }

    fn has_layout(&self) -> bool {
        self.trials.judge.language.samples.has_layout
    }
}

/// The blanks before `offset`, if nothing else is before it on its line.
fn margin_before(text: &str, offset: usize) -> Option<Range<usize>> {
    let start = text[..offset].trim_end_matches([' ', '\t']).len();
    (start == 0 || text[..start].ends_with(['\n', '\r'])).then_some(start..offset)
}
