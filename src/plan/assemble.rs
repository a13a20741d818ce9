//! Writes a plan as a program for the machine.

use super::first::FirstSets;
use super::model::{Branch, Ending, Function, Match, Memo, Plan, Record, Recursion, Role, Step, StepKind};
use crate::check::Checked;
use crate::grammar::RuleId;
use crate::lexer::Lexer;
use crate::runtime::program::{self, Names, Op, Program};
use crate::source::Span;
use crate::support::bitset::BitSet;
use crate::support::interner::Interner;

/// The names of the nodes that are no rule's. See `runtime::builder`.
const FIXED_NODES: [&str; 2] = ["TOKEN", "ERROR"];

/// The kinds of node. The copies of a rule with parameters share one.
pub(crate) struct NodeKinds {
    pub(crate) names: Vec<String>,
    of_rules: Vec<usize>,
}

impl NodeKinds {
    pub(crate) fn of(grammar: &Checked) -> Self {
        let mut names = Interner::default();
        let of_rules =
            grammar.rules.iter().map(|rule| FIXED_NODES.len() + names.intern(rule.name.text.clone())).collect();
        NodeKinds { names: FIXED_NODES.map(String::from).into_iter().chain(names.values).collect(), of_rules }
    }

    pub(crate) fn of_rule(&self, rule: RuleId) -> usize {
        self.of_rules[rule]
    }
}

pub(crate) fn names(grammar: &Checked) -> Names {
    let tokens = match &grammar.lexer {
        Lexer::Tokens(lexer) => lexer.kinds.iter().map(|kind| kind.name.clone()).collect(),
        Lexer::Scannerless(_) => grammar.terminals.iter().map(|terminal| terminal.name.clone()).collect(),
    };
    Names { rules: NodeKinds::of(grammar).names, tokens }
}

/// With FIRST sets the program is quicker, but cannot say what was expected. Also gives the place
/// in the grammar of each op of each function.
pub(crate) fn assemble(plan: &Plan, grammar: &Checked, first: Option<&FirstSets>) -> (Program, Vec<Vec<Span>>) {
    let mut assembler = Assembler {
        plan,
        repeats: Vec::new(),
        first,
        nodes: NodeKinds::of(grammar),
        first_text: grammar.terminals.len(),
        sets: Interner::default(),
        ops: Vec::new(),
        spans: Vec::new(),
        span: Span::default(),
    };
    let (mut functions, spans): (Vec<_>, _) =
        plan.functions.iter().map(|function| assembler.function(function)).unzip();
    for subject in std::mem::take(&mut assembler.repeats) {
        functions.push(assembler.rest_of_repeat(&subject, functions.len()));
    }
    let terminals = grammar.terminals.iter().map(|terminal| terminal.description().to_string());
    let program = Program {
        functions,
        texts: terminals.chain(plan.texts.iter().cloned()).collect(),
        predicates: plan.predicates.clone(),
        sets: assembler.sets.values.iter().map(|set| set.words().to_vec()).collect(),
    };
    (program, spans)
}

/// What a branch does once it has matched.
#[derive(Clone, Copy)]
enum Then {
    Finish(Op),
    /// Closes this many choices, and starts the loop at this op again.
    Again(usize, u32),
}

struct Assembler<'a> {
    plan: &'a Plan,
    /// What each memoized repeat matches.
    repeats: Vec<Match>,
    first: Option<&'a FirstSets>,
    nodes: NodeKinds,
    first_text: usize,
    sets: Interner<BitSet>,
    ops: Vec<Op>,
    spans: Vec<Span>,
    span: Span,
}

