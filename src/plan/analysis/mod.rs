//! What can be known of a plan. Nothing here changes what it matches.

pub(crate) mod backtracking;
mod climbing;
pub(crate) mod costs;
pub(crate) mod cycles;
pub(crate) mod first;
pub(crate) mod outlines;
pub(crate) mod outlooks;
