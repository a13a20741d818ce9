//! Railroad diagrams of a whole grammar, as a page or as one picture.

mod picture;
mod rails;

use std::collections::{BTreeSet, HashMap, HashSet};

use askama::Template;

use super::levels::{Group, Heading};
use super::listing::Listing;
use super::printable;
use crate::check::Checked;
use crate::grammar::{Atom, Expr, Rule, RuleId, Sequence, Target};
use crate::source::Span;
use rails::Drawing;

pub(crate) use picture::picture;

/// A rule or a defined token.
struct Entry {
    link: Link,
    /// Short facts, such as that it is a token.
    tags: Vec<String>,
    /// `FILE:LINE`.
    place: String,
    /// The lines of its comment.
    description: Vec<String>,
    drawing: Drawing,
    text: String,
    used_by: Vec<Link>,
    node_names: Vec<NodeName>,
}

/// A `-> name`, and the indexes of the rule's alternatives that have it.
struct NodeName {
    link: Link,
    alts: Vec<usize>,
}

#[derive(Clone)]
struct Link {
    name: String,
    anchor: String,
}

/// Where each rule and each defined token is shown.
struct Links {
    rules: Vec<Link>,
    tokens: HashMap<String, Link>,
}

#[derive(Template)]
#[template(path = "pages/diagram.html")]
struct Page {
    grammar_name: String,
    entries: Vec<Entry>,
}

pub(crate) fn page(grammar: &Checked) -> askama::Result<String> {
    Page { grammar_name: grammar.sources.files[0].base_name(), entries: entries(grammar) }.render()
}

/// The rules in the order in which they are written, and then the tokens.
fn entries(grammar: &Checked) -> Vec<Entry> {
    let links = Links::of(grammar);
    let mut order: Vec<RuleId> = (0..grammar.rules.len()).collect();
    order.sort_by_key(|&id| grammar.rules[id].name.span);
    let (rule_users, terminal_users) = users(grammar, &order);
    let listing = Listing::relocate(&mut grammar.rules.clone());
    let place =
        |span: Span| printable(&format!("{}:{}", grammar.sources.file(span).base_name(), grammar.sources.line(span)));
    let used_by = |users: &[RuleId]| users.iter().map(|&user| links.rules[user].clone()).collect();

    let rules = order.iter().map(|&id| {
        let rule = &grammar.rules[id];
        let facts = [
            (grammar.starts.contains(&id), "entry rule"),
            (rule.is_scannerless, "scannerless"),
            (grammar.skip_rules.contains(&id), "skipped"),
            (!rule.makes_nodes(), "adds no node"),
            (rule.is_invalid, "only explains errors"),
        ];
        let (block, node_names) = (&listing.blocks[id], node_names(rule, &links.rules[id]));
        let mut tags = tags(facts.into_iter().filter(|fact| fact.0).map(|fact| fact.1), rule.alias.as_deref());
        tags.extend(levels_tag(&block.groups));
        Entry {
            link: links.rules[id].clone(),
            tags,
            place: place(rule.name.span),
            description: rule.comment.lines().map(printable).collect(),
            drawing: rails::rule(rule, &block.groups, &node_names, grammar, &links),
            text: listing.text(block.span).to_string(),
            used_by: used_by(&rule_users[id]),
            node_names,
        }
    });
    let mut token_users: HashMap<&str, Vec<Link>> = HashMap::new();
    for (terminal, users) in grammar.terminals.iter().zip(&terminal_users) {
        token_users.entry(&terminal.name).or_default().extend(used_by(users));
    }
    for token in shown_tokens(grammar) {
        for name in BTreeSet::from_iter(token.parts().filter_map(Expr::name)) {
            token_users.entry(name).or_default().push(links.tokens[&token.name.text].clone());
        }
    }
    let terminal_names: HashSet<&str> = grammar.terminals.iter().map(|terminal| &terminal.name[..]).collect();
    let tokens = shown_tokens(grammar).map(|token| {
        let (name, flag) = (&token.name.text, if token.is_token_rule { " (token)" } else { "" });
        let is_skipped = grammar.settings.skip.iter().flatten().any(|skipped| skipped.text == *name);
        let sort = if is_skipped || terminal_names.contains(&name[..]) { "token" } else { "fragment" };
        let mut tags = tags([sort], token.alias.as_deref());
        tags.extend(token.lexing.iter().flat_map(|lexing| lexing.facts()).map(|fact| printable(&fact)));
        Entry {
            link: links.tokens[name].clone(),
            tags,
            place: place(token.name.span),
            description: token.comment.lines().map(printable).collect(),
            text: printable(&format!("{name}{flag}: {}", Sequence(&token.alts, " | "))),
            drawing: rails::rule(token, &[], &[], grammar, &links),
            used_by: token_users.get(&name[..]).cloned().unwrap_or_default(),
            node_names: Vec::new(),
        }
    });
    rules.chain(tokens).collect()
}

