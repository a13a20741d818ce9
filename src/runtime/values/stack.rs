//! Where values wait for the action that takes them.

use core::mem;

/// Those of one type.
pub(crate) struct Stack<T> {
    values: Vec<T>,
    /// Where each unfinished list or option starts, unless that is 0: a short text should allocate little.
    starts: Vec<usize>,
}

impl<T> Stack<T> {
    pub(crate) fn new() -> Self {
        Stack { values: Vec::with_capacity(8), starts: Vec::new() }
    }

    /// There is always room: to grow first would put the value in a temporary, whose copy stalls the processor.
    #[inline(always)]
    pub(crate) fn push(&mut self, value: T) {
        if self.values.len() == self.values.capacity() {
            mem::forget(value);
            unreachable!("the last push made room");
        }
        self.values.push(value);
        self.values.reserve(1);
    }

    #[inline(always)]
    pub(crate) fn open_list(&mut self) {
        if !self.values.is_empty() {
            self.starts.push(self.values.len());
        }
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> T {
        self.values.pop().expect("an earlier step pushed this value")
    }

    #[inline(always)]
    pub(crate) fn pop_option(&mut self) -> Option<T> {
        (self.starts.pop().unwrap_or(0) < self.values.len()).then(|| self.pop())
    }

    #[inline(always)]
    pub(crate) fn pop_list(&mut self) -> Vec<T> {
        self.values.split_off(self.starts.pop().unwrap_or(0))
    }
}

/// In place of a `Stack` that never holds two values.
pub(crate) struct Single<T>(Option<T>);

impl<T> Single<T> {
    pub(crate) fn new() -> Self {
        Single(None)
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, value: T) {
        self.0 = Some(value);
    }

    #[inline(always)]
    pub(crate) fn open_list(&mut self) {}

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> T {
        self.0.take().expect("an earlier step pushed this value")
    }

    #[inline(always)]
    pub(crate) fn pop_option(&mut self) -> Option<T> {
        self.0.take()
    }
}
