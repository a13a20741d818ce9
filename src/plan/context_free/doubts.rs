//! Adds steps to the choices that the next two tokens do not decide.
//!
//! Such a branch, option or round ends in a test of whether the token after it can follow, which often decides after
//! all. If another way is still open then, it notes a doubt.

use super::{is_level, rivals};
use crate::check::Checked;
use crate::plan::analysis::first::FirstSets;
use crate::plan::analysis::outlooks::{last_equal_option, Outlook, Outlooks, Ways};
use crate::plan::model::{Branch, ContextFreeStep, Doubt, Ending, Function, Match, Plan, Step, StepKind};
use crate::support::graph::{reachable, reversed};
use crate::switches::Switch;

/// `is_tested` marks the functions that must also keep the meaning of ordered choice.
pub(super) fn add(plan: &mut Plan, is_derived: &[bool], is_tested: &[bool], grammar: &Checked) {
    let first = FirstSets::of(plan, grammar);
    let outlooks = Outlooks::of(plan, &first, grammar);
    for id in (0..is_derived.len()).filter(|&id| is_derived[id]) {
        let (mut branches, tries_rivals) = (plan.functions[id].branches.clone(), grammar.uses(Switch::Rivals));
        let mut choices =
            Choices { outlooks: &outlooks, functions: &mut plan.functions, id, is_tested: is_tested[id], tries_rivals };
        choices.choice(&mut branches, outlooks.after_function(id), None, &[]);
        plan.functions[id].branches = branches;
    }
    let is_doubt = |step: &&Step| matches!(step.kind, StepKind::ContextFree(ContextFreeStep::Doubt(_)));
    let doubting = (0..plan.functions.len()).filter(|&id| plan.functions[id].steps().iter().any(is_doubt));
    let can_doubt = reachable(&reversed(&plan.call_graph()), doubting);
    for (function, _) in plan.functions.iter_mut().zip(is_derived).filter(|pair| *pair.1) {
        let is_level = is_level(function, grammar);
        match &mut function.branches[..] {
            [Branch { steps, ending: Ending::Choice(rests), .. }] if is_level && steps.len() == 1 => {
                guard_prefixes(rests, &can_doubt);
            }
            branches => guard_prefixes(branches, &can_doubt),
        }
    }
}

/// In `a b | a c`, every match of `a` is tried with `b` before any is with `c`. So only a sure `a` can be shared.
fn guard_prefixes(branches: &mut [Branch], can_doubt: &[bool]) {
    for Branch { steps, ending, .. } in branches {
        let has_doubts = |step: &Step| !step.is_lookahead() && step.callee().is_some_and(|callee| can_doubt[callee]);
        if matches!(ending, Ending::Choice(_)) && steps.iter().any(has_doubts) {
            steps.push(ContextFreeStep::GiveUpInDoubt.into());
        }
        if let Ending::Choice(inner) | Ending::Loop(_, inner) = ending {
            guard_prefixes(inner, can_doubt);
        }
    }
}

/// The choices of one function.
struct Choices<'a> {
    outlooks: &'a Outlooks<'a>,
    functions: &'a mut Vec<Function>,
    id: usize,
    is_tested: bool,
    tries_rivals: bool,
}

/// How a way that has matched stands to the later ways of its choice.
#[derive(Clone)]
struct Rivalry {
    /// `None` if the token after the match tells.
    doubt: Option<Doubt>,
}

