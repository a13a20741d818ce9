//! Turns rules into functions, a branch for each alternative and a few steps for each item.

pub(crate) mod actions;
mod fields;
mod items;
mod singles;
mod values;

use std::collections::HashMap;

use crate::check::nodes::{make_one_child, make_one_node};
use crate::check::properties::Properties;
use crate::check::Checked;
use crate::grammar::{call_graph, Alt, Rule, RuleId, Sequence};
use crate::lexer::Definition;
use crate::plan::model::{
    Branch, Count, Crossing, Ending, Function, FunctionId, LabelId, Match, Origin, Plan, Record, Recursion, Role, Step,
    StepKind,
};
use crate::reader::code::string_value;
use crate::source::Span;
use crate::support::graph::{reachable, reversed};
use crate::support::interner::Interner;
use actions::Actions;

/// What a parse is to give.
#[derive(Clone, Copy)]
pub(crate) enum Product<'a> {
    Tree,
    Values,
    /// Beside the tree's records, one with its number for each of these parts that a match has used.
    Uses(&'a HashMap<Site, usize>),
}

/// A part of the grammar that an input may or may not use, by its place.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Site {
    Alternative(Span),
    Option(Span),
    Repeat(Span),
}

/// With `merges_groups`, equal groups in a rule become one function, so that prefixes can be shared.
pub(super) fn lower(grammar: &Checked, product: Product<'_>, merges_groups: bool) -> (Plan, Actions) {
    let with_values = matches!(product, Product::Values);
    let properties = Properties::of(grammar);
    let mut lowering = Lowering {
        grammar,
        product,
        makes_one_node: make_one_node(&grammar.rules),
        makes_one_child: make_one_child(grammar, &properties),
        properties,
        bridges: HashMap::new(),
        builds_tree: !with_values,
        skips_gap: false,
        has_text_rules: grammar.has_text_rules(),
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
        lowering.add_function(Role::Rule, origin_of_rule(rule), Vec::new());
        lowering.functions[id].alias = rule.alias.clone().map(|alias| lowering.texts.intern(alias));
    }
    let is_used = reachable(&call_graph(&grammar.rules), grammar.starts.iter().chain(&grammar.skip_rules).copied());
    for (id, rule) in grammar.rules.iter().enumerate().filter(|&(id, _)| is_used[id]) {
        (lowering.rule, lowering.keeps_values) = (id, with_values && !rule.is_invalid);
        lowering.groups.clear();
        lowering.skips_gap = false;
        lowering.functions[id].branches = match rule.is_invalid {
            true => lowering.invalid_rule(rule),
            false if with_values => lowering.rule_with_values(rule),
            false if rule.is_token() => lowering.token_rule(rule),
            false => lowering.rule_with_nodes(rule),
        };
        if rule.mutes_invalid && lowering.has_message.contains(&true) {
            lowering.mute(id);
        }
    }
    let entries = grammar.starts.iter().map(|&start| lowering.entry(start, with_values)).collect();
    let Lowering { functions, texts, predicates, actions, .. } = lowering;
    let skip_rules = grammar.skip_rules.clone();
    (Plan { functions, entries, skip_rules, texts: texts.values, predicates, backtracks: false }, actions)
}

struct Lowering<'a> {
    grammar: &'a Checked,
    product: Product<'a>,
    properties: Properties<'a>,
    /// For each rule, whether it is an `invalid_` rule that can come to a message.
    has_message: Vec<bool>,
    /// See `check::nodes`.
    makes_one_node: Vec<bool>,
    makes_one_child: Vec<bool>,
    /// For each rule that a rule of the other sort calls, the function that crosses over to it.
    bridges: HashMap<RuleId, FunctionId>,
    has_text_rules: bool,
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
    /// Off for values, inside lookaheads, and inside a token.
    builds_tree: bool,
    /// Whether the current item comes right after a scannerless rule's call of an ordinary one.
    skips_gap: bool,
}

