//! Runs the machine until the input parses or its errors are known.
//!
//! Each run finds one error. The next run lets one `ERROR` skip it: the first that is tried once
//! the parse has hit the error, which is the innermost. The memo carries the work over.
#![cfg(not(omit = "error_rules"))]

use super::calls::Cursor;
use super::failures::{Expected, Failures};
use super::{Machine, Observer, Stop, UNLISTED};
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::program::Op;
use crate::runtime::report::error::MAX_ERRORS;
use crate::runtime::report::mistake::{Mistake, Problem};

/// How many `ERROR`s may try their luck with one error.
const MAX_ATTEMPTS: usize = 8;

/// An `ERROR` in the grammar: a function and an op.
pub(crate) type Site = (u32, usize);

#[derive(Default)]
pub(crate) struct Recovery {
    /// The error that no `ERROR` has skipped yet, and its rank.
    pub(crate) target: Option<(Pos, usize)>,
    /// Whether this run has hit it.
    pub(crate) is_hit: bool,
    /// Each `ERROR` that matches: where it starts, and where it ends.
    pub(crate) skips: Vec<(Site, Pos, Pos)>,
    /// Those that matched but did not get the parse past the error.
    pub(crate) in_vain: Vec<(Site, Pos)>,
    /// Those whose alternative matches nowhere after the error.
    pub(crate) hopeless: Vec<Site>,
    /// The ranks at which a failed `&&` has been reported, and no longer stops the parse.
    pub(crate) forgiven: Vec<usize>,
    /// After such a `&&`, nothing may match from this rank on but an `ERROR`.
    pub(crate) barrier: Option<usize>,
    /// The `ERROR` that is looking for its end: its op, and the position being tried.
    pub(crate) search: (usize, Pos),
    /// How many memo entries there were before the parse got to its farthest failure.
    pub(crate) earlier_entries: usize,
    last_error: Option<usize>,
}

impl Recovery {
    /// The rank at which the parse went on after the last error.
    pub(crate) fn resumed_at<'src>(&self, input: &mut impl Input<'src>) -> usize {
        self.skips.last().map(|skip| input.rank(skip.2)).max(self.last_error).unwrap_or(0)
    }
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    /// Goes on from a first run that ended with `stop`.
    pub(crate) fn recover(&mut self, entry: u32, mut stop: Stop) -> (bool, Vec<Mistake>) {
        let has_skips =
            self.program.functions.iter().any(|function| function.ops.iter().any(|op| matches!(op, Op::Error(_))));
        let (mut errors, mut skips, mut target) = (Vec::new(), 0, None);
        loop {
            if self.recovery.target.is_some() {
                return (false, errors);
            }
            let Some(error) = self.mistake_for(stop) else { return (true, errors) };
            if let Stop::Passed(..) = stop {
                errors.push(error);
                return (false, errors);
            }
            let (rank, recovery) = (self.failures.rank, &mut self.recovery);
            self.shortcuts.fence = self.shortcuts.fence.min(rank);
            recovery.forgiven.extend((!matches!(stop, Stop::Failed)).then_some(rank));
            if Some(rank) > recovery.last_error {
                let is_last = errors.len() + 1 == MAX_ERRORS;
                errors.push(if is_last { Mistake::new(error.span, Problem::TooMany) } else { error });
                (recovery.last_error, target) = (Some(rank), Some((self.failures.farthest, rank)));
                recovery.in_vain.clear();
                recovery.hopeless.clear();
            } else if recovery.skips.len() > skips && recovery.in_vain.len() < MAX_ATTEMPTS {
                recovery.in_vain.extend(recovery.skips.pop().map(|(site, start, _)| (site, start)));
            } else {
                return (false, errors);
            }
            if !has_skips || errors.len() == MAX_ERRORS {
                return (false, errors);
            }
            skips = recovery.skips.len();
            stop = self.run_towards(entry, target);
        }
    }

    fn run_towards(&mut self, entry: u32, target: Option<(Pos, usize)>) -> Stop {
        loop {
            self.memory.memo.keep_first(self.recovery.earlier_entries);
            (self.recovery.target, self.recovery.is_hit, self.recovery.barrier) = (target, false, None);
            self.failures = Failures::default();
            self.forget_end();
            match self.run(entry) {
                Stop::Recut => {}
                stop => return stop,
            }
        }
    }

    /// The search for the end of an `ERROR` may have read everything, which says nothing about the next error.
    pub(crate) fn forget_end(&mut self) {
        #[cfg(not(omit = "characters"))]
        self.engine.input.take_end_met();
        self.negated = Failures::default();
    }

    /// Called before a failure at `rank` is added.
    #[inline]
    pub(crate) fn note_failure(&mut self, at: &Cursor<'src>, rank: usize, expected: &mut Expected) {
        if at.mode == UNLISTED {
            *expected = Expected::Unlisted;
        }
        if rank > self.failures.rank {
            self.recovery.earlier_entries = self.memory.memo.entry_count();
        }
        let is_target = self.recovery.target.is_some_and(|target| target.1 == rank);
        self.recovery.is_hit |= is_target && !self.recovery.forgiven.contains(&rank);
    }
}
