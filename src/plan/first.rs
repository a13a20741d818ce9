//! FIRST sets: for which next tokens, or bytes, a part of the plan is worth trying.

use super::model::{Branch, Ending, FunctionId, Match, Plan, Step, StepKind};
use crate::lexer::Lexer;
use crate::support::bitset::BitSet;
use crate::support::graph::fixpoint;

/// At any other kind, the part fails and has no effect.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct First {
    /// Where it can consume something, or reach a cut or a `&&`.
    acts: BitSet,
    /// Where it can match and consume nothing.
    passes: BitSet,
}

impl First {
    pub(crate) fn can_be_empty(&self) -> bool {
        !self.passes.is_empty()
    }

    pub(crate) fn kinds(&self) -> BitSet {
        self.acts.or(&self.passes)
    }

    fn then(&mut self, next: &First) {
        self.acts.add(&self.passes.and(&next.acts));
        self.passes = self.passes.and(&next.passes);
    }
}

pub(crate) struct FirstSets {
    functions: Vec<First>,
    terminals: Vec<Option<(Vec<u16>, bool)>>,
    kind_count: usize,
    end_kind: usize,
    is_exact: bool,
    has_forced: bool,
}

impl FirstSets {
    pub(crate) fn of(plan: &Plan, lexer: &Lexer) -> Self {
        let mut sets = FirstSets {
            functions: Vec::new(),
            terminals: Vec::new(),
            kind_count: lexer.kind_count(),
            end_kind: lexer.end_kind().into(),
            is_exact: matches!(lexer, Lexer::Tokens(_)),
            has_forced: false,
        };
        for step in plan.functions.iter().flat_map(|function| function.steps()) {
            sets.has_forced |= matches!(step.kind, StepKind::Forced(..));
            let Some(Match::Terminals(terminals)) = step.subject() else { continue };
            for &id in terminals {
                sets.terminals.resize(sets.terminals.len().max(id + 1), None);
                sets.terminals[id].get_or_insert_with(|| (lexer.first_kinds(id), lexer.can_be_empty(id)));
            }
        }
        sets.functions = vec![sets.nothing(); plan.functions.len()];
        fixpoint(&plan.call_graph(), |id| {
            let first = sets.of_choice(&plan.functions[id].branches);
            std::mem::replace(&mut sets.functions[id], first) != sets.functions[id]
        });
        sets
    }

    pub(crate) fn all(&self) -> BitSet {
        BitSet::full(self.kind_count)
    }

    pub(crate) fn none(&self) -> BitSet {
        BitSet::empty(self.kind_count)
    }

    pub(crate) fn of_function(&self, id: FunctionId) -> &First {
        &self.functions[id]
    }

    pub(crate) fn of_choice(&self, branches: &[Branch]) -> First {
        let mut first = self.nothing();
        for own in branches.iter().map(|branch| self.of_branch(branch)) {
            first.acts.add(&own.acts);
            first.passes.add(&own.passes);
        }
        first
    }

    pub(crate) fn of_branch(&self, branch: &Branch) -> First {
        let mut first = self.of_steps(&branch.steps);
        match &branch.ending {
            _ if !first.can_be_empty() => {}
            Ending::Done(_) => {}
            Ending::Fail => first.then(&self.nothing()),
            Ending::Choice(branches) => first.then(&self.of_choice(branches)),
            Ending::Loop(_, tails) => first.then(&First { passes: self.all(), ..self.of_choice(tails) }),
        }
        first
    }

    pub(crate) fn of_steps(&self, steps: &[Step]) -> First {
        let mut first = First { passes: self.all(), ..self.nothing() };
        for step in steps {
            if !first.can_be_empty() {
                break;
            }
            first.then(&self.of_step(step));
        }
        first
    }

    pub(crate) fn of_step(&self, step: &Step) -> First {
        let own = step.subject().map_or_else(|| self.nothing(), |subject| self.of_match(subject));
        match &step.kind {
            StepKind::Once(_) | StepKind::Label(..) => own,
            StepKind::Optional(_) | StepKind::OptionalNonEmpty(_) | StepKind::Repeat(_) => {
                First { passes: self.all(), ..own }
            }
            StepKind::Peek(subject, positive) => {
                let passes = match (subject, positive) {
                    (_, true) => own.kinds(),
                    (Match::Terminals(_), false) if self.is_exact => self.all().minus(&own.acts),
                    (Match::End, false) => self.all().minus(&own.passes),
                    (_, false) => self.all(),
                };
                let can_halt = self.has_forced && matches!(subject, Match::Call(_));
                First { acts: if can_halt { own.acts } else { self.none() }, passes }
            }
            StepKind::Forced(..) => First { acts: self.all(), ..own },
            StepKind::Cut | StepKind::Skip => First { acts: self.all(), passes: self.all() },
            StepKind::Next(kinds) => First { passes: kinds.clone(), ..own },
            StepKind::Resume(_, kinds, _) => First { acts: kinds.clone(), passes: self.all() },
            StepKind::Test(..)
            | StepKind::Except(..)
            | StepKind::Open(_)
            | StepKind::ReturnIfEmpty
            | StepKind::ReturnUnless(_) => First { passes: self.all(), ..own },
        }
    }

    pub(crate) fn of_match(&self, subject: &Match) -> First {
        let mut first = self.nothing();
        match subject {
            Match::Terminals(terminals) => {
                for (kinds, can_be_empty) in terminals.iter().flat_map(|&id| &self.terminals[id]) {
                    kinds.iter().for_each(|&kind| first.acts.insert(kind.into()));
                    if *can_be_empty {
                        first.passes = self.all();
                    }
                }
            }
            Match::Call(call) => first.clone_from(&self.functions[call.function]),
            Match::Same(_) => first = First { acts: self.all(), passes: self.all() },
            Match::End => first.passes.insert(self.end_kind),
            Match::Probe(_) | Match::Never => {}
        }
        first
    }

    fn nothing(&self) -> First {
        First { acts: self.none(), passes: self.none() }
    }
}
