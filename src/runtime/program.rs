//! A grammar as data, for the machine.

use super::input::Token;
use super::List;
use super::Text;

/// What nodes and tokens are called.
pub(crate) struct Names {
    pub(crate) rules: List<Text>,
    pub(crate) tokens: List<Text>,
}

pub(crate) struct Program {
    /// The rules, then their groups and the entry points, then what is left of each repeat.
    pub(crate) functions: List<Function>,
    /// The terminals' names, then the other words that errors use.
    pub(crate) texts: List<Text>,
    /// For each predicate, the labels that it reads.
    pub(crate) predicates: List<List<u32>>,
    /// Sets of kinds, as bits.
    pub(crate) sets: List<List<u64>>,
}

pub(crate) struct Function {
    /// The text that stands for this rule in errors.
    pub(crate) alias: Option<u32>,
    /// The left-recursive cycle in which this rule grows.
    pub(crate) cycle: Option<u32>,
    /// How many rule calls a call of it counts for.
    pub(crate) depth: u32,
    pub(crate) ops: List<Op>,
}

/// Runs the grammar's `&{ }` with this number on the labelled items that it reads.
pub(crate) type Predicate = fn(u32, &[Token<'_>]) -> bool;

/// Places to go on at are indexes into the function's own `ops`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Match(u32),
    /// If the terminal matches, go on at the place; otherwise with the next op.
    MatchOr(u32, u32),
    /// Needs the end of the input.
    AtEnd,
    /// Matches a label's text again.
    Same(u32),
    /// Fails if this terminal matches all of a label's text.
    Except(u32, u32),
    /// Needs a predicate to give this answer.
    Test(u32, bool),
    Call(u32),
    /// Calls through the memo, from the second visit on.
    Recall(u32),
    /// Calls through the memo.
    Remember(u32),
    /// Goes on with a repeat at the place. Where it has been before, it calls the function for the
    /// remaining rounds through the memo instead.
    Again(u32, u32),
    /// Calls a function that goes on with this one's match.
    Resume(u32),
    /// Calls an `invalid_` rule, for its message alone.
    Probe(u32),
    Return,
    /// Returns if the function has consumed nothing.
    ReturnIfEmpty,
    /// Ends the parse, if the input is used up.
    Accept,
    Fail,
    /// Unless the next kind is in the set, go on at the place.
    Guard(u32, u32),
    Jump(u32),
    /// Opens a choice: a failure comes back to this position and goes on at the place.
    Try(u32),
    /// Like `Try`, but failures inside do not count for errors.
    Not(u32),
    /// Closes the choice, and goes on at the place.
    Commit(u32),
    /// Like `Commit`, but fails if nothing was consumed.
    Progress(u32),
    /// Closes the choice, returns to its position, and goes on at the place.
    Peeked(u32),
    /// Closes the choice, and fails at its position.
    Refuted,
    /// Stops the parse: this text was expected.
    Halt(u32),
    /// Starts a label's match.
    Label(u32),
    EndLabel,
    /// Records the function's match: a node and its alternative, or an action.
    Record(u32, u16),
    Collapse(u32, u16),
    /// Notes this text as the reason for the error.
    Message(u32),
    /// `ERROR`: skips to where the ops up to `Resumed` match.
    Skip,
    Resumed,
}
