//! An input with the repairs so far, and short forms of it.
//!
//! A finished round of a repeat, such as an earlier statement or element, does not change how the parse goes on.
//! Without those, the text before an error is about as long as a line, however long the file or the list is.

use core::ops::Range;

use super::edits::{Edit, Edited};

/// An edit may change what the rounds after it mean. A short form keeps so many bytes there.
pub(crate) const KEPT: usize = 256;
/// The rounds of a row are told apart only every so many bytes, but for the last few.
const CUT_STRIDE: usize = 128;
const LAST_ROUNDS: usize = 24;

/// Finished rounds that follow one another. What lies between any two of its cuts can be left out.
#[derive(Clone)]
pub(crate) struct Row {
    /// There are at least two, and none touches an edit.
    pub(crate) cuts: Vec<usize>,
    /// Stands for the skipped text at its start, which may be a line end that the grammar asks for.
    gap: String,
    /// Whether it is just a comment, or the inside of a string.
    is_text: bool,
}

impl Row {
    pub(crate) fn end(&self) -> usize {
        self.cuts[self.cuts.len() - 1]
    }

    /// The most that can be left out inside `range`, and what then stands for it.
    fn inside(&self, range: &Range<usize>, keeps_line: bool) -> Option<(Range<usize>, &str)> {
        let first = self.cuts.partition_point(|&cut| cut < range.start);
        let last = self.cuts.partition_point(|&cut| cut <= range.end).checked_sub(1).filter(|&last| last > first)?;
        // With layout, the last line says whether the next may be indented.
        let last = last - usize::from(keeps_line && self.cuts[last] - self.cuts[last - 1] < KEPT);
        (last > first).then(|| (self.cuts[first]..self.cuts[last], if first == 0 { &self.gap } else { "" }))
    }
}

pub(crate) struct Draft<'s> {
    pub(crate) source: &'s str,
    /// In order. They do not overlap.
    pub(crate) edits: Vec<Edit>,
    /// In order.
    pub(crate) finished: Vec<Row>,
    pub(crate) has_layout: bool,
}

