//! Turns rules into functions, a branch for each alternative and a few steps for each item.

mod items;
mod values;

use std::collections::HashMap;

use super::actions::Actions;
use super::model::{
    Branch, Ending, Function, FunctionId, LabelId, Match, Origin, Plan, Record, Recursion, Role, Step, StepKind,
};
use crate::check::properties::Properties;
use crate::check::Checked;
use crate::grammar::{Alt, Expr, Rule, RuleId, Sequence, Target};
use crate::reader::code::string_value;
use crate::source::Span;
use crate::support::graph::{reachable, reversed};
use crate::support::interner::Interner;

/// With `merges_groups`, equal groups in a rule become one function, so that prefixes can be shared.
pub(super) fn lower(grammar: &Checked, with_values: bool, merges_groups: bool) -> (Plan, Actions) {
    let mut lowering = Lowering {
        grammar,
        properties: Properties::of(grammar),
        has_message: rules_with_messages(&grammar.rules),
        merges_groups,
        functions: Vec::new(),
        groups: HashMap::new(),
        texts: Interner::default(),
        predicates: Vec::new(),
        label_names: Vec::new(),
        actions: Actions::default(),
        rule: 0,
        labels: Vec::new(),
        keeps_values: false,
    };
    for (id, rule) in grammar.rules.iter().enumerate() {
        lowering.rule = id;
        let origin = Origin { span: rule.name.span, text: rule.full_name() };
        lowering.add_function(Role::Rule, origin, Vec::new());
        lowering.functions[id].alias = rule.alias.clone().map(|alias| lowering.texts.intern(alias));
    }
    let calls: Vec<Vec<RuleId>> = grammar.rules.iter().map(Rule::callees).collect();
    let is_used = reachable(&calls, grammar.starts.iter().copied());
    for (id, rule) in grammar.rules.iter().enumerate().filter(|&(id, _)| is_used[id]) {
        (lowering.rule, lowering.keeps_values) = (id, with_values && !rule.is_invalid());
        lowering.groups.clear();
        lowering.functions[id].branches = match rule.is_invalid() {
            true => lowering.invalid_rule(rule),
            false if with_values => lowering.rule_with_values(rule),
            false => lowering.rule_with_nodes(rule),
        };
    }
    let entries = grammar.starts.iter().map(|&start| lowering.entry(start, with_values)).collect();
    let Lowering { functions, texts, predicates, actions, .. } = lowering;
    (Plan { functions, entries, texts: texts.values, predicates, memoizes_repeats: false }, actions)
}

struct Lowering<'a> {
    grammar: &'a Checked,
    properties: Properties,
    /// For each rule, whether it is an `invalid_` rule that can come to a message.
    has_message: Vec<bool>,
    merges_groups: bool,
    functions: Vec<Function>,
    groups: HashMap<Vec<Branch>, FunctionId>,
    texts: Interner<String>,
    predicates: Vec<Vec<LabelId>>,
    label_names: Vec<String>,
    actions: Actions,
    /// The rule being lowered, and the labels that its current item can read.
    rule: RuleId,
    labels: Vec<LabelId>,
    /// Off for a tree, and inside lookaheads.
    keeps_values: bool,
}

