//! Finds the bracket that is left open at an error, where no list of all tokens shows it.
#![cfg(not(omit = "characters"))]

use core::ops::Range;

use super::calls::Cursor;
use super::failures::{Expected, Failures};
use super::{Machine, Observer, REPORTING};
use crate::runtime::brackets::Role;
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::program::Term;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    /// Called when `terminal` has matched at the cursor.
    #[inline(always)]
    pub(crate) fn note_bracket(&mut self, at: &mut Cursor<'src>, terminal: u32) {
        if at.mode >= REPORTING {
            match self.program.terms[terminal as usize].2 {
                Role::Opens(_) => at.frame.opener = at.pos as u32,
                Role::Closes(_) => at.frame.opener = at.frame.start,
                _ => {}
            }
        }
    }

    /// Called after a failure at the farthest place was added.
    pub(crate) fn note_opener(&mut self, at: &Cursor<'src>, wanted: Expected) {
        // A group may have matched the opener, as in `('(' | '#(') items ')'`.
        for pos in [at.frame.opener, at.frame.start] {
            self.failures.add_opener(pos as usize, wanted, &self.program.terms);
        }
    }
}

impl Failures {
    /// If `wanted` closes a bracket, that one probably stands at `pos`.
    pub(crate) fn add_opener(&mut self, pos: Pos, wanted: Expected, terms: &[Term]) {
        if let Expected::Text(closer) = wanted {
            self.partners.extend(matches!(terms[closer as usize].2, Role::Closes(_)).then_some((pos, closer)));
        }
    }

    /// Which tokens come after the error is not known, so a bracket counts as unclosed only where that is sure.
    pub(crate) fn find_opener<'src>(
        &self,
        terms: &[Term],
        input: &mut impl Input<'src>,
        found: &mut Option<Range<usize>>,
    ) {
        let (source, error) = (input.source().as_bytes(), input.gap(self.farthest).end);
        let mut closed = Vec::new();
        for &(pos, closer) in &self.partners {
            let (start, (_, text, role)) = (input.gap(pos).end, &terms[closer as usize]);
            let is_there = |text: &str| {
                source.get(start..start + text.len()).is_some_and(|it| it.eq_ignore_ascii_case(text.as_bytes()))
            };
            let openers = terms.iter().filter(|term| term.2 == role.partner() && is_there(&term.1));
            let end = openers.map(|term| start + term.1.len()).max().filter(|&end| end <= error);
            let is_inner = found.as_ref().map_or(true, |known| known.start < start);
            match end.filter(|_| is_inner && !closed.contains(&closer)) {
                Some(_) if source[error..].windows(text.len().max(1)).any(|it| it == text.as_bytes()) => {
                    closed.push(closer)
                }
                Some(end) => *found = Some(start..end),
                None => {}
            }
        }
    }
}
