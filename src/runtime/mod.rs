//! The code that parsers are made of, whichever grammar they have.
//!
//! The interpreter links these files, and `codegen::runtime` copies what a parser needs of them into one module. So
//! they share one namespace, and use `core` and `alloc` alone, except for `--main`.
//!
//! What stands under `#[cfg(not(omit = …))]` is copied only for a grammar that needs that part; here nothing is
//! omitted. A part keeps its state in one field and its code in methods, which then act as if they were empty: the
//! statements that only call or set them are left out with them.

// Much of this is called only by rule methods, and is compiled here to be linted.
#![allow(dead_code)]

pub(crate) mod brackets;
#[cfg(feature = "interpreter")]
pub(crate) mod command;
#[cfg(feature = "interpreter")]
pub(crate) mod complete;
pub(crate) mod decode;
pub(crate) mod lex;
pub(crate) mod program;
pub(crate) mod report;
pub(crate) mod text;

// Generating a parser needs the others only as text.
#[cfg(feature = "interpreter")]
pub(crate) mod engine;
#[cfg(feature = "interpreter")]
pub(crate) mod input;
#[cfg(feature = "interpreter")]
pub(crate) mod language;
#[cfg(feature = "interpreter")]
pub(crate) mod machine;
#[cfg(feature = "interpreter")]
pub(crate) mod output;
#[cfg(feature = "interpreter")]
pub(crate) mod prefix;
#[cfg(feature = "interpreter")]
pub(crate) mod repair;
#[cfg(feature = "interpreter")]
pub(crate) mod search;
#[cfg(feature = "interpreter")]
pub(crate) mod skip_engine;
#[cfg(feature = "interpreter")]
pub(crate) mod tree;
#[cfg(feature = "interpreter")]
pub(crate) mod values;

// A generated parser has its own of the rest.

/// The input: `[u8]` with `@bytes`. A generated parser has these two written out.
pub(crate) type Str = str;
pub(crate) type OwnedStr = String;
/// A table: `&'static [T]`.
pub(crate) type List<T> = Vec<T>;
/// A name in a table: `&'static str`.
pub(crate) type Text = String;
/// How many of its rule methods use the memo.
pub(crate) const MEMO_SLOTS: usize = 1;
/// Those of them that can reach the stack. Sorted.
pub(crate) const STACK_SLOTS: &[usize] = &[];
/// Whether an action takes a token by its place, or its positions are bytes anyway.
pub(crate) const ACTIONS_NEED_INPUT: bool = true;
/// The switches of the runtime's own shortcuts.
pub(crate) const NOTES_ABANDONED: bool = true;
pub(crate) const REPEATS_ROUNDS: bool = true;
/// Whether the tables scan a token again that reaches the end of the text. Only they know what that end means.
pub(crate) const RESCANS_LAST_TOKEN: bool = true;
/// Whether its lexer is ever asked to stop before the end.
pub(crate) const CUTS_IN_RUNS: bool = true;

// Its automaton as code: for tokens, and for what a scannerless grammar skips.
#[cfg(feature = "interpreter")]
pub(crate) use lex::automaton::by_tables as quick_skip;
pub(crate) use lex::automaton::by_tables as quick_token;

/// The same in one of its lexer's other modes.
pub(crate) fn quick_in_mode(_mode: u16, text: &[u8], at: usize) -> (u16, usize) {
    lex::automaton::by_tables(text, at)
}

/// Without words: the kinds of its blanks and marks, by their byte.
pub(crate) static FIRST_BYTES: [u16; 256] = [lex::automaton::INVALID; 256];

/// Runs its `&{ }` with this number on the labelled items that it reads.
#[cfg(feature = "interpreter")]
pub(crate) fn run_predicate(_predicate: u32, _labels: &[input::Token<'_>]) -> bool {
    true
}

/// Gives its one lexicon as a constant, which the compiler can fold into the lexer.
pub(crate) fn as_constant(lexicon: &lex::terminals::Lexicon) -> &lex::terminals::Lexicon {
    lexicon
}
