//! The kinds of node that a grammar makes.

use super::properties::Properties;
use super::Checked;
use crate::grammar::{call_graph, Alt, Expr, Rule, Target};
use crate::support::graph::fixpoint;
use crate::support::interner::Interner;

/// The names of the nodes that are no rule's. See `runtime::program`.
pub(crate) const FIXED_NODES: [&str; 2] = ["TOKEN", "ERROR"];

/// The rules' names, and then those of alternatives. The copies of a rule share one kind.
#[derive(Default)]
pub(crate) struct NodeKinds {
    own: Interner<String>,
    /// For each kind, that of the first rule that makes it.
    pub(crate) rules: Vec<usize>,
}

impl NodeKinds {
    pub(super) fn of(rules: &[Rule]) -> Self {
        let mut kinds = NodeKinds::default();
        for rule in rules {
            kinds.own.intern(rule.name.text.clone());
        }
        kinds.rules = (0..FIXED_NODES.len() + kinds.own.values.len()).collect();
        for rule in rules {
            for name in rule.alts.iter().filter_map(Alt::node_name) {
                if FIXED_NODES.len() + kinds.own.intern(name.text.clone()) == kinds.rules.len() {
                    kinds.rules.push(kinds.named(&rule.name.text));
                }
            }
        }
        kinds
    }

    pub(crate) fn names(&self) -> Vec<String> {
        FIXED_NODES.map(String::from).into_iter().chain(self.own.values.iter().cloned()).collect()
    }

    pub(crate) fn named(&self, name: &String) -> usize {
        FIXED_NODES.len() + self.own.get(name).unwrap_or(0)
    }
}

/// For each rule, whether its match is always exactly one node, without a label from inside the rule.
pub(crate) fn make_one_node(rules: &[Rule]) -> Vec<bool> {
    let mut makes_one: Vec<bool> = rules.iter().map(|rule| !rule.is_token()).collect();
    fixpoint(&call_graph(rules), |id| {
        let rule = &rules[id];
        let passes_one =
            |alt: &Alt| alt.sole_call().is_some_and(|(callee, call)| makes_one[callee] && call.field & 1 == 0);
        let never_matches = |alt: &Alt| {
            alt.exprs().any(|expr| matches!(expr.target(), Some(Target::Rule(callee)) if rules[callee].is_invalid))
        };
        let holds = rule.alts.iter().all(|alt| rule.node_of(alt).is_some() || passes_one(alt) || never_matches(alt));
        !holds && std::mem::replace(&mut makes_one[id], false)
    });
    makes_one
}

/// For each rule, whether its match is always exactly one child that can have a field, perhaps among literals.
pub(crate) fn make_one_child(grammar: &Checked, properties: &Properties<'_>) -> Vec<bool> {
    let rules = &grammar.rules;
    let mut makes_one: Vec<bool> =
        rules.iter().map(|rule| !rule.is_token() || properties.choice_always_consumes(&rule.alts)).collect();
    fixpoint(&call_graph(rules), |id| {
        let count = |expr: &Expr| match expr.target() {
            _ if expr.is_assertion() => Some(0),
            Some(Target::Terminal(_)) if expr.field == 0 => Some(0),
            Some(Target::Terminal(terminal)) => (!grammar.lexer.can_be_empty(terminal)).then_some(1),
            Some(Target::Rule(callee)) => makes_one[callee].then_some(1),
            _ => None,
        };
        let rule = &rules[id];
        let has_one =
            |alt: &Alt| rule.node_of(alt).is_some() || alt.exprs().map(count).sum::<Option<usize>>() == Some(1);
        !(rule.is_token() || rule.alts.iter().all(has_one)) && std::mem::replace(&mut makes_one[id], false)
    });
    makes_one
}
