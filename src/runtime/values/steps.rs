//! Puts actions off until the parse has won.

use core::fmt;
use core::mem;
use core::ops::Range;

use crate::runtime::input::{Input, Pos, Token};
use crate::runtime::output::{Output, CHAIN_START};
use crate::runtime::report::error::{ErrorKind, ParseError};
use crate::runtime::report::lines::Place;
use crate::runtime::Str;
use crate::runtime::ACTIONS_NEED_INPUT;

/// Stands for the steps `start..end` of `Steps::saved`.
const REPLAY: u32 = u32::MAX;
/// Gives `CHAIN_START` its meaning in the steps after it, and in those that they stand for.
const OPEN_CHAIN: u32 = u32::MAX - 1;

/// An action to run, and the match that it is for.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) action: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

pub(crate) struct Steps {
    pending: Vec<Step>,
    saved: Vec<Step>,
}

impl Steps {
    /// The steps of the winning parse: innermost first, left to right.
    pub(crate) fn into_order(self) -> Vec<Step> {
        #[cfg(not(omit = "memo"))]
        if !self.saved.is_empty() {
            return self.unfolded();
        }
        self.pending
    }

    fn unfolded(&self) -> Vec<Step> {
        let mut order = Vec::with_capacity(self.pending.len() + self.saved.len().min(4 * self.pending.len()));
        let mut open = vec![(self.pending.iter(), 0)];
        while let Some((steps, chain_start)) = open.last_mut() {
            match steps.next().copied() {
                Some(Step { action: REPLAY, start, end }) => {
                    let inner = (self.saved[start as usize..end as usize].iter(), *chain_start);
                    open.push(inner);
                }
                Some(Step { action: OPEN_CHAIN, start, .. }) => *chain_start = start,
                Some(step) if step.start == CHAIN_START as u32 => order.push(Step { start: *chain_start, ..step }),
                Some(step) => order.push(step),
                None => drop(open.pop()),
            }
        }
        order
    }

    /// Moves the steps after `mark` out and leaves one in their place, so that an enclosing rule moves only that.
    fn fold_up(&mut self, mark: usize, first: Option<Step>) {
        let start = self.saved.len();
        self.saved.extend(first);
        self.saved.extend(self.pending.drain(mark..));
        self.record(REPLAY, 0, mark, start, self.saved.len());
    }
}

impl Output for Steps {
    /// The size of a short text says little about its steps, so there is some more room.
    fn with_capacity(size: usize) -> Self {
        Steps { pending: Vec::with_capacity(size.min(1 << 22) + 24), saved: Vec::new() }
    }

    fn record_count(&self) -> usize {
        self.pending.len() + self.saved.len()
    }

    #[inline(always)]
    fn mark(&self) -> usize {
        self.pending.len()
    }

    #[inline(always)]
    fn rewind(&mut self, mark: usize) {
        self.pending.truncate(mark);
    }

    #[inline(always)]
    fn record(&mut self, action: u32, _alt: u16, _mark: usize, start: Pos, end: Pos) {
        self.pending.push(Step { action, start: start as u32, end: end as u32 });
    }

    fn save(&mut self, mark: usize, _start: Pos, _end: Pos) -> u32 {
        if self.pending.len() == mark {
            return 0;
        }
        if self.pending.len() > mark + 1 {
            self.fold_up(mark, None);
        }
        self.saved.push(self.pending[mark]);
        self.saved.len() as u32
    }

    fn replay(&mut self, saved: u32) {
        if saved != 0 {
            self.pending.push(self.saved[saved as usize - 1]);
        }
    }

    fn close_chain(&mut self, mark: usize, start: Pos, _end: Pos) {
        self.fold_up(mark, Some(Step { action: OPEN_CHAIN, start: start as u32, end: 0 }));
    }
}

/// Hands out the steps of a parse, and the text that each is for.
pub(crate) struct Run<'src, I> {
    source: &'src Str,
    /// Without it, the steps hold byte offsets.
    input: Option<I>,
    steps: Vec<Step>,
    pub(crate) errors: Errors,
}

