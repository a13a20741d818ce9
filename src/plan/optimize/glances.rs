//! Syntactic predicates that cost a scan and no parse.
//!
//! `target '=' value | expression` parses most expressions twice. A glance along the tokens, past whatever is in
//! brackets, tells first whether an `=` comes before any token that no target can hold.

use crate::check::Checked;
use crate::plan::analysis::costs::Costs;
use crate::plan::analysis::first::FirstSets;
use crate::plan::analysis::outlines::Outlines;
use crate::plan::model::{Branch, Ending, Function, Match, Plan, Role, Step, StepKind};
use crate::runtime::lex::glance::MAX_GLANCED_KINDS;
use crate::support::bitset::BitSet;

pub(crate) fn add(plan: &mut Plan, grammar: &Checked) {
    let Some(name) = grammar.lexer.tokens.plain.name.map(usize::from) else { return };
    let (first, costs) = (&FirstSets::of(plan, grammar), &Costs::of(plan));
    let glances = Glances { plan, first, name, outlines: Outlines::of(plan, grammar, first, costs) };
    let mut guarded: Vec<Vec<Branch>> = plan.functions.iter().map(|function| function.branches.clone()).collect();
    glances.guard_rounds(&mut guarded);
    let has_glance: Vec<bool> = guarded.iter().map(|branches| starts_with_glance(branches)).collect();
    for (_, branches) in guarded.iter_mut().enumerate().filter(|(id, _)| !plan.functions[*id].reads_characters) {
        glances.guard_choice(branches, &has_glance);
    }
    plan.functions.iter_mut().zip(guarded).for_each(|(function, branches)| function.branches = branches);
}

struct Glances<'a> {
    plan: &'a Plan,
    first: &'a FirstSets,
    /// The kind of a name that is no keyword.
    name: usize,
    outlines: Outlines<'a>,
}

impl Glances<'_> {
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
        let mut rivals = self.first.none();
        for branch in branches.iter_mut().rev() {
            let kinds = self.first.of_branch(branch).kinds();
            if !branch.first_callee().is_some_and(|callee| has_glance[callee]) {
                let glance = self.glance(branch, &rivals);
                branch.steps.splice(..0, glance);
            }
            rivals.add(&kinds);
            if let Ending::Choice(inner) | Ending::Loop(_, inner) = &mut branch.ending {
                self.guard_choice(inner, has_glance);
            }
        }
    }

    /// A glance is worth its time where the branch and its rivals start with a name or a bracket.
    fn glance(&self, branch: &Branch, rivals: &BitSet) -> Option<Step> {
        let kinds = self.first.of_branch(branch).kinds().and(&self.first.readable(false));
        let contested = kinds.and(rivals);
        let at = if contested.contains(self.name) { kinds.clone() } else { contested.and(&self.outlines.openers) };
        if at.is_empty() || self.first.readable(false).len() > MAX_GLANCED_KINDS {
            return None;
        }
        let glance = self.outlines.glance(branch).filter(|glance| !glance.unsure.contains(self.name))?;
        Some(Step::added(StepKind::Glance((at != kinds).then_some(at), Box::new(glance))))
    }
}

fn starts_with_glance(branches: &[Branch]) -> bool {
    matches!(branches, [only] if matches!(only.steps.first(), Some(Step { kind: StepKind::Glance(..), .. })))
}
