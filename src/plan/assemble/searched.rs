//! The ops for the choices and calls of a function that the search runs. Its other steps have the usual ones.

use super::forks::ForkSets;
use super::Assembler;
use crate::plan::analysis::outlooks::{last_equal_option, Outlook, Ways};
use crate::plan::model::{Branch, Call, ContextFreeStep, Ending, FunctionId, Match, Plan, Role, Step, StepKind};
use crate::runtime::program::{CallSite, CrossOp, FieldOp, Op, SearchOp};

pub(super) fn write<'a>(assembler: &mut Assembler<'a>, forks: &mut ForkSets<'_>, id: FunctionId) {
    let (function, after) = (assembler.function, forks.outlooks.after_function(id).clone());
    let last = match function.role {
        Role::Entry => Op::Accept,
        _ => Op::Search(SearchOp::Leave(forks.set(&after.first, function))),
    };
    Writer { assembler, forks }.choice(&function.branches, &after, last);
}

pub(super) fn call_of(call: &Call, plan: &Plan) -> SearchOp {
    let (callee, id) = (&plan.functions[call.function], call.function as u32);
    if !callee.is_searched {
        SearchOp::Ask(id)
    } else if !callee.labels.is_empty() {
        SearchOp::Enter(id, CallSite::WithLabels)
    } else {
        SearchOp::Enter(id, if call.has_shortcut { CallSite::InRound } else { CallSite::Inner })
    }
}

/// The search records nothing, so it can leave a function as soon as that makes its last call.
pub(super) fn mark_last_calls(ops: &mut [Op]) {
    for index in 0..ops.len() {
        let Op::Search(SearchOp::Enter(function, CallSite::Inner)) = ops[index] else { continue };
        let mut next = index + 1;
        loop {
            next = match ops[next] {
                Op::Search(SearchOp::Go(place)) | Op::Field(FieldOp::OfChildren(_, place)) => place as usize,
                Op::Record(..) | Op::Collapse(..) | Op::Field(FieldOp::NameFirst(_)) => next + 1,
                Op::Cross(CrossOp::AsToken(_)) => next + 1,
                _ => break,
            };
        }
        if let Op::Search(SearchOp::Leave(_)) = ops[next] {
            ops[index] = Op::Search(SearchOp::Enter(function, CallSite::Last));
        }
    }
}

struct Writer<'w, 'a, 'f> {
    assembler: &'w mut Assembler<'a>,
    forks: &'w mut ForkSets<'f>,
}

impl<'a> Writer<'_, 'a, '_> {
    /// Each branch ends in `last`.
    fn choice(&mut self, branches: &'a [Branch], after: &Outlook, last: Op) {
        let ways = Ways::of(branches.iter().map(|branch| self.forks.outlooks.before_branch(branch, after)).collect());
        let is_empty = |branch: &Branch| branch.steps.is_empty() && matches!(branch.ending, Ending::Done(_));
        for (index, branch) in branches.iter().enumerate() {
            self.assembler.code.span = branch.origin.span;
            let next = self.assembler.code.label();
            if index + 1 < branches.len() {
                self.fork(&ways.each[index], &ways.rivals(&ways.each[index], index), next);
            }
            if !is_empty(branch) && branches.last().is_some_and(is_empty) {
                self.emit(SearchOp::Offer);
            }
            self.branch(branch, after, last);
            self.assembler.code.bind(next);
        }
        if branches.is_empty() {
            self.assembler.code.emit(Op::Fail);
        }
    }

    fn branch(&mut self, branch: &'a Branch, after: &Outlook, last: Op) {
        let (steps, after_steps) = (&branch.steps, self.forks.outlooks.after_each_step(branch, after));
        let (mut index, lazy) = (0, Step::from(ContextFreeStep::Lazy));
        while let Some(step) = steps.get(index) {
            self.assembler.code.span = step.origin.span;
            let is_lazy = index > 0 && steps[index - 1] == lazy;
            let end = if is_lazy { index } else { last_equal_option(steps, index) };
            match &step.kind {
                StepKind::Optional(subject) | StepKind::OptionalNonEmpty(subject) | StepKind::Repeat(subject) => {
                    self.options(&steps[index..=end], subject, &after_steps[index..=end], is_lazy);
                }
                _ => self.assembler.step(step),
            }
            index = end + 1;
        }
        self.assembler.code.span = branch.origin.span;
        match &branch.ending {
            Ending::Fail => return self.assembler.code.emit(Op::Fail),
            Ending::Choice(branches) => return self.choice(branches, after, last),
            Ending::Done(record) => self.assembler.record(*record),
            Ending::Loop(record, tails) => {
                self.assembler.record(*record);
                self.chain(tails, &self.forks.outlooks.after_inner_branches(&branch.ending, after), after);
            }
        }
        self.assembler.code.emit(last);
    }

    /// A repeat, or one or more equal options, with what comes after each.
    fn options(&mut self, steps: &[Step], subject: &Match, after_steps: &[Outlook], is_lazy: bool) {
        let (end, exit) = (self.assembler.code.label(), &after_steps[steps.len() - 1]);
        let can_be_empty = self.forks.outlooks.first.of_match(subject).can_be_empty();
        for (step, next) in steps.iter().zip(after_steps) {
            let (top, outlooks) = (self.assembler.code.label(), &self.forks.outlooks);
            let own = outlooks.before_match(subject, &outlooks.after_subject(step, next));
            self.assembler.code.bind(top);
            if is_lazy {
                let body = self.assembler.code.label();
                self.fork(exit, &own, body);
                self.emit(SearchOp::Go(end));
                self.assembler.code.bind(body);
            } else {
                self.fork(&own, exit, end);
            }
            let again = match step.kind {
                StepKind::Repeat(_) => Some(top),
                StepKind::OptionalNonEmpty(_) => Some(end),
                _ => None,
            };
            self.emit(again.map_or(SearchOp::Offer, |_| SearchOp::BeginRound(can_be_empty)));
            self.assembler.subject(subject);
            if let Some(again) = again {
                self.emit(SearchOp::EndRound(can_be_empty, again));
            }
        }
        self.assembler.code.bind(end);
    }

    fn chain(&mut self, tails: &'a [Branch], after_round: &Outlook, exit: &Outlook) {
        let [top, end] = [(); 2].map(|()| self.assembler.code.label());
        let (outlooks, mut steps) = (&self.forks.outlooks, tails.iter().flat_map(|tail| &tail.steps));
        let keeps_start = outlooks.first.of_choice(tails).can_be_empty()
            || steps.any(|step| matches!(step.kind, StepKind::Label(..)));
        self.assembler.code.bind(top);
        self.fork(&outlooks.before_choice(tails, after_round), exit, end);
        self.emit(SearchOp::BeginRound(keeps_start));
        self.choice(tails, after_round, Op::Search(SearchOp::EndRound(keeps_start, top)));
        self.assembler.code.bind(end);
    }

    fn fork(&mut self, one: &Outlook, other: &Outlook, place: u32) {
        let ways = self.forks.ways(one, other, self.assembler.function);
        self.emit(SearchOp::Fork(ways, place));
    }

    fn emit(&mut self, op: SearchOp) {
        self.assembler.code.emit(Op::Search(op));
    }
}
