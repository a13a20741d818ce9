//! The parts of a plan. Nothing nests here but shared prefixes: each group is a function of its own.

use std::hash::{Hash, Hasher};

use crate::grammar::{RuleId, TerminalId};
use crate::runtime::program::{CountForm, StackOp};
use crate::source::Span;
use crate::support::bitset::BitSet;
use crate::support::graph::{reachable, reversed};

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

impl Plan {
    pub(crate) fn rule_count(&self) -> usize {
        self.functions.partition_point(|function| function.role == Role::Rule)
    }

    pub(crate) fn is_searched(&self) -> bool {
        self.entries.iter().any(|&entry| self.functions[entry].is_searched)
    }

    /// The functions that are called from outside.
    pub(crate) fn roots(&self) -> impl Iterator<Item = FunctionId> + '_ {
        self.entries.iter().chain(&self.skip_rules).copied()
    }

    /// For each function, how its calls use the memo, if any does.
    pub(crate) fn memo_by_function(&self) -> Vec<Memo> {
        let mut memos = vec![Memo::None; self.functions.len()];
        for step in self.functions.iter().flat_map(Function::steps) {
            if let Some(Match::Call(call)) = step.subject() {
                memos[call.function] = memos[call.function].max(call.memo);
            }
        }
        memos
    }

    /// For each function, whether it or one that it leads to has an op on the stack.
    pub(crate) fn reaches_stack(&self) -> Vec<bool> {
        let has_op = |&id: &FunctionId| self.functions[id].steps().into_iter().any(Step::is_on_stack);
        reachable(&reversed(&self.call_graph()), (0..self.functions.len()).filter(has_op))
    }

    /// For each function, those that it calls.
    pub(crate) fn call_graph(&self) -> Vec<Vec<FunctionId>> {
        let callees = |function: &Function| function.steps().into_iter().filter_map(Step::callee).collect();
        self.functions.iter().map(callees).collect()
    }
}

impl Function {
    /// A group that is part of the same rule.
    pub(crate) fn group_of(&self, steps: Vec<Step>) -> Function {
        let origin = steps.first().map_or(Origin::default(), |step| step.origin.clone());
        let origin = Origin { text: format!("part of `{}`", self.origin.text), ..origin };
        Function {
            role: Role::Group,
            branches: vec![Branch { steps, ending: Ending::Done(None), origin: origin.clone() }],
            origin,
            labels: Vec::new(),
            alias: None,
            recursion: Recursion::None,
            depth: 0,
            makes_one_node: false,
            scans: Vec::new(),
            drops_leaves: false,
            ..*self
        }
    }

    pub(crate) fn cycle(&self) -> Option<u32> {
        match self.recursion {
            Recursion::Grown(cycle) => Some(cycle),
            Recursion::None | Recursion::Loop => None,
        }
    }

    pub(crate) fn steps(&self) -> Vec<&Step> {
        self.all_branches().into_iter().flat_map(|branch| &branch.steps).collect()
    }

    /// The branches, and those inside them.
    pub(crate) fn all_branches(&self) -> Vec<&Branch> {
        self.branches.iter().flat_map(Branch::with_inner).collect()
    }

    pub(crate) fn renumber_callees(&mut self, new_id: &dyn Fn(FunctionId) -> FunctionId) {
        self.for_each_match(&mut |subject| {
            if let Match::Call(Call { function, .. }) | Match::Probe(function) = subject {
                *function = new_id(*function);
            }
        });
    }

    pub(crate) fn for_each_match(&mut self, visit: &mut dyn FnMut(&mut Match)) {
        let mut pending: Vec<&mut Branch> = self.branches.iter_mut().collect();
        while let Some(branch) = pending.pop() {
            branch.steps.iter_mut().filter_map(Step::subject_mut).for_each(&mut *visit);
            if let Ending::Choice(inner) | Ending::Loop(_, inner) = &mut branch.ending {
                pending.extend(inner);
            }
        }
    }
}

impl Branch {
    /// The function that its first step calls.
    pub(crate) fn first_callee(&self) -> Option<FunctionId> {
        self.steps.first()?.callee()
    }

    /// Like `first_callee`, if that step is a plain call and no repeat, lookahead or label.
    pub(crate) fn leading_call(&self) -> Option<FunctionId> {
        match self.steps.first()?.kind {
            StepKind::Once(Match::Call(call)) => Some(call.function),
            _ => None,
        }
    }

