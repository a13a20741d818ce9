//! What a grammar's author does with the interpreter, beyond parsing.

pub(crate) mod convert;
pub(crate) mod coverage;
pub(crate) mod examples;
pub(crate) mod sexp;
