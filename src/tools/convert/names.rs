//! The names in the `.gram` file. There the spelling of a name says what sort of rule it is.

use std::collections::{HashMap, HashSet};

use super::tokens::{is_implied, Tokens};
use crate::check::Checked;
use crate::codegen::terminal_word;
use crate::grammar::{is_name, Alt, Rule};
use crate::reader::rule_named;
use crate::source::Span;

#[derive(Default)]
pub(super) struct Names {
    pub(super) of_rules: Vec<String>,
    /// These two are by their old names.
    pub(super) of_tokens: HashMap<String, String>,
    pub(super) of_nodes: HashMap<String, String>,
    /// For a rule that keeps tokens from being fragments.
    pub(super) of_idle_tokens: String,
    taken: HashSet<String>,
}

impl Names {
    pub(super) fn of(grammar: &Checked, tokens: &Tokens<'_>) -> Self {
        let (rules, mut names) = (&grammar.rules, Names::default());
        let mut makers: HashMap<&str, usize> = HashMap::new();
        for rule in rules.iter().filter(|rule| has_own_node(rule)) {
            *makers.entry(&rule.name.text).or_default() += 1;
        }
        let alt_names = rules.iter().flat_map(|rule| &rule.alts).filter_map(Alt::node_name);
        let nodes = rules.iter().filter(|rule| has_own_node(rule)).map(|rule| &rule.name).chain(alt_names);
        let mut nodes = Vec::from_iter(nodes.map(|name| &name.text));
        // A name that can stay must not be taken by one that has to change.
        nodes.sort_by_key(|name| !is_name(name));
        // A definition would win over the built-in names that the rules need.
        let in_use = rules.iter().flat_map(Rule::parts).filter(|expr| expr.target().is_some_and(|it| it.is_on_stack()));
        names.taken.extend(in_use.filter_map(|expr| expr.name().map(String::from)).chain(["_".into()]));
        let has_any = |rule: &Rule| rule.parts().any(|expr| expr.name().is_none() && expr.to_string() == "ANY");
        names.taken.extend(rules.iter().chain(&grammar.tokens).any(has_any).then(|| "ANY".to_string()));
        for node in nodes {
            if !names.of_nodes.contains_key(node) {
                let new = names.claim(&as_name(node));
                names.of_nodes.insert(node.clone(), new);
            }
        }
        let (implied, written): (Vec<&Rule>, Vec<&Rule>) = tokens.kept.iter().partition(|token| is_implied(token));
        for token in written.into_iter().chain(implied) {
            let old = &token.name.text;
            let terminal = grammar.terminals.iter().position(|it| it.name == *old).filter(|_| is_implied(token));
            let new = names.claim(&as_name(&terminal.map_or(old.clone(), |id| terminal_word(grammar, id))));
            names.of_tokens.insert(old.clone(), new);
        }
        for rule in rules {
            let name = match names.of_nodes.get(&rule.name.text).filter(|_| has_own_node(rule)) {
                Some(node) if makers[&rule.name.text[..]] == 1 && fits(node, rule) => node.clone(),
                _ => names.name_without_node(rule),
            };
            names.of_rules.push(name);
        }
        names.of_idle_tokens = names.claim("_other_tokens");
        names
    }

    /// Rules that share a kind of node all name it in their alternatives, so none of them can have its name.
    fn name_without_node(&mut self, rule: &Rule) -> String {
        let words = as_name(&rule.full_name());
        let is_written = rule.full_name() == rule.name.text && is_name(&rule.name.text);
        if rule.is_token() {
            self.claim(&words.to_uppercase())
        } else if is_written && !has_own_node(rule) && fits(&words, rule) && !self.taken.contains(&words) {
            self.claim(&words)
        } else {
            let words = if rule.is_scannerless { words.to_lowercase() } else { words };
            self.claim(&format!("_{words}"))
        }
    }

    fn claim(&mut self, wish: &str) -> String {
        let mut name = wish.to_string();
        for number in 2.. {
            if self.taken.insert(name.clone()) {
                break;
            }
            name = format!("{wish}_{number}");
        }
        name
    }
}

pub(super) fn has_own_node(rule: &Rule) -> bool {
    !rule.is_hidden && !rule.is_token()
}

/// Whether a rule of this name can be made to do what `rule` does.
fn fits(name: &str, rule: &Rule) -> bool {
    let named = rule_named(name, Span::default());
    (rule.is_hidden || !named.is_hidden)
        && named.is_invalid == rule.is_invalid
        && !(named.may_be_token && rule.is_scannerless)
}

/// `text` if that is a name, and else its words joined by `_`.
pub(super) fn as_name(text: &str) -> String {
    if is_name(text) {
        return text.to_string();
    }
    let words = text.split(|c: char| !is_name(&format!("_{c}"))).filter(|word| !word.is_empty());
    let joined = Vec::from_iter(words).join("_");
    if is_name(&joined) {
        joined
    } else {
        format!("rule_{joined}")
    }
}
