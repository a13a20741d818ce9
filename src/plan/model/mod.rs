//! The parts of a plan. Nothing nests here but shared prefixes: each group is a function of its own.

mod queries;

use std::hash::{Hash, Hasher};

use crate::grammar::{RuleId, TerminalId};
use crate::runtime::program::{CountForm, StackOp};
use crate::source::Span;
use crate::support::bitset::BitSet;

pub(crate) type FunctionId = usize;
/// A labelled item that `\label` or a predicate reads.
pub(crate) type LabelId = u32;

#[derive(Clone)]
pub(crate) struct Plan {
    /// The rules come first.
    pub(crate) functions: Vec<Function>,
    /// One for each entry rule.
    pub(crate) entries: Vec<FunctionId>,
    /// The rules that `@skip` names.
    pub(crate) skip_rules: Vec<FunctionId>,
    /// What errors say, beyond the names of terminals.
    pub(crate) texts: Vec<String>,
    /// For each predicate, the labels that it reads.
    pub(crate) predicates: Vec<Vec<LabelId>>,
    /// Whether the parser can come back to a place and do much work there again. If not, it needs no memo.
    pub(crate) backtracks: bool,
}

#[derive(Clone)]
pub(crate) struct Function {
    pub(crate) role: Role,
    /// The rule that it is, or is part of.
    pub(crate) rule: RuleId,
    pub(crate) origin: Origin,
    pub(crate) branches: Vec<Branch>,
    /// Labels from around a group that it reads.
    pub(crate) labels: Vec<LabelId>,
    pub(crate) alias: Option<usize>,
    pub(crate) recursion: Recursion,
    /// How many of the grammar's rule calls a call of it stands for.
    pub(crate) depth: usize,
    /// Whether its positions are among characters, and its FIRST sets are of bytes.
    pub(crate) reads_characters: bool,
    /// Whether its match is always exactly one node.
    pub(crate) makes_one_node: bool,
    /// Whether the search runs it, and not the machine. See `plan::context_free`.
    pub(crate) is_searched: bool,
    /// For some of its repeats. This and the next are set by `optimize::scans`.
    pub(crate) scans: Vec<Scan>,
    /// Whether its terminals need record no leaves.
    pub(crate) drops_leaves: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Rule,
    Group,
    /// Goes on with its caller's match. See `ladders`.
    Rest,
    /// Calls an entry rule, and needs the input to end there.
    Entry,
}

#[derive(Clone)]
pub(crate) struct Scan {
    /// That of the repeat.
    pub(crate) subject: Match,
    /// The bytes that are a round each, and those at which a round surely fails.
    pub(crate) passed: BitSet,
    pub(crate) stops: BitSet,
}

/// How a rule is left-recursive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recursion {
    None,
    Loop,
    /// It is run again while its match grows, or searched with its cycle. Those that reach one another have the same
    /// number.
    Grown(u32),
}

/// Where a part comes from. Parts from different places are equal all the same.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub(crate) span: Span,
    pub(crate) text: String,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Branch {
    pub(crate) steps: Vec<Step>,
    pub(crate) ending: Ending,
    pub(crate) origin: Origin,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Ending {
    Done(Option<Record>),
    Fail,
    /// The steps were a shared prefix, and these are the ways to go on.
    Choice(Vec<Branch>),
    /// The steps were the seed of a left-recursive rule, which these extend for as long as they match.
    Loop(Option<Record>, Vec<Branch>),
}

/// What to write down about a function's match.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Record {
    Node {
        kind: usize,
        alt: usize,
        collapse: Collapse,
        /// The first child's field, or 0. It is given this late so that alternatives can share their first item.
        first_field: u16,
    },
    /// One token of this terminal, in place of its parts.
    Token(TerminalId),
    Action(usize),
    /// An `invalid_` rule's message, by its text.
    Message(usize),
}

/// What becomes of a node whose match is just one other node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Collapse {
    Never,
    Dropped,
    /// Only typed views see it.
    Ghost,
}

