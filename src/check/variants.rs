//! Decides for typed views which rules are enums, and what their variants are.

use std::collections::HashMap;

use super::values::never_matches;
use crate::diagnostic::Diagnostic;
use crate::grammar::{call_graph, Alt, Name, Rule, RuleId};
use crate::notation::Notation;
use crate::source::Sources;
use crate::support::graph::{components, fixpoint, is_cycle};

/// What a call of a rule is to a view.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RuleView {
    Struct,
    Enum,
    /// It has one alternative, which is named or adds no node around one rule. It has the type of that.
    Alias,
    /// It adds no node, so what is in it counts as its caller's.
    Inlined,
    Token,
    /// An `invalid_` rule.
    Nothing,
}

pub(crate) struct Variants {
    pub(crate) of_rules: Vec<RuleView>,
}

/// What an alternative of an enum holds.
#[derive(Clone, Copy)]
pub(super) enum Held<'a> {
    Named(&'a Name),
    Rule(RuleId),
}

impl Variants {
    pub(super) fn of(rules: &[Rule], sources: &Sources, report: &mut Vec<Diagnostic>) -> Self {
        let mut variants = Variants { of_rules: rules.iter().map(hoped_for).collect() };
        // The copies of a rule with parameters share a type, so they depend on one another too.
        let mut graph = call_graph(rules);
        let mut firsts: HashMap<&str, RuleId> = HashMap::new();
        let first_copies: Vec<RuleId> =
            (0..rules.len()).map(|id| *firsts.entry(&rules[id].name.text).or_insert(id)).collect();
        let mut copies = vec![Vec::new(); rules.len()];
        for (id, &first) in first_copies.iter().enumerate().filter(|(id, first)| id != *first) {
            copies[id].push(first);
            copies[first].push(id);
        }
        graph.iter_mut().zip(&copies).for_each(|(callees, copies)| callees.extend(copies));
        fixpoint(&graph, |id| {
            let (rule, view) = (&rules[id], variants.of_rules[id]);
            let is_choice = matches!(view, RuleView::Enum | RuleView::Alias);
            let fits = alternatives(rule, rules).all(|alt| variants.held_by(rule, alt).is_some());
            let is_alike = view == RuleView::Alias || copies[id].iter().all(|&copy| variants.of_rules[copy] == view);
            if is_choice && !(fits && is_alike) {
                let adds_nodes = rule.alts.iter().any(|alt| rule.node_of(alt).is_some());
                variants.of_rules[id] = if adds_nodes { RuleView::Struct } else { RuleView::Inlined };
            }
            variants.of_rules[id] != view
        });
        for (id, rule) in rules.iter().enumerate().filter(|&(id, _)| variants.of_rules[id] == RuleView::Struct) {
            if rule.alts.iter().any(|alt| alt.name.is_some())
                && copies[id].iter().all(|&copy| variants.misfits(&rules[copy], rules).is_empty() || copy > id)
            {
                report.extend(variants.misfits(rule, rules));
            }
        }
        for circle in variants.circles(rules) {
            // Nobody can be asked to break one with a name.
            let is_others = |rule: &Rule| Notation::at(rule.name.span, sources).has_plain_names();
            let has_own_nodes = |rule: &Rule| !rule.is_hidden && rule.alts.iter().all(|alt| alt.name.is_none());
            if circle.iter().all(|&id| is_others(&rules[id]) && has_own_nodes(&rules[id])) {
                circle.into_iter().for_each(|id| variants.of_rules[id] = RuleView::Struct);
            } else {
                let name = &rules[circle.into_iter().min().unwrap_or(0)].name;
                let message = format!("the typed view of `{}` would be a variant of itself", name.text);
                let hint = "end one of the alternatives that lead back to it with `-> name`";
                report.push(Diagnostic::error(name.span, message).hint(hint));
            }
        }
        variants
    }

    pub(super) fn held_by<'a>(&self, rule: &Rule, alt: &'a Alt) -> Option<Held<'a>> {
        if let Some(name) = alt.node_name() {
            return Some(Held::Named(name));
        }
        let (callee, _) = alt.sole_call()?;
        // Where no node stands between, a label here would hide one around the call.
        let hides_label = rule.node_of(alt).is_none() && alt.items.iter().any(|item| item.label.is_some());
        let has_type = matches!(self.of_rules[callee], RuleView::Struct | RuleView::Enum | RuleView::Alias);
        (has_type && !hides_label).then_some(Held::Rule(callee))
    }

    fn misfits(&self, rule: &Rule, rules: &[Rule]) -> Vec<Diagnostic> {
        let message = format!("this alternative fits no variant of the typed view of `{}`: it has no name, and is not just one rule with a node", rule.name.text);
        let error = |alt: &Alt| Diagnostic::error(alt.span, &message).hint("end it with `-> name`, as the others are");
        alternatives(rule, rules).filter(|alt| self.held_by(rule, alt).is_none()).map(error).collect()
    }

    /// An enum that holds itself would have no size.
    fn circles(&self, rules: &[Rule]) -> Vec<Vec<RuleId>> {
        let is_choice = |id: RuleId| matches!(self.of_rules[id], RuleView::Enum | RuleView::Alias);
        let (mut types, mut firsts) = (Vec::from_iter(0..rules.len()), HashMap::new());
        for id in (0..rules.len()).filter(|&id| self.of_rules[id] == RuleView::Enum) {
            types[id] = *firsts.entry(&rules[id].name.text).or_insert(id);
        }
        let mut graph = vec![Vec::new(); rules.len()];
        for (id, rule) in rules.iter().enumerate().filter(|&(id, _)| is_choice(id)) {
            for alt in &rule.alts {
                if let Some(Held::Rule(held)) = self.held_by(rule, alt) {
                    graph[types[id]].push(types[held]);
                }
            }
        }
        components(&graph).into_iter().filter(|component| is_cycle(&graph, component)).collect()
    }
}

/// The alternatives that can match.
pub(super) fn alternatives<'a>(rule: &'a Rule, rules: &'a [Rule]) -> impl Iterator<Item = &'a Alt> {
    rule.alts.iter().filter(|alt| !never_matches(alt, rules))
}

fn hoped_for(rule: &Rule) -> RuleView {
    match &rule.alts[..] {
        _ if rule.is_invalid => RuleView::Nothing,
        _ if rule.is_token() => RuleView::Token,
        [only] if only.name.is_none() && !rule.is_hidden => RuleView::Struct,
        [_] => RuleView::Alias,
        _ => RuleView::Enum,
    }
}
