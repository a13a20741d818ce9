//! Which tokens a part of the plan can take outside its brackets, and which one it cannot do without.
//!
//! An assignment needs its `=` before any token that no target can hold, and an arrow function its `=>` after the
//! brackets. A glance along the tokens tells that much sooner than a parse that fails at the end.

use super::costs::{Costs, CHEAP};
use super::first::FirstSets;
use crate::check::Checked;
use crate::plan::model::{Branch, Ending, Glance, Match, Plan, Step, StepKind};
use crate::support::bitset::BitSet;
use crate::support::graph::{fixpoint, reachable, reversed, update};

/// How many calls deep a branch's start is followed.
const MAX_DESCENT: usize = 3;

#[derive(Clone, PartialEq)]
struct Outline {
    /// The kinds that it can take outside brackets, the opening ones among them.
    outer: BitSet,
    /// The kinds at which it can call a scannerless rule, after which the tokens ahead mean nothing.
    unsure: BitSet,
    /// Whether it may leave a bracket open, close one that it has not opened, or stop the parse.
    is_unruly: bool,
}

pub(crate) struct Outlines<'a> {
    plan: &'a Plan,
    first: &'a FirstSets,
    costs: &'a Costs,
    pub(crate) openers: BitSet,
    closers: BitSet,
    can_halt: Vec<bool>,
    functions: Vec<Outline>,
}

impl<'a> Outlines<'a> {
    pub(crate) fn of(plan: &'a Plan, grammar: &Checked, first: &'a FirstSets, costs: &'a Costs) -> Self {
        let [openers, closers] = grammar.lexer.tokens.brackets.each_ref().map(|kinds| first.set_of(kinds));
        let graph = plan.call_graph();
        let halts =
            |id: &usize| plan.functions[*id].steps().iter().any(|step| matches!(step.kind, StepKind::Forced(..)));
        let can_halt = reachable(&reversed(&graph), (0..graph.len()).filter(halts));
        let mut outlines = Outlines { plan, first, costs, openers, closers, can_halt, functions: Vec::new() };
        outlines.functions = vec![outlines.empty(); graph.len()];
        fixpoint(&graph, |id| {
            let mut outline = outlines.empty();
            if !plan.functions[id].reads_characters {
                outlines.add_choice(&plan.functions[id].branches, 0, &mut outline);
            }
            update(&mut outlines.functions[id], outline)
        });
        outlines
    }

    /// The glance that can rule a branch out, if the parse that it saves could be long.
    pub(crate) fn glance(&self, branch: &Branch) -> Option<Glance> {
        self.of_branch(branch, MAX_DESCENT).filter(|(_, is_costly)| *is_costly).map(|(glance, _)| glance)
    }

    fn of_branch(&self, branch: &Branch, descent: usize) -> Option<(Glance, bool)> {
        let own = self.of_steps(branch, 0);
        if own.as_ref().is_some_and(|(_, is_costly)| *is_costly) {
            return own;
        }
        let deeper = match &branch.steps.first()?.kind {
            StepKind::Once(subject) | StepKind::Field(subject, ..) | StepKind::Peek(subject, true) => match subject {
                Match::Call(call) if descent > 0 && !self.can_halt[call.function] => {
                    self.of_choice(&self.plan.functions[call.function].branches, descent - 1)
                }
                Match::Terminals(_) if self.nesting(&branch.steps[0]) == Some(1) => self.of_steps(branch, 1),
                _ => None,
            },
            _ => None,
        };
        deeper.filter(|(_, is_costly)| *is_costly).or(own)
    }

    fn of_choice(&self, branches: &[Branch], descent: usize) -> Option<(Glance, bool)> {
        let (last, others) = branches.split_last()?;
        let (mut all, mut is_costly) = self.of_branch(last, descent)?;
        for branch in others {
            let (own, is_own_costly) = self.of_branch(branch, descent).filter(|own| own.0.skipped == all.skipped)?;
            all.wanted.add(&own.wanted);
            all.unsure.add(&own.unsure);
            all.passed = all.passed.or(&own.passed).minus(&all.wanted);
            is_costly |= is_own_costly;
        }
        Some((all, is_costly))
    }

