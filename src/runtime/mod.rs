//! The code that every parser needs, whichever grammar it has.
//!
//! The interpreter links these files and `codegen::runtime` copies them into generated parsers,
//! all in one module. So they use `std` alone, import one name per line, and share one namespace.

pub(crate) mod automaton;
pub(crate) mod builder;
pub(crate) mod calls;
pub(crate) mod characters;
pub(crate) mod decode;
pub(crate) mod error;
pub(crate) mod failures;
pub(crate) mod input;
pub(crate) mod keywords;
pub(crate) mod layout;
pub(crate) mod lexeme;
pub(crate) mod machine;
pub(crate) mod memo;
pub(crate) mod program;
pub(crate) mod recovery;
pub(crate) mod seeds;
pub(crate) mod skipping;
pub(crate) mod snippet;
pub(crate) mod tokenize;
pub(crate) mod tokens;
pub(crate) mod tree;

// Only generated parsers call these; they are compiled here to be linted and tested.
#[allow(dead_code)]
pub(crate) mod budget;
#[allow(dead_code)]
pub(crate) mod command;
#[allow(dead_code)]
pub(crate) mod external;
#[allow(dead_code)]
pub(crate) mod runs;
#[allow(dead_code)]
pub(crate) mod set;
#[allow(dead_code)]
pub(crate) mod steps;

/// A table. Generated parsers define this as `&'static [T]`.
pub(crate) type List<T> = Vec<T>;
/// A name in a table. Generated parsers define this as `&'static str`.
pub(crate) type Text = String;
