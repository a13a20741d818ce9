//! Looks beyond the next token, where that saves a parse that would fail or a long way down to a name.

use crate::check::Checked;
use crate::plan::analysis::at_name::{AtName, Matched, NameRuns};
use crate::plan::analysis::costs::Costs;
use crate::plan::analysis::first::FirstSets;
use crate::plan::analysis::outlines::Outlines;
use crate::plan::model::{Branch, Ending, Function, FunctionId, Match, Origin, Plan, Role, Step, StepKind};
use crate::runtime::glance::MAX_GLANCED_KINDS;
use crate::support::bitset::BitSet;
use crate::switches::Switch;

/// A way straight to a name pays if nearly every name can take it, and it saves entering or trying this many branches.
const MAX_EXCEPTIONS: usize = 4;
const MIN_SAVING: usize = 10;

pub(crate) fn add(plan: &mut Plan, grammar: &Checked) {
    let Some(name) = grammar.lexer.tokens.plain.name.map(usize::from) else { return };
    let (first, costs) = (&FirstSets::of(plan, grammar), &Costs::of(plan));
    let names = NameRuns::of(plan, first, name);
    let outlines = Outlines::of(plan, grammar, first, costs);
    let foresight = Foresight { grammar, plan, first, name, names: &names, outlines };
    let mut guarded: Vec<Vec<Branch>> = plan.functions.iter().map(|function| function.branches.clone()).collect();
    foresight.guard_rounds(&mut guarded);
    let has_glance: Vec<bool> = guarded.iter().map(|branches| starts_with_glance(branches)).collect();
    for (_, branches) in guarded.iter_mut().enumerate().filter(|(id, _)| !plan.functions[*id].reads_characters) {
        foresight.guard_choice(branches, &has_glance);
    }
    let ways = (0..guarded.len()).filter_map(|id| Some((id, vec![foresight.way_to_name(id)?]))).collect();
    plan.functions.iter_mut().zip(guarded).for_each(|(function, branches)| function.branches = branches);
    plan.try_first(ways);
}

struct Foresight<'a> {
    grammar: &'a Checked,
    plan: &'a Plan,
    first: &'a FirstSets,
    name: usize,
    names: &'a NameRuns<'a>,
    outlines: Outlines<'a>,
}

impl Foresight<'_> {
    /// Guards the groups that are repeated or optional, and can start like what follows them.
    fn guard_rounds(&self, guarded: &mut [Vec<Branch>]) {
        let functions = self.plan.functions.iter().filter(|function| !function.reads_characters);
        for branch in functions.flat_map(Function::all_branches) {
            for (index, step) in branch.steps.iter().enumerate() {
                let (StepKind::Repeat(Match::Call(call)) | StepKind::Optional(Match::Call(call))) = &step.kind else {
                    continue;
                };
                if self.plan.functions[call.function].role != Role::Group || starts_with_glance(&guarded[call.function])
                {
                    continue;
                }
                if let [group] = &mut guarded[call.function][..] {
                    let rivals = self.first.of_rest(&branch.steps[index + 1..], &branch.ending);
                    let glance = self.glance(group, rivals.acts());
                    group.steps.splice(..0, glance);
                }
            }
        }
    }

    /// Guards the branches that can start like a later one.
    fn guard_choice(&self, branches: &mut [Branch], has_glance: &[bool]) {
        let (mut rivals, mut is_name_read) = (self.first.none(), false);
        for branch in branches.iter_mut().rev() {
            let kinds = self.first.of_branch(branch).kinds();
            let mut guards = Vec::new();
            let mut contested = rivals.clone();
            if kinds.contains(self.name) {
                let (at_name, reads_name) = self.names.of_choice(std::slice::from_ref(branch));
                let failure = at_name.filter(|known| known.matched.is_none() && !branch.has(&StepKind::Cut));
                // A guard must leave the farthest place that the parse has come to as it was.
                let avoidable = failure.as_ref().filter(|_| reads_name && is_name_read);
                let second = avoidable.and_then(|known| self.second(branch, known));
                if second.is_some() {
                    contested = contested.and(&self.outlines.openers);
                }
                guards.extend(second);
                is_name_read = reads_name || (is_name_read && failure.is_some());
            }
            if !branch.first_callee().is_some_and(|callee| has_glance[callee]) {
                guards.extend(self.glance(branch, &contested));
            }
            branch.steps.splice(..0, guards);
            rivals.add(&kinds);
            if let Ending::Choice(inner) | Ending::Loop(_, inner) = &mut branch.ending {
                self.guard_choice(inner, has_glance);
            }
        }
    }

    /// The test of the token after a name, for a branch that would make a call and fail. It must leave no more to a
    /// glance than brackets.
    fn second(&self, branch: &Branch, known: &AtName) -> Option<Step> {
        branch.first_callee().filter(|_| self.grammar.uses(Switch::SecondToken))?;
        let decides = !self.grammar.uses(Switch::Glances)
            || self.outlines.glance(branch).is_none_or(|glance| known.seconds.is_subset(&glance.wanted));
        decides.then(|| Step::added(StepKind::Second(self.name, known.seconds.clone(), true)))
    }

    /// A glance is worth its time where the branch and its rivals start with a name or a bracket.
    fn glance(&self, branch: &Branch, rivals: &BitSet) -> Option<Step> {
        let kinds = self.first.of_branch(branch).kinds().and(&self.first.readable(false));
        let contested = kinds.and(rivals);
        let at = if contested.contains(self.name) { kinds.clone() } else { contested.and(&self.outlines.openers) };
        if at.is_empty() || !self.grammar.uses(Switch::Glances) || self.first.readable(false).len() > MAX_GLANCED_KINDS
        {
            return None;
        }
        let glance = self.outlines.glance(branch).filter(|glance| !glance.unsure.contains(self.name))?;
        Some(Step::added(StepKind::Glance((at != kinds).then_some(at), Box::new(glance))))
    }

    /// A branch that does at once what the function `id` does with a name.
    fn way_to_name(&self, id: FunctionId) -> Option<Branch> {
        let function = &self.plan.functions[id];
        let AtName { seconds, tries, matched: Some(Matched::Name(take, record)), .. } = self.names.of_function(id)?
        else {
            return None;
        };
        let (exceptions, saving) =
            (seconds.and(&self.first.readable(false)).len(), tries.saturating_add(function.branches.len()));
        if !self.grammar.uses(Switch::NamePaths)
            || function.role != Role::Rule
            || exceptions > MAX_EXCEPTIONS
            || saving < MIN_SAVING
        {
            return None;
        }
        let mut steps = vec![Step::added(StepKind::Next(self.first.set_of(&[self.name as u16])))];
        steps.extend((!seconds.is_empty()).then(|| Step::added(StepKind::Second(self.name, seconds.clone(), false))));
        steps.push(take.clone());
        Some(Branch { steps, ending: Ending::Done(*record), origin: Origin::default() })
    }
}

fn starts_with_glance(branches: &[Branch]) -> bool {
    matches!(branches, [only] if matches!(only.steps.first(), Some(Step { kind: StepKind::Glance(..), .. })))
}
