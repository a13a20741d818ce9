//! Makes a plain rule of each use of a rule with parameters. Afterwards no name has arguments.

use std::collections::HashMap;

use super::nodes::{NodeKinds, FIXED_NODES};
use super::types;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Code, Expr, ExprKind, Item, Parameter, Rule, RuleId, Sequence, Target};
use crate::limits;
use crate::reader::code::words;
use crate::source::Span;

/// A grammar's definitions, by what they are.
#[derive(Default)]
pub(super) struct Parts {
    pub(super) rules: Vec<Rule>,
    pub(super) tokens: Vec<Rule>,
    /// The rules with parameters, as written.
    pub(super) templates: Vec<Rule>,
}

pub(super) fn expand(definitions: Vec<Rule>, report: &mut Vec<Diagnostic>) -> Parts {
    let mut parts = Parts::default();
    let has_own_push = definitions.iter().any(|rule| rule.name.text == "PUSH");
    for mut rule in definitions {
        unwrap_sole_group(&mut rule);
        report.extend(repeated_parameter(&rule));
        match rule.defines_token() {
            true => parts.tokens.push(rule),
            false if rule.parameters.is_empty() => parts.rules.push(rule),
            false => parts.templates.push(rule),
        }
    }
    let typed = parts.rules.iter().chain(&parts.templates).filter(|rule| rule.ty.is_some());
    let mut expansion = Expansion {
        templates: parts.templates.iter().map(|rule| (rule.name.text.as_str(), rule)).collect(),
        signatures: typed.map(|rule| (rule.name.text.clone(), Rule { alts: Vec::new(), ..rule.clone() })).collect(),
        instances: HashMap::new(),
        pending: (0..parts.rules.len()).rev().map(|rule| (rule, 0)).collect(),
        rules: std::mem::take(&mut parts.rules),
        items: 0,
        has_own_push,
        has_given_up: false,
        report,
    };
    while let Some((id, depth)) = expansion.pending.pop() {
        let mut alts = std::mem::take(&mut expansion.rules[id].alts);
        alts.iter_mut().flat_map(|alt| &mut alt.items).for_each(|item| expansion.expand(&mut item.expr, depth));
        expansion.rules[id].alts = alts;
    }
    parts.rules = expansion.rules;
    report.extend(too_large(&parts.rules));
    parts
}

struct Expansion<'a> {
    templates: HashMap<&'a str, &'a Rule>,
    /// The typed rules, without their bodies.
    signatures: HashMap<String, Rule>,
    instances: HashMap<String, RuleId>,
    /// Rules to look into, each with the number of expansions that led to it.
    pending: Vec<(RuleId, usize)>,
    rules: Vec<Rule>,
    items: usize,
    has_own_push: bool,
    has_given_up: bool,
    report: &'a mut Vec<Diagnostic>,
}

impl Expansion<'_> {
    fn expand(&mut self, expr: &mut Expr, depth: usize) {
        let span = expr.span;
        let ExprKind::Atom(Atom::Name(name, arguments), _) = &expr.kind else {
            return expr.children_mut().into_iter().for_each(|child| self.expand(child, depth));
        };
        if let ("PUSH", [item], false) = (&name[..], &arguments[..], self.has_own_push) {
            expr.kind = Expr::pushing(item.clone(), span).kind;
            return self.expand(expr, depth);
        }
        // Name resolution reports the uses that do not fit.
        let Some(template) =
            self.templates.get(name.as_str()).copied().filter(|rule| rule.parameters.len() == arguments.len())
        else {
            return;
        };
        let key = format!("{name}<{:#}>", Sequence(arguments, ", "));
        let known = self.instances.get(&key).copied();
        expr.kind = match known.or_else(|| self.instantiate(template, arguments, span, depth)) {
            Some(id) => {
                self.instances.insert(key, id);
                ExprKind::Atom(Atom::Name(self.rules[id].full_name(), Vec::new()), Target::Rule(id))
            }
            None => ExprKind::Group(Vec::new()),
        };
    }

    fn instantiate(&mut self, template: &Rule, arguments: &[Expr], span: Span, depth: usize) -> Option<RuleId> {
        if self.has_given_up {
            return None;
        }
        let name = &template.name.text;
        let position = |name: &str| template.parameters.iter().position(|parameter| parameter.text == name);
        let weights: Vec<usize> = arguments.iter().map(weight).collect();
        self.items += weights.iter().sum::<usize>();
        self.items += template.size(&|expr| bare_name(expr).and_then(position).map_or(1, |index| weights[index]));
        let is_too_deep =
            depth == limits::EXPANSION_DEPTH || arguments.iter().any(|one| nesting(one) > limits::NESTING);
        if is_too_deep || self.items > limits::ITEMS || self.rules.len() >= limits::RULES {
            self.has_given_up = true;
            let message = format!("the expansion of `{name}` never ends, or passes the limit on a grammar's size");
            let hint =
                "each new list of arguments makes a new rule, so a rule must not call itself with ever larger ones";
            self.report.push(Diagnostic::error(span, message).hint(hint));
            return None;
        }
        let mut rule =
            Rule { parameters: Vec::new(), instance: format!("<{}>", Sequence(arguments, ", ")), ..template.clone() };
        let in_type: Vec<&str> = template.ty.iter().flat_map(|ty| words(&ty.text)).collect();
        rule.walk_mut(&mut |expr| {
            if let Some(index) = bare_name(expr).and_then(position) {
                let name = template.parameters[index].text.clone();
                let parameter = Parameter { is_in_type: in_type.contains(&name.as_str()), name };
                *expr = Expr { parameter: Some(Box::new(parameter)), ..arguments[index].clone() };
            }
        });
        let mut fill_in = |ty: &mut Option<Code>| {
            let Some(ty) = ty else { return };
            match types::instantiate(&ty.text, template, arguments, &self.signatures) {
                Ok(text) => ty.text = text,
                Err(span) => {
                    let message = format!("`{name}` needs the type of this argument, which is unclear");
                    self.report
                        .push(Diagnostic::error(span, message).hint("move the argument to a rule with a [Type]"));
                }
            }
        };
        fill_in(&mut rule.ty);
        rule.for_each_alt_mut(&mut |alt| alt.items.iter_mut().for_each(|item| fill_in(&mut item.ty)));
        self.pending.push((self.rules.len(), depth + 1));
        self.rules.push(rule);
        Some(self.rules.len() - 1)
    }
}

