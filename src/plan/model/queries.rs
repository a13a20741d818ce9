//! What can be asked of the parts of a plan, and the plain ways to make and change them.

use super::{
    Branch, Call, ContextFreeStep, Ending, Function, FunctionId, Match, Memo, Origin, Plan, Record, Recursion, Role,
    Step, StepKind,
};
use crate::support::graph::{reachable, reversed};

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
