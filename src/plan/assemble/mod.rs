//! Writes a plan as a program for the machine.

mod branches;
mod code;
mod forks;
mod samples;
mod searched;
mod skip_rules;
mod steps;
pub(crate) mod tables;

use crate::check::Checked;
use crate::grammar::RuleId;
use crate::plan::analysis::first::FirstSets;
use crate::plan::analysis::outlooks::Outlooks;
use crate::plan::model::{Branch, Collapse, Ending, Function, Match, Plan, Record, Role, Step, StepKind};
use crate::runtime::lex::glance::Sight;
use crate::runtime::program::{
    CrossOp, ErrorOp, FastTables, FieldOp, GuardSets, InvalidOp, MemoOp, Op, Program, GHOST,
};
use crate::runtime::{brackets, program};
use crate::source::Span;
use crate::support::bitset::BitSet;
use crate::support::interner::Interner;
use crate::switches::Switch;
use code::Code;
use forks::ForkSets;

/// How a program uses FIRST sets.
#[derive(Clone, Copy)]
pub(crate) enum Guards<'a> {
    None,
    /// The program is right without them, so the machine can ignore them where it wants to know what was expected.
    Optional(&'a FirstSets),
    /// The program relies on them, and cannot say what was expected.
    Binding(&'a FirstSets),
}

impl<'a> Guards<'a> {
    fn sets(self) -> Option<&'a FirstSets> {
        match self {
            Guards::None => None,
            Guards::Optional(first) | Guards::Binding(first) => Some(first),
        }
    }
}

pub(crate) struct Assembled {
    pub(crate) program: Program,
    /// For each op of each of the plan's functions, its place in the grammar.
    places: Vec<Vec<Span>>,
    /// For each of the program's functions, the rule that it is or is a part of.
    rules: Vec<RuleId>,
}

pub(crate) fn assemble(plan: &Plan, grammar: &Checked, guards: Guards<'_>) -> Assembled {
    let (first, relies_on_guards) = (guards.sets(), matches!(guards, Guards::Binding(_)));
    let searched_first = plan.is_searched().then(|| FirstSets::for_errors(plan, grammar));
    let mut forks = searched_first.as_ref().map(|first| ForkSets::new(Outlooks::of(plan, first, grammar)));
    let (rests, sets, glances, code) = Default::default();
    let mut assembler = Assembler {
        plan,
        grammar,
        first,
        relies_on_guards,
        fuses_ops: relies_on_guards && grammar.uses(Switch::FusedOps),
        function: &plan.functions[0],
        rests,
        sets,
        glances,
        code,
        links: false,
        reaches_stack: plan.reaches_stack(),
    };
    let (mut functions, mut spans) = (Vec::new(), Vec::new());
    for (id, function) in plan.functions.iter().enumerate() {
        let last = if function.role == Role::Entry { Op::Accept } else { Op::Return };
        (assembler.function, assembler.code.span) = (function, function.origin.span);
        match forks.as_mut().filter(|_| function.is_searched) {
            Some(forks) => searched::write(&mut assembler, forks, id),
            None => assembler.choice(&function.branches, Then::Finish(last)),
        }
        let (mut ops, own_spans) = std::mem::take(&mut assembler.code).finish();
        searched::mark_last_calls(&mut ops);
        functions.push(program::Function {
            alias: function.alias.map(|text| assembler.text(text)),
            cycle: function.cycle().filter(|_| !function.is_searched),
            reaches_stack: assembler.reaches_stack[id],
            depth: function.depth as u32,
            ops,
        });
        spans.push(own_spans);
    }
    // Writing one rest may add another, for a repeat inside a chain's tail.
    while let Some(&(function, rounds)) = assembler.rests.get(functions.len() - plan.functions.len()) {
        (assembler.function, assembler.links) = (function, true);
        assembler.rounds(rounds, Some(functions.len() as u32), false);
        assembler.code.emit(Op::Return);
        functions.push(program::Function {
            alias: None,
            cycle: None,
            reaches_stack: false,
            depth: 0,
            ops: std::mem::take(&mut assembler.code).finish().0,
        });
    }
    let texts = plan.texts.iter().map(|text| (text.clone(), String::new(), brackets::Role::Plain));
    let is_scannerless = |&&entry: &&usize| grammar.rules[plan.functions[entry].rule].is_scannerless;
    let mut program = Program {
        functions,
        terms: grammar.terms.iter().cloned().chain(texts).collect(),
        predicates: plan.predicates.clone(),
        text_entries: plan.entries.iter().filter(is_scannerless).map(|&entry| entry as u32).collect(),
        first_sets: GuardSets {
            all: assembler.sets.values.iter().map(|set| set.words().to_vec()).collect(),
            are_binding: relies_on_guards,
        },
        forks: forks::table(forks, plan),
        fast: FastTables { glances: assembler.glances, ways: Vec::new() },
        depth_slack: 0,
    };
    if assembler.fuses_ops {
        branches::add(&mut program);
    }
    let rules = plan.functions.iter().chain(assembler.rests.iter().map(|rest| rest.0)).map(|it| it.rule).collect();
    Assembled { program, places: spans, rules }
}