/// Those that the lexer knows, the token rules, and what those are made of. A literal's own token has no name to show.
fn shown_tokens(grammar: &Checked) -> impl Iterator<Item = &Rule> {
    let mut used: HashSet<&str> = grammar.terminals.iter().map(|terminal| &terminal.name[..]).collect();
    used.extend(grammar.tokens.iter().flat_map(Rule::parts).filter_map(Expr::name));
    let is_shown = move |token: &&Rule| token.is_token_rule || used.contains(&token.name.text[..]);
    grammar.tokens.iter().filter(|token| !token.name.text.starts_with(['\'', '"'])).filter(is_shown)
}

fn tags<'a>(facts: impl IntoIterator<Item = &'a str>, alias: Option<&str>) -> Vec<String> {
    facts.into_iter().map(String::from).chain(alias.map(|alias| format!("as \"{}\"", printable(alias)))).collect()
}

/// The page says that branches are tried from the top, which is not the whole truth for levels.
fn levels_tag(groups: &[Group]) -> Option<String> {
    match groups.iter().rfind(|group| group.heading != Heading::Operands)?.heading {
        Heading::Level(count @ 2..) => Some(format!("{count} levels, from the loosest to the tightest")),
        _ => None,
    }
}

fn node_names(rule: &Rule, rule_link: &Link) -> Vec<NodeName> {
    let mut names: Vec<NodeName> = Vec::new();
    for (index, alt) in rule.alts.iter().enumerate() {
        let Some(name) = rule.node_of(alt).filter(|_| alt.name.is_some()) else { continue };
        let shown = printable(&name.text);
        if let Some(known) = names.iter_mut().find(|known| known.link.name == shown) {
            known.alts.push(index);
        } else {
            let anchor = format!("{}.{}", rule_link.anchor, for_anchor(&name.text));
            names.push(NodeName { link: Link { name: shown, anchor }, alts: vec![index] });
        }
    }
    names
}

fn for_anchor(name: &str) -> String {
    name.replace(|c: char| !c.is_alphanumeric() && c != '_', "_")
}

/// For each rule and for each terminal, the rules that name it, in `order`.
fn users(grammar: &Checked, order: &[RuleId]) -> (Vec<Vec<RuleId>>, Vec<Vec<RuleId>>) {
    let mut of_rules = vec![Vec::new(); grammar.rules.len()];
    let mut of_terminals = vec![Vec::new(); grammar.terminals.len()];
    for &user in order {
        for target in grammar.rules[user].targets() {
            let users: &mut Vec<RuleId> = match target {
                Target::Rule(id) => &mut of_rules[id],
                Target::Terminal(id) => &mut of_terminals[id],
                _ => continue,
            };
            if users.last() != Some(&user) {
                users.push(user);
            }
        }
    }
    (of_rules, of_terminals)
}

impl Entry {
    /// The description in parts, each with whether it is code, which a comment puts in backticks.
    fn description_parts(&self) -> Vec<(String, bool)> {
        let text = self.description.join("\n");
        if text.matches('`').count() % 2 == 1 {
            return vec![(text, false)];
        }
        text.split('`').enumerate().map(|(index, part)| (part.to_string(), index % 2 == 1)).collect()
    }
}

impl Links {
    fn of(grammar: &Checked) -> Self {
        let mut taken = HashSet::new();
        let mut link = |name: &str, shown: &str| {
            let plain = format!("rule-{}", for_anchor(name));
            // The copies of a rule with parameters share a name.
            let anchor = if taken.contains(&plain) { format!("{plain}-{}", taken.len()) } else { plain };
            taken.insert(anchor.clone());
            Link { name: printable(shown), anchor }
        };
        let rules = grammar.rules.iter().map(|rule| link(&rule.name.text, &rule.full_name())).collect();
        let token_link = |token: &Rule| (token.name.text.clone(), link(&token.name.text, &token.name.text));
        Links { rules, tokens: shown_tokens(grammar).map(token_link).collect() }
    }

    fn to(&self, atom: &Atom, target: Target) -> Option<&Link> {
        match (atom, target) {
            (_, Target::Rule(id)) => Some(&self.rules[id]),
            (Atom::Name(name, _), _) => self.tokens.get(name),
            _ => None,
        }
    }
}
