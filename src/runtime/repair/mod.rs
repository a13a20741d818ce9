//! `@recover`: edits the text until it parses, and gives that parse in terms of the input.
//!
//! Working on the text keeps layout and scannerless rules right by itself, and lets the rule methods judge each edit.
#![cfg(not(omit = "repair"))]

pub(crate) mod advice;
pub(crate) mod beginning;
pub(crate) mod candidates;
pub(crate) mod closings;
pub(crate) mod clues;
pub(crate) mod deletions;
pub(crate) mod draft;
pub(crate) mod edits;
pub(crate) mod giving_up;
pub(crate) mod insertions;
pub(crate) mod judge;
pub(crate) mod mender;
pub(crate) mod next_error;
pub(crate) mod prices;
pub(crate) mod quotes;
pub(crate) mod rebuild;
pub(crate) mod scene;
pub(crate) mod search;
pub(crate) mod side_effects;
pub(crate) mod trials;
pub(crate) mod units;
pub(crate) mod values;