/// What a branch does once it has matched.
#[derive(Clone, Copy)]
enum Then {
    Finish(Op),
    /// Closes this many choices, and ends the round at this label.
    EndRound(usize, u32),
}

/// What one round matches.
#[derive(Clone, Copy)]
enum Rounds<'a> {
    Repeat(&'a Match),
    /// The tails of a left-recursive rule.
    Chain(&'a [Branch]),
}

struct Assembler<'a> {
    plan: &'a Plan,
    grammar: &'a Checked,
    first: Option<&'a FirstSets>,
    relies_on_guards: bool,
    /// Whether one op may do the work of several.
    fuses_ops: bool,
    function: &'a Function,
    /// The repeats and chains whose remaining rounds are functions of their own, so that the memo can share them.
    rests: Vec<(&'a Function, Rounds<'a>)>,
    sets: Interner<BitSet>,
    glances: Vec<Vec<Sight>>,
    code: Code,
    /// Whether this is such a function, where the start of the match is not known.
    links: bool,
    reaches_stack: Vec<bool>,
}

impl<'a> Assembler<'a> {
    fn choice(&mut self, branches: &'a [Branch], then: Then) {
        let kinds: Vec<BitSet> =
            self.first.iter().flat_map(|first| branches.iter().map(|it| first.of_branch(it).kinds())).collect();
        let mut has_rival = vec![true; branches.len()];
        if self.relies_on_guards {
            let mut later: Option<BitSet> = None;
            for (index, own) in kinds.iter().enumerate().rev() {
                has_rival[index] = later.as_ref().is_some_and(|later| !later.and(own).is_empty());
                later = Some(later.map_or_else(|| own.clone(), |later| later.or(own)));
            }
        }
        let may_be_left_out =
            branches.last().is_some_and(|last| last.steps.is_empty() && matches!(last.ending, Ending::Done(_)));
        for (index, branch) in branches.iter().enumerate() {
            self.code.span = branch.origin.span;
            let (is_last, next) = (index + 1 == branches.len(), self.code.label());
            let has_guard = self.guard(kinds.get(index).filter(|_| !is_last).cloned(), next);
            let has_choice = !is_last && has_rival[index];
            if has_choice {
                self.code.emit(if may_be_left_out { Op::Maybe(next) } else { Op::Try(next) });
            }
            let repeats_guard =
                |step: &Step| has_guard && matches!(&step.kind, StepKind::Next(own) if kinds[index].is_subset(own));
            self.branch(branch, usize::from(branch.steps.first().is_some_and(repeats_guard)), has_choice, then);
            self.code.bind(next);
        }
        if branches.is_empty() {
            self.code.emit(Op::Fail);
        }
    }

    fn branch(&mut self, branch: &'a Branch, first_step: usize, mut has_choice: bool, then: Then) {
        let has_skip = branch.has(&StepKind::Skip);
        if has_skip && branch.steps[first_step].kind != StepKind::Skip {
            self.code.emit(Op::Error(ErrorOp::Unlist));
        }
        for step in &branch.steps[first_step..] {
            self.code.span = step.origin.span;
            if step.kind != StepKind::Cut || std::mem::take(&mut has_choice) {
                self.step(step);
            }
        }
        self.code.span = branch.origin.span;
        if has_skip {
            self.code.emit(Op::Error(ErrorOp::Resumed));
        }
        let then = match then {
            Then::EndRound(open, end) => Then::EndRound(open + usize::from(has_choice), end),
            Then::Finish(_) => then,
        };
        match &branch.ending {
            Ending::Fail => return self.code.emit(Op::Fail),
            Ending::Choice(branches) => return self.choice(branches, then),
            Ending::Done(record) => self.record(*record),
            Ending::Loop(record, tails) => {
                self.record(*record);
                self.all_rounds(Rounds::Chain(tails));
            }
        }
        match then {
            Then::Finish(op) => self.code.emit(op),
            Then::EndRound(open, end) => {
                (0..open).for_each(|_| self.code.emit_in_line(Op::Commit));
                self.code.emit(Op::Progress(end));
            }
        }
    }

    fn record(&mut self, record: Option<Record>) {
        let op = match record {
            None => return,
            Some(Record::Node { kind, alt, first_field, .. }) if self.links => {
                Op::Memo(MemoOp::Link(kind as u32, alt as u16, first_field))
            }
            Some(Record::Action(action)) if self.links => Op::Memo(MemoOp::Link(action as u32, 0, 0)),
            Some(Record::Node { kind, alt, collapse, first_field }) => {
                if first_field != 0 {
                    self.code.emit(Op::Field(FieldOp::NameFirst(first_field)));
                }
                match collapse {
                    Collapse::Never => Op::Record(kind as u32, alt as u16),
                    Collapse::Dropped => Op::Collapse(kind as u32, alt as u16),
                    Collapse::Ghost => Op::Collapse(kind as u32, alt as u16 | GHOST),
                }
            }
            Some(Record::Token(terminal)) => Op::Cross(CrossOp::AsToken(terminal as u32)),
            Some(Record::Action(action)) => Op::Record(action as u32, 0),
            Some(Record::Message(text)) => Op::Invalid(InvalidOp::Message(self.text(text))),
        };
        self.code.emit(op);
    }

