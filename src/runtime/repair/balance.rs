//! Counts the brackets that an edit leaves unclosed.
//!
//! Inside some brackets nearly anything parses, as in a macro's input. A repair that leaves one of those open gets
//! past later mistakes, and so farther than the right one.

use super::edits::Edit;
use super::scene::Parsers;
use super::trials::Trials;
use crate::runtime::brackets::{is_bracket, without_partners};

impl<P: Parsers> Trials<'_, P> {
    pub(crate) fn touches_bracket(&self, edit: &Edit) -> bool {
        is_bracket(edit.text.trim()) || is_bracket(self.text[edit.range.clone()].trim())
    }

    pub(crate) fn unclosed_after(&mut self, edit: &Edit) -> usize {
        let (judge, text) = (self.judge, self.text);
        let brackets = self.brackets.get_or_insert_with(|| {
            let spans = judge.units_in(text, 0..text.len()).map(|unit| unit.span);
            spans.filter(|span| is_bracket(&text[span.clone()])).map(|span| span.start).collect()
        });
        self.effort = self.effort.saturating_sub(brackets.len());
        let before = brackets.iter().filter(|&&at| at < edit.range.start).map(|&at| &text[at..=at]);
        let after = brackets.iter().filter(|&&at| at >= edit.range.end).map(|&at| &text[at..=at]);
        without_partners(before.chain([edit.text.trim()]).chain(after)).len()
    }
}
