//! Changes to a text, and the way back from the changed text to the input.

use core::ops::Range;

use super::scene::Unit;
use crate::runtime::brackets::{ends_part, is_bracket};
use crate::runtime::program::Sample;
use crate::runtime::report::mistake::Mistake;
use crate::runtime::text::is_quote;

impl Sample {
    pub(crate) fn is_line_end(&self) -> bool {
        &self.text[..] == "\n"
    }

    /// Whether it belongs with the token before it.
    pub(crate) fn ends_part(&self) -> bool {
        ends_part(&self.text)
    }
}

/// Puts `text` in the place of `range`.
#[derive(Clone, Default)]
pub(crate) struct Edit {
    pub(crate) range: Range<usize>,
    pub(crate) text: String,
    /// The units in `range`.
    pub(crate) deleted: Vec<Unit>,
    /// The samples in `text`, by their indexes.
    pub(crate) inserted: Vec<usize>,
}

impl Edit {
    pub(crate) fn has_lone_quote(&self) -> bool {
        self.text.matches(is_quote).count() % 2 == 1
    }

    /// Keeps the neighbours from running into one another, or into what is inserted.
    pub(crate) fn padded(mut self, source: &str, may_pad: bool) -> Self {
        let (before, after) = (source[..self.range.start].chars().next_back(), source[self.range.end..].chars().next());
        if may_pad && would_join(before, self.text.chars().next().or(after)) {
            self.text.insert(0, ' ');
        }
        if may_pad && would_join(self.text.chars().next_back(), after) {
            self.text.push(' ');
        }
        self
    }
}

fn would_join(one: Option<char>, other: Option<char>) -> bool {
    let stands_alone = |c: char| c.is_whitespace() || matches!(c, ',' | ';') || is_bracket(c.encode_utf8(&mut [0; 4]));
    one.zip(other).is_some_and(|(one, other)| !stands_alone(one) && !stands_alone(other))
}

/// An input with its edits made. They are in order, and do not overlap.
pub(crate) struct Edited {
    pub(crate) text: String,
    /// Their ranges and units are in the input.
    pub(crate) edits: Vec<Edit>,
    /// For each edit, where its text starts.
    pub(crate) starts: Vec<usize>,
}

impl Edited {
    /// Where the last edit's text ends. What follows is as in the input.
    pub(crate) fn floor(&self) -> usize {
        self.starts.last().zip(self.edits.last()).map_or(0, |(start, edit)| start + edit.text.len())
    }

    /// Makes an edit whose offsets are in `text`, at or after the floor.
    pub(crate) fn make(&mut self, mut edit: Edit) {
        let (floor, old_floor) = (self.floor(), self.edits.last().map_or(0, |last| last.range.end));
        let in_input = |range: &Range<usize>| range.start - floor + old_floor..range.end - floor + old_floor;
        self.text.replace_range(edit.range.clone(), &edit.text);
        self.starts.push(edit.range.start);
        edit.range = in_input(&edit.range);
        edit.deleted.iter_mut().for_each(|unit| unit.span = in_input(&unit.span));
        self.edits.push(edit);
    }

    /// Takes back the edits whose text does not end by `offset`.
    pub(crate) fn undo_after(&mut self, offset: usize, source: &str) {
        while self.floor() > offset {
            let (Some(start), Some(edit)) = (self.starts.pop(), self.edits.pop()) else { break };
            self.text.replace_range(start..start + edit.text.len(), &source[edit.range]);
        }
    }

    /// The offset in the input of something that starts at `offset`.
    pub(crate) fn start_in_input(&self, offset: usize) -> usize {
        self.after_edits(self.starts.partition_point(|&start| start <= offset), offset)
    }

    /// A mistake in the edited text as one in the input.
    pub(crate) fn in_input(&self, mistake: Mistake) -> Mistake {
        Mistake {
            span: self.span_in_input(mistake.span),
            earlier_line: mistake.earlier_line.map(|end| self.end_in_input(end)),
            unclosed: mistake.unclosed.map(|(name, offset)| (name, self.start_in_input(offset))),
            ..mistake
        }
    }

    pub(crate) fn span_in_input(&self, span: Range<usize>) -> Range<usize> {
        let start = self.start_in_input(span.start);
        start..start.max(self.end_in_input(span.end))
    }

    pub(crate) fn end_in_input(&self, offset: usize) -> usize {
        self.after_edits(self.starts.partition_point(|&start| start < offset), offset)
    }

    fn after_edits(&self, count: usize, offset: usize) -> usize {
        let Some(last) = count.checked_sub(1) else { return offset };
        self.edits[last].range.end + offset.saturating_sub(self.starts[last] + self.edits[last].text.len())
    }
}
