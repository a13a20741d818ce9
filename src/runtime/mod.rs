//! The code that every parser needs, whichever grammar it has.
//!
//! The interpreter links these files and `codegen::runtime` copies them into generated parsers,
//! all in one module. So they use `std` alone, import one name per line, and share one namespace.

pub(crate) mod automaton;
pub(crate) mod characters;
pub(crate) mod decode;
pub(crate) mod error;
pub(crate) mod input;
pub(crate) mod keywords;
pub(crate) mod layout;
pub(crate) mod lexeme;
pub(crate) mod program;
#[allow(dead_code)]
pub(crate) mod runs;
pub(crate) mod snippet;
pub(crate) mod tokenize;

// Generating a parser needs these only as text.
#[cfg(feature = "interpreter")]
pub(crate) mod builder;
#[cfg(feature = "interpreter")]
pub(crate) mod calls;
#[cfg(feature = "interpreter")]
pub(crate) mod failures;
#[cfg(feature = "interpreter")]
pub(crate) mod machine;
#[cfg(feature = "interpreter")]
pub(crate) mod memo;
#[cfg(feature = "interpreter")]
pub(crate) mod recovery;
#[cfg(feature = "interpreter")]
pub(crate) mod seeds;
#[cfg(feature = "interpreter")]
pub(crate) mod skipping;
#[cfg(feature = "interpreter")]
pub(crate) mod tokens;
#[cfg(feature = "interpreter")]
pub(crate) mod tree;

// Only generated parsers call these; they are compiled here to be linted and tested.
#[cfg(test)]
#[allow(dead_code)]
pub(crate) mod budget;
#[cfg(test)]
#[allow(dead_code)]
pub(crate) mod command;
#[cfg(test)]
#[allow(dead_code)]
pub(crate) mod external;
#[cfg(test)]
#[allow(dead_code)]
pub(crate) mod set;
#[cfg(test)]
#[allow(dead_code)]
pub(crate) mod steps;

/// A table. Generated parsers define this as `&'static [T]`.
pub(crate) type List<T> = Vec<T>;
/// A name in a table. Generated parsers define this as `&'static str`.
pub(crate) type Text = String;
