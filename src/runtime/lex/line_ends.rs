//! Line ends that count only after some tokens, as in Go, or again inside some brackets.
#![cfg(not(omit = "line_ends"))]

use super::cutter::Cutter;
use super::lexeme::{Lexeme, NEWLINE, SKIP};
use super::terminals::BLOCK_OPENER;
use crate::runtime::as_constant;

impl Cutter<'_> {
    /// Call after a token is added.
    #[inline(always)]
    pub(crate) fn note_last_token(&mut self, kind: u16) {
        if let Some(&is_listed) = as_constant(self.lexicon).line_enders.get(usize::from(kind)) {
            self.layout.fresh_line = (!is_listed).then_some(0);
        }
    }

    /// The same, after a scannerless rule's match.
    pub(crate) fn note_last_rule(&mut self, is_listed: bool) {
        if !self.lexicon.line_enders.is_empty() {
            self.layout.fresh_line = (!is_listed).then_some(0);
        }
    }

    /// A skipped comment that holds a line end counts as one. A backslash before a line end is no comment.
    #[inline(always)]
    pub(crate) fn end_line_in_comment(&mut self, kind: u16, start: usize, end: usize, lexemes: &mut Vec<Lexeme>) {
        let is_waiting = self.layout.fresh_line.is_none() && !self.layout.is_off;
        if kind == SKIP && !as_constant(self.lexicon).line_enders.is_empty() && is_waiting {
            let text = &self.source[start..end];
            if text.contains(['\n', '\r']) && text.trim() != "\\" {
                lexemes.push(Lexeme::new(NEWLINE, start, start));
                self.layout.fresh_line = Some(0);
            }
        }
    }

    /// Call after `nesting` was added to the open brackets.
    #[inline(always)]
    pub(crate) fn switch_line_ends(&mut self, nesting: i8) {
        let (stacks, layout) = (&mut self.stacks, &mut self.layout);
        let before = layout.open_brackets - i32::from(nesting);
        if nesting == BLOCK_OPENER {
            (layout.open_brackets, layout.hidden_brackets) = (0, stacks.with(layout.hidden_brackets, before as u32));
        } else if nesting == -BLOCK_OPENER {
            layout.open_brackets =
                if layout.hidden_brackets == 0 { before } else { stacks.top(layout.hidden_brackets) as i32 };
            layout.hidden_brackets = stacks.below(layout.hidden_brackets);
        }
    }
}
