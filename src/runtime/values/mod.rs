//! What a parser with actions has in place of a tree.
#![cfg(not(omit = "values"))]

pub(crate) mod stack;
pub(crate) mod steps;
