//! How a method matches one thing, and what it tests first.

use super::statement::{Place, Subject, SubjectKind};
use super::Body;
use crate::check::Checked;
use crate::codegen::names::{identifier, terminal_word, Symbols};
use crate::codegen::scanner::ScannersView;
use crate::codegen::sets::{Members, Test, LARGEST_TEST};
use crate::codegen::text::Quoted;
use crate::lexer::Lexer;
use crate::plan::first::FirstSets;
use crate::plan::model::{Branch, Ending, Function, Match, Memo, Plan, Step, StepKind};
use crate::plan::Plans;
use crate::runtime::characters::Spelling;
use crate::support::bitset::BitSet;
use crate::support::graph::{reachable, reversed};

/// What every method's layout needs to know.
pub(in crate::codegen) struct Context<'a> {
    grammar: &'a Checked,
    pub(super) plan: &'a Plan,
    pub(super) first: &'a FirstSets,
    pub(super) symbols: &'a Symbols,
    scanners: &'a ScannersView,
    /// For each function, whether it can add to the output.
    records: Vec<bool>,
}

impl<'a> Context<'a> {
    pub(in crate::codegen) fn new(
        grammar: &'a Checked,
        plans: &'a Plans,
        symbols: &'a Symbols,
        scanners: &'a ScannersView,
    ) -> Self {
        let plan = &plans.fast;
        let mut context = Context {
            grammar,
            plan,
            first: &plans.first,
            symbols,
            scanners,
            records: vec![false; plan.functions.len()],
        };
        let records_itself = |function: &Function| {
            let has_record =
                |branch: &&Branch| matches!(branch.ending, Ending::Done(Some(_)) | Ending::Loop(Some(_), _));
            function.all_branches().iter().any(has_record)
                || function.steps().into_iter().any(|step| context.records(step))
        };
        let sources = (0..plan.functions.len()).filter(|&id| records_itself(&plan.functions[id]));
        context.records = reachable(&reversed(&plan.call_graph()), sources);
        context
    }

    pub(super) fn records(&self, step: &Step) -> bool {
        match step.subject() {
            _ if matches!(step.kind, StepKind::Resume(_, _, Some(_))) => true,
            Some(Match::Call(call)) => self.records[call.function],
            Some(Match::Terminals(_) | Match::Same(_)) => {
                self.grammar.settings.scannerless && !self.grammar.has_values()
            }
            _ => matches!(step.kind, StepKind::Open(_)),
        }
    }
}

impl Body<'_, '_> {
    pub(super) fn subject(&mut self, subject: &Match, at: Place) -> Subject {
        let Context { grammar, plan, symbols, scanners, .. } = self.context;
        let kind = match (subject, &grammar.lexer) {
            (Match::Terminals(terminals), Lexer::Scannerless(patterns)) => match &patterns.terminals[terminals[0]] {
                (Spelling::Exact(text), is_word) => {
                    SubjectKind::Literal { terminal: terminals[0], text: Quoted(text.clone()), is_word: *is_word }
                }
                &(Spelling::Pattern(state), is_word) => {
                    SubjectKind::Pattern { terminal: terminals[0], state, scanner: scanners.name(state), is_word }
                }
            },
            (Match::Terminals(_), Lexer::Tokens(_)) => SubjectKind::Token(self.members(subject)),
            (Match::Call(call), _) => SubjectKind::Call {
                method: symbols.functions[call.function].clone(),
                is_memoized: call.memo != Memo::None,
                is_counted: call.is_counted,
                labels: plan.functions[call.function].labels.clone(),
            },
            (Match::Same(label), _) => SubjectKind::Same(*label),
            (Match::End, _) => SubjectKind::End,
            (Match::Probe(_) | Match::Never, _) => SubjectKind::Never,
        };
        Subject { at, kind }
    }

    /// The test that is all there is to matching a token.
    pub(super) fn token_test(&mut self, subject: &Match, at: Place) -> Option<Test> {
        self.is_token(subject).then(|| Test { members: self.members(subject), at: Some(at), is_negated: false })
    }

    /// The test that saves a call which would fail at once.
    pub(super) fn call_test(&mut self, subject: &Match, at: Place) -> Option<Test> {
        let is_useful =
            matches!(subject, Match::Call(_)) && self.is_worth_testing(&self.context.first.of_match(subject).kinds());
        is_useful.then(|| Test { members: self.members(subject), at: Some(at), is_negated: false })
    }

    pub(super) fn branch_test(&mut self, branch: &Branch) -> Option<Test> {
        let kinds = self.context.first.of_branch(branch).kinds();
        let subject = branch.steps.iter().find_map(Step::subject);
        let members = match subject.filter(|subject| self.context.first.of_match(subject).kinds() == kinds) {
            _ if !self.is_worth_testing(&kinds) => return None,
            Some(subject) => self.members(subject),
            None => self.set_test(&kinds, "IN", self.function, "start").members,
        };
        Some(Test { members, at: None, is_negated: false })
    }

    /// A test for these kinds. If their set is new, its name tells its purpose and the function that it is for.
    pub(super) fn set_test(&mut self, kinds: &BitSet, purpose: &str, function: &Function, at: Place) -> Test {
        let name =
            || format!("{purpose}_{}", identifier(&self.context.grammar.rules[function.rule].name.text.to_uppercase()));
        Test { members: self.sets.members(kinds, name), at: Some(at), is_negated: false }
    }

    pub(super) fn starts_with_token(&self, branch: &Branch) -> bool {
        matches!(branch.steps.first(), Some(Step { kind: StepKind::Once(subject), .. }) if self.is_token(subject))
    }

    fn is_token(&self, subject: &Match) -> bool {
        matches!(subject, Match::Terminals(_)) && !self.context.grammar.settings.scannerless
    }

    fn is_worth_testing(&self, kinds: &BitSet) -> bool {
        kinds.len() <= LARGEST_TEST && *kinds != self.context.first.all()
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
        self.sets.members(&first.of_match(subject).kinds(), name)
    }
}