    /// The branch, and those inside it.
    pub(crate) fn with_inner(&self) -> Vec<&Branch> {
        let (mut all, mut next) = (vec![self], 0);
        while let Some(branch) = all.get(next) {
            all.extend(branch.ending.branches());
            next += 1;
        }
        all
    }

    /// Whether it can stand in its caller. These steps and records act on their own function.
    pub(crate) fn can_be_inlined(&self) -> bool {
        let own_steps = [StepKind::Cut, StepKind::ReturnIfEmpty, StepKind::Skip, StepKind::Mute];
        self.with_inner().into_iter().all(|branch| {
            !own_steps.iter().any(|kind| branch.has(kind))
                && !matches!(branch.ending, Ending::Done(Some(Record::Token(_) | Record::Message(_))))
        })
    }

    /// Its own record becomes a step, even if no other follows, so that branches can share it.
    pub(crate) fn go_on_with(&mut self, steps: &[Step], ending: &Ending) {
        match &mut self.ending {
            Ending::Choice(inner) => inner.iter_mut().for_each(|branch| branch.go_on_with(steps, ending)),
            Ending::Done(record) => {
                self.steps.extend(record.map(|record| Step::added(StepKind::Record(record))));
                self.steps.extend_from_slice(steps);
                self.ending = ending.clone();
            }
            Ending::Fail | Ending::Loop(..) => {}
        }
    }

    pub(crate) fn has(&self, kind: &StepKind) -> bool {
        self.steps.iter().any(|step| step.kind == *kind)
    }
}

impl Ending {
    pub(crate) fn branches(&self) -> &[Branch] {
        match self {
            Ending::Choice(branches) | Ending::Loop(_, branches) => branches,
            Ending::Done(_) | Ending::Fail => &[],
        }
    }
}

impl Step {
    /// A step that stands nowhere in the grammar.
    pub(crate) fn added(kind: StepKind) -> Step {
        Step { kind, origin: Origin::default() }
    }

    pub(crate) fn is_lookahead(&self) -> bool {
        matches!(self.kind, StepKind::Peek(..))
    }

    pub(crate) fn is_on_stack(&self) -> bool {
        matches!(self.subject(), Some(Match::Stack(_)))
    }

    pub(crate) fn is_probe(&self) -> bool {
        matches!(self.subject(), Some(Match::Probe(_)))
    }

    pub(crate) fn subject(&self) -> Option<&Match> {
        use StepKind::{Cross, Field, Forced, Label, Once, Optional, OptionalNonEmpty, Peek, Repeat, Resume, Times};
        match &self.kind {
            Once(it)
            | Optional(it)
            | OptionalNonEmpty(it)
            | Repeat(it)
            | Times(it, _)
            | Peek(it, _)
            | Forced(it, _)
            | Label(it, _)
            | Field(it, ..)
            | Cross(it, _)
            | Resume(it, ..) => Some(it),
            StepKind::ContextFree(ContextFreeStep::Doubt(doubt)) => doubt.rivals.as_ref(),
            _ => None,
        }
    }

    pub(crate) fn callee(&self) -> Option<FunctionId> {
        self.subject()?.callee()
    }

    pub(crate) fn subject_mut(&mut self) -> Option<&mut Match> {
        use StepKind::{Cross, Field, Forced, Label, Once, Optional, OptionalNonEmpty, Peek, Repeat, Resume, Times};
        match &mut self.kind {
            Once(it)
            | Optional(it)
            | OptionalNonEmpty(it)
            | Repeat(it)
            | Times(it, _)
            | Peek(it, _)
            | Forced(it, _)
            | Label(it, _)
            | Field(it, ..)
            | Cross(it, _)
            | Resume(it, ..) => Some(it),
            StepKind::ContextFree(ContextFreeStep::Doubt(doubt)) => doubt.rivals.as_mut(),
            _ => None,
        }
    }
}

impl From<ContextFreeStep> for Step {
    fn from(step: ContextFreeStep) -> Step {
        Step::added(StepKind::ContextFree(step))
    }
}

impl Match {
    pub(crate) fn call(function: FunctionId) -> Match {
        Match::Call(Call { function, memo: Memo::None, is_counted: false, has_shortcut: false })
    }

    pub(crate) fn callee(&self) -> Option<FunctionId> {
        match *self {
            Match::Call(Call { function, .. }) | Match::Probe(function) => Some(function),
            _ => None,
        }
    }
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
