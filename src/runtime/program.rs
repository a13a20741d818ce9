//! A grammar as data, for the machine.

use super::brackets::Role;
use super::lex::automaton::Automaton;
use super::lex::glance::Sight;
use super::{List, Text};

/// What nodes, tokens and fields are called.
#[derive(Clone)]
pub(crate) struct Names {
    pub(crate) rules: List<Text>,
    /// The lexer's kinds, then the terminals that are matched against characters.
    pub(crate) tokens: List<Text>,
    /// One for each of those.
    pub(crate) roles: List<Role>,
    #[cfg(not(omit = "tree"))]
    pub(crate) has_lexer: bool,
    #[cfg(not(omit = "fields"))]
    pub(crate) fields: List<Text>,
    #[cfg(not(omit = "tree"))]
    pub(crate) comments: CommentKinds,
}

/// Finds the comments in skipped text again.
#[derive(Clone)]
pub(crate) struct CommentKinds {
    pub(crate) names: List<Text>,
    /// Runs the patterns of `@skip`, if one is a comment. It accepts `FIRST_COMMENT` plus an index into `names`.
    pub(crate) automaton: Option<Automaton>,
}

/// What `CommentKinds::automaton` accepts after skipped text that has no name.
pub(crate) const BLANK: u16 = 2;
pub(crate) const FIRST_COMMENT: u16 = 3;

/// The node kinds that come before the grammar's rules.
pub(crate) const TOKEN_NODE: u16 = 0;
pub(crate) const ERROR_NODE: u16 = 1;

/// In a node's `alt`: only typed views see the node if it has just one other node under it.
pub(crate) const GHOST: u16 = 1 << 15;

/// The field of a token that has no name of its own, but takes a label from around its rule.
pub(crate) const OPEN: u16 = 2;

/// What errors call something; a literal's text, or what a message says for a pattern without a name; and its role.
pub(crate) type Term = (Text, Text, Role);

pub(crate) struct Program {
    /// The rules, then their groups and the entry points, then what is left of each repeat and chain.
    pub(crate) functions: List<Function>,
    /// The terminals, then whatever else errors name.
    pub(crate) terms: List<Term>,
    /// For each predicate, the labels that it reads.
    #[cfg(not(omit = "predicates"))]
    pub(crate) predicates: List<List<u32>>,
    /// The entry points of scannerless rules.
    #[cfg(not(omit = "text_rules"))]
    pub(crate) text_entries: List<u32>,
    #[cfg(not(omit = "repair"))]
    pub(crate) first_sets: GuardSets,
    #[cfg(not(omit = "search"))]
    pub(crate) forks: Forks,
    #[cfg(not(omit = "interpreter"))]
    pub(crate) fast: FastTables,
    /// The most rule calls that can be open beyond those that the quick way to parse counts.
    pub(crate) depth_slack: usize,
}

impl Program {
    pub(crate) fn starts_in_text(&self, entry: u32) -> bool {
        #[cfg(not(omit = "text_rules"))]
        if self.text_entries.contains(&entry) {
            return true;
        }
        false
    }
}

pub(crate) struct GuardSets {
    /// Sets of kinds, as bits.
    pub(crate) all: List<List<u64>>,
    /// Whether the program is wrong without its guards. Otherwise they only save time on the way to an error.
    pub(crate) are_binding: bool,
}

impl GuardSets {
    #[inline(always)]
    pub(crate) fn lets_pass(&self, set: u32, kind: usize) -> bool {
        self.all[set as usize][kind / 64] >> (kind % 64) & 1 == 1
    }
}

/// What the search knows of a context-free grammar, beyond its ops.
pub(crate) struct Forks {
    /// Sets of kinds, as bits.
    pub(crate) kind_sets: List<List<u64>>,
    /// For each `Fork`, the sets of the first and the second token of its first way, and then of its other way.
    pub(crate) way_sets: List<[u32; 4]>,
    /// For each function, its left-recursive cycle plus one, or 0. A grammar that is not context-free has none of these.
    pub(crate) left_cycles: List<u32>,
}

impl Forks {
    pub(crate) fn is_context_free(&self) -> bool {
        !self.left_cycles.is_empty()
    }

    #[inline(always)]
    pub(crate) fn has_kind(&self, set: u32, kind: u16) -> bool {
        self.kind_sets[set as usize][usize::from(kind) / 64] >> (kind % 64) & 1 == 1
    }
}

/// Among `Forks::kind_sets`: that of all kinds.
pub(crate) const EVERY_KIND: u32 = 0;

