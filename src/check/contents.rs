//! What can stand directly under each kind of node.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::grammar::{Alt, Expr, ExprKind, Rule, Target, TerminalId};

pub(crate) struct Contents<'a> {
    rules: &'a [Rule],
    /// By a node's name, the alternatives that make it.
    makers: HashMap<&'a str, Vec<&'a Alt>>,
}

#[derive(Default)]
pub(crate) struct Children<'a> {
    pub(crate) labels: BTreeSet<&'a str>,
    /// With the rules that are one token.
    pub(crate) nodes: BTreeSet<&'a str>,
    pub(crate) terminals: BTreeSet<TerminalId>,
}

impl<'a> Contents<'a> {
    pub(crate) fn of(rules: &'a [Rule]) -> Self {
        let mut makers: HashMap<&str, Vec<&Alt>> = HashMap::new();
        for rule in rules.iter().filter(|rule| !rule.is_invalid) {
            for alt in &rule.alts {
                if let Some(node) = rule.node_of(alt) {
                    makers.entry(&node.text).or_default().push(alt);
                }
            }
        }
        Contents { rules, makers }
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = &'a str> + '_ {
        self.makers.keys().copied()
    }

    /// An alternative that makes no node gives its children to its caller's.
    pub(crate) fn under(&self, node: &str) -> Children<'a> {
        let (mut children, mut entered) = (Children::default(), HashSet::new());
        let mut alts = self.makers.get(node).cloned().unwrap_or_default();
        while let Some(alt) = alts.pop() {
            children.labels.extend(alt.items.iter().filter_map(|item| Some(&item.label.as_ref()?.text[..])));
            let mut exprs: Vec<&Expr> = alt.exprs().collect();
            while let Some(expr) = exprs.pop() {
                match &expr.kind {
                    &ExprKind::Atom(_, Target::Terminal(terminal)) => drop(children.terminals.insert(terminal)),
                    &ExprKind::Atom(_, Target::Rule(id)) if entered.insert(id) => {
                        add_call(&self.rules[id], &mut children, &mut alts)
                    }
                    ExprKind::Group(inner) => alts.extend(inner),
                    ExprKind::Atom(..) | ExprKind::Lookahead { .. } => {}
                    _ => exprs.extend(expr.children()),
                }
            }
        }
        children.labels.remove("_");
        children
    }
}

fn add_call<'a>(rule: &'a Rule, children: &mut Children<'a>, spliced: &mut Vec<&'a Alt>) {
    for alt in rule.alts.iter().filter(|_| !rule.is_invalid) {
        match rule.node_of(alt).or(rule.is_token().then_some(&rule.name)) {
            Some(node) => drop(children.nodes.insert(&node.text)),
            None => spliced.push(alt),
        }
    }
}
