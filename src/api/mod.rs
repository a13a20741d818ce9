//! The library's public face.

pub(crate) mod build;
#[cfg(feature = "interpreter")]
pub(crate) mod combinators;
#[cfg(feature = "interpreter")]
pub(crate) mod grammar;
mod outputs;
