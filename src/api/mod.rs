//! The library's public face.

pub(crate) mod build;
pub(crate) mod combinators;
pub(crate) mod grammar;
