//! Puts actions off until the parse has won.
#![cfg(not(omit = "values"))]

use core::fmt;
use core::mem;
use core::ops::Range;

use super::error::ParseError;
use super::input::{Input, Pos, Token};
use super::output::{Output, CHAIN_START};
use super::snippet::line_and_column;
use super::ACTIONS_NEED_INPUT;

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
    #[cfg(not(omit = "memo"))]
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

    #[cfg(not(omit = "memo"))]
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
    #[cfg(not(omit = "memo"))]
    fn fold_up(&mut self, mark: usize, first: Option<Step>) {
        let start = self.saved.len();
        self.saved.extend(first);
        self.saved.extend(self.pending.drain(mark..));
        self.record(REPLAY, 0, mark, start, self.saved.len());
    }
}

impl Output for Steps {
    fn with_capacity(size: usize) -> Self {
        Steps {
            pending: Vec::with_capacity(size.min(1 << 22)),
            #[cfg(not(omit = "memo"))]
            saved: Vec::new(),
        }
    }

    #[cfg(not(omit = "memo"))]
    fn size(&self) -> usize {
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

    #[cfg(not(omit = "memo"))]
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

    #[cfg(not(omit = "memo"))]
    fn replay(&mut self, saved: u32) {
        if saved != 0 {
            self.pending.push(self.saved[saved as usize - 1]);
        }
    }

    #[cfg(not(omit = "chains"))]
    fn close_chain(&mut self, mark: usize, start: Pos, _end: Pos) {
        self.fold_up(mark, Some(Step { action: OPEN_CHAIN, start: start as u32, end: 0 }));
    }
}

/// Hands out the steps of a parse, and the text that each is for.
pub(crate) struct Run<'src, I> {
    source: &'src str,
    /// Without it, the steps hold byte offsets.
    input: Option<I>,
    steps: Vec<Step>,
    #[cfg(not(omit = "action_errors"))]
    pub(crate) errors: Errors,
}

impl<'src, I: Input<'src>> Run<'src, I> {
    /// Runs the actions, and puts their errors among the others. The tokens are freed first, unless they are needed.
    pub(crate) fn through<T>(
        (input, mut steps): (I, Vec<Step>),
        errors: &mut Vec<ParseError>,
        actions: impl FnOnce(&mut Self) -> Result<T, FailedStep>,
    ) -> Option<T> {
        if !ACTIONS_NEED_INPUT {
            for step in &mut steps {
                let span = input.span(step.start as usize, step.end as usize);
                (step.start, step.end) = (span.start as u32, span.end as u32);
            }
        }
        let mut run = Run {
            source: input.source(),
            input: ACTIONS_NEED_INPUT.then_some(input),
            steps,
            #[cfg(not(omit = "action_errors"))]
            errors: Errors::default(),
        };
        let result = actions(&mut run);
        #[cfg(not(omit = "action_errors"))]
        errors.extend(run.errors.place_in(run.source));
        if let Err((step, message)) = &result {
            errors.push(ParseError::at(run.source, run.span(*step), message));
        }
        errors.sort_by_key(|error| error.span.start);
        result.ok()
    }

    /// The first half is freed before the second runs, and so before the values are all there.
    pub(crate) fn take_halves(&mut self) -> [Vec<Step>; 2] {
        let second_half = self.steps.split_off(self.steps.len() / 2);
        [mem::take(&mut self.steps), second_half]
    }

    #[inline(always)]
    pub(crate) fn span(&self, step: Step) -> Range<usize> {
        self.span_of(step.start as usize, step.end as usize)
    }

    #[inline(always)]
    pub(crate) fn whole(&self, step: Step) -> Token<'src> {
        Token::at(self.source, self.span(step))
    }

    #[inline(always)]
    pub(crate) fn after_first(&self, step: Step, count: usize) -> Token<'src> {
        let pos = step.start as usize + count;
        Token::at(self.source, self.span_of(pos, pos + 1))
    }

    #[inline(always)]
    pub(crate) fn before_last(&self, step: Step, count: usize) -> Token<'src> {
        let pos = step.end as usize - count - 1;
        Token::at(self.source, self.span_of(pos, pos + 1))
    }

    #[inline(always)]
    fn span_of(&self, start: Pos, end: Pos) -> Range<usize> {
        self.input.as_ref().filter(|_| ACTIONS_NEED_INPUT).map_or(start..end, |input| input.span(start, end))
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
#[derive(Default)]
pub(crate) struct Errors(Vec<(Range<usize>, String)>);

impl Errors {
    /// Reports a mistake, and goes on.
    pub fn add(&mut self, span: Range<usize>, message: impl fmt::Display) {
        self.0.push((span, message.to_string()));
    }

    /// Counts lines from each error to the next, so that many errors take no longer than one.
    fn place_in(&mut self, source: &str) -> Vec<ParseError> {
        self.0.sort_by_key(|error| error.0.start);
        let (mut placed, mut from, mut place) = (Vec::new(), 0, (1, 1));
        for (span, message) in self.0.drain(..) {
            if span.start > from && source.is_char_boundary(span.start) {
                let (lines, column) = line_and_column(&source[from..], span.start - from);
                place =
                    (place.0 + lines as u32 - 1, if lines == 1 { place.1 + column as u32 - 1 } else { column as u32 });
                from = span.start;
            }
            placed.push(ParseError { place, span, ..ParseError::at("", 0..0, message) });
        }
        placed
    }
}

/// Values of one type that wait for the action that takes them.
pub(crate) struct Stack<T> {
    values: Vec<T>,
    /// Where each unfinished list or option starts.
    starts: Vec<usize>,
}

impl<T> Stack<T> {
    pub(crate) fn new() -> Self {
        Stack { values: Vec::with_capacity(4), starts: Vec::new() }
    }

    /// There is always room: to grow first would put the value in a temporary, whose copy stalls the processor.
    #[inline(always)]
    pub(crate) fn push(&mut self, value: T) {
        if self.values.len() == self.values.capacity() {
            core::mem::forget(value);
            unreachable!("the last push made room");
        }
        self.values.push(value);
        self.values.reserve(1);
    }

    #[inline(always)]
    pub(crate) fn open_list(&mut self) {
        self.starts.push(self.values.len());
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> T {
        self.values.pop().expect("an earlier step pushed this value")
    }

    #[inline(always)]
    pub(crate) fn pop_option(&mut self) -> Option<T> {
        if self.starts.pop() == Some(self.values.len()) {
            None
        } else {
            self.values.pop()
        }
    }

    #[inline(always)]
    pub(crate) fn pop_list(&mut self) -> Vec<T> {
        let start = self.starts.pop().unwrap_or(0);
        self.values.split_off(start)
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
