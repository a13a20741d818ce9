//! Makes the edits that an editor sees while someone types.

use std::ops::Range;

use fastrand::Rng;

const ATTEMPTS: usize = 100;

#[derive(Clone, Copy, Debug)]
pub(super) enum Sort {
    LineCutShort,
    WordsLost,
    OpeningLineRemoved,
    ClosingLineRemoved,
    UnfinishedStatement,
    UnfinishedDefinition,
    OpenQuote,
    OpenComment,
}

pub(super) const SORTS: [Sort; 8] = [
    Sort::LineCutShort,
    Sort::WordsLost,
    Sort::OpeningLineRemoved,
    Sort::ClosingLineRemoved,
    Sort::UnfinishedStatement,
    Sort::UnfinishedDefinition,
    Sort::OpenQuote,
    Sort::OpenComment,
];

/// A sound file, and what its parser has found in it.
pub(super) struct Original<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: &'a [Range<usize>],
    pub(super) functions: &'a [Range<usize>],
    /// What starts a comment of several lines, or the string that serves as one.
    pub(super) comment: &'a str,
}

/// A line that starts with a token, and whose tokens all end on it.
struct Line<'a> {
    /// With its indentation and its end.
    span: Range<usize>,
    tokens: &'a [Range<usize>],
}

impl Original<'_> {
    /// The text with one edit that makes it rejected, and the bytes of the original that this has replaced.
    pub(super) fn edited(
        &self,
        sort: Sort,
        seed: u64,
        is_rejected: impl Fn(&str) -> bool,
    ) -> Option<(String, Range<usize>)> {
        let (lines, mut random) = (self.lines(), Rng::with_seed(seed));
        let fitting = Vec::from_iter(lines.iter().filter(|line| self.fits(sort, line)));
        for _ in 0..ATTEMPTS {
            let (range, new) = self.edit(sort, random.choice(&fitting)?, &lines, &mut random)?;
            let faulty = [&self.text[..range.start], &new, &self.text[range.end..]].concat();
            if is_rejected(&faulty) {
                return Some((faulty, range));
            }
        }
        None
    }

    fn fits(&self, sort: Sort, line: &Line<'_>) -> bool {
        let count = |marks: [&str; 3]| line.tokens.iter().filter(|&token| marks.contains(&self.token(token))).count();
        let (openers, closers) = (count(["(", "[", "{"]), count([")", "]", "}"]));
        let starts_function =
            |token: &Range<usize>| self.functions.iter().any(|function| function.start == token.start);
        match sort {
            Sort::LineCutShort | Sort::UnfinishedStatement => line.tokens.len() > 1,
            Sort::WordsLost => line.tokens.len() > 4,
            Sort::OpeningLineRemoved => openers > closers,
            Sort::ClosingLineRemoved => closers > openers,
            // An attribute that is finished becomes a part of the function after it.
            Sort::UnfinishedDefinition => {
                let starts_with_word = self.token(&line.tokens[0]).starts_with(char::is_alphabetic);
                starts_with_word && line.tokens.len() > 1 && line.tokens.iter().take(3).any(starts_function)
            }
            Sort::OpenQuote => line.tokens.iter().any(|token| self.is_string(token)),
            Sort::OpenComment => true,
        }
    }

    fn edit(
        &self,
        sort: Sort,
        line: &Line<'_>,
        lines: &[Line<'_>],
        random: &mut Rng,
    ) -> Option<(Range<usize>, String)> {
        let (tokens, start) = (line.tokens, line.span.start);
        let margin = |line: &Line<'_>| &self.text[line.span.start..line.tokens[0].start];
        let cut = tokens[random.usize(..(tokens.len() - 1).max(1))].end;
        Some(match sort {
            Sort::LineCutShort => (cut..tokens[tokens.len() - 1].end, String::new()),
            Sort::WordsLost => {
                let count = random.usize(2..=4);
                let first = random.usize(..tokens.len() - count);
                let is_apart = first == 0 || self.text[..tokens[first].start].ends_with(' ');
                (tokens[first].start..tokens[first + count].start, if is_apart { "" } else { " " }.into())
            }
            Sort::OpeningLineRemoved | Sort::ClosingLineRemoved => (line.span.clone(), String::new()),
            Sort::UnfinishedStatement => {
                let level = Vec::from_iter(lines.iter().filter(|other| margin(other) == margin(line)));
                let at = random.choice(level)?.span.start;
                (at..at, format!("{}\n", &self.text[start..cut]))
            }
            Sort::UnfinishedDefinition => (start..start, format!("{}\n\n", &self.text[start..cut])),
            Sort::OpenQuote => {
                let end = random.choice(Vec::from_iter(tokens.iter().filter(|token| self.is_string(token))))?.end;
                (end - 1..end, String::new())
            }
            Sort::OpenComment => {
                (start..start, format!("{}{} to do: check this (later)\n", margin(line), self.comment))
            }
        })
    }

    fn lines(&self) -> Vec<Line<'_>> {
        let (mut lines, mut start) = (Vec::new(), 0);
        for text in self.text.split_inclusive('\n') {
            let span = start..start + text.len();
            let first = self.tokens.partition_point(|token| token.end <= span.start);
            let tokens = &self.tokens[first..self.tokens.partition_point(|token| token.start < span.end).max(first)];
            let is_first = |token: &Range<usize>| token.start == span.end - text.trim_start().len();
            if tokens.first().is_some_and(is_first) && tokens.iter().all(|token| token.end < span.end) {
                lines.push(Line { span: span.clone(), tokens });
            }
            start = span.end;
        }
        lines
    }

    fn is_string(&self, token: &Range<usize>) -> bool {
        token.len() > 2 && self.token(token).ends_with(['"', '\'', '`'])
    }

    fn token(&self, token: &Range<usize>) -> &str {
        &self.text[token.clone()]
    }
}
