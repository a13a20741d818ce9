//! Passes over skipped text, where there is no lexer to do so.
#![cfg(not(omit = "skipping"))]

use alloc::collections::BTreeMap;

use super::characters::Characters;
use super::{byte_offset, Pos};
use crate::runtime::lex::automaton::INVALID;
use crate::runtime::lex::lexeme::SKIP;
use crate::runtime::quick_skip;

/// Skipped text is remembered once for each block of this many bytes that it fills.
const SKIP_BLOCK: usize = 128;

pub(crate) struct Gaps {
    /// The last gap that was asked for: alternatives ask about the same place in turn.
    last: (Pos, Pos),
    /// Where long stretches of skipped text end, for a place in each of their blocks.
    long_skips: BTreeMap<usize, usize>,
}

impl Default for Gaps {
    fn default() -> Self {
        Gaps { last: (Pos::MAX, 0), long_skips: BTreeMap::new() }
    }
}

impl Characters<'_> {
    #[inline(always)]
    pub(crate) fn after_gap(&mut self, pos: Pos) -> Pos {
        if self.gaps.last.0 != pos {
            let Some(state) = self.patterns.skip.filter(|_| byte_offset(pos) == pos) else { return pos };
            self.gaps.last = (pos, self.skip_from(pos, state));
        }
        self.gaps.last.1
    }

    #[inline(always)]
    fn skip_piece(&mut self, at: usize, state: u16) -> Option<usize> {
        let end = self.scan(at, state, quick_skip);
        #[cfg(not(omit = "skip_rules"))]
        if self.skipper.can_start(self.source.as_bytes(), at) {
            let (kind, longest) = self.skipper.compete(at, end.map_or(INVALID, |_| SKIP), end.unwrap_or(at));
            return (kind == SKIP).then_some(longest);
        }
        end
    }

    fn skip_from(&mut self, pos: usize, state: u16) -> usize {
        let mut at = pos;
        while let Some(end) = self.skip_piece(at, state) {
            at = end;
            if at - pos > SKIP_BLOCK {
                return self.skip_far(at, state);
            }
        }
        at
    }

    /// A parser that backtracks comes back to long stretches, and must not read them again.
    #[cold]
    fn skip_far(&mut self, mut at: usize, state: u16) -> usize {
        let mut trail = vec![at];
        while let Some(end) =
            self.gaps.long_skips.get(&at).copied().filter(|&end| end > at).or_else(|| self.skip_piece(at, state))
        {
            trail.extend((end / SKIP_BLOCK != at / SKIP_BLOCK).then_some(end));
            at = end;
        }
        self.gaps.long_skips.extend(trail.into_iter().map(|start| (start, at)));
        at
    }
}