fn bare_name(expr: &Expr) -> Option<&str> {
    match &expr.kind {
        ExprKind::Atom(Atom::Name(name, arguments), _) if arguments.is_empty() => Some(name),
        _ => None,
    }
}

/// What a copy of `expr` costs, in items. Long literals and actions count for several.
fn weight(expr: &Expr) -> usize {
    expr.size(&|_| 1) + format!("{expr:#}").len() / 32
}

fn nesting(expr: &Expr) -> usize {
    expr.children().into_iter().map(nesting).max().map_or(0, |inner| inner + 1)
}

/// pegen's grammars often write `rule: (a | b)` to spread a rule over lines.
fn unwrap_sole_group(rule: &mut Rule) {
    if rule.alts.iter().flat_map(Alt::exprs).any(|expr| expr.pushed().is_some()) {
        return;
    }
    if let [Alt { marker: None, items, name: None, action: None, had_action, .. }] = &mut rule.alts[..] {
        if let [Item { label: None, expr: Expr { kind: ExprKind::Group(alts), .. }, .. }] = &mut items[..] {
            // `ID: (/x/)` is the way to write an upper-case rule that is not a token.
            let is_plain = alts.iter().all(|alt| alt.marker.is_none() && alt.name.is_none());
            if is_plain && (alts.len() > 1 || alts.iter().any(|alt| alt.items.len() > 1)) {
                alts.iter_mut().for_each(|alt| alt.had_action |= *had_action);
                rule.alts = std::mem::take(alts);
            }
        }
    }
}

fn repeated_parameter(rule: &Rule) -> Option<Diagnostic> {
    let mut seen = std::collections::HashSet::new();
    let parameter = rule.parameters.iter().find(|parameter| !seen.insert(&parameter.text))?;
    let message = format!("the parameter `{}` is named twice", parameter.text);
    Some(Diagnostic::error(parameter.span, message).hint("rename one"))
}

/// Levels and the names of alternatives count as rules too.
pub(super) fn too_many_rules(rules: &[Rule], nodes: &NodeKinds) -> Option<Diagnostic> {
    let last = rules.last().filter(|_| rules.len().max(nodes.rules.len() - FIXED_NODES.len()) > limits::RULES)?;
    let message = format!("this passes the limit of {} rules, with levels and named alternatives", limits::RULES);
    Some(Diagnostic::error(last.name.span, message).hint("split it into smaller parts"))
}

fn too_large(rules: &[Rule]) -> Option<Diagnostic> {
    let over = |span, what: &str, limit: usize| {
        let error = Diagnostic::error(span, format!("this passes the limit of {limit} {what}"));
        Some(error.hint("split it into smaller parts"))
    };
    if let Some(rule) = rules.get(limits::RULES) {
        return over(rule.name.span, "rules in a grammar", limits::RULES);
    }
    let mut items = 0;
    for rule in rules {
        items += rule.size(&|_| 1);
        if items > limits::ITEMS {
            return over(rule.name.span, "items in a grammar", limits::ITEMS);
        }
        for alts in rule.choices() {
            if let Some(alt) = alts.get(limits::ALTERNATIVES) {
                return over(alt.span, "alternatives in a choice", limits::ALTERNATIVES);
            }
            if let Some(item) = alts.iter().find_map(|alt| alt.items.get(limits::ITEMS_IN_ALTERNATIVE)) {
                return over(item.expr.span, "items in an alternative", limits::ITEMS_IN_ALTERNATIVE);
            }
        }
    }
    None
}