impl<'src, I: Input<'src>> Run<'src, I> {
    /// The tokens are freed, unless they are needed. Without a lexer, the steps then hold offsets already.
    #[inline(always)]
    fn of((input, mut steps): (I, Vec<Step>)) -> Self {
        #[cfg(not(omit = "lexer"))]
        for step in steps.iter_mut().filter(|_| !ACTIONS_NEED_INPUT) {
            let span = input.span(step.start as usize, step.end as usize);
            (step.start, step.end) = (span.start as u32, span.end as u32);
        }
        Run { source: input.source(), input: ACTIONS_NEED_INPUT.then_some(input), steps, errors: Errors(Vec::new()) }
    }

    /// Runs the actions, and puts their errors among the others.
    #[inline(always)]
    pub(crate) fn through<T>(
        parsed: (I, Vec<Step>),
        errors: &mut Vec<ParseError>,
        actions: impl FnOnce(&mut Self) -> Result<T, FailedStep>,
    ) -> Option<T> {
        let mut run = Run::of(parsed);
        let result = actions(&mut run);
        errors.extend(run.into_errors(result.as_ref().err().cloned()));
        errors.sort_by_key(|error| error.span.start);
        result.ok()
    }

    /// Runs the actions for their value, or else their first error.
    #[inline(always)]
    pub(crate) fn strictly<T>(
        parsed: (I, Vec<Step>),
        actions: impl FnOnce(&mut Self) -> Result<T, FailedStep>,
    ) -> Result<T, ParseError> {
        let mut run = Run::of(parsed);
        match actions(&mut run) {
            Ok(value) if run.errors.0.is_empty() => Ok(value),
            result => Err(run.into_errors(result.err()).swap_remove(0)),
        }
    }

    /// In the order of the text.
    #[cold]
    fn into_errors(mut self, failed: Option<FailedStep>) -> Vec<ParseError> {
        let failed = failed.map(|(step, message)| (self.span(step), message));
        self.errors.0.extend(failed);
        // Counting lines from each error to the next lets many errors take no longer than one.
        self.errors.0.sort_by_key(|error| error.0.start);
        let (mut errors, mut place) = (Vec::new(), Place::FIRST);
        for (span, message) in self.errors.0 {
            place = place.moved_to(self.source, span.start);
            errors.push(ParseError::placed(ErrorKind::Action, place, span, message));
        }
        errors
    }

    /// That of the text which the match is in. For a prefix, this is where it ends.
    pub(crate) fn source_length(&self) -> usize {
        self.source.len()
    }

    /// Of many steps, the first half is freed before the second runs, and so before the values are all there.
    #[inline(always)]
    pub(crate) fn take_halves(&mut self) -> [Vec<Step>; 2] {
        let second_half = self.steps.split_off((self.steps.len() / 2).max(self.steps.len().min(1 << 10)));
        [mem::take(&mut self.steps), second_half]
    }

    #[inline(always)]
    pub(crate) fn span(&self, step: Step) -> Range<usize> {
        let (start, end) = (step.start as usize, step.end as usize);
        self.input.as_ref().filter(|_| ACTIONS_NEED_INPUT).map_or(start..end, |input| input.span(start, end))
    }

    #[inline(always)]
    pub(crate) fn whole(&self, step: Step) -> Token<'src> {
        Token::at(self.source, self.span(step))
    }

    #[inline(always)]
    pub(crate) fn after_first(&self, step: Step, count: usize) -> Token<'src> {
        let start = step.start + count as u32;
        self.whole(Step { start, end: start + 1, ..step })
    }

    #[inline(always)]
    pub(crate) fn before_last(&self, step: Step, count: usize) -> Token<'src> {
        let end = step.end - count as u32;
        self.whole(Step { start: end - 1, end, ..step })
    }
}

/// Runs one action. As a closure it has a stack frame of its own, even in a debug build.
#[inline(always)]
pub(crate) fn act(step: Step, action: impl FnOnce() -> Result<(), ActionError>) -> Result<(), FailedStep> {
    action().map_err(|error| (step, error.0))
}

/// With what its action has said.
pub(crate) type FailedStep = (Step, String);

/// What actions know as `errors`.
pub(crate) struct Errors(Vec<(Range<usize>, String)>);

impl Errors {
    /// Reports a mistake, and goes on.
    pub fn add(&mut self, span: Range<usize>, message: impl fmt::Display) {
        self.0.push((span, message.to_string()));
    }
}

/// What `?` in an action turns any error into.
pub(crate) struct ActionError(pub(crate) String);

impl<E: fmt::Display> From<E> for ActionError {
    #[cold]
    fn from(error: E) -> Self {
        ActionError(error.to_string())
    }
}
