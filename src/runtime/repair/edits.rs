//! Changes to a text, and the way back from the changed text to the input.

use core::ops::Range;

use super::units::Unit;
use crate::runtime::brackets::{Role, CLOSERS, OPENERS};
use crate::runtime::program::{Sample, Samples};
use crate::runtime::report::mistake::Mistake;

/// Puts `text` in the place of `range`, which is in the input.
#[derive(Clone, Default)]
pub(crate) struct Edit {
    pub(crate) range: Range<usize>,
    pub(crate) text: String,
    /// The units in `range`.
    pub(crate) deleted: Vec<Unit>,
    /// What is in `text`, beside blanks.
    pub(crate) inserted: Vec<Insertion>,
    pub(crate) quote: QuoteChange,
    /// Whether `text` starts with the indentation of a line: a new line, or one whose indentation is `range`.
    pub(crate) has_margin: bool,
}

/// What an edit does to strings and comments, other than closing one.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum QuoteChange {
    #[default]
    None,
    /// It deletes an open one, with the rest of its line.
    Dropped,
    /// It adds or takes away one of a string's two quotes, as a token.
    Lone,
}

#[derive(Clone)]
pub(crate) struct Insertion {
    pub(crate) what: MadeUp,
    /// In the edit's text.
    pub(crate) span: Range<usize>,
    /// Whether it is one of many things that could stand here, and not what the construct needs.
    pub(crate) is_guess: bool,
}

#[derive(Clone)]
pub(crate) enum MadeUp {
    /// By its index.
    Sample(usize),
    /// The text of a label.
    Repetition,
    /// The end of the string or comment that has this opener.
    Closer(Range<usize>),
}

impl Insertion {
    pub(crate) fn sample<'a>(&self, samples: &'a Samples) -> Option<&'a Sample> {
        match self.what {
            MadeUp::Sample(number) => Some(&samples.all[number]),
            _ => None,
        }
    }

    pub(crate) fn role(&self, samples: &Samples) -> Role {
        self.sample(samples).map_or(Role::Plain, |sample| sample.role)
    }
}

impl Edit {
    pub(crate) fn at(offset: usize) -> Self {
        Edit { range: offset..offset, ..Edit::default() }
    }

    /// The opener of the string or comment that it closes.
    pub(crate) fn closed_quote(&self) -> Option<Range<usize>> {
        match &self.inserted.first()?.what {
            MadeUp::Closer(opener) => Some(opener.clone()),
            _ => None,
        }
    }

    /// Whether the text after it has other tokens than before.
    pub(crate) fn is_relexing(&self) -> bool {
        self.quote != QuoteChange::None || self.closed_quote().is_some()
    }

    /// Adds `text`. With `source`, blanks keep it from running into its neighbours there.
    pub(crate) fn with(mut self, what: MadeUp, text: &str, is_guess: bool, source: Option<&str>) -> Self {
        // The blank that ends the text so far is needed no more, unless it is indentation.
        let indentation = if self.deleted.is_empty() { self.text.len() } else { 0 };
        self.text.truncate(self.inserted.last().map_or(indentation, |last| last.span.end));
        self.keep_apart(text, source);
        let span = self.text.len()..self.text.len() + text.len();
        self.text += text;
        self.inserted.push(Insertion { what, span, is_guess });
        self.keep_apart(source.map_or("", |source| &source[self.range.end..]), source);
        self
    }

    /// Adds a blank if what is there so far would run into `next`.
    pub(crate) fn keep_apart(&mut self, next: &str, source: Option<&str>) {
        let Some(source) = source else { return };
        let last = self.text.chars().next_back().or(source[..self.range.start].chars().next_back());
        if last.zip(next.chars().next()).is_some_and(|(last, next)| !stands_alone(last) && !stands_alone(next)) {
            self.text.push(' ');
        }
    }
}

fn stands_alone(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';') || OPENERS.iter().chain(&CLOSERS).any(|bracket| bracket.starts_with(c))
}

/// Where a text has something else than the input.
#[derive(Clone)]
pub(crate) struct Seam {
    pub(crate) input: Range<usize>,
    pub(crate) text: Range<usize>,
}

/// The start of an input, or all of it, with some parts replaced.
#[derive(Clone, Default)]
pub(crate) struct Edited {
    pub(crate) text: String,
    /// In order.
    pub(crate) seams: Vec<Seam>,
}

impl Edited {
    pub(crate) fn replace(&mut self, input: Range<usize>, new: &str) {
        self.seams.push(Seam { input, text: self.text.len()..self.text.len() + new.len() });
        self.text += new;
    }

    /// The offset in the input of something that starts at `offset`.
    pub(crate) fn start_in_input(&self, offset: usize) -> usize {
        self.after_seams(self.seams.partition_point(|seam| seam.text.start <= offset), offset)
    }

    pub(crate) fn end_in_input(&self, offset: usize) -> usize {
        self.after_seams(self.seams.partition_point(|seam| seam.text.start < offset), offset)
    }

    pub(crate) fn span_in_input(&self, span: Range<usize>) -> Range<usize> {
        let start = self.start_in_input(span.start);
        start..start.max(self.end_in_input(span.end))
    }

    /// A mistake in the text as one in the input. It names no opener that a repair has made up.
    pub(crate) fn in_input(&self, mistake: Mistake) -> Mistake {
        let unclosed = mistake.unclosed.map(|(name, opener)| (name, self.span_in_input(opener)));
        Mistake {
            span: self.span_in_input(mistake.span),
            earlier_line: mistake.earlier_line.map(|end| self.end_in_input(end)),
            unclosed: unclosed.filter(|(_, opener)| !opener.is_empty()),
            ..mistake
        }
    }

    /// The offset in the input of one that lies after the first `count` seams.
    pub(crate) fn after_seams(&self, count: usize, offset: usize) -> usize {
        self.seams[..count].last().map_or(offset, |seam| seam.input.end + offset.saturating_sub(seam.text.end))
    }
}

/// `Edited::start_in_input`, for many offsets of which most lie near the one before.
pub(crate) struct WayBack<'a> {
    edited: &'a Edited,
    /// The part of the text between two seams that had the last offset, and where it starts in the input.
    part: Range<usize>,
    start: usize,
}

impl<'a> WayBack<'a> {
    pub(crate) fn new(edited: &'a Edited) -> Self {
        WayBack { edited, part: 0..0, start: 0 }
    }

    #[inline]
    pub(crate) fn start_in_input(&mut self, offset: usize) -> usize {
        if !self.part.contains(&offset) {
            let seams = &self.edited.seams;
            let count = seams.partition_point(|seam| seam.text.start <= offset);
            let (from, start) = seams[..count].last().map_or((0, 0), |seam| (seam.text.end, seam.input.end));
            (self.part, self.start) = (from..seams.get(count).map_or(usize::MAX, |seam| seam.text.start), start);
        }
        self.start + offset.saturating_sub(self.part.start)
    }
}
