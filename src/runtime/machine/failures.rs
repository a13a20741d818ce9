//! Collects what was expected at the farthest failure.

use alloc::borrow::Cow;

use crate::runtime::brackets::Role;
use crate::runtime::input::{Found, Input, Pos};
use crate::runtime::program::Term;
use crate::runtime::report::mistake::{Mistake, Problem, Seen, Wish};
use crate::runtime::report::snippet::quote;
use crate::runtime::text::{char_length, is_line_end, readable};
use crate::runtime::Str;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Expected {
    /// One of the program's terms.
    Text(u32),
    /// The text of an earlier match.
    #[cfg(not(omit = "labels"))]
    Same(Pos, Pos),
    End,
    /// One before the next token or, with `false`, none.
    #[cfg(not(omit = "lookaheads"))]
    LineBreak(bool),
    /// A lookahead or a predicate objected.
    SomethingElse,
    /// Nothing that a message lists.
    Unlisted,
}

#[derive(Clone, Copy)]
pub(crate) struct Failure {
    pub(crate) wanted: Expected,
    /// What a message says for that, such as the alias of the rule around it.
    pub(crate) expected: Expected,
    /// Whether it would only have begun an option, or another round of a repeat.
    pub(crate) is_optional: bool,
}

#[derive(Default)]
pub(crate) struct Failures {
    pub(crate) farthest: Pos,
    pub(crate) rank: usize,
    pub(crate) all: Vec<Failure>,
    /// The scannerless rule that is open there: its name among the terms, and its offset.
    #[cfg(not(omit = "text_rules"))]
    pub(crate) text_rule: Option<(u32, usize)>,
    /// For each closing bracket that was wanted: where its partner probably is, and its term.
    #[cfg(not(omit = "characters"))]
    pub(crate) partners: Vec<(Pos, u32)>,
}

impl Failures {
    /// Gives whether the failure is at the farthest place.
    #[inline]
    pub(crate) fn add(&mut self, pos: Pos, rank: usize, failure: Failure) -> bool {
        if rank > self.rank || self.all.is_empty() {
            (self.farthest, self.rank) = (pos, rank);
            self.all.clear();
            self.text_rule = None;
            self.partners.clear();
        }
        if rank == self.rank {
            // A token says more about the place than a character does.
            self.farthest = self.farthest.min(pos);
            self.all.push(failure);
        }
        rank == self.rank
    }

    fn wishes<'src>(&self, terms: &[Term], input: &mut impl Input<'src>) -> Vec<Wish> {
        let mut wishes: Vec<Wish> = Vec::with_capacity(self.all.len());
        for &Failure { expected, is_optional, .. } in &self.all {
            let owned = |(name, text, role): Term| (name.into(), text.into(), role);
            let (name, text, role): (Cow<'static, str>, Cow<'static, str>, Role) = match expected {
                Expected::Text(term) => owned(Term::clone(&terms[term as usize])),
                Expected::Same(start, end) => {
                    (quote(&readable(input.token_of(start, end).text)).into(), "".into(), Role::Plain)
                }
                Expected::End => ("end of input".into(), "".into(), Role::Plain),
                Expected::LineBreak(true) => ("a line break".into(), "".into(), Role::Plain),
                _ => continue,
            };
            // Later tries may have been answered by the memo, so only the first says whether something is optional.
            if let Err(index) = wishes.binary_search_by(|known| known.name.bytes().cmp(name.bytes())) {
                let shown = if role == Role::Unnamed { text } else { name.clone() };
                wishes.insert(index, Wish { name, shown, is_optional, ends_part: role.ends_part() });
            }
        }
        wishes
    }

    pub(crate) fn mistake<'src>(&self, terms: &[Term], input: &mut impl Input<'src>) -> Mistake {
        let (source, wishes, mut opener) = (input.source(), self.wishes(terms, input), None);
        self.find_opener(terms, input, &mut opener);
        let mut found = input.found(self.farthest, opener);
        let mut unclosed = found.unclosed.clone().map(|span| (quote(&readable(&source[span.clone()])), span));
        #[cfg(not(omit = "text_rules"))]
        if let Some((term, start)) = self.text_rule.filter(|rule| is_left_open(rule.1, &found, source)) {
            let opener = start..start + source[start..].chars().next().map_or(0, char_length);
            let name = terms[term as usize].0.to_string();
            unclosed = unclosed.filter(|inner| inner.1.start >= start).or(Some((name, opener)));
        }
        #[cfg(not(omit = "lookaheads"))]
        if wishes.is_empty() && self.all.iter().any(|failure| failure.expected == Expected::LineBreak(false)) {
            found.seen = Seen::LineBreak;
        }
        let lacks_end = wishes.iter().any(|wish| !wish.is_optional && wish.ends_part);
        let gap = input.gap(self.farthest).start..found.span.start;
        let spans_lines = source.as_bytes().get(gap.clone()).is_some_and(|gap| gap.iter().any(is_line_end));
        let earlier_line = (lacks_end && spans_lines && gap.start > 0).then_some(gap.start);
        let problem = Problem::Unexpected(found.seen);
        Mistake { span: found.span, problem, expected: wishes, is_incomplete: found.is_end, earlier_line, unclosed }
    }
}

/// Whether the scannerless rule at `start` has run into the end of the input, or of a line that it may not cross.
/// The first part of a word or a number opens nothing.
fn is_left_open(start: usize, found: &Found, source: &Str) -> bool {
    let (before, rest) = source.split_at(found.span.start);
    let is_mark = |c: char| !c.is_alphanumeric() && !matches!(c, '_' | '.' | '-');
    before.get(start..).is_some_and(|read| read.chars().any(is_mark))
        && (found.is_end || rest.as_bytes().first().is_some_and(is_line_end))
}
