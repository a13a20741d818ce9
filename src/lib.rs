//! A PEG parser generator: a grammar in, one fast standalone Rust file out.
//!
//! From `build.rs`, [`build`] or a [`Builder`] generates a parser. At run time, a [`Grammar`] parses
//! without compiling anything.

#![warn(missing_docs)]

mod analysis;
mod api;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod codegen;
#[cfg(feature = "cli")]
mod context_free;
mod diagnostic;
mod error;
mod grammar;
mod interpret;
mod lexer;
mod limits;
mod plan;
mod reader;
#[cfg(feature = "cli")]
mod render;
mod runtime;
mod source;
mod support;

pub use api::build::{build, Builder};
pub use api::combinators::{Expr, Rules};
pub use api::grammar::Grammar;
pub use error::Error;
pub use runtime::error::ParseError;
pub use runtime::tree::{Children, Descendants, Node, Tree};
