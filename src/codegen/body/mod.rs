//! Lays out one function of the plan as statements: a flat block for each alternative.
//!
//! A method that fails leaves the output as it found it.

mod doubts;
mod statement;
mod subjects;

pub(super) use statement::Line;
pub(super) use subjects::Context;

use super::sets::{Sets, Test};
use super::text::comment_lines;
use crate::plan::model::{Branch, Collapse, Ending, Function, Match, Named, Record, Role, Step, StepKind};
use crate::runtime::program::OPEN;
use crate::switches::Switch;
use statement::{Exit, Failure, Place, Recording, RecordingKind, Statement, Subject, SubjectKind};

pub(super) struct Body<'a, 'b> {
    context: &'a Context<'a>,
    sets: &'a mut Sets<'b>,
    function: &'a Function,
    lines: Vec<Line>,
    depth: usize,
    /// For each level of choice that is open: whether its mark, and its block's label, are used.
    uses_mark: Vec<bool>,
    uses_label: Vec<bool>,
    in_loop: bool,
}

/// Where the code stands in an alternative.
#[derive(Clone, Copy)]
struct State {
    place: Place,
    exit: Exit,
    /// The level whose mark a failure goes back to, and whether anything was matched since.
    mark: usize,
    has_matched: bool,
}

impl<'a, 'b> Body<'a, 'b> {
    pub(super) fn of(function: &'a Function, context: &'a Context<'a>, sets: &'a mut Sets<'b>) -> Vec<Line> {
        // The rest of a rule is given its outermost mark.
        let given = vec![false; usize::from(function.role == Role::Rest)];
        let (uses_mark, uses_label) = (given.clone(), given);
        let mut body =
            Body { context, sets, function, lines: Vec::new(), depth: 0, uses_mark, uses_label, in_loop: false };
        body.choice(&function.branches, State { place: "start", exit: Exit::Fail, mark: 0, has_matched: false });
        body.lines.retain(|line| !matches!(line.statement, Statement::Nothing));
        return_last_match(&mut body.lines);
        body.lines
    }

    /// The last branch needs no block: its failure is that of the whole choice.
    fn choice(&mut self, branches: &[Branch], outer: State) {
        let level = self.uses_mark.len();
        self.uses_mark.push(false);
        self.uses_label.push(false);
        let mark_line = self.add(Statement::Mark(level, outer.place));
        let first = self.context.first;
        let live: Vec<&Branch> = branches.iter().filter(|branch| !first.of_branch(branch).kinds().is_empty()).collect();
        let (blocks, last) = live.split_at(live.len().saturating_sub(1));
        let mut tests: Vec<Option<Test>> = blocks.iter().map(|branch| self.branch_test(branch)).collect();
        if tests.iter().flatten().count() > 1 {
            self.add(Statement::ReadKind(outer.place, self.function.reads_characters));
        } else {
            tests.iter_mut().flatten().for_each(|test| test.at = Some(outer.place));
        }
        for (branch, test) in blocks.iter().zip(tests) {
            self.block(branch, test, level, outer);
        }
        match last.first() {
            Some(branch) => {
                self.comment(branch, live.len() > 1 || self.in_loop);
                // Most calls of a loop's tails are the one that ends it.
                let test =
                    (outer.exit == Exit::Grown && !self.starts_with_token(branch)).then(|| self.branch_test(branch));
                if let Some(test) = test.flatten() {
                    let failure = self.failure(outer);
                    self.add(Statement::Guard(Test { at: Some(outer.place), ..test }.negated(), failure));
                }
                self.branch(branch, 0, outer, outer);
            }
            None => self.fail(outer),
        }
        self.uses_label.pop();
        if self.uses_mark.pop() != Some(true) {
            self.lines[mark_line].statement = Statement::Nothing;
        }
    }

    fn block(&mut self, branch: &Branch, test: Option<Test>, level: usize, outer: State) {
        self.comment(branch, true);
        let opening = self.add(Statement::Block(level));
        self.depth += 1;
        let guard = self.add(Statement::Nothing);
        let mut state = State { exit: Exit::Next(level), mark: level, has_matched: false, ..outer };
        let is_seen = test.is_some() && self.starts_with_token(branch);
        if is_seen {
            self.add(Statement::Advance(state.place));
            (state.place, state.has_matched) = ("pos", true);
        }
        let is_tested = test.is_some() && matches!(branch.steps.first(), Some(Step { kind: StepKind::Next(_), .. }));
        self.branch(branch, usize::from(is_seen || is_tested), state, outer);
        self.depth -= 1;
        self.add(Statement::Close);
        match (test, std::mem::take(&mut self.uses_label[level])) {
            (Some(test), false) => self.lines[opening].statement = Statement::If(test),
            (Some(test), true) => {
                self.lines[guard].statement =
                    Statement::Guard(test.negated(), Failure { rewind: None, exit: Exit::Next(level) });
            }
            (None, _) => {}
        }
    }

