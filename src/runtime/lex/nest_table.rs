//! The token rules that nest, as a table.
#![cfg(not(omit = "nesting"))]

use crate::runtime::List;

/// Stands in a set for the end of the input.
pub(crate) const END_OF_TEXT: u32 = char::MAX as u32 + 1;

#[derive(Clone, Default)]
pub(crate) struct NestTable {
    pub(crate) nests: List<Nest>,
    pub(crate) steps: List<NestStep>,
    /// Sorted ranges of code points.
    pub(crate) sets: List<List<(u32, u32)>>,
    /// Lists of steps, in order of preference.
    pub(crate) ways: List<List<u32>>,
    pub(crate) kind_at_limit: u16,
}

/// A state in which the automaton gives up, because the text nests or has too many readings.
#[derive(Clone)]
pub(crate) struct Nest {
    pub(crate) state: u16,
    /// The rules that may still match there, with the winner of a tie first: the first step of each, and whether any
    /// of its ways is given up once one before it has matched.
    pub(crate) rivals: List<(u32, bool)>,
    pub(crate) kinds: List<u16>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum NestStep {
    /// Reads a character of the set, and goes on with the step.
    Take(u32, u32),
    /// Goes on in these ways. With `true`, they are those of a lazy repeat.
    Ways(bool, u32),
    /// Calls the first step, and later goes on with the second.
    Descend(u32, u32),
    Ascend,
    Matched(u16),
}

impl NestTable {
    pub(crate) fn has(&self, set: u32, code: u32) -> bool {
        let ranges = &self.sets[set as usize];
        ranges.get(ranges.partition_point(|range| range.1 < code)).is_some_and(|range| range.0 <= code)
    }
}