pub(crate) struct Function {
    /// The term that stands for this rule in errors.
    #[cfg(not(omit = "aliases"))]
    pub(crate) alias: Option<u32>,
    /// The left-recursive cycle in which this rule grows.
    #[cfg(not(omit = "seeds"))]
    pub(crate) cycle: Option<u32>,
    #[cfg(not(omit = "text_stack"))]
    pub(crate) reaches_stack: bool,
    /// How many rule calls a call of it counts for.
    pub(crate) depth: u32,
    pub(crate) ops: List<Op>,
}

/// Places to go on at are indexes into the function's own `ops`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Match(u32),
    /// If the terminal matches, go on at the place; otherwise with the next op.
    MatchOr(u32, u32),
    /// Needs the end of the input.
    AtEnd,
    Call(u32),
    /// If the rule's method can stand in for the call that follows, go on after that.
    Shortcut(u32),
    Return,
    /// Returns if the function has consumed nothing.
    ReturnIfEmpty,
    /// Ends the parse, if the input is used up.
    Accept,
    Fail,
    /// Opens a choice: a failure comes back to this position and goes on at the place.
    Try(u32),
    /// Like `Try`, for something that may be left out.
    Maybe(u32),
    /// Closes the choice, and goes on at the place.
    Commit(u32),
    /// Like `Commit`, but fails if nothing was consumed.
    Progress(u32),
    /// Records the function's match: a node and its alternative, or an action.
    Record(u32, u16),
    #[cfg(not(omit = "tree"))]
    Collapse(u32, u16),
    #[cfg(not(omit = "lookaheads"))]
    Look(LookOp),
    #[cfg(not(omit = "memo"))]
    Memo(MemoOp),
    #[cfg(not(omit = "labels"))]
    Label(LabelOp),
    #[cfg(not(omit = "text_stack"))]
    Stack(StackOp),
    #[cfg(not(omit = "counts"))]
    Counted(CountOp),
    #[cfg(not(omit = "fields"))]
    Field(FieldOp),
    #[cfg(not(omit = "text_rules"))]
    Cross(CrossOp),
    #[cfg(not(omit = "invalid_rules"))]
    Invalid(InvalidOp),
    #[cfg(not(omit = "error_rules"))]
    Error(ErrorOp),
    #[cfg(not(omit = "search"))]
    Search(SearchOp),
    /// Unless the next kind is in the set, go on at the place.
    #[cfg(not(omit = "repair"))]
    Guard(u32, u32),
    #[cfg(not(omit = "interpreter"))]
    Fast(FastOp),
}

/// Only the interpreter's fast program has these.
#[derive(Clone, Copy, Debug)]
pub(crate) enum FastOp {
    /// Goes on at the place that `FastTables::ways` has for the next kind, counted from this index.
    Branch(u32),
    /// Fails if this glance, from so many tokens on, rules the branch out.
    Glance(u32, u32),
    Jump(u32),
    /// Calls a function that goes on with this one's match.
    Resume(u32),
    /// Matches a terminal, and gives it a field.
    MatchAs(u16, u32),
}