impl Lowering<'_> {
    fn rule_with_nodes(&mut self, rule: &Rule) -> Vec<Branch> {
        let branch = |(index, alt): (usize, &Alt)| {
            let steps = self.sequence(alt, &[]).0;
            Branch { ending: Ending::Done(self.node(rule, index, alt)), steps, origin: origin_of(alt.span, alt) }
        };
        choice(rule.alts.iter().enumerate().map(branch).collect())
    }

    fn node(&self, rule: &Rule, index: usize, alt: &Alt) -> Option<Record> {
        let collapses = self.grammar.settings.collapse;
        let targets: Vec<Option<Target>> = alt.exprs().filter(|expr| !expr.is_assertion()).map(Expr::target).collect();
        let is_one_node = matches!(targets[..], [Some(Target::Rule(only))] if !self.grammar.rules[only].is_hidden());
        let is_token = |target: &Option<Target>| matches!(*target, Some(Target::Terminal(id)) if !self.grammar.lexer.can_be_empty(id));
        let filled = alt.exprs().filter(|expr| self.properties.always_consumes(self.grammar, expr)).count();
        let may_collapse = collapses && filled < 2 && !targets.iter().any(is_token);
        (!(rule.is_hidden() || collapses && is_one_node)).then_some(Record::Node {
            rule: self.rule,
            alt: index,
            may_collapse,
        })
    }

    /// An alternative without an action is kept for the `invalid_` rules that it calls or that call it.
    fn invalid_rule(&mut self, rule: &Rule) -> Vec<Branch> {
        let branch = |alt: &Alt| {
            let record = match &alt.action {
                Some(action) => Some(Record::Message(self.texts.intern(string_value(&action.text)?))),
                None => None,
            };
            Some(Branch {
                steps: self.sequence(alt, &[]).0,
                ending: Ending::Done(record),
                origin: origin_of(alt.span, alt),
            })
        };
        choice(rule.alts.iter().filter_map(branch).collect())
    }

    fn entry(&mut self, start: RuleId, with_values: bool) -> FunctionId {
        let rule = &self.grammar.rules[start];
        let origin = Origin { span: rule.name.span, text: rule.full_name() };
        let node = Record::Node { rule: start, alt: 0, may_collapse: self.grammar.settings.collapse };
        let ending = Ending::Done((rule.is_hidden() && !with_values).then_some(node));
        let steps = vec![Step { kind: StepKind::Once(Match::call(start)), origin: origin.clone() }];
        self.rule = start;
        self.add_function(Role::Entry, origin.clone(), vec![Branch { steps, ending, origin }])
    }

    /// One match for a choice: a function, unless something simpler will do.
    fn match_of_choice(&mut self, branches: Vec<Branch>, origin: Origin) -> Match {
        let branches = choice(branches);
        let sole_matches: Option<Vec<&Match>> = branches.iter().map(sole_match).collect();
        match sole_matches.as_deref() {
            Some([]) => return Match::Never,
            Some(&[only]) => return only.clone(),
            Some(several)
                if several.iter().all(|it| matches!(it, Match::Terminals(_))) && !self.grammar.settings.scannerless =>
            {
                let terminals =
                    several.iter().flat_map(|it| if let Match::Terminals(ids) = it { &ids[..] } else { &[] });
                return Match::Terminals(terminals.copied().collect());
            }
            _ => {}
        }
        if let Some(&known) = self.groups.get(&branches).filter(|_| self.merges_groups) {
            return Match::call(known);
        }
        let function = self.add_function(Role::Group, origin, branches.clone());
        self.groups.insert(branches, function);
        Match::call(function)
    }

    fn match_of_steps(&mut self, steps: Vec<Step>, origin: Origin) -> Match {
        self.match_of_choice(vec![Branch { steps, ending: Ending::Done(None), origin: origin.clone() }], origin)
    }

    fn add_function(&mut self, role: Role, origin: Origin, branches: Vec<Branch>) -> FunctionId {
        let mut read = Vec::new();
        for step in branches.iter().flat_map(|branch| &branch.steps) {
            match (&step.kind, step.subject()) {
                (&StepKind::Test(predicate, _), _) => read.extend(&self.predicates[predicate]),
                (_, Some(&Match::Same(label))) => read.push(label),
                (_, Some(Match::Call(call))) => read.extend(&self.functions[call.function].labels),
                _ => {}
            }
        }
        let labels = self.labels.iter().copied().filter(|label| read.contains(label)).collect();
        self.functions.push(Function {
            role,
            rule: self.rule,
            origin,
            branches,
            labels,
            alias: None,
            recursion: Recursion::None,
            depth: usize::from(role == Role::Rule),
        });
        self.functions.len() - 1
    }
}

/// Drops the cuts that have no effect, so that the rest of the plan can take the others at their word.
fn choice(mut branches: Vec<Branch>) -> Vec<Branch> {
    let count = branches.len();
    for (index, branch) in branches.iter_mut().enumerate() {
        let mut is_decided = index + 1 == count;
        branch.steps.retain(|step| match step.kind {
            StepKind::Cut => !std::mem::replace(&mut is_decided, true),
            _ => {
                is_decided |= step.kind == StepKind::Skip;
                true
            }
        });
        super::prune::end_at_failure(branch);
    }
    branches.retain(|branch| !(branch.steps.is_empty() && branch.ending == Ending::Fail));
    // `ERROR` matches only once the other alternatives have run into the error, wherever it is written.
    if !branches.iter().any(|branch| branch.has(&StepKind::Cut)) {
        let is_error = |branch: &Branch| branch.steps.first().is_some_and(|step| step.kind == StepKind::Skip);
        let (errors, others): (Vec<Branch>, Vec<Branch>) = branches.into_iter().partition(is_error);
        branches = others;
        branches.extend(errors);
    }
    branches
}

fn sole_match(branch: &Branch) -> Option<&Match> {
    match (&branch.steps[..], &branch.ending) {
        ([Step { kind: StepKind::Once(only), .. }], Ending::Done(None)) => Some(only),
        _ => None,
    }
}

fn rules_with_messages(rules: &[Rule]) -> Vec<bool> {
    let calls: Vec<Vec<RuleId>> =
        rules.iter().map(|rule| if rule.is_invalid() { rule.callees() } else { Vec::new() }).collect();
    let is_message = |alt: &Alt| alt.action.as_ref().is_some_and(|action| string_value(&action.text).is_some());
    reachable(
        &reversed(&calls),
        (0..rules.len()).filter(|&id| rules[id].is_invalid() && rules[id].alts.iter().any(is_message)),
    )
}

fn origin_of(span: Span, part: &dyn std::fmt::Display) -> Origin {
    Origin { span, text: part.to_string() }
}

fn origin_of_choice(span: Span, alts: &[Alt]) -> Origin {
    origin_of(span, &Sequence(alts, " | "))
}
