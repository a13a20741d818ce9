//! Inputs for the grammars in `grammars/antlr`.

pub mod query;
pub mod script;
pub mod template;
