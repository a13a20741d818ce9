//! Alternatives that differ only in their first token and in what they record, such as
//! `sum '+' term | sum '-' term`. They share their code, so the processor has one guess less to make.

use super::statement::{Recording, RecordingKind};
use super::Body;
use crate::plan::model::{Branch, Ending, Match, Origin, Record, Step, StepKind};
use crate::switches::Switch;

/// A branch, which may stand for several.
pub(super) struct Joined {
    pub(super) branch: Branch,
    /// If it does: for each first kind, the number of the alternative or action to record.
    pub(super) numbers: Vec<(u16, usize)>,
}

impl Body<'_, '_> {
    pub(super) fn join_twins(&self, branches: &[&Branch]) -> Vec<Joined> {
        let mut joined: Vec<Joined> = Vec::new();
        for &branch in branches {
            let own = self.kind_and_number(branch).filter(|_| self.context.grammar.uses(Switch::Twins));
            match (joined.last_mut(), own) {
                (Some(last), Some(own)) if last.takes(branch, own.0) => last.add(branch, own),
                _ => joined.push(Joined { branch: branch.clone(), numbers: own.into_iter().collect() }),
            }
        }
        joined.iter_mut().filter(|one| one.numbers.len() == 1).for_each(|one| one.numbers.clear());
        joined
    }

    /// Makes a recording take its number from the first kind.
    pub(super) fn choose_by_kind(&self, recording: &mut Recording, numbers: &[(u16, usize)]) -> Vec<(String, String)> {
        let (symbols, is_action) = (self.context.symbols, matches!(recording.kind, RecordingKind::Action(_)));
        if let RecordingKind::Node { alt: number, .. } | RecordingKind::Action(number) = &mut recording.kind {
            *number = None;
        }
        let spell =
            |number: usize| if is_action { format!("action::{}", symbols.actions[number]) } else { number.to_string() };
        numbers.iter().map(|&(kind, number)| (symbols.kinds[usize::from(kind)].clone(), spell(number))).collect()
    }

    fn kind_and_number(&self, branch: &Branch) -> Option<(u16, usize)> {
        let (Ending::Done(Some(Record::Node { alt: number, .. })) | Ending::Done(Some(Record::Action(number)))) =
            branch.ending
        else {
            return None;
        };
        let kinds = Some(branch)
            .filter(|branch| self.starts_with_token(branch))
            .map(|branch| self.context.first.as_read(&self.context.first.of_branch(branch).kinds(), false))?;
        let only = kinds.iter().next().filter(|_| kinds.len() == 1)?;
        Some((only as u16, number))
    }
}

impl Joined {
    fn takes(&self, branch: &Branch, kind: u16) -> bool {
        const MOST: usize = 64;
        let node = |branch: &Branch| match branch.ending {
            Ending::Done(Some(Record::Node { kind, collapse, first_field, .. })) => Some((kind, collapse, first_field)),
            _ => None,
        };
        let is_new = (1..MOST).contains(&self.numbers.len()) && self.numbers.iter().all(|known| known.0 != kind);
        is_new && self.branch.steps[1..] == branch.steps[1..] && node(&self.branch) == node(branch)
    }

    fn add(&mut self, branch: &Branch, number: (u16, usize)) {
        self.numbers.push(number);
        if let (Some(Match::Terminals(all)), StepKind::Once(Match::Terminals(more))) =
            (self.branch.steps.first_mut().and_then(Step::subject_mut), &branch.steps[0].kind)
        {
            all.extend(more);
        }
        self.branch.origin =
            Origin { text: format!("{} | {}", self.branch.origin.text, branch.origin.text), ..branch.origin.clone() };
    }
}