impl Assembler<'_> {
    fn function(&mut self, function: &Function) -> (program::Function, Vec<Span>) {
        self.span = function.origin.span;
        self.choice(
            &function.branches,
            Then::Finish(if function.role == Role::Entry { Op::Accept } else { Op::Return }),
        );
        let cycle = if let Recursion::Grown(cycle) = function.recursion { Some(cycle) } else { None };
        let alias = function.alias.map(|text| self.text(text));
        (
            program::Function { alias, cycle, depth: function.depth as u32, ops: std::mem::take(&mut self.ops) },
            std::mem::take(&mut self.spans),
        )
    }

    fn choice(&mut self, branches: &[Branch], then: Then) {
        let kinds: Vec<BitSet> =
            self.first.iter().flat_map(|first| branches.iter().map(|it| first.of_branch(it).kinds())).collect();
        let mut has_rival = vec![true; branches.len()];
        let mut later: Option<BitSet> = None;
        for (index, own) in kinds.iter().enumerate().rev() {
            has_rival[index] = later.as_ref().is_some_and(|later| !later.and(own).is_empty());
            later = Some(later.map_or_else(|| own.clone(), |later| later.or(own)));
        }
        for (index, branch) in branches.iter().enumerate() {
            self.span = branch.origin.span;
            let is_last = index + 1 == branches.len();
            let guard = self.guard(kinds.get(index).filter(|_| !is_last).cloned());
            let attempt = (!is_last && has_rival[index]).then(|| self.emit(Op::Try(0)));
            let is_decided = |step: &Step| guard.is_some() && self.is_decided(step, &kinds[index]);
            let first_step = usize::from(branch.steps.first().is_some_and(is_decided));
            self.branch(branch, first_step, attempt.is_some(), then);
            guard.into_iter().chain(attempt).for_each(|op| self.land(op));
        }
        if branches.is_empty() {
            self.emit(Op::Fail);
        }
    }

    /// Whether a step does nothing but repeat the guard for `kinds`.
    fn is_decided(&self, step: &Step, kinds: &BitSet) -> bool {
        matches!(&step.kind, StepKind::Next(own) if kinds.is_subset(own))
    }

    fn branch(&mut self, branch: &Branch, first_step: usize, mut has_choice: bool, then: Then) {
        for step in &branch.steps[first_step..] {
            self.span = step.origin.span;
            if step.kind != StepKind::Cut || std::mem::take(&mut has_choice) {
                self.step(step);
            }
        }
        self.span = branch.origin.span;
        if branch.has(&StepKind::Skip) {
            self.emit(Op::Resumed);
        }
        let then = match then {
            Then::Again(open, top) => Then::Again(open + usize::from(has_choice), top),
            Then::Finish(_) => then,
        };
        match &branch.ending {
            Ending::Fail => drop(self.emit(Op::Fail)),
            Ending::Choice(branches) => self.choice(branches, then),
            Ending::Done(record) => {
                self.record(*record);
                self.finish(then);
            }
            Ending::Loop(record, tails) => {
                self.record(*record);
                let top = self.next();
                let guard = self.guard(self.first.map(|first| first.of_choice(tails).kinds()));
                let attempt = self.emit(Op::Try(0));
                self.choice(tails, Then::Again(1, top));
                guard.into_iter().chain([attempt]).for_each(|op| self.land(op));
                self.finish(then);
            }
        }
    }

    fn finish(&mut self, then: Then) {
        match then {
            Then::Finish(op) => drop(self.emit(op)),
            Then::Again(open, top) => (1..=open).for_each(|closed| {
                self.emit(Op::Commit(if closed == open { top } else { self.next() + 1 }));
            }),
        }
    }

    fn record(&mut self, record: Option<Record>) {
        self.emit(match record {
            None => return,
            Some(Record::Node { rule, alt, may_collapse: true }) => {
                Op::Collapse(self.nodes.of_rule(rule) as u32, alt as u16)
            }
            Some(Record::Node { rule, alt, .. }) => Op::Record(self.nodes.of_rule(rule) as u32, alt as u16),
            Some(Record::Action(action)) => Op::Record(action as u32, 0),
            Some(Record::Message(text)) => Op::Message(self.text(text)),
        });
    }

    fn step(&mut self, step: &Step) {
        let top = self.next();
        let op = match &step.kind {
            StepKind::Once(subject) => return self.subject(subject),
            StepKind::Optional(subject) => {
                return self.attempt(subject, Op::Try(0), |this| Op::Commit(this.next() + 1))
            }
            StepKind::OptionalNonEmpty(subject) => {
                return self.attempt(subject, Op::Try(0), |this| Op::Progress(this.next() + 1))
            }
            StepKind::Repeat(subject) => return self.repeat(subject),
            StepKind::Peek(subject, false) => return self.attempt(subject, Op::Not(0), |_| Op::Refuted),
            StepKind::Peek(subject, true) => {
                self.attempt(subject, Op::Try(0), |this| Op::Peeked(this.next() + 2));
                Op::Fail
            }
            StepKind::Forced(subject, text) => {
                self.attempt(subject, Op::Try(0), |this| Op::Commit(this.next() + 2));
                Op::Halt(self.text(*text))
            }
            StepKind::Label(subject, label) => {
                self.emit(Op::Label(*label));
                self.subject(subject);
                Op::EndLabel
            }
            StepKind::Cut => Op::Commit(top + 1),
            StepKind::Test(predicate, wanted) => Op::Test(*predicate as u32, *wanted),
            StepKind::Except(terminal, label) => Op::Except(*terminal as u32, *label),
            StepKind::Open(action) => Op::Record(*action as u32, 0),
            StepKind::ReturnIfEmpty => Op::ReturnIfEmpty,
            StepKind::Skip => Op::Skip,
            StepKind::Next(kinds) => {
                let set = self.sets.intern(kinds.clone());
                self.emit(Op::Guard(set as u32, top + 2));
                self.emit(Op::Jump(top + 3));
                Op::Fail
            }
            StepKind::ReturnUnless(kinds) => {
                let others = self.first.map(|first| first.all().minus(kinds));
                let guard = self.guard(others);
                self.emit(Op::Return);
                return guard.into_iter().for_each(|guard| self.land(guard));
            }
            StepKind::Resume(rest, kinds, otherwise) => {
                if let Some(rest) = rest.callee() {
                    let guard = self.guard(Some(kinds.clone()));
                    self.emit(Op::Resume(rest as u32));
                    if otherwise.is_some() {
                        self.emit(Op::Jump(top + 4));
                    }
                    guard.into_iter().for_each(|guard| self.land(guard));
                }
                return self.record(*otherwise);
            }
        };
        self.emit(op);
    }

    /// A repeat that is entered again and again at later places would take quadratic time, so its
    /// remaining rounds are memoized like a rule. That is wrong for one that reads labels.
    fn repeat(&mut self, subject: &Match) {
        let reads_labels = matches!(subject, Match::Same(_))
            || subject.callee().is_some_and(|id| !self.plan.functions[id].labels.is_empty());
        // The memo's keys have 16 bits for the function.
        let rest = u16::try_from(self.plan.functions.len() + self.repeats.len()).ok();
        let rest = rest.filter(|_| self.plan.memoizes_repeats && !reads_labels);
        self.repeats.extend(rest.map(|_| subject.clone()));
        self.rounds(subject, rest);
    }

    fn rounds(&mut self, subject: &Match, rest: Option<u16>) {
        let top = self.next();
        let guard = self.guard(self.first.map(|first| first.of_match(subject).kinds()));
        let attempt = self.emit(Op::Try(0));
        self.subject(subject);
        self.emit(Op::Progress(if rest.is_some() { self.next() + 1 } else { top }));
        if let Some(rest) = rest {
            self.emit(Op::Again(rest.into(), top));
        }
        guard.into_iter().chain([attempt]).for_each(|op| self.land(op));
    }

    fn rest_of_repeat(&mut self, subject: &Match, id: usize) -> program::Function {
        self.rounds(subject, Some(id as u16));
        self.emit(Op::Return);
        program::Function { alias: None, cycle: None, depth: 0, ops: std::mem::take(&mut self.ops) }
    }

    /// `open`, the subject, and `close`. If the subject fails, the machine goes on after these.
    fn attempt(&mut self, subject: &Match, open: Op, close: impl Fn(&Self) -> Op) {
        let guard = self.guard(self.first.map(|first| first.of_match(subject).kinds()));
        let attempt = self.emit(open);
        self.subject(subject);
        self.emit(close(self));
        guard.into_iter().chain([attempt]).for_each(|op| self.land(op));
    }

    fn subject(&mut self, subject: &Match) {
        let op = match subject {
            Match::Terminals(terminals) => {
                let after = self.next() + terminals.len() as u32;
                for &terminal in &terminals[..terminals.len() - 1] {
                    self.emit(Op::MatchOr(terminal as u32, after));
                }
                Op::Match(terminals[terminals.len() - 1] as u32)
            }
            Match::Call(call) => match call.memo {
                Memo::None => Op::Call(call.function as u32),
                Memo::Lazy => Op::Recall(call.function as u32),
                Memo::Eager => Op::Remember(call.function as u32),
            },
            Match::Probe(function) => {
                self.emit(Op::Probe(*function as u32));
                Op::Fail
            }
            Match::Same(label) => Op::Same(*label),
            Match::End => Op::AtEnd,
            Match::Never => Op::Fail,
        };
        self.emit(op);
    }

    fn guard(&mut self, kinds: Option<BitSet>) -> Option<usize> {
        let set = self.sets.intern(kinds?);
        Some(self.emit(Op::Guard(set as u32, 0)))
    }

    fn text(&self, text: usize) -> u32 {
        (self.first_text + text) as u32
    }

    fn emit(&mut self, op: Op) -> usize {
        self.ops.push(op);
        self.spans.push(self.span);
        self.ops.len() - 1
    }

    fn next(&self) -> u32 {
        self.ops.len() as u32
    }

    /// Makes the op at `index` go on at the next one to be emitted.
    fn land(&mut self, index: usize) {
        let next = self.next();
        if let Op::Guard(_, place) | Op::Try(place) | Op::Not(place) = &mut self.ops[index] {
            *place = next;
        }
    }
}
