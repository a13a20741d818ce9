//! What can be known about a grammar, or its plan, before there is an input.

pub(crate) mod calls;
pub(crate) mod cycles;
pub(crate) mod first;
pub(crate) mod properties;