#[cfg(not(omit = "interpreter"))]
pub(crate) struct FastTables {
    pub(crate) glances: List<List<Sight>>,
    pub(crate) ways: List<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum MemoOp {
    /// Calls through the memo, from the second visit on.
    Recall(u32),
    /// Calls through the memo.
    Remember(u32),
    /// Goes on at the place, unless the function for a repeat's remaining rounds has been this far before.
    FirstVisit(u32, u32),
    /// Counts a round that the memo cannot share, and goes on at the place.
    Count(u32),
    /// Like `Record`, in a round of a left-recursive rule that the memo shares. With the first child's field.
    Link(u32, u16, u16),
    /// Closes the function's match after such rounds.
    Chain,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum LookOp {
    /// Like `Try`, but failures inside do not count for errors.
    Not(u32),
    /// Closes the choice, returns to its position, and goes on at the place.
    Peeked(u32),
    /// Closes the choice, and fails at its position.
    Refuted,
    /// Stops the parse: this term was expected.
    Halt(u32),
    /// Needs skipped text here, or with `true` a line end in it.
    Gap(bool),
    /// Needs the start of the input.
    #[cfg(not(omit = "characters"))]
    Start,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum LabelOp {
    /// Starts a label's match.
    Begin(u32),
    Finish,
    /// Matches a label's text again.
    Same(u32),
    /// Fails if this terminal matches all of a label's text.
    Except(u32, u32),
    /// Needs a predicate to give this answer.
    #[cfg(not(omit = "predicates"))]
    Test(u32, bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum StackOp {
    /// Puts a label's text on the stack.
    Push(u32),
    Peek,
    Pop,
    Drop,
    PeekAll,
    PopAll,
}

/// For a count from the input, which waits on top of the labels.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CountOp {
    /// Reads it from a label's text, or fails: this term was expected.
    Read(u32, CountForm, u32),
    /// Takes one from it or, if it is used up, goes on at the place.
    Round(u32),
    /// Closes the round's choice, and goes on at the place. An empty round is dropped, and ends the repeat.
    Again(u32),
    /// Matches so many characters, as one token of this terminal.
    Characters(u32),
}

/// How a text spells a count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CountForm {
    Decimal,
    Hex,
    BigEndian,
    LittleEndian,
}

/// All but `NameFirst` close a choice, name what was matched since it was opened, and go on at the place.
#[derive(Clone, Copy, Debug)]
pub(crate) enum FieldOp {
    OfToken(u16, u32),
    OfChildren(u16, u32),
    /// Names the first child of the function's match.
    NameFirst(u16),
}

/// A function that calls a rule of the other sort, ordinary or scannerless, has two of these around the call.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CrossOp {
    /// With the text that errors call the rule by.
    IntoText(u32),
    /// With whether a line can end after the rule.
    OutOfText(bool),
    IntoTokens,
    OutOfTokens,
    SkipGap,
    /// Records the function's match as one token, of this terminal.
    AsToken(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum InvalidOp {
    /// Calls an `invalid_` rule, for its message alone.
    Probe(u32),
    /// Notes this text as the reason for the error.
    Message(u32),
    /// Turns `invalid_` rules off for the rest of the function.
    Mute,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ErrorOp {
    /// What fails from here to `Skip` only leads to an `ERROR`, so errors do not list it.
    Unlist,
    /// `ERROR`: skips to where the ops up to `Resumed` match.
    Skip,
    Resumed,
}

/// In a context-free grammar these take the place of calls, choices and returns.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SearchOp {
    /// Goes on, and if that leads to no parse, goes on at the place. With its index in `Forks::way_sets`.
    Fork(u32, u32),
    Go(u32),
    Enter(u32, CallSite),
    /// Returns, if the next kind is in the set.
    Leave(u32),
    /// Lets the machine run a function that looks ahead.
    Ask(u32),
    /// What starts here may be left out.
    Offer,
    /// With `true` the round can be empty, or has labels.
    BeginRound(bool),
    /// Fails if the round was empty, and otherwise goes on at the place.
    EndRound(bool, u32),
    /// Gives a field to the function's match so far.
    #[cfg(not(omit = "fields"))]
    NameAll(u16),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CallSite {
    Inner,
    /// Nothing is matched after it.
    Last,
    /// It is a statement or an element, which a rule method may parse on the way to an error.
    InRound,
    /// The callee reads the caller's labels.
    WithLabels,
}

/// In the place of a terminal's number: `LINE_BREAK`, which is none.
pub(crate) const LINE_BREAK: u32 = u32::MAX;

/// A text that a terminal matches.
pub(crate) struct Sample {
    pub(crate) terminal: u32,
    /// The index of its token's name.
    pub(crate) kind: u16,
    pub(crate) text: Text,
    pub(crate) role: Role,
    /// Whether the terminal matches just this text, so that actions can do without it.
    pub(crate) is_literal: bool,
    /// Whether blanks may stand around it.
    pub(crate) is_padded: bool,
}

/// The marks around a string or a comment.
pub(crate) struct Quote {
    pub(crate) opener: Text,
    pub(crate) closer: Text,
    pub(crate) spans_lines: bool,
}

pub(crate) struct Samples {
    /// The likeliest to be missing come first.
    pub(crate) all: List<Sample>,
    /// The longest openers come first.
    pub(crate) quotes: List<Quote>,
    pub(crate) skips_blanks: bool,
    pub(crate) has_layout: bool,
    /// For each kind of node, that of the rule that makes it.
    pub(crate) rules_of_nodes: List<u16>,
}

/// What `@complete` calls things.
pub(crate) struct Vocabulary {
    /// For each terminal: its name, its text if it is a literal, and whether that matches in any letter case.
    pub(crate) terminals: List<(Text, Text, bool)>,
    /// For each function, the rule that it is or is a part of.
    pub(crate) rules: List<Text>,
}
