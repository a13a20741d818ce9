//! FIRST sets: for which next tokens, or bytes, a part of the plan is worth trying.
//!
//! A set has room for the kinds of token and then for the bytes. Only the half that its function reads has a meaning.

use crate::check::Checked;
use crate::plan::model::{Branch, Crossing, Ending, FunctionId, Match, Plan, Step, StepKind};
use crate::runtime::lex::lexeme::END;
use crate::runtime::lex::terminals::NO_BYTE;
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

    pub(crate) fn acts(&self) -> &BitSet {
        &self.acts
    }

    /// The kinds at which it is worth trying, if one of `follow` must come after it.
    pub(crate) fn before(&self, follow: &BitSet) -> BitSet {
        self.acts.or(&self.passes.and(follow))
    }

    fn then(&mut self, next: &First) {
        self.acts.add(&self.passes.and(&next.acts));
        self.passes = self.passes.and(&next.passes);
    }
}

pub(crate) struct FirstSets {
    functions: Vec<First>,
    terminals: Vec<Option<(Vec<usize>, bool)>>,
    kind_count: usize,
    first_byte_kind: usize,
    /// The terminals before this one are tokens, whose sets are exact.
    first_text_terminal: usize,
    /// With a lexer and scannerless rules: for each byte, the kinds of the tokens that can start with it.
    kinds_by_first_byte: Vec<Vec<u16>>,
    /// Whether what happens inside a `!` can matter: a `&&` stops the parse, and recovery asks how far it came.
    negations_act: bool,
    /// Whether calls that always fail matter: an `invalid_` rule has a message, and repairs see the tokens cut in vain.
    is_careful: bool,
}

impl FirstSets {
    pub(crate) fn of(plan: &Plan, grammar: &Checked) -> Self {
        Self::solve(plan, grammar, false)
    }

    /// For a run that words errors.
    pub(crate) fn for_errors(plan: &Plan, grammar: &Checked) -> Self {
        Self::solve(plan, grammar, true)
    }