    /// Looks for a place in the branch where a token must come that the steps from `skipped` up to there cannot take.
    fn of_steps(&self, branch: &Branch, skipped: usize) -> Option<(Glance, bool)> {
        let (mut outline, mut depth, mut cost, mut found) = (self.empty(), 0, 0usize, None);
        for (index, step) in branch.steps.iter().enumerate().skip(skipped) {
            self.add_step(step, &mut depth, &mut outline);
            if outline.is_unruly
                || matches!(step.kind, StepKind::Cut | StepKind::ReturnUnless(_) | StepKind::ReturnIfEmpty)
            {
                break;
            }
            cost = cost.saturating_add(self.costs.of_step(step));
            let rest = self.first.of_rest(&branch.steps[index + 1..], &branch.ending);
            let wanted = rest.kinds().and(&self.first.readable(false));
            // Waiting for a closing bracket would tell nothing, and nor would many kinds that can come earlier too.
            let is_telling =
                wanted.and(&self.closers).is_empty() && (wanted.len() == 1 || wanted.and(&outline.outer).is_empty());
            if depth == 0 && is_telling && !outline.outer.is_empty() {
                let glance =
                    Glance { skipped, passed: outline.outer.minus(&wanted), wanted, unsure: outline.unsure.clone() };
                if cost > CHEAP {
                    return Some((glance, true));
                }
                found.get_or_insert((glance, false));
            }
        }
        found
    }

    fn add_choice(&self, branches: &[Branch], outer_depth: i32, outline: &mut Outline) {
        for branch in branches {
            let mut depth = outer_depth;
            branch.steps.iter().for_each(|step| self.add_step(step, &mut depth, outline));
            outline.is_unruly |= depth != 0 && matches!(branch.ending, Ending::Done(_) | Ending::Loop(..));
            self.add_choice(branch.ending.branches(), depth, outline);
        }
    }

    fn add_step(&self, step: &Step, depth: &mut i32, outline: &mut Outline) {
        let Some(subject) = step.subject() else { return };
        outline.is_unruly |= subject.callee().is_some_and(|callee| self.can_halt[callee]);
        match (&step.kind, subject) {
            // What a `&` reads counts for errors, so it must not get past the end of a glance.
            (StepKind::Peek(_, false), _) | (StepKind::Peek(..), Match::Terminals(_)) => {}
            (StepKind::Forced(..) | StepKind::Times(..), _) | (_, Match::Same(_) | Match::Stack(_)) => {
                outline.is_unruly = true
            }
            (StepKind::Cross(..), _) => outline.unsure.add(self.first.of_step(step).acts()),
            (_, Match::Call(call)) => {
                let inner = &self.functions[call.function];
                if *depth == 0 {
                    outline.outer.add(&inner.outer);
                }
                outline.unsure.add(&inner.unsure);
                outline.is_unruly |= inner.is_unruly;
            }
            (_, Match::Terminals(_)) => {
                if *depth == 0 {
                    outline.outer.add(&self.first.of_match(subject).kinds());
                }
                let change = self.nesting(step);
                *depth += change.unwrap_or(0);
                outline.is_unruly |= change.is_none() || *depth < 0;
            }
            _ => {}
        }
    }

    /// How a step that matches a token changes the depth of brackets, if that is certain.
    fn nesting(&self, step: &Step) -> Option<i32> {
        let kinds = self.first.of_match(step.subject()?).kinds();
        let is_once = matches!(step.kind, StepKind::Once(_) | StepKind::Field(..) | StepKind::Label(..));
        if kinds.and(&self.openers.or(&self.closers)).is_empty() {
            Some(0)
        } else if is_once && kinds.is_subset(&self.openers) {
            Some(1)
        } else {
            (is_once && kinds.is_subset(&self.closers)).then_some(-1)
        }
    }

    fn empty(&self) -> Outline {
        Outline { outer: self.first.none(), unsure: self.first.none(), is_unruly: false }
    }
}