impl Draft<'_> {
    /// Whether an edit of `range` would leave the others alone. It may follow one directly.
    pub(crate) fn is_free(&self, range: &Range<usize>) -> bool {
        self.edits.get(self.count_before(range.start)).map_or(true, |next| next.range.start > range.end)
    }

    fn count_before(&self, offset: usize) -> usize {
        self.edits.partition_point(|edit| edit.range.end <= offset)
    }

    pub(crate) fn make(&mut self, edit: Edit) {
        self.reopen_from(edit.range.start);
        self.edits.insert(self.count_before(edit.range.start), edit);
    }

    /// From now on, short forms have all the text from `offset` on.
    pub(crate) fn reopen_from(&mut self, offset: usize) {
        for row in &mut self.finished {
            row.cuts.truncate(row.cuts.partition_point(|&cut| cut < offset));
        }
        self.finished.retain(|row| row.cuts.len() > 1);
    }

    /// All of the text. It has a seam for each edit.
    pub(crate) fn whole(&self) -> Edited {
        let mut edited = Edited::default();
        self.copy(0..self.source.len(), &mut &[][..], &mut edited);
        edited
    }

    /// Writes the short form up to `end`, with the `trial` edits made too. It has all of the text from `kept` on.
    /// `inner` has further rows.
    pub(crate) fn write<'e>(
        &'e self,
        mut trial: &'e [Edit],
        inner: &[Row],
        (kept, end): (usize, usize),
        out: &mut Edited,
    ) {
        let (mut parts, mut from) = (Vec::new(), 0);
        for index in 0..=trial.len() {
            let free = from..trial.get(index).map_or(end, |edit| edit.range.start.saturating_sub(1)).min(kept);
            parts.extend(
                self.finished.iter().chain(inner).filter_map(|row| row.inside(&free, self.has_layout && !row.is_text)),
            );
            from = trial.get(index).map_or(end, |edit| edit.range.end + KEPT);
        }
        parts.sort_unstable_by_key(|part| (part.0.start, usize::MAX - part.0.end));
        out.text.clear();
        out.seams.clear();
        let mut at = 0;
        for (part, gap) in parts {
            if part.start >= at {
                self.copy(at..part.start, &mut trial, out);
                at = part.end;
                out.replace(part, gap);
            }
        }
        self.copy(at..end.max(at), &mut trial, out);
    }

    /// Adds a part of the input with the edits that lie in it, and takes those off `trial`.
    fn copy<'e>(&'e self, part: Range<usize>, trial: &mut &'e [Edit], out: &mut Edited) {
        let mut made = &self.edits[self.edits.partition_point(|edit| edit.range.start < part.start)..];
        let mut at = part.start;
        loop {
            let is_trial_next =
                trial.first().is_some_and(|new| made.first().map_or(true, |old| new.range.start < old.range.end));
            let edits = if is_trial_next { &mut *trial } else { &mut made };
            let Some((edit, rest)) = edits.split_first().filter(|(edit, _)| edit.range.start <= part.end) else {
                break;
            };
            *edits = rest;
            out.text += &self.source[at..edit.range.start];
            out.replace(edit.range.clone(), &edit.text);
            at = edit.range.end;
        }
        out.text += &self.source[at..part.end.max(at)];
    }

    /// The rows that the finished rounds of `edited` make, together with the `known` ones that it lacks.
    pub(crate) fn rows(&self, known: Vec<Row>, edited: &Edited, rounds: &[(Range<usize>, usize)]) -> Vec<Row> {
        let (mut rows, mut known) = (Vec::<Row>::new(), known.into_iter().peekable());
        let cut_at = |offset: usize| Some(edited.end_in_input(offset)).filter(|&cut| !self.touches_edit(cut));
        // The gap before the rounds that have no cut after them yet, and the end of those.
        let mut open: Option<(&Range<usize>, usize)> = None;
        for (index, &(ref own_gap, end)) in rounds.iter().enumerate() {
            let gap = open.take().filter(|open| open.1 == own_gap.start).map_or(own_gap, |open| open.0);
            let goes_on = index + LAST_ROUNDS < rounds.len() && rounds[index + 1].0.start == end;
            if goes_on && end < gap.start + CUT_STRIDE {
                open = Some((gap, end));
                continue;
            }
            let Some((start, text)) = cut_at(gap.start).zip(self.stand_in(&edited.text, gap, end)) else { continue };
            let Some(mut cut) = cut_at(end) else {
                open = Some((gap, end));
                continue;
            };
            let first_token = edited.start_in_input(gap.end);
            while let Some(row) = known.next_if(|row| row.cuts[0] <= cut) {
                cut = cut.max(row.end());
                rows.extend((row.cuts[0] < first_token).then_some(row));
            }
            match rows.last_mut().filter(|row| row.end() >= start) {
                Some(row) => row.cuts.extend((cut > row.end()).then_some(cut)),
                None => rows.push(Row { cuts: vec![start, cut], gap: text.to_string(), is_text: false }),
            }
        }
        rows.extend(known);
        rows
    }

    /// A row that leaves out this part of `edited`, which is no round but does not matter either.
    pub(crate) fn row_for(&self, edited: &Edited, part: Range<usize>) -> Option<Row> {
        let cuts = vec![edited.end_in_input(part.start), edited.start_in_input(part.end)];
        cuts.iter().all(|&cut| !self.touches_edit(cut)).then_some(Row { cuts, gap: String::new(), is_text: true })
    }

    fn touches_edit(&self, offset: usize) -> bool {
        let next = self.edits.get(self.edits.partition_point(|edit| edit.range.end < offset));
        next.is_some_and(|edit| edit.range.start <= offset)
    }

    /// What is left of a round and the gap before it, unless it has to stay.
    fn stand_in<'t>(&self, text: &'t str, gap: &Range<usize>, end: usize) -> Option<&'t str> {
        let skipped = text.get(gap.clone()).filter(|_| gap.end < end)?;
        if self.has_layout && text[..end].ends_with(['\n', '\r']) {
            // Whole lines go with their indentation, and that of a block's first line lies before its gap.
            return (!text[..gap.start].ends_with([' ', '\t'])).then_some("");
        }
        Some(if skipped.len() > 8 && skipped.contains('\n') && !self.has_layout { "\n" } else { skipped })
    }
}