    fn solve(plan: &Plan, grammar: &Checked, is_careful: bool) -> Self {
        let lexer = &grammar.lexer;
        let is_mixed = lexer.has_tokens() && grammar.has_text_rules();
        let mut sets = FirstSets {
            functions: Vec::new(),
            terminals: Vec::new(),
            kind_count: lexer.kind_count(),
            first_byte_kind: lexer.first_byte_kind(),
            first_text_terminal: lexer.patterns.first_terminal as usize,
            kinds_by_first_byte: if is_mixed { lexer.tokens.kinds_by_first_byte() } else { Vec::new() },
            negations_act: grammar.settings.recover.is_some(),
            is_careful,
        };
        for step in plan.functions.iter().flat_map(|function| function.steps()) {
            sets.negations_act |= matches!(step.kind, StepKind::Forced(..));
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

    /// The half of a set that a function reads, numbered as that function's input numbers its kinds.
    pub(crate) fn as_read(&self, kinds: &BitSet, reads_characters: bool) -> BitSet {
        let half = if reads_characters { self.first_byte_kind..self.kind_count } else { 0..self.first_byte_kind };
        let mut read = BitSet::empty(half.len());
        kinds.iter().filter(|kind| half.contains(kind)).for_each(|kind| read.insert(kind - half.start));
        read
    }

    /// The kinds that a function can meet.
    pub(crate) fn readable(&self, reads_characters: bool) -> BitSet {
        let mut tokens = self.none();
        tokens.add(&BitSet::full(self.first_byte_kind));
        if reads_characters {
            self.all().minus(&tokens)
        } else {
            tokens
        }
    }

    pub(crate) fn is_token(&self, subject: &Match) -> bool {
        matches!(subject, Match::Terminals(terminals) if terminals[0] < self.first_text_terminal)
    }

    pub(crate) fn none(&self) -> BitSet {
        BitSet::empty(self.kind_count)
    }

    pub(crate) fn set_of(&self, kinds: &[u16]) -> BitSet {
        let mut set = self.none();
        kinds.iter().for_each(|&kind| set.insert(kind.into()));
        set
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
        self.of_rest(&branch.steps, &branch.ending)
    }

    pub(crate) fn of_rest(&self, steps: &[Step], ending: &Ending) -> First {
        let mut first = self.of_steps(steps);
        match ending {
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
        // The function that a `Resume` calls may be newer than these sets. That of a doubt starts elsewhere.
        let subject = step.subject().filter(|_| !matches!(step.kind, StepKind::Resume(..) | StepKind::ContextFree(_)));
        let own = subject.map_or_else(|| self.nothing(), |subject| self.of_match(subject));
        match &step.kind {
            StepKind::Once(_) | StepKind::Label(..) | StepKind::Field(..) => own,
            StepKind::Cross(_, crossing) => {
                // What the other rule can match nothing before says little about what stands here.
                let passes = if own.can_be_empty() { self.all() } else { self.none() };
                First { acts: self.across(&own.acts, *crossing), passes }
            }
            StepKind::Optional(_) | StepKind::OptionalNonEmpty(_) | StepKind::Repeat(_) | StepKind::Times(..) => {
                First { passes: self.all(), ..own }
            }
            StepKind::Peek(subject, positive) => {
                let passes = match (subject, positive) {
                    (_, true) => own.kinds(),
                    (Match::Terminals(_), false) if self.is_token(subject) => self.all().minus(&own.acts),
                    (Match::End, false) => self.all().minus(&own.passes),
                    (_, false) => self.all(),
                };
                // How far a `&` gets counts for errors.
                let acts = (*positive || self.negations_act) && !self.is_token(subject);
                First { acts: if acts { own.acts } else { self.none() }, passes }
            }
            StepKind::Forced(..) => First { acts: self.all(), ..own },
            StepKind::Cut | StepKind::Skip | StepKind::SkipGap => First { acts: self.all(), passes: self.all() },
            StepKind::Next(kinds) => First { passes: kinds.clone(), ..own },
            StepKind::Resume(_, kinds, _) => First { acts: kinds.clone(), passes: self.all() },
            StepKind::Mute
            | StepKind::Test(..)
            | StepKind::Except(..)
            | StepKind::Open(_)
            | StepKind::Record(_)
            | StepKind::ReturnIfEmpty
            | StepKind::Glance(..)
            | StepKind::ContextFree(_)
            | StepKind::ReturnUnless(_) => First { passes: self.all(), ..own },
        }
    }

    pub(crate) fn of_match(&self, subject: &Match) -> First {
        let mut first = self.nothing();
        match subject {
            Match::Terminals(terminals) => {
                for (kinds, can_be_empty) in terminals.iter().flat_map(|&id| &self.terminals[id]) {
                    kinds.iter().for_each(|&kind| first.acts.insert(kind));
                    if *can_be_empty {
                        first.passes = self.all();
                    }
                }
            }
            Match::Call(call) => first.clone_from(&self.functions[call.function]),
            Match::Same(_) | Match::Stack(_) | Match::Characters(..) => {
                first = First { acts: self.all(), passes: self.all() }
            }
            Match::End => {
                first.passes.insert(self.first_byte_kind + usize::from(NO_BYTE));
                if self.first_byte_kind > 0 {
                    first.passes.insert(END.into());
                }
            }
            Match::Start | Match::Gap(_) => first.passes = self.all(),
            Match::Probe(rule) if self.is_careful => first.acts = self.functions[*rule].kinds(),
            Match::Probe(_) | Match::Never => {}
        }
        first
    }

    /// The kinds at which a call of a rule of the other sort is worth trying, from those of that rule.
    fn across(&self, kinds: &BitSet, crossing: Crossing) -> BitSet {
        if crossing == Crossing::IntoTokens && (self.is_careful || !kinds.is_empty()) {
            return self.all();
        } else if kinds.is_empty() || self.kinds_by_first_byte.is_empty() {
            return kinds.clone();
        }
        let mut tokens = self.none();
        for byte in self.as_read(kinds, true).iter() {
            self.kinds_by_first_byte
                .get(byte)
                .map_or(&[END][..], Vec::as_slice)
                .iter()
                .for_each(|&kind| tokens.insert(kind.into()));
        }
        tokens
    }

    fn nothing(&self) -> First {
        First { acts: self.none(), passes: self.none() }
    }
}
