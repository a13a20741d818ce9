//! Cuts a text into tokens, and tests their kinds.

pub(crate) mod automaton;
pub(crate) mod blocks;
pub(crate) mod commands;
pub(crate) mod cutter;
pub(crate) mod fstrings;
pub(crate) mod glance;
pub(crate) mod keywords;
pub(crate) mod layout;
pub(crate) mod lexeme;
pub(crate) mod line_ends;
pub(crate) mod modes;
pub(crate) mod nest_table;
pub(crate) mod nesting;
pub(crate) mod open_starts;
pub(crate) mod runs;
pub(crate) mod set;
pub(crate) mod skipper;
pub(crate) mod terminals;
