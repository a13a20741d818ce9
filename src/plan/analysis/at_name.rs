//! What a part of the plan does at a plain name, unless certain tokens follow that name.
//!
//! Most operands, arguments and statements start with a name. This runs the plan on one, with an unknown token after
//! it. Wherever the plan asks about that token, the kinds that it asks for are noted and the answer is no.

use super::first::{First, FirstSets};
use crate::plan::model::{Branch, Collapse, Ending, FunctionId, Match, Plan, Record, Recursion, Step, StepKind};
use crate::support::bitset::BitSet;
use crate::support::graph::fixpoint;

#[derive(Clone)]
pub(crate) struct AtName {
    /// If one of these follows the name, nothing is known.
    pub(crate) seconds: BitSet,
    /// How many branches it has tried.
    pub(crate) tries: usize,
    /// `None` if it fails.
    pub(crate) matched: Option<Matched>,
}

#[derive(Clone)]
pub(crate) enum Matched {
    Nothing,
    /// The name, and all that it records is what this step and this record do.
    Name(Step, Option<Record>),
    /// The name, with more records than that.
    NameAndMore,
    /// No input, but it records something.
    Empty,
}

/// The plan does something that cannot be followed here.
struct Unknown;

type Followed = Result<Option<Matched>, Unknown>;

pub(crate) struct NameRuns<'a> {
    first: &'a FirstSets,
    /// The kind of a name that is no keyword.
    name: usize,
    functions: Vec<Option<AtName>>,
    /// Whether each function comes past the name. That may be known where the rest is not.
    reads: Vec<bool>,
}

impl<'a> NameRuns<'a> {
    pub(crate) fn of(plan: &Plan, first: &'a FirstSets, name: usize) -> Self {
        let count = plan.functions.len();
        let mut runs = NameRuns { first, name, functions: vec![None; count], reads: vec![false; count] };
        fixpoint(&plan.call_graph(), |id| {
            let function = &plan.functions[id];
            if runs.functions[id].is_some()
                || function.reads_characters
                || matches!(function.recursion, Recursion::Grown(_))
            {
                return false;
            }
            let had_read = runs.reads[id];
            (runs.functions[id], runs.reads[id]) = runs.of_choice(&function.branches);
            runs.functions[id].is_some() || runs.reads[id] != had_read
        });
        runs
    }

    pub(crate) fn of_function(&self, id: FunctionId) -> Option<&AtName> {
        self.functions[id].as_ref()
    }

    /// Also gives whether the choice comes past the name, if only to go back.
    pub(crate) fn of_choice(&self, branches: &[Branch]) -> (Option<AtName>, bool) {
        let mut run = Run { runs: self, seconds: self.first.none(), has_read: false, tries: 0 };
        let matched = run.choice(branches, &Matched::Nothing).ok();
        (matched.map(|matched| AtName { seconds: run.seconds, tries: run.tries, matched }), run.has_read)
    }
}

struct Run<'a> {
    runs: &'a NameRuns<'a>,
    seconds: BitSet,
    has_read: bool,
    tries: usize,
}

