//! The code that parsers are made of, whichever grammar they have.
//!
//! The interpreter links these files, and `codegen::runtime` copies what a parser needs of them into one module. So
//! they share one namespace, and use `core` and `alloc` alone, except for `--main`. Code under
//! `#[cfg(not(omit = "part"))]` is copied only for a grammar that needs that part; here nothing is omitted.

pub(crate) mod automaton;
pub(crate) mod decode;
pub(crate) mod error;
#[allow(dead_code)]
pub(crate) mod glance;
pub(crate) mod input;
pub(crate) mod keywords;
pub(crate) mod lexeme;
pub(crate) mod program;
#[allow(dead_code)]
pub(crate) mod set;
pub(crate) mod snippet;
pub(crate) mod terminals;

// Generating a parser needs the others only as text. What only rule methods call is compiled to be linted.
#[cfg(feature = "interpreter")]
pub(crate) mod blocks;
#[cfg(feature = "interpreter")]
pub(crate) mod brackets;
#[cfg(feature = "interpreter")]
#[allow(dead_code)]
pub(crate) mod budget;
#[cfg(feature = "interpreter")]
#[allow(dead_code)]
pub(crate) mod builder;
#[cfg(feature = "interpreter")]
#[allow(dead_code)]
pub(crate) mod characters;
#[cfg(test)]
#[allow(dead_code)]
pub(crate) mod command;
#[cfg(feature = "interpreter")]
pub(crate) mod cutter;
#[cfg(feature = "interpreter")]
#[allow(dead_code)]
pub(crate) mod engine;
#[cfg(test)]
#[allow(dead_code)]
pub(crate) mod external;
#[cfg(feature = "interpreter")]
pub(crate) mod found;
#[cfg(feature = "interpreter")]
pub(crate) mod fstrings;
#[cfg(feature = "interpreter")]
pub(crate) mod language;
#[cfg(feature = "interpreter")]
pub(crate) mod layout;
#[cfg(feature = "interpreter")]
pub(crate) mod machine;
#[cfg(feature = "interpreter")]
pub(crate) mod memo;
#[cfg(feature = "interpreter")]
#[allow(dead_code)]
pub(crate) mod methods;
#[cfg(feature = "interpreter")]
pub(crate) mod mixed;
#[cfg(feature = "interpreter")]
pub(crate) mod output;
#[cfg(feature = "interpreter")]
#[allow(dead_code)]
pub(crate) mod repair;
#[cfg(feature = "interpreter")]
#[allow(dead_code)]
pub(crate) mod runs;
#[cfg(feature = "interpreter")]
#[allow(dead_code)]
pub(crate) mod seeds;
#[cfg(feature = "interpreter")]
pub(crate) mod skip_engine;
#[cfg(feature = "interpreter")]
pub(crate) mod skipper;
#[cfg(feature = "interpreter")]
#[allow(dead_code)]
pub(crate) mod steps;
#[cfg(feature = "interpreter")]
pub(crate) mod tokens;
#[cfg(feature = "interpreter")]
pub(crate) mod tree;
#[cfg(feature = "interpreter")]
pub(crate) mod unfinished;

// A generated parser has its own of the rest.

/// A table: `&'static [T]`.
pub(crate) type List<T> = Vec<T>;
/// A name in a table: `&'static str`.
pub(crate) type Text = String;
/// How many of its rule methods use the memo.
pub(crate) const MEMO_SLOTS: usize = 1;
/// Whether an action takes a token by its place, or its positions are bytes anyway.
#[cfg(feature = "interpreter")]
const ACTIONS_NEED_INPUT: bool = true;

// Its automaton as code: for tokens, and for what a scannerless grammar skips.
#[cfg(feature = "interpreter")]
pub(crate) use automaton::{by_tables as quick_skip, by_tables as quick_token};

/// Without words: the kinds of its blanks and marks, by their byte.
#[cfg(feature = "interpreter")]
static FIRST_BYTES: [u16; 256] = [automaton::INVALID; 256];

/// Runs its `&{ }` with this number on the labelled items that it reads.
pub(crate) fn run_predicate(_predicate: u32, _labels: &[input::Token<'_>]) -> bool {
    true
}

/// Gives its one lexicon as a constant, which the compiler can fold into the lexer.
#[cfg(feature = "interpreter")]
fn as_constant(lexicon: &terminals::Lexicon) -> &terminals::Lexicon {
    lexicon
}
