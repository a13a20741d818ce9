//! What the next two tokens can be at each point of a plan, whichever derivation it takes: FIRST and FOLLOW sets.
//!
//! The first and the second token each have one set, so these hold some pairs that cannot occur.

use super::climbing::{self, InnerLevel};
use super::first::{First, FirstSets};
use crate::check::Checked;
use crate::plan::model::{Branch, Ending, FunctionId, Match, Plan, Step, StepKind};
use crate::runtime::lex::lexeme::NEWLINE;
use crate::support::bitset::BitSet;
use crate::support::graph::{fixpoint, reversed, update};

/// What can come from some point on. Among characters only `first` has a meaning.
#[derive(Clone, PartialEq)]
pub(crate) struct Outlook {
    pub(crate) first: BitSet,
    pub(crate) second: BitSet,
    /// Where it reaches only to the end of a function: whether it can be there at once, and after one token.
    can_be_empty: bool,
    can_be_one: bool,
}

impl Outlook {
    pub(crate) fn add(&mut self, other: &Outlook) {
        self.first.add(&other.first);
        self.second.add(&other.second);
        self.can_be_empty |= other.can_be_empty;
        self.can_be_one |= other.can_be_one;
    }

    /// One by which nothing can come.
    pub(crate) fn emptied(&self) -> Outlook {
        let none = self.first.minus(&self.first);
        Outlook { first: none.clone(), second: none, can_be_empty: false, can_be_one: false }
    }
}

/// So many of the later ways of a choice are looked at one by one, and the rest as one.
const NEAR_WAYS: usize = 256;

/// The ways of a choice.
pub(crate) struct Ways {
    pub(crate) each: Vec<Outlook>,
    /// Each together with those after it.
    unions: Vec<Outlook>,
}

impl Ways {
    pub(crate) fn of(each: Vec<Outlook>) -> Self {
        let mut unions = each.clone();
        for index in (1..unions.len()).rev() {
            let (earlier, later) = unions.split_at_mut(index);
            earlier[index - 1].add(&later[0]);
        }
        Ways { each, unions }
    }

    /// The ways after `index` that can start as `own` does, as one. The other ways add only their first kinds.
    pub(crate) fn rivals(&self, own: &Outlook, index: usize) -> Outlook {
        let mut rivals = own.emptied();
        let Some(later) = self.unions.get(index + 1) else { return rivals };
        rivals.first.add(&later.first);
        for other in self.each[index + 1..].iter().take(NEAR_WAYS).chain(self.unions.get(index + 1 + NEAR_WAYS)) {
            if other.first.meets(&own.first) {
                rivals.second.add(&other.second);
            }
        }
        rivals
    }
}

pub(crate) struct Outlooks<'a> {
    pub(crate) first: &'a FirstSets,
    /// For each function: from its start to its end, and from its end on.
    within: Vec<Outlook>,
    after: Vec<Outlook>,
    /// For each function, whether what follows it comes from its outermost level, and not from its callers.
    is_inner_level: Vec<bool>,
}

impl<'a> Outlooks<'a> {
    pub(crate) fn of(plan: &Plan, first: &'a FirstSets, grammar: &Checked) -> Self {
        let is_inner_level = vec![false; plan.functions.len()];
        let mut outlooks = Outlooks { first, within: Vec::new(), after: Vec::new(), is_inner_level };
        let (mut calls, unknown) = (plan.call_graph(), vec![outlooks.nothing(); plan.functions.len()]);
        (outlooks.within, outlooks.after) = (unknown.clone(), unknown);
        let end = Outlook { can_be_empty: true, ..outlooks.nothing() };
        fixpoint(&calls, |id| {
            let within = outlooks.before_choice(&plan.functions[id].branches, &end);
            update(&mut outlooks.within[id], within)
        });
        // A last NEWLINE may be left over.
        let end = first.of_match(&Match::End).kinds();
        let newline = if first.readable(false).is_empty() { first.none() } else { first.set_of(&[NEWLINE]) };
        for &entry in &plan.entries {
            outlooks.after[entry] = Outlook { first: end.or(&newline), second: end.clone(), ..outlooks.nothing() };
        }
        let levels = climbing::inner_levels(plan, grammar);
        for (callees, levels) in calls.iter_mut().zip(&levels) {
            callees.extend(levels.iter().map(|level| level.function));
            levels.iter().for_each(|level| outlooks.is_inner_level[level.function] = true);
        }
        fixpoint(&reversed(&calls), |id| {
            let (branches, after) = (&plan.functions[id].branches, outlooks.after[id].clone());
            outlooks.pass_on(branches, &after) | outlooks.pass_to_levels(&levels[id], branches, &after)
        });
        outlooks
    }

    /// Tells the functions that a choice calls what can follow them. Gives whether that was new to any.
    fn pass_on(&mut self, branches: &[Branch], after: &Outlook) -> bool {
        let mut has_grown = false;
        for branch in branches {
            has_grown |= self.pass_on(branch.ending.branches(), &self.after_inner_branches(&branch.ending, after));
            for (step, next) in branch.steps.iter().zip(self.after_each_step(branch, after)) {
                if let Some(callee) =
                    step.callee().filter(|&callee| !step.is_lookahead() && !self.is_inner_level[callee])
                {
                    let mut follow = self.after_subject(step, &next);
                    follow.add(&self.after[callee]);
                    has_grown |= update(&mut self.after[callee], follow);
                }
            }
        }
        has_grown
    }