impl Run<'_> {
    fn choice(&mut self, branches: &[Branch], so_far: &Matched) -> Followed {
        for branch in branches {
            let mut is_cut = false;
            self.tries = self.tries.saturating_add(1);
            let matched = self.branch(branch, so_far.clone(), &mut is_cut)?;
            if matched.is_some() || is_cut {
                return Ok(matched);
            }
        }
        Ok(None)
    }

    fn branch(&mut self, branch: &Branch, mut so_far: Matched, is_cut: &mut bool) -> Followed {
        let first = self.runs.first;
        for (index, step) in branch.steps.iter().enumerate() {
            if self.is_ruled_out(&first.of_rest(&branch.steps[index..], &branch.ending), &so_far) {
                return Ok(None);
            }
            match &step.kind {
                StepKind::Cut => *is_cut = true,
                StepKind::Open(_) => so_far = so_far.with_more(),
                StepKind::Next(_) if !so_far.has_name() => {}
                StepKind::ReturnUnless(kinds) if so_far.has_name() => {
                    self.seconds.add(kinds);
                    return Ok(Some(so_far));
                }
                _ if so_far.has_name() => so_far = self.after_name(step, so_far)?,
                _ => match self.at_name(step, so_far)? {
                    Some(matched) => so_far = matched,
                    None => return Ok(None),
                },
            }
        }
        match &branch.ending {
            Ending::Fail => Ok(None),
            Ending::Choice(branches) => self.choice(branches, &so_far),
            Ending::Done(record) => Ok(Some(so_far.with(*record))),
            Ending::Loop(record, tails) if self.is_ruled_out(&first.of_choice(tails), &so_far) => {
                Ok(Some(so_far.with(*record)))
            }
            Ending::Loop(..) => Err(Unknown),
        }
    }

    /// Whether a part fails here. After the name it counts as failing if it starts with few kinds, which are noted.
    fn is_ruled_out(&mut self, part: &First, so_far: &Matched) -> bool {
        let readable = self.runs.first.readable(false);
        let kinds = part.kinds().and(&readable);
        if !so_far.has_name() {
            return !kinds.contains(self.runs.name);
        }
        let is_choosy = 2 * kinds.len() <= readable.len();
        if is_choosy {
            self.seconds.add(&kinds);
        }
        is_choosy
    }

    /// A step that is passed over, because what it would match is not there.
    fn after_name(&mut self, step: &Step, so_far: Matched) -> Result<Matched, Unknown> {
        use StepKind::{Optional, OptionalNonEmpty, Peek, Repeat, Resume};
        match &step.kind {
            Optional(it) | OptionalNonEmpty(it) | Repeat(it) | Peek(it, false)
                if self.is_ruled_out(&self.runs.first.of_match(it), &so_far) =>
            {
                Ok(so_far)
            }
            StepKind::Record(record) => Ok(so_far.with(Some(*record))),
            Resume(_, kinds, otherwise) => {
                self.seconds.add(kinds);
                Ok(so_far.with(*otherwise))
            }
            _ => Err(Unknown),
        }
    }

    fn at_name(&mut self, step: &Step, so_far: Matched) -> Followed {
        use StepKind::{Field, Once, Optional, Peek, Repeat};
        let subject = step.subject().ok_or(Unknown)?;
        let matched = match (&step.kind, self.subject(subject, step)?) {
            (Peek(_, wanted), matched) => return Ok((matched.is_some() == *wanted).then_some(so_far)),
            (Once(_) | Field(..), None) => return Ok(None),
            (Optional(_) | Repeat(_), None) => return Ok(Some(so_far)),
            (Field(Match::Call(_), ..), Some(matched)) => matched.with_more(),
            (Once(_) | Field(..) | Optional(_), Some(matched)) => matched,
            (Repeat(_), Some(matched))
                if matched.has_name() && self.is_ruled_out(&self.runs.first.of_match(subject), &matched) =>
            {
                matched
            }
            _ => return Err(Unknown),
        };
        Ok(Some(if matches!(so_far, Matched::Nothing) { matched } else { matched.with_more() }))
    }

    fn subject(&mut self, subject: &Match, step: &Step) -> Followed {
        if self.is_ruled_out(&self.runs.first.of_match(subject), &Matched::Nothing) {
            return Ok(None);
        }
        match subject {
            Match::Terminals(_) => {
                self.has_read = true;
                let kind = if let StepKind::Field(..) = step.kind {
                    step.kind.clone()
                } else {
                    StepKind::Once(subject.clone())
                };
                Ok(Some(Matched::Name(Step { kind, origin: step.origin.clone() }, None)))
            }
            Match::Call(call) => {
                self.has_read |= self.runs.reads[call.function];
                let known = self.runs.of_function(call.function).ok_or(Unknown)?;
                self.seconds.add(&known.seconds);
                self.tries = self.tries.saturating_add(known.tries);
                Ok(known.matched.clone())
            }
            _ => Err(Unknown),
        }
    }
}

impl Matched {
    fn has_name(&self) -> bool {
        matches!(self, Matched::Name(..) | Matched::NameAndMore)
    }

    fn with_more(self) -> Self {
        if self.has_name() {
            Matched::NameAndMore
        } else {
            Matched::Empty
        }
    }

    fn with(self, record: Option<Record>) -> Self {
        match (self, record) {
            (matched, None) => matched,
            (Matched::Name(step, None), record) => Matched::Name(step, record),
            (
                matched @ Matched::Name(_, Some(Record::Node { .. })),
                Some(Record::Node { collapse: Collapse::Dropped, first_field: 0, .. }),
            ) => matched,
            (matched, Some(_)) => matched.with_more(),
        }
    }
}
