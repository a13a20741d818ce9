//! Ends a search that takes too much time or memory.

use super::Searcher;
use crate::runtime::input::Input;
use crate::runtime::machine::Observer;
use crate::runtime::output::Output;

pub(crate) const OPS_BETWEEN_CHECKS: usize = 1 << 12;
/// A pass may take a fixed number of ops, and so many more for each byte of the input.
const MAX_SEARCH_OPS: (usize, usize) = (100_000_000, 256);
/// The fixed number, once a recovery has used up what all of its parses share.
const FEW_SEARCH_OPS: usize = 20_000;
/// It may take a fixed number of bytes, or so many for each byte of the input if that is more.
const MAX_SEARCH_BYTES: (usize, usize) = (600 << 20, 64);
/// What the rule methods save, at most.
const BYTES_PER_RECORD: usize = 24;

pub(crate) fn most_search_ops(input_length: usize, is_sparing: bool) -> usize {
    let fixed = if is_sparing { FEW_SEARCH_OPS } else { MAX_SEARCH_OPS.0 };
    input_length.saturating_mul(MAX_SEARCH_OPS.1).saturating_add(fixed)
}

/// How many bytes a list may take by the next check.
pub(crate) fn room_of<T>(list: &Vec<T>) -> usize {
    let may_double = list.capacity() - list.len() < 2 * OPS_BETWEEN_CHECKS;
    list.capacity() * core::mem::size_of::<T>() * (1 + usize::from(may_double))
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Searcher<'_, '_, 'src, I, O, W> {
    #[cold]
    pub(crate) fn is_over_limit(&self) -> bool {
        let engine = &self.machine.engine;
        let length = engine.input.source().len();
        let stacks = room_of(&self.activations) + room_of(&self.waiting) + room_of(&self.bindings);
        let tables = self.call_table.room() + self.states.room() + self.turn_log.room();
        let output = engine.output.record_count() * BYTES_PER_RECORD;
        self.ops_done > most_search_ops(length, engine.doubts.is_sparing)
            || stacks + tables + output > length.saturating_mul(MAX_SEARCH_BYTES.1).max(MAX_SEARCH_BYTES.0)
    }
}
