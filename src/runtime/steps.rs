//! Puts actions off until the parse has won.

use super::error::ParseError;
use super::input::Input;
use super::input::Output;
use super::input::Pos;
use super::input::Token;
use std::fmt;
use std::ops::Range;

/// Stands for the steps `start..end` of `Steps::saved`.
const REPLAY: u32 = u32::MAX;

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
    pub(crate) fn new(capacity: usize) -> Self {
        Steps { pending: Vec::with_capacity(capacity.min(1 << 22)), saved: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, action: u32, start: Pos, end: Pos) {
        self.pending.push(Step { action, start: start as u32, end: end as u32 });
    }

    /// The steps of the winning parse: innermost first, left to right.
    pub(crate) fn into_order(self) -> Vec<Step> {
        if self.saved.is_empty() {
            return self.pending;
        }
        let mut order = Vec::with_capacity(self.pending.len() + self.saved.len());
        let mut open = vec![self.pending.iter()];
        while let Some(steps) = open.last_mut() {
            match steps.next() {
                Some(step) if step.action == REPLAY => {
                    open.push(self.saved[step.start as usize..step.end as usize].iter())
                }
                Some(step) => order.push(*step),
                None => drop(open.pop()),
            }
        }
        order
    }
}

impl Output for Steps {
    #[inline(always)]
    fn mark(&self) -> usize {
        self.pending.len()
    }

    #[inline(always)]
    fn rewind(&mut self, mark: usize) {
        self.pending.truncate(mark);
    }

    fn record(&mut self, action: u32, _alt: u16, _mark: usize, start: Pos, end: Pos) {
        self.push(action, start, end);
    }

    fn save(&mut self, mark: usize) -> u32 {
        if self.pending.len() == mark {
            return 0;
        }
        // Moving the steps out leaves one in their place, so an enclosing rule moves only that.
        if self.pending.len() > mark + 1 {
            let first = self.saved.len();
            self.saved.extend(self.pending.drain(mark..));
            self.push(REPLAY, first, self.saved.len());
        }
        self.saved.push(self.pending[mark]);
        self.saved.len() as u32
    }

    fn replay(&mut self, saved: u32) {
        if saved != 0 {
            self.pending.push(self.saved[saved as usize - 1]);
        }
    }
}

/// Hands out the steps of a parse, and the text that each is for.
pub(crate) struct Run<I> {
    input: I,
    steps: std::vec::IntoIter<Step>,
    start: Pos,
    end: Pos,
}

impl<'src, I: Input<'src>> Run<I> {
    pub(crate) fn new(input: I, steps: Steps) -> Self {
        Run { input, steps: steps.into_order().into_iter(), start: 0, end: 0 }
    }

    #[inline(always)]
    pub(crate) fn next_action(&mut self) -> Option<u32> {
        let step = self.steps.next()?;
        (self.start, self.end) = (step.start as usize, step.end as usize);
        Some(step.action)
    }

    #[inline(always)]
    pub(crate) fn span(&mut self) -> Range<usize> {
        self.input.span(self.start, self.end)
    }

    #[inline(always)]
    pub(crate) fn whole(&mut self) -> Token<'src> {
        self.input.token(self.start, self.end)
    }

    #[inline(always)]
    pub(crate) fn after_first(&mut self, count: usize) -> Token<'src> {
        self.input.token(self.start + count, self.start + count + 1)
    }

    #[inline(always)]
    pub(crate) fn before_last(&mut self, count: usize) -> Token<'src> {
        self.input.token(self.end - count - 1, self.end - count)
    }

    /// Places the error of the current step's action.
    pub(crate) fn error(&mut self, error: ActionError) -> ParseError {
        ParseError::new(self.input.source(), self.span(), error.0)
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

    /// There is always room for one more. Growing before the push would make the compiler build the
    /// value in a temporary and copy it, which stalls the processor.
    #[inline(always)]
    pub(crate) fn push(&mut self, value: T) {
        if self.values.len() == self.values.capacity() {
            std::mem::forget(value);
            unreachable!("the last push made room");
        }
        self.values.push(value);
        self.values.reserve(1);
    }

    #[inline(always)]
    pub(crate) fn open(&mut self) {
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
