//! How a method matches one thing, and what it tests first.

use super::statement::{Place, Subject, SubjectKind};
use super::Body;
use crate::check::Checked;
use crate::codegen::names::{identifier, terminal_word, Symbols};
use crate::codegen::scanner::ScannersView;
use crate::codegen::sets::{Members, Test};
use crate::codegen::text::Quoted;
use crate::plan::analysis::first::FirstSets;
use crate::plan::model::{Branch, Call, Function, Match, Memo, Plan, Step, StepKind};
use crate::plan::Plans;
use crate::runtime::lex::terminals::Spelling;
use crate::support::bitset::BitSet;
use crate::switches::Switch;

/// What every method's layout needs to know.
pub(in crate::codegen) struct Context<'a> {
    pub(super) grammar: &'a Checked,
    pub(super) plan: &'a Plan,
    pub(super) first: &'a FirstSets,
    pub(super) symbols: &'a Symbols,
    scanners: &'a ScannersView,
    /// For each function, whether its counted calls go through the memo, if it has any.
    pub(in crate::codegen) counted: Vec<Option<bool>>,
}

impl<'a> Context<'a> {
    pub(in crate::codegen) fn new(
        grammar: &'a Checked,
        plans: &'a Plans,
        symbols: &'a Symbols,
        scanners: &'a ScannersView,
    ) -> Self {
        let (plan, mut counted) = (&plans.fast, vec![None; plans.fast.functions.len()]);
        for step in plan.functions.iter().flat_map(Function::steps) {
            if let Some(Match::Call(call @ Call { is_counted: true, .. })) = step.subject() {
                counted[call.function] = counted[call.function].max(Some(call.memo != Memo::None));
            }
        }
        Context { grammar, plan, first: &plans.first, symbols, scanners, counted }
    }

    pub(super) fn constant_for(&self, purpose: &str, function: &Function) -> String {
        format!("{purpose}_{}", identifier(&self.grammar.rules[function.rule].name.text.to_uppercase()))
    }

    pub(super) fn method_for(&self, call: &Call) -> String {
        let prefix = match call.memo {
            _ if call.is_counted => "nested_",
            Memo::None => "",
            Memo::Lazy | Memo::Eager => "memo_",
        };
        format!("{prefix}{}", self.symbols.functions[call.function])
    }
}

impl Body<'_, '_> {
    pub(super) fn subject(&mut self, subject: &Match, at: Place) -> Subject {
        let Context { grammar, plan, scanners, .. } = self.context;
        let leaf = |terminal: usize| (!self.function.drops_leaves).then_some(terminal);
        let kind = match subject {
            Match::Terminals(terminals) => match grammar.lexer.spelling(terminals[0]) {
                Some((Spelling::Exact(text), is_word)) => {
                    SubjectKind::Literal { terminal: leaf(terminals[0]), text: Quoted(text.clone()), is_word: *is_word }
                }
                Some(&(Spelling::Pattern(state), is_word)) => SubjectKind::Pattern {
                    terminal: leaf(terminals[0]),
                    state,
                    scanner: scanners.of_pattern(state),
                    is_word,
                },
                None => SubjectKind::Token(self.members(subject)),
            },
            Match::Call(call) => SubjectKind::Call {
                method: self.context.method_for(call),
                labels: plan.functions[call.function].labels.clone(),
            },
            Match::Same(label) => SubjectKind::Same(*label),
            Match::Characters(terminal, count) => SubjectKind::Characters(*terminal, *count),
            Match::Stack(op) => SubjectKind::Stack(*op),
            Match::Start => SubjectKind::Start,
            Match::End => SubjectKind::End,
            Match::Gap(needs_line_end) => SubjectKind::Gap(*needs_line_end),
            Match::Probe(_) | Match::Never => SubjectKind::Never,
        };
        Subject { at, kind }
    }

    /// The test that is all there is to matching a token.
    pub(super) fn token_test(&mut self, subject: &Match, at: Place) -> Option<Test> {
        self.is_token(subject).then(|| {
            let members = self.members(subject);
            self.test(members, Some(at))
        })
    }

    /// The test that saves a call which would fail at once.
    pub(super) fn call_test(&mut self, subject: &Match, at: Place) -> Option<Test> {
        let is_useful =
            matches!(subject, Match::Call(_)) && self.is_worth_testing(&self.context.first.of_match(subject).kinds());
        is_useful.then(|| {
            let members = self.members(subject);
            self.test(members, Some(at))
        })
    }

    pub(super) fn branch_test(&mut self, branch: &Branch) -> Option<Test> {
        let kinds = self.context.first.of_branch(branch).kinds();
        let subject =
            branch.steps.iter().filter(|step| !matches!(step.kind, StepKind::Cross(..))).find_map(Step::subject);
        let members = match subject.filter(|subject| self.context.first.of_match(subject).kinds() == kinds) {
            _ if !self.is_worth_testing(&kinds) => return None,
            Some(subject) => self.members(subject),
            None => self.set_test(&kinds, "IN", self.function, "start").members,
        };
        Some(self.test(members, None))
    }

    /// A test for these kinds. If their set is new, its name tells its purpose and the function that it is for.
    pub(super) fn set_test(&mut self, kinds: &BitSet, purpose: &str, function: &Function, at: Place) -> Test {
        let name = || self.context.constant_for(purpose, function);
        let members = self.sets.members(kinds, self.function.reads_characters, name);
        self.test(members, Some(at))
    }

    fn test(&self, members: Members, at: Option<Place>) -> Test {
        Test { members, at, is_negated: false, is_of_bytes: self.function.reads_characters }
    }

    pub(super) fn starts_with_token(&self, branch: &Branch) -> bool {
        matches!(branch.steps.first(), Some(Step { kind: StepKind::Once(subject), .. }) if self.is_token(subject))
    }

    fn is_token(&self, subject: &Match) -> bool {
        self.context.first.is_token(subject)
    }

    fn is_worth_testing(&self, kinds: &BitSet) -> bool {
        let readable = self.context.first.readable(self.function.reads_characters);
        self.context.grammar.uses(Switch::FirstSets) && !readable.is_subset(kinds)
    }

    fn members(&mut self, subject: &Match) -> Members {
        let Context { grammar, first, symbols, .. } = self.context;
        let name = || match subject {
            Match::Terminals(terminals) => {
                let words: Vec<String> =
                    terminals.iter().take(3).map(|&terminal| terminal_word(grammar, terminal)).collect();
                format!("IS_{}{}", words.join("_OR_"), if terminals.len() > words.len() { "_ETC" } else { "" })
            }
            Match::Call(call) => {
                format!("FIRST_{}", symbols.functions[call.function].trim_start_matches("rule_").to_uppercase())
            }
            _ => "IS_END".to_string(),
        };
        self.sets.members(&first.of_match(subject).kinds(), self.function.reads_characters, name)
    }
}
