//! Errors: as data, in words, and shown in their line.

pub(crate) mod error;
pub(crate) mod failed_read;
pub(crate) mod lines;
pub(crate) mod mistake;
pub(crate) mod snippet;
pub(crate) mod wording;
