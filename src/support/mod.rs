//! Small tools that know nothing about grammars.

pub(crate) mod bitset;
pub(crate) mod graph;
pub(crate) mod interner;
pub(crate) mod output;
pub(crate) mod ranges;
pub(crate) mod sort;