    /// After a cut, a failure is that of `outer`.
    fn branch(&mut self, branch: &Branch, first_step: usize, mut state: State, outer: State) {
        let (own_token, recorded_by) = self.own_token(branch).filter(|pair| pair.0 >= first_step).unzip();
        let give_token = |index| if recorded_by == Some(index) { Statement::GiveToken } else { Statement::Nothing };
        for (index, step) in branch.steps.iter().enumerate().skip(first_step) {
            if step.kind == StepKind::Cut {
                state = State { place: state.place, has_matched: state.has_matched || outer.has_matched, ..outer };
            }
            self.step(step, own_token == Some(index), &mut state);
            self.add(give_token(index));
        }
        match &branch.ending {
            Ending::Fail => self.fail(state),
            Ending::Choice(branches) => self.choice(branches, state),
            Ending::Done(record) => {
                self.record(*record, state.place);
                self.add(give_token(branch.steps.len()));
                let succeed = Statement::Succeed { place: state.place, is_tail: self.depth == 0 };
                self.add(if self.in_loop {
                    Statement::Again(state.place, self.context.plan.backtracks)
                } else {
                    succeed
                });
            }
            Ending::Loop(record, tails) => {
                self.record(*record, state.place);
                self.add(give_token(branch.steps.len()));
                self.add(Statement::Loop(state.place));
                (self.in_loop, self.depth) = (true, self.depth + 1);
                self.choice(
                    tails,
                    State { place: "end", exit: Exit::Grown, mark: self.uses_mark.len(), has_matched: false },
                );
                (self.in_loop, self.depth) = (false, self.depth - 1);
                self.add(Statement::Close);
            }
        }
    }

    /// The step whose token a node can keep in its own entry, and where that node is recorded: at a step, or after all.
    fn own_token(&self, branch: &Branch) -> Option<(usize, usize)> {
        let (Ending::Done(last) | Ending::Loop(last, _)) = branch.ending else { return None };
        let fits = |step: &Step| matches!(step.kind, StepKind::Field(_, field, Named::Token) if (OPEN + 1..256).contains(&field));
        let token = branch
            .steps
            .iter()
            .position(fits)
            .filter(|_| !self.function.reads_characters && self.context.grammar.uses(Switch::OwnTokens))?;
        let inner = branch.steps.iter().enumerate().skip(token).find_map(|(index, step)| match step.kind {
            StepKind::Record(record) => Some((index, Some(record))),
            StepKind::Resume(..) => Some((index, None)),
            _ => None,
        });
        let (index, record) = inner.unwrap_or((branch.steps.len(), last));
        matches!(record, Some(Record::Node { collapse: Collapse::Never, .. })).then_some((token, index))
    }