    /// The same for the outermost level that has these `branches`.
    fn pass_to_levels(&mut self, levels: &[InnerLevel], branches: &[Branch], after: &Outlook) -> bool {
        let mut has_grown = false;
        for InnerLevel { function, looser } in levels {
            let mut follow = self.before_choice(looser, &self.after_inner_branches(&branches[0].ending, after));
            follow.add(after);
            has_grown |= update(&mut self.after[*function], follow);
        }
        has_grown
    }

    pub(crate) fn after_function(&self, function: FunctionId) -> &Outlook {
        &self.after[function]
    }

    pub(crate) fn after_each_step(&self, branch: &Branch, after: &Outlook) -> Vec<Outlook> {
        let mut outlooks = vec![self.before_ending(&branch.ending, after)];
        for step in branch.steps.iter().skip(1).rev() {
            outlooks.push(self.before_step(step, &outlooks[outlooks.len() - 1]));
        }
        outlooks.reverse();
        outlooks
    }

    /// `next` is what comes after the whole step.
    pub(crate) fn after_subject(&self, step: &Step, next: &Outlook) -> Outlook {
        match step.kind {
            StepKind::Repeat(_) => self.before_step(step, next),
            StepKind::Cross(..) => self.anything(),
            _ => next.clone(),
        }
    }

    /// After a tail of a loop another may come.
    pub(crate) fn after_inner_branches(&self, ending: &Ending, after: &Outlook) -> Outlook {
        match ending {
            Ending::Loop(..) => self.before_ending(ending, after),
            _ => after.clone(),
        }
    }

    pub(crate) fn before_choice(&self, branches: &[Branch], after: &Outlook) -> Outlook {
        let mut outlook = self.nothing();
        branches.iter().for_each(|branch| outlook.add(&self.before_branch(branch, after)));
        outlook
    }

    pub(crate) fn before_branch(&self, branch: &Branch, after: &Outlook) -> Outlook {
        let ending = self.before_ending(&branch.ending, after);
        branch.steps.iter().rev().fold(ending, |next, step| self.before_step(step, &next))
    }

    pub(crate) fn before_match(&self, subject: &Match, after: &Outlook) -> Outlook {
        joined(&self.first.of_match(subject), &self.within_match(subject), after)
    }

    /// Whether each match of the branch is one token.
    pub(crate) fn is_one_token(&self, branch: &Branch) -> bool {
        let own = self.before_branch(branch, &Outlook { can_be_empty: true, ..self.nothing() });
        !own.can_be_empty && own.second.is_empty()
    }

    fn before_ending(&self, ending: &Ending, after: &Outlook) -> Outlook {
        match ending {
            Ending::Done(_) => after.clone(),
            // How far a branch gets before it fails counts for errors.
            Ending::Fail => self.anything(),
            Ending::Choice(branches) => self.before_choice(branches, after),
            Ending::Loop(_, tails) => up_to_two_rounds(after, |next| self.before_choice(tails, next)),
        }
    }

    fn before_step(&self, step: &Step, after: &Outlook) -> Outlook {
        let within = match (&step.kind, step.subject()) {
            (StepKind::Repeat(subject), _) => return up_to_two_rounds(after, |next| self.before_match(subject, next)),
            // So does how far a `&` gets.
            (StepKind::Peek(subject, true), _) if !self.first.is_token(subject) => self.anything(),
            (StepKind::Cross(..) | StepKind::SkipGap, _) => self.anything(),
            (StepKind::Peek(..), _) | (_, None) => self.nothing(),
            (_, Some(subject)) => self.within_match(subject),
        };
        joined(&self.first.of_step(step), &within, after)
    }

    fn within_match(&self, subject: &Match) -> Outlook {
        match subject {
            Match::Terminals(_) => Outlook { can_be_one: true, ..self.nothing() },
            Match::Call(call) => self.within[call.function].clone(),
            Match::Same(_) | Match::Stack(_) | Match::Characters(..) | Match::Probe(_) => self.anything(),
            Match::Start | Match::End | Match::Gap(_) | Match::Never => self.nothing(),
        }
    }

    fn nothing(&self) -> Outlook {
        Outlook { first: self.first.none(), second: self.first.none(), can_be_empty: false, can_be_one: false }
    }

    pub(crate) fn anything(&self) -> Outlook {
        Outlook { first: self.first.all(), second: self.first.all(), can_be_empty: false, can_be_one: true }
    }
}

/// A part, and what comes after it. Of `within`, only what it says beyond the first token is used.
fn joined(first: &First, within: &Outlook, after: &Outlook) -> Outlook {
    let mut second = within.second.clone();
    if within.can_be_one {
        second.add(&after.first);
    }
    if first.can_be_empty() {
        second.add(&after.second);
    }
    Outlook {
        first: first.before(&after.first),
        second,
        can_be_empty: first.can_be_empty() && after.can_be_empty,
        can_be_one: within.can_be_one && after.can_be_empty || first.can_be_empty() && after.can_be_one,
    }
}

/// Each round takes a token, so a third adds nothing.
fn up_to_two_rounds(after: &Outlook, before_round: impl Fn(&Outlook) -> Outlook) -> Outlook {
    let mut outlook = after.clone();
    for _ in 0..2 {
        let round = before_round(&outlook);
        outlook.add(&round);
    }
    outlook
}

/// The index of the last of the equal options that start at `index`. To leave one of them out and take the next is
/// no other derivation, so the first that is left out ends them all.
pub(crate) fn last_equal_option(steps: &[Step], index: usize) -> usize {
    let is_equal = |step: &&Step| matches!(step.kind, StepKind::Optional(_)) && **step == steps[index];
    index + steps[index + 1..].iter().take_while(is_equal).count()
}
