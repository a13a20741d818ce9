//! Collects what was expected at the farthest failure, and puts it into words.

use core::ops::Range;

use crate::runtime::error::ParseError;
use crate::runtime::input::{Found, Input, Pos};
use crate::runtime::snippet::{line_and_column, quote};

/// A longer list of what was expected is cut, in the message.
const LISTED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Expected {
    /// One of the program's texts.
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
    /// The scannerless rule that is open there: its name among the texts, and its offset.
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
            #[cfg(not(omit = "text_rules"))]
            {
                self.text_rule = None;
            }
        }
        if rank == self.rank {
            // A token says more about the place than a character does.
            self.farthest = self.farthest.min(pos);
            self.all.push(failure);
        }
        rank == self.rank
    }

    pub(crate) fn error<'src>(&self, texts: &[impl AsRef<str>], input: &mut impl Input<'src>) -> ParseError {
        // Later tries may have been answered by the memo, so only the first says whether something is optional.
        let mut distinct: Vec<Failure> = Vec::new();
        for failure in &self.all {
            match distinct.binary_search_by_key(&failure.expected, |known| known.expected) {
                Ok(index) => distinct[index].start = later(distinct[index].start, failure.start, input),
                Err(index) => distinct.insert(index, *failure),
            }
        }
        let (mut names, mut opened) = (Vec::new(), None);
        for Failure { expected, start, is_optional, .. } in distinct {
            let name = match expected {
                Expected::Text(text) => texts[text as usize].as_ref().to_string(),
                #[cfg(not(omit = "labels"))]
                Expected::Same(start, end) => quote(input.token_of(start, end).text),
                Expected::End => "end of input".to_string(),
                Expected::SomethingElse | Expected::Unlisted => continue,
            };
            if is_closer(&name) {
                opened = Some(later(opened.unwrap_or(start), start, input));
            }
            insert_sorted(&mut names, (name, is_optional));
        }
        names.dedup_by(|one, other| one.0 == other.0);
        let (source, found) = (input.source(), input.found(self.farthest, opened));
        let mut message = match &names[..] {
            [] => format!("unexpected {}", found.what.trim_start_matches("an ").trim_start_matches("a ")),
            names => format!("expected {}, found {}", list_expected(names), found.what),
        };
        let mut unclosed = found.unclosed.clone().map(|span| (quote(&source[span.clone()]), span.start));
        #[cfg(not(omit = "text_rules"))]
        if let Some((text, start)) = self.text_rule.filter(|rule| is_left_open(rule.1, &found, source)) {
            unclosed =
                unclosed.filter(|inner| inner.1 >= start).or(Some((texts[text as usize].as_ref().into(), start)));
        }
        let opened = unclosed.as_ref().map(|unclosed| unclosed.1 as u32);
        if let Some((what, start)) = unclosed {
            let (line, column) = line_and_column(source, start);
            message += &format!("; unclosed {what} opened at line {line}, column {column}");
        }
        let lacks_end = names.iter().any(|(name, is_optional)| !is_optional && ends_part(name));
        let gap = input.gap(self.farthest).start..found.span.start;
        let earlier_line = (lacks_end && spans_lines(source, &gap)).then_some(gap.start as u32);
        let (expected, is_incomplete) = (names.into_iter().map(|name| name.0).collect(), found.is_end);
        ParseError { expected, is_incomplete, earlier_line, opened, ..ParseError::at(source, found.span, message) }
    }
}

/// Tokens that are cut on demand are numbered as they were asked for, and not along the input.
fn later<'src>(one: Pos, other: Pos, input: &mut impl Input<'src>) -> Pos {
    if (input.rank(one), one) > (input.rank(other), other) {
        one
    } else {
        other
    }
}

/// Whether the scannerless rule at `start` has run into the end of the input, or of a line that it may not cross.
/// The first part of a word or a number opens nothing.
fn is_left_open(start: usize, found: &Found, source: &str) -> bool {
    let (before, rest) = source.split_at(found.span.start);
    let is_mark = |c: char| !c.is_alphanumeric() && !matches!(c, '_' | '.' | '-');
    before.get(start..).is_some_and(|read| read.contains(is_mark)) && (found.is_end || rest.starts_with(['\n', '\r']))
}

/// These lists are short, and each use of the library's sort adds 0.1 s to the build.
fn insert_sorted<T: Ord>(list: &mut Vec<T>, item: T) {
    list.insert(list.partition_point(|known| *known < item), item);
}

fn spans_lines(source: &str, gap: &Range<usize>) -> bool {
    gap.start > 0 && source.get(gap.clone()).is_some_and(|gap| gap.contains(['\n', '\r']))
}

fn is_closer(name: &str) -> bool {
    matches!(name, "')'" | "']'" | "'}'")
}

fn ends_part(name: &str) -> bool {
    is_closer(name) || matches!(name, "';'" | "','" | "':'")
}

/// Each name comes with whether it is optional.
fn list_expected(names: &[(String, bool)]) -> String {
    let mut shown: Vec<&str> = names.iter().map(|name| name.0.as_str()).collect();
    let rest = format!("one of {} more", names.len().saturating_sub(LISTED - 2));
    if shown.len() > LISTED {
        // What the construct needs, ends it or has a name is likelier to be the missing thing than an operator.
        let is_word = |name: &str| name.trim_start_matches(['\'', '"']).starts_with(char::is_alphabetic);
        let mut ranked: Vec<(bool, u8, &str)> = Vec::new();
        for (name, is_optional) in names {
            let order = [ends_part(name), name.starts_with(char::is_alphabetic), is_word(name), true];
            insert_sorted(&mut ranked, (*is_optional, order.iter().take_while(|holds| !**holds).count() as u8, name));
        }
        let needed = ranked.iter().take_while(|(is_optional, order, _)| !is_optional || *order == 0).count();
        let operators = ranked[needed..].iter().filter(|(_, order, _)| *order == 3).count();
        let is_after_operand = (1..LISTED).contains(&needed) && 3 * operators >= 2 * (ranked.len() - needed);
        shown = ranked.iter().take(if is_after_operand { needed } else { LISTED - 2 }).map(|one| one.2).collect();
        shown.push(if is_after_operand { "an operator" } else { &rest });
    }
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => shown.concat(),
    }
}