    fn step(&mut self, step: &Step, is_own_token: bool, state: &mut State) {
        let at = state.place;
        let statement = match &step.kind {
            StepKind::Once(it) => Statement::Require(self.subject(it, at), self.failure(*state)),
            StepKind::Optional(it) => Statement::Optional(self.call_test(it, at), self.subject(it, at)),
            StepKind::OptionalNonEmpty(it) if self.can_be_empty(it) => {
                Statement::OptionalNonEmpty(self.subject(it, at))
            }
            StepKind::OptionalNonEmpty(it) => Statement::Optional(self.call_test(it, at), self.subject(it, at)),
            StepKind::Repeat(it) => {
                let scan = self.function.scans.iter().find(|scan| scan.subject == *it);
                let test = match scan.filter(|scan| !scan.stops.is_empty()) {
                    Some(scan) => Some(self.set_test(&scan.stops, "STOPS_IN", self.function, "pos").negated()),
                    None => self.call_test(it, "pos"),
                };
                let subject = self.subject(it, "pos");
                Statement::Repeat {
                    from: at,
                    scan: scan.map(|scan| self.set_test(&scan.passed, "SCANNED_IN", self.function, "pos")),
                    test,
                    subject,
                    may_be_empty: self.can_be_empty(it),
                    counts_rounds: self.context.plan.backtracks,
                }
            }
            StepKind::Times(it, count) => Statement::Times {
                from: at,
                count: *count,
                subject: self.subject(it, "pos"),
                may_be_empty: self.can_be_empty(it),
                failure: self.failure(State { place: "pos", has_matched: true, ..*state }),
            },
            StepKind::Peek(it, wanted) => match self.token_test(it, at) {
                Some(test) => Statement::Guard(Test { is_negated: *wanted, ..test }, self.failure(*state)),
                None => Statement::Peek(self.call_test(it, at), self.subject(it, at), *wanted, self.failure(*state)),
            },
            StepKind::Forced(it, _) => Statement::Force(self.subject(it, at), self.failure(*state)),
            StepKind::Label(it, label) => Statement::Label(*label, self.subject(it, at), self.failure(*state)),
            &StepKind::Test(number, wanted) => Statement::Predicate {
                number,
                labels: self.context.plan.predicates[number].clone(),
                wanted,
                failure: self.failure(*state),
            },
            &StepKind::Except(terminal, label) => Statement::Except(terminal, label, self.failure(*state)),
            StepKind::Field(it, field, named) => {
                let field = self.context.symbols.fields[usize::from(*field)].clone();
                match is_own_token {
                    true => Statement::OwnToken(self.subject(it, at), self.failure(*state), field),
                    false => Statement::Field {
                        subject: self.subject(it, at),
                        failure: self.failure(*state),
                        field,
                        named: *named,
                        is_in_text: self.function.reads_characters,
                    },
                }
            }
            StepKind::Cross(it, crossing) => {
                let kind = if let Match::Call(call) = it {
                    SubjectKind::Across(*crossing, self.context.method_for(call))
                } else {
                    SubjectKind::Never
                };
                Statement::Require(Subject { at, kind }, self.failure(*state))
            }
            StepKind::SkipGap => Statement::SkipGap(at),
            StepKind::Open(action) => Statement::OpenList(self.context.symbols.actions[*action].clone()),
            StepKind::ReturnIfEmpty => Statement::ReturnIfEmpty(at),
            StepKind::Next(kinds) => {
                Statement::Guard(self.set_test(kinds, "IN", self.function, at).negated(), self.failure(*state))
            }
            StepKind::Glance(kinds, glance) => Statement::Glance {
                test: kinds.as_ref().map(|kinds| self.set_test(kinds, "GLANCED_AT_IN", self.function, at)),
                at,
                skipped: glance.skipped,
                table: self.sets.glance(glance, self.context.constant_for("GLANCE_IN", self.function)),
                failure: self.failure(*state),
            },
            StepKind::ReturnUnless(kinds) => {
                Statement::ReturnUnless(self.set_test(kinds, "OPERATORS_UNDER", self.function, at).negated(), at)
            }
            StepKind::Record(record) => self.recording(Some(*record), at).map_or(Statement::Nothing, Statement::Record),
            StepKind::Resume(rest, kinds, otherwise) => {
                let Some(callee) = rest.callee() else { return };
                self.uses_mark[0] = true;
                let otherwise = self.recording(*otherwise, at);
                let test = self.set_test(kinds, "OPERATORS_OF", &self.context.plan.functions[callee], at);
                // The helper that calls the method also rewinds if that fails.
                let exit = self.failure(State { has_matched: false, ..*state });
                Statement::Resume { test, method: self.context.symbols.functions[callee].clone(), at, exit, otherwise }
            }
            StepKind::ContextFree(step) => self.context_free_step(step),
            StepKind::Cut | StepKind::Skip | StepKind::Mute => return,
        };
        self.add(statement);
        if !matches!(step.kind, StepKind::Peek(..) | StepKind::ContextFree(_)) {
            let moves = step.subject().is_some() || step.kind == StepKind::SkipGap;
            state.has_matched |= moves || matches!(step.kind, StepKind::Open(_) | StepKind::Record(_));
            state.place = if moves { "pos" } else { at };
        }
    }

    fn record(&mut self, record: Option<Record>, end: Place) {
        let statement = self.recording(record, end).map_or(Statement::Nothing, Statement::Record);
        self.add(statement);
    }

    fn recording(&mut self, record: Option<Record>, end: Place) -> Option<Recording> {
        let symbols = self.context.symbols;
        let kind = match record? {
            Record::Node { kind, alt, collapse, first_field } => RecordingKind::Node {
                variant: symbols.nodes[kind].clone(),
                alt,
                collapse,
                first_field: (first_field != 0).then(|| symbols.fields[usize::from(first_field)].clone()),
            },
            Record::Token(terminal) => RecordingKind::Token(terminal),
            Record::Action(action) => RecordingKind::Action(symbols.actions[action].clone()),
            Record::Message(_) => return None,
        };
        self.uses_mark[0] = true;
        Some(Recording { end, kind })
    }

    fn fail(&mut self, state: State) {
        let failure = self.failure(state);
        self.add(Statement::Fail(failure));
    }

    fn failure(&mut self, state: State) -> Failure {
        self.uses_mark[state.mark] |= state.has_matched;
        if let Exit::Next(level) = state.exit {
            self.uses_label[level] = true;
        }
        Failure { rewind: state.has_matched.then_some((state.mark, state.place)), exit: state.exit }
    }

    fn can_be_empty(&self, subject: &Match) -> bool {
        self.context.first.of_match(subject).can_be_empty()
    }

    fn comment(&mut self, branch: &Branch, is_needed: bool) {
        if is_needed && !branch.origin.text.is_empty() {
            for line in comment_lines(&branch.origin.text) {
                self.add(Statement::Comment(line));
            }
        }
    }

    fn add(&mut self, statement: Statement) -> usize {
        self.lines.push(Line { depth: self.depth, statement });
        self.lines.len() - 1
    }
}

/// Turns a closing `let pos = subject?; Some(pos)` into `subject`.
fn return_last_match(lines: &mut Vec<Line>) {
    let [.., Line { statement: Statement::Require(_, failure), .. }, Line { statement: Statement::Succeed { is_tail: true, .. }, .. }] =
        &lines[..]
    else {
        return;
    };
    if failure.is_plain() {
        lines.pop();
        if let Some(Line { depth, statement: Statement::Require(subject, _) }) = lines.pop() {
            lines.push(Line { depth, statement: Statement::Result(subject) });
        }
    }
}
