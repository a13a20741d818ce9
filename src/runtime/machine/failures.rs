//! Collects what was expected at the farthest failure.

use crate::runtime::brackets::{ends_part, CLOSERS};
use crate::runtime::input::{Found, Input, Pos};
use crate::runtime::program::Term;
use crate::runtime::report::mistake::{Mistake, Problem, Wish};
use crate::runtime::report::snippet::quote;
use crate::runtime::report::wording::insert_sorted;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Expected {
    /// One of the program's terms.
    Text(u32),
    /// The text of an earlier match.
    #[cfg(not(omit = "labels"))]
    Same(Pos, Pos),
    End,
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
    /// The start of the rule, group or round that expected it.
    pub(crate) start: Pos,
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
}

impl Failures {
    /// Gives whether the failure is at the farthest place.
    #[inline]
    pub(crate) fn add(&mut self, pos: Pos, rank: usize, failure: Failure) -> bool {
        if rank > self.rank || self.all.is_empty() {
            (self.farthest, self.rank) = (pos, rank);
            self.all.clear();
            self.text_rule = None;
        }
        if rank == self.rank {
            // A token says more about the place than a character does.
            self.farthest = self.farthest.min(pos);
            self.all.push(failure);
        }
        rank == self.rank
    }

    pub(crate) fn start_of_text_rule(&self) -> Option<usize> {
        #[cfg(not(omit = "text_rules"))]
        if let Some((_, start)) = self.text_rule {
            return Some(start);
        }
        None
    }

    pub(crate) fn mistake<'src>(&self, terms: &[Term], input: &mut impl Input<'src>) -> Mistake {
        // Later tries may have been answered by the memo, so only the first says whether something is optional.
        let mut distinct: Vec<Failure> = Vec::new();
        for failure in &self.all {
            match distinct.binary_search_by_key(&failure.expected, |known| known.expected) {
                Ok(index) => distinct[index].start = later(distinct[index].start, failure.start, input),
                Err(index) => distinct.insert(index, *failure),
            }
        }
        let (mut wishes, mut opened) = (Vec::new(), None);
        for Failure { expected, start, is_optional, .. } in distinct {
            let (name, literal) = match expected {
                Expected::Text(term) => (terms[term as usize].0.to_string(), &terms[term as usize].1[..]),
                #[cfg(not(omit = "labels"))]
                Expected::Same(start, end) => (quote(input.token_of(start, end).text), input.token_of(start, end).text),
                Expected::End => ("end of input".to_string(), ""),
                Expected::SomethingElse | Expected::Unlisted => continue,
            };
            if CLOSERS.contains(&literal) {
                opened = Some(later(opened.unwrap_or(start), start, input));
            }
            insert_sorted(&mut wishes, Wish { name, is_optional, ends_part: ends_part(literal) });
        }
        wishes.dedup_by(|one, other| one.name == other.name);
        let (source, found) = (input.source(), input.found(self.farthest, opened));
        let mut unclosed = found.unclosed.clone().map(|span| (quote(&source[span.clone()]), span.start));
        #[cfg(not(omit = "text_rules"))]
        if let Some((term, start)) = self.text_rule.filter(|rule| is_left_open(rule.1, &found, source)) {
            unclosed = unclosed.filter(|inner| inner.1 >= start).or(Some((terms[term as usize].0.to_string(), start)));
        }
        let lacks_end = wishes.iter().any(|wish| !wish.is_optional && wish.ends_part);
        let gap = input.gap(self.farthest).start..found.span.start;
        let spans_lines = gap.start > 0 && source.get(gap.clone()).is_some_and(|gap| gap.contains(['\n', '\r']));
        let (problem, earlier_line) =
            (Problem::Unexpected(found.seen), (lacks_end && spans_lines).then_some(gap.start));
        Mistake { span: found.span, problem, expected: wishes, is_incomplete: found.is_end, earlier_line, unclosed }
    }
}

/// Tokens that are cut on demand are numbered as they were asked for, and not along the input.
fn later<'src>(one: Pos, other: Pos, input: &mut impl Input<'src>) -> Pos {
    core::cmp::max_by_key(one, other, |&pos| (input.rank(pos), pos))
}

/// Whether the scannerless rule at `start` has run into the end of the input, or of a line that it may not cross.
/// The first part of a word or a number opens nothing.
fn is_left_open(start: usize, found: &Found, source: &str) -> bool {
    let (before, rest) = source.split_at(found.span.start);
    let is_mark = |c: char| !c.is_alphanumeric() && !matches!(c, '_' | '.' | '-');
    before.get(start..).is_some_and(|read| read.contains(is_mark)) && (found.is_end || rest.starts_with(['\n', '\r']))
}
