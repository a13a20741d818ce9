//! A PEG parser generator: a grammar in, one fast standalone Rust file out.
//!
//! From `build.rs`, [`build`] or a [`Builder`] generates a parser; that needs no feature. With the
//! feature `interpreter`, which is on by default, a [`Grammar`] parses without compiling anything.

#![warn(missing_docs)]
// Some accessors serve only the interpreter or the command. The full build checks for dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

extern crate alloc;

mod api;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod codegen;
#[cfg(feature = "cli")]
mod context_free;
mod diagnostic;
#[cfg(feature = "cli")]
mod editor;
mod error;
mod grammar;
#[cfg(feature = "interpreter")]
mod interpret;
mod lexer;
mod limits;
mod notation;
mod plan;
mod reader;
#[cfg(feature = "cli")]
mod render;
// Generated files carry this code, and need only this version of Rust.
#[clippy::msrv = "1.81"]
mod runtime;
mod source;
mod support;
mod switches;
#[cfg(feature = "cli")]
mod tools;

pub use api::build::{build, Builder};
#[cfg(feature = "interpreter")]
pub use api::combinators::{Expr, Rules};
#[cfg(feature = "interpreter")]
pub use api::grammar::{EntryRule, Grammar};
pub use error::Error;
#[cfg(feature = "interpreter")]
pub use runtime::report::{error::ErrorKind, error::ParseError, lines::Lines};
#[cfg(feature = "interpreter")]
pub use runtime::tree::{comments::SourceComment, walk::Children, walk::Descendants, Node, OwnedTree, Tree};
#[cfg(feature = "interpreter")]
pub use runtime::tree::{events::Event, events::Walk, index::TreeIndex, rewrite::EditError, rewrite::Edits};
#[doc(hidden)]
pub use switches::Switch;