/// What a field is given to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Named {
    Token,
    /// The one node that a call makes.
    Node,
    Children,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Crossing {
    /// With the text that errors call the scannerless rule by, and whether `@newline_after` lists it.
    IntoText(usize, bool),
    IntoTokens,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) kind: StepKind,
    pub(crate) origin: Origin,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum StepKind {
    Once(Match),
    Optional(Match),
    /// Like `Optional`, but an empty match is dropped.
    OptionalNonEmpty(Match),
    Repeat(Match),
    /// A repeat with as many rounds as the input says.
    Times(Match, Count),
    Peek(Match, bool),
    /// With the text that says what was expected.
    Forced(Match, usize),
    Label(Match, LabelId),
    Field(Match, u16, Named),
    /// Calls a rule of the other sort, ordinary or scannerless. It is the only step of its function.
    Cross(Match, Crossing),
    /// Passes over skipped text, in a scannerless rule.
    SkipGap,
    /// Turns `invalid_` rules off for the rest of the function.
    Mute,
    Cut,
    Test(usize, bool),
    /// Fails if the terminal matches all of the label's text.
    Except(TerminalId, LabelId),
    /// Records an action that starts a list or an option, or the use of a `Site`.
    Open(usize),
    ReturnIfEmpty,
    /// Needs the next kind to be one of these.
    Next(BitSet),
    /// Fails if a glance shows that the branch would. It is taken at these kinds, or at any.
    Glance(Option<BitSet>, Box<Glance>),
    ReturnUnless(BitSet),
    /// Records the match so far.
    Record(Record),
    /// If the next kind is one of these, calls a `Role::Rest`. If not, records the match so far.
    Resume(Match, BitSet, Option<Record>),
    /// `ERROR`.
    Skip,
    ContextFree(ContextFreeStep),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum ContextFreeStep {
    /// The option or repeat after it prefers to stop.
    Lazy,
    /// Gives a field to the match so far.
    NameAll(u16),
    /// Leaves the call to the search.
    GiveUp,
    /// Leaves it to the search if the branch has met a doubt so far.
    GiveUpInDoubt,
    Doubt(Box<Doubt>),
}

/// Notes that a choice might have gone another way too. See `runtime::engine::doubts`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Doubt {
    /// How many choices lie between that one and the step.
    pub(crate) outward: usize,
    /// The kinds that must stand first and second at the choice, unless any will do.
    pub(crate) first: Option<BitSet>,
    pub(crate) second: Option<BitSet>,
    /// If there is this, it is called where the choice starts, and the doubt arises only if it matches.
    pub(crate) rivals: Option<Match>,
}

/// A number that a label's text gives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Count {
    pub(crate) label: LabelId,
    pub(crate) form: CountForm,
    /// The text that says what was expected, if that is no number.
    pub(crate) wish: usize,
}

/// See `runtime::lex::glance`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Glance {
    /// It starts so many tokens on.
    pub(crate) skipped: usize,
    pub(crate) wanted: BitSet,
    pub(crate) passed: BitSet,
    pub(crate) unsure: BitSet,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Match {
    /// The first of these that matches.
    Terminals(Vec<TerminalId>),
    Call(Call),
    /// Tries an `invalid_` rule for its message, and fails.
    Probe(FunctionId),
    Same(LabelId),
    Stack(StackOp),
    /// So many characters, as one token of this terminal.
    Characters(TerminalId, Count),
    Start,
    End,
    /// Skipped text or, with `true`, a line end in it.
    Gap(bool),
    Never,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub(crate) function: FunctionId,
    pub(crate) memo: Memo,
    /// Whether the rule methods count the call toward the limit on depth. Every cycle has one that they do.
    pub(crate) is_counted: bool,
    /// Whether the machine may let the rule's method make the call.
    pub(crate) has_shortcut: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Memo {
    None,
    /// From the second visit on.
    Lazy,
    /// Only the machine does this.
    Eager,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Origin) -> bool {
        true
    }
}

impl Eq for Origin {}

impl Hash for Origin {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
