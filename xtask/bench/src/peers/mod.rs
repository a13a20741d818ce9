//! JSON and the calculator, written for the other tools.

pub mod hand_written;
pub mod lalrpop;
pub mod logos;
#[cfg(feature = "json")]
pub mod pest;
pub mod rust_peg;
#[cfg(feature = "json")]
pub mod winnow;
