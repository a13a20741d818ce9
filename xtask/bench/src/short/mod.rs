//! Three small languages, of the sort that a program reads many short texts in.

pub mod rust_peg;
pub mod texts;
pub mod values;
pub mod winnow;