impl Lowering<'_> {
    fn token_rule(&mut self, rule: &Rule) -> Vec<Branch> {
        let terminal =
            self.grammar.terminals.iter().position(|terminal| terminal.definition == Definition::Rule(self.rule));
        let branch = |alt: &Alt| {
            let steps = self.without_output(|this| this.sequence(alt, &[]).0);
            Branch { steps, ending: Ending::Done(terminal.map(Record::Token)), origin: origin_of(alt.span, alt) }
        };
        choice(rule.alts.iter().map(branch).collect())
    }

    /// The step comes after a branch's call of its own rule, so that left recursion is still seen as that.
    fn mute(&mut self, id: FunctionId) {
        for branch in &mut self.functions[id].branches {
            let is_tail = branch.steps.first().is_some_and(|step| step.kind == StepKind::Once(Match::call(id)));
            branch.steps.insert(usize::from(is_tail), Step { kind: StepKind::Mute, origin: branch.origin.clone() });
        }
    }

    /// A call of a rule. One of the other sort, ordinary or scannerless, is called through a function of its own.
    fn call_of(&mut self, callee: RuleId, is_from_text: bool) -> Match {
        let rule = &self.grammar.rules[callee];
        if rule.is_scannerless == is_from_text {
            return Match::call(callee);
        }
        if !self.bridges.contains_key(&callee) {
            let name = rule.alias.clone().unwrap_or_else(|| rule.plain_name().to_string());
            let crossing = if is_from_text {
                Crossing::IntoTokens
            } else {
                Crossing::IntoText(self.texts.intern(name), rule.ends_line)
            };
            let bridge = self.add_caller(Role::Group, rule, StepKind::Cross(Match::call(callee), crossing), None);
            (self.functions[bridge].rule, self.functions[bridge].reads_characters) =
                (callee, is_from_text || self.grammar.settings.scannerless);
            self.bridges.insert(callee, bridge);
        }
        Match::call(self.bridges[&callee])
    }

    /// An alternative without an action is kept for the `invalid_` rules that it calls or that call it.
    fn invalid_rule(&mut self, rule: &Rule) -> Vec<Branch> {
        let branch = |alt: &Alt| {
            let record = match &alt.action {
                Some(action) => Some(Record::Message(self.texts.intern(string_value(&action.text)?))),
                None => None,
            };
            Some(Branch {
                steps: self.without_output(|this| this.sequence(alt, &[]).0),
                ending: Ending::Done(record),
                origin: origin_of(alt.span, alt),
            })
        };
        choice(rule.alts.iter().filter_map(branch).collect())
    }

    fn entry(&mut self, start: RuleId, with_values: bool) -> FunctionId {
        self.rule = start;
        let root = self.root_node(start).filter(|_| !with_values);
        self.add_caller(Role::Entry, &self.grammar.rules[start], StepKind::Once(Match::call(start)), root)
    }

    /// A function whose one step is a `call` of the rule.
    fn add_caller(&mut self, role: Role, rule: &Rule, call: StepKind, record: Option<Record>) -> FunctionId {
        let origin = origin_of_rule(rule);
        let steps = vec![Step { kind: call, origin: origin.clone() }];
        self.add_function(role, origin.clone(), vec![Branch { steps, ending: Ending::Done(record), origin }])
    }

    /// One match for a choice: a function, unless something simpler will do.
    fn match_of_choice(&mut self, branches: Vec<Branch>, origin: Origin) -> Match {
        let branches = choice(branches);
        let sole_matches: Option<Vec<&Match>> = branches.iter().map(sole_match).collect();
        match sole_matches.as_deref() {
            Some([]) => return Match::Never,
            Some(&[only]) => return only.clone(),
            Some(several)
                if several.iter().all(|it| matches!(it, Match::Terminals(_)))
                    && !self.grammar.reads_characters(self.rule) =>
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
            if let StepKind::Times(_, count) = step.kind {
                read.push(count.label);
            }
            match (&step.kind, step.subject()) {
                (&StepKind::Test(predicate, _), _) => read.extend(&self.predicates[predicate]),
                (_, Some(&(Match::Same(label) | Match::Characters(_, Count { label, .. })))) => read.push(label),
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
            // A rule with levels counts once for each use, as it is written.
            depth: usize::from(role == Role::Rule && !self.grammar.rules[self.rule].is_operator_level()),
            reads_characters: self.grammar.reads_characters(self.rule),
            makes_one_node: role == Role::Rule && self.makes_one_node[self.rule],
            is_searched: false,
            scans: Vec::new(),
            drops_leaves: false,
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
        crate::plan::optimize::prune::end_at_failure(branch);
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
        rules.iter().map(|rule| if rule.is_invalid { rule.callees() } else { Vec::new() }).collect();
    let is_message = |alt: &Alt| alt.action.as_ref().is_some_and(|action| string_value(&action.text).is_some());
    reachable(
        &reversed(&calls),
        (0..rules.len()).filter(|&id| rules[id].is_invalid && rules[id].alts.iter().any(is_message)),
    )
}

fn origin_of(span: Span, part: &dyn std::fmt::Display) -> Origin {
    Origin { span, text: part.to_string() }
}

fn origin_of_rule(rule: &Rule) -> Origin {
    origin_of(rule.name.span, &rule.full_name())
}

fn origin_of_choice(span: Span, alts: &[Alt]) -> Origin {
    origin_of(span, &Sequence(alts, " | "))
}