impl Choices<'_> {
    /// `exit` is the way out of a loop, and `outer` are the rivalries of the branches around these.
    fn choice(&mut self, branches: &mut [Branch], after: &Outlook, exit: Option<&Outlook>, outer: &[Rivalry]) {
        let outlooks = self.outlooks;
        let ways = branches.iter().map(|branch| outlooks.before_branch(branch, after));
        let ways = Ways::of(ways.chain(exit.cloned()).collect());
        // Two branches of one token each end at the same place, so the later one leads to nothing new.
        let is_one_token = |branch: &Branch| !self.reads_characters() && outlooks.is_one_token(branch);
        let (are_tokens, mut longer) = (Vec::from_iter(branches.iter().map(is_one_token)), ways.each.clone());
        longer.iter_mut().zip(&are_tokens).filter(|pair| *pair.1).for_each(|(way, _)| *way = way.emptied());
        let longer = Ways::of(longer);
        // From the last one on, so that rivals are copied with the doubts of their options.
        for index in (0..branches.len()).rev() {
            let own = match self.is_tested {
                true => outlooks.before_branch(&branches[index], &outlooks.anything()),
                false => ways.each[index].clone(),
            };
            let others = if are_tokens[index] { &longer } else { &ways };
            let can_be_empty = outlooks.first.of_branch(&branches[index]).can_be_empty();
            let mut rivalry = self.rivalry(&own, &others.rivals(&own, index), can_be_empty);
            if let Some(Rivalry { doubt: doubt @ Some(_) }) = &mut rivalry {
                let later = branches.iter().zip(&others.each).skip(index + 1);
                if let Some(open) = self.open_branches(&own, can_be_empty, later, exit) {
                    *doubt = doubt.take().and_then(|doubt| self.with_rivals(doubt, &open, after));
                }
            }
            let mut rivalries = outer.to_vec();
            rivalries.iter_mut().flat_map(|rivalry| &mut rivalry.doubt).for_each(|doubt| doubt.outward += 1);
            rivalries.extend(rivalry);
            self.branch(&mut branches[index], after, &rivalries);
        }
    }

    /// Those of `later` that may match where `own` does, and at most one more than can be copied. `None` if the way
    /// out of a loop may too, since what follows that cannot be tried from here.
    fn open_branches<'b>(
        &self,
        own: &Outlook,
        can_be_empty: bool,
        later: impl Iterator<Item = (&'b Branch, &'b Outlook)>,
        exit: Option<&Outlook>,
    ) -> Option<Vec<&'b Branch>> {
        let is_open = |way: &Outlook| {
            way.first.meets(&own.first) && self.rivalry(own, way, can_be_empty).is_some_and(|it| it.doubt.is_some())
        };
        if exit.is_some_and(is_open) {
            return None;
        }
        Some(later.filter(|(_, way)| is_open(way)).map(|(branch, _)| branch).take(rivals::MOST_STEPS + 1).collect())
    }

    /// `open` are the branches that the doubt is about. There may be none, since it was made for all of them as one.
    fn with_rivals(&mut self, mut doubt: Doubt, open: &[&Branch], after: &Outlook) -> Option<Doubt> {
        open.first()?;
        let function = rivals::function_of(&self.functions[self.id], open, self.follow_test(after));
        if let Some(function) = function.filter(|_| self.tries_rivals) {
            doubt.rivals = Some(Match::call(self.functions.len()));
            self.functions.push(function);
        }
        Some(doubt)
    }

    fn branch(&mut self, branch: &mut Branch, after: &Outlook, rivalries: &[Rivalry]) {
        let after_steps = self.outlooks.after_each_step(branch, after);
        let after_inner = self.outlooks.after_inner_branches(&branch.ending, after);
        let mut index = 0;
        while index < branch.steps.len() {
            let last = last_equal_option(&branch.steps, index);
            self.options(&mut branch.steps[index..=last], &after_steps[index], &after_steps[last]);
            index = last + 1;
        }
        match &mut branch.ending {
            Ending::Done(_) => branch.steps.extend(self.closing_steps(after, rivalries)),
            Ending::Fail => {}
            Ending::Choice(inner) => self.choice(inner, after, None, rivalries),
            // A loop is the only branch of its function.
            Ending::Loop(_, tails) => self.choice(tails, &after_inner, Some(after), &[]),
        }
    }

    /// For a repeat, or one or more equal options. Those can go on with `next`, or end and leave it to `exit`.
    fn options(&mut self, steps: &mut [Step], next: &Outlook, exit: &Outlook) {
        let (StepKind::Optional(subject) | StepKind::OptionalNonEmpty(subject) | StepKind::Repeat(subject)) =
            steps[0].kind.clone()
        else {
            return;
        };
        let outlooks = self.outlooks;
        let after = outlooks.after_subject(&steps[0], next);
        let own = outlooks.before_match(&subject, &if self.is_tested { outlooks.anything() } else { after.clone() });
        let can_be_empty = outlooks.first.of_match(&subject).can_be_empty();
        let Some(rivalry) = self.rivalry(&own, exit, can_be_empty) else { return };
        let labels = subject.callee().map_or(Vec::new(), |callee| self.functions[callee].labels.clone());
        let labels = if let Match::Same(label) = subject { vec![label] } else { labels };
        let mut own_steps = vec![Step { kind: StepKind::Once(subject), ..steps[0].clone() }];
        own_steps.extend(self.closing_steps(&after, &[rivalry]));
        let call = Match::call(self.functions.len());
        self.functions.push(Function { labels, ..self.functions[self.id].group_of(own_steps) });
        steps.iter_mut().filter_map(Step::subject_mut).for_each(|subject| *subject = call.clone());
    }

    /// `None` if no rival can go on wherever the own way matches.
    fn rivalry(&self, own: &Outlook, rivals: &Outlook, can_be_empty: bool) -> Option<Rivalry> {
        let readable = self.outlooks.first.readable(self.reads_characters());
        let (own_first, own_second) = (own.first.and(&readable), own.second.and(&readable));
        // An empty match succeeds before any token, and so also before those that only a rival could take.
        if !rivals.first.meets(if can_be_empty { &readable } else { &own_first }) {
            return None;
        }
        let knows_second = !can_be_empty && !self.reads_characters();
        let is_open = rivals.first.meets(&own_first) && (!knows_second || rivals.second.meets(&own_second));
        let doubt = Doubt {
            outward: 0,
            rivals: None,
            first: (!own_first.is_subset(&rivals.first)).then(|| own_first.and(&rivals.first)),
            second: (knows_second && !own_second.is_subset(&rivals.second)).then(|| own_second.and(&rivals.second)),
        };
        Some(Rivalry { doubt: is_open.then_some(doubt) })
    }

    fn closing_steps(&self, after: &Outlook, rivalries: &[Rivalry]) -> Vec<Step> {
        let test = self.follow_test(after).filter(|_| !self.is_tested && !rivalries.is_empty());
        let doubts = rivalries.iter().filter_map(|rivalry| rivalry.doubt.clone());
        test.into_iter().chain(doubts.map(|doubt| ContextFreeStep::Doubt(Box::new(doubt)).into())).collect()
    }

    /// `None` if it could not fail.
    fn follow_test(&self, after: &Outlook) -> Option<Step> {
        let can_fail = !self.outlooks.first.readable(self.reads_characters()).is_subset(&after.first);
        can_fail.then(|| Step::added(StepKind::Next(after.first.clone())))
    }

    fn reads_characters(&self) -> bool {
        self.functions[self.id].reads_characters
    }
}