    /// Rounds that are entered again and again at later places would take quadratic time, so what is left of them is
    /// memoized like a rule. Where that cannot be done, they are counted.
    fn all_rounds(&mut self, rounds: Rounds<'a>) {
        // The memo's keys have 16 bits for the function.
        let rest = u16::try_from(self.plan.functions.len() + self.rests.len()).ok();
        let records = self.shared_records(rounds);
        let rest = rest.filter(|_| self.plan.backtracks && records.is_some());
        self.rests.extend(rest.map(|_| (self.function, rounds)));
        self.rounds(rounds, rest.map(u32::from), records == Some(true));
    }

    /// Whether the rounds record their rule's match, or `None` if the memo cannot share them.
    fn shared_records(&self, rounds: Rounds<'_>) -> Option<bool> {
        let reaches_stack =
            |it: &Match| matches!(it, Match::Stack(_)) || it.callee().is_some_and(|id| self.reaches_stack[id]);
        let tails = match rounds {
            Rounds::Repeat(Match::Same(_) | Match::Characters(..)) => return None,
            Rounds::Repeat(subject) if reaches_stack(subject) => return None,
            Rounds::Repeat(subject) => {
                return subject.callee().is_none_or(|id| self.plan.functions[id].labels.is_empty()).then_some(false)
            }
            Rounds::Chain(tails) => tails,
        };
        let (mut pending, mut nodes, mut actions, mut plain): (Vec<&Branch>, _, _, _) =
            (tails.iter().collect(), 0, 0, 0);
        let needs_start =
            |step: &Step| matches!(step.kind, StepKind::Skip | StepKind::Record(_) | StepKind::Resume(..));
        while let Some(branch) = pending.pop() {
            pending.extend(branch.ending.branches());
            match branch.ending {
                _ if branch.steps.iter().any(needs_start) => return None,
                _ if branch.steps.iter().filter_map(Step::subject).any(reaches_stack) => return None,
                Ending::Done(Some(Record::Node { collapse: Collapse::Never, .. })) => nodes += 1,
                Ending::Done(Some(Record::Action(_))) => actions += 1,
                Ending::Done(Some(_)) => return None,
                Ending::Done(None) => plain += 1,
                _ => {}
            }
        }
        // What is above a chain must know that it ends as one node.
        (nodes == 0 || plain == 0).then_some(nodes + actions > 0)
    }

    fn rounds(&mut self, rounds: Rounds<'a>, rest: Option<u32>, closes_chain: bool) {
        let [top, round_end, end] = [(); 3].map(|()| self.code.label());
        let next_round = if self.plan.backtracks { round_end } else { top };
        self.code.bind(top);
        let kinds = self.first.map(|first| match rounds {
            Rounds::Repeat(subject) => first.of_match(subject).kinds(),
            Rounds::Chain(tails) => first.of_choice(tails).kinds(),
        });
        self.guard(kinds, end);
        self.code.emit(Op::Maybe(end));
        match rounds {
            Rounds::Repeat(subject) => {
                self.subject(subject);
                self.code.emit(Op::Progress(next_round));
            }
            Rounds::Chain(tails) => self.choice(tails, Then::EndRound(0, next_round)),
        }
        self.code.bind(round_end);
        match rest {
            Some(rest) if closes_chain => {
                self.code.emit(Op::Memo(MemoOp::FirstVisit(rest, top)));
                self.code.emit(Op::Try(end));
                self.code.emit(Op::Memo(MemoOp::Remember(rest)));
                self.code.emit_in_line(Op::Progress);
                self.code.emit(Op::Memo(MemoOp::Chain));
            }
            Some(rest) => {
                self.code.emit(Op::Memo(MemoOp::FirstVisit(rest, top)));
                self.code.emit(Op::Memo(MemoOp::Remember(rest)));
            }
            None if self.plan.backtracks => self.code.emit(Op::Memo(MemoOp::Count(top))),
            None => {}
        }
        self.code.bind(end);
    }

    /// Goes on at `otherwise` unless the next kind is among these. Gives whether there are any to test.
    fn guard(&mut self, kinds: Option<BitSet>, otherwise: u32) -> bool {
        let Some((kinds, first)) = kinds.zip(self.first).filter(|_| !self.function.is_searched) else { return false };
        if !self.relies_on_guards && first.readable(self.function.reads_characters).is_subset(&kinds) {
            return false;
        }
        let set = self.sets.intern(first.as_read(&kinds, self.function.reads_characters));
        self.code.emit(Op::Guard(set as u32, otherwise));
        true
    }

    fn text(&self, text: usize) -> u32 {
        (self.grammar.terminals.len() + text) as u32
    }
}
