//! Gives the names in `.abnf` files their meaning. Afterwards a name has one spelling, no rule is an addition, `<name>`
//! is a call where there is such a rule, and the core rules that are used are defined.
//!
//! This takes all files at once, because one RFC adds to the rules of another, and names them in prose.

use std::collections::{HashMap, HashSet};

use super::core_rules;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Atom, ExprKind, Grammar, Rule};
use crate::notation::Notation;
use crate::source::{Sources, Span};

/// `grammars` has one for each file of `sources`.
pub(crate) fn link(grammars: &mut [Grammar], sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    let (mut rules, mut others) = (Vec::new(), HashSet::new());
    for (grammar, file) in grammars.iter_mut().zip(&sources.files) {
        match Notation::of(file) {
            Notation::Abnf => rules.append(&mut grammar.rules),
            _ => others.extend(grammar.rules.iter().map(|rule| rule.name.text.clone())),
        }
    }
    let mut names = Names { spellings: HashMap::new(), others, core_uses: Vec::new() };
    for rule in &mut rules {
        let name = &mut rule.name.text;
        *name = names.spellings.entry(name.to_ascii_lowercase()).or_insert_with(|| name.clone()).clone();
    }
    let mut rules = join_additions(rules, &names, diagnostics);
    rules.iter_mut().for_each(|rule| names.resolve(rule));
    drop_placeholders(&mut rules);
    let mut defined = HashSet::new();
    while let Some(&(core, span)) = names.core_uses.iter().find(|(core, _)| !defined.contains(core)) {
        defined.insert(core);
        let mut rule = names.core_rule(core, span);
        names.resolve(&mut rule);
        rules.push(rule);
    }
    for rule in rules {
        grammars[sources.file_index(rule.name.span)].rules.push(rule);
    }
}

struct Names {
    /// For each name that an `.abnf` file defines, in lower case: how it is first spelled.
    spellings: HashMap<String, String>,
    /// What the files in other notations define.
    others: HashSet<String>,
    /// The first use of each core rule that the grammar does not define.
    core_uses: Vec<(&'static str, Span)>,
}

impl Names {
    fn defined(&self, name: &str) -> Option<&String> {
        self.spellings.get(&name.to_ascii_lowercase()).or_else(|| self.others.get(name))
    }

    fn core_rule(&self, core: &str, span: Span) -> Rule {
        core_rules::rule(core, span, &|name| self.defined(name).is_some())
    }

    fn resolve(&mut self, rule: &mut Rule) {
        // `host = <host>` points to another document, and not to itself.
        let own_name = is_placeholder(rule).then(|| rule.name.text.clone());
        rule.walk_mut(&mut |expr| {
            let ExprKind::Atom(atom, _) = &mut expr.kind else { return };
            let (Atom::Name(name, _) | Atom::Prose(name)) = atom else { return };
            if let Some(name) = self.meaning(name, expr.span).filter(|name| Some(name) != own_name.as_ref()) {
                *atom = Atom::Name(name, Vec::new());
            }
        });
    }

    fn meaning(&mut self, name: &str, span: Span) -> Option<String> {
        let core = core_rules::spelling(name);
        if let Some(defined) = self.defined(name).or_else(|| self.defined(core?)) {
            return Some(defined.clone());
        }
        let core = core?;
        if self.core_uses.iter().all(|known| known.0 != core) {
            self.core_uses.push((core, span));
        }
        Some(core.to_string())
    }
}

/// The alternatives of each `=/` go after those of the `=`, wherever that stands, or of the core rule.
fn join_additions(rules: Vec<Rule>, names: &Names, diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let (additions, mut rules): (Vec<Rule>, Vec<Rule>) = rules.into_iter().partition(|rule| rule.is_addition);
    let mut places: HashMap<String, usize> = HashMap::new();
    for (place, rule) in rules.iter().enumerate() {
        if !(is_placeholder(rule) && places.contains_key(&rule.name.text)) {
            places.insert(rule.name.text.clone(), place);
        }
    }
    for Rule { name, mut alts, comment, .. } in additions {
        let place = *places.entry(name.text.clone()).or_insert(rules.len());
        if place == rules.len() {
            let core = core_rules::spelling(&name.text).map(|core| names.core_rule(core, name.span));
            if core.is_none() {
                let message =
                    format!("`=/` adds to `{}`, which is not defined, so it has only what is added", name.text);
                let hint = "define it with `=`, or import the file that does along with this one";
                diagnostics.push(Diagnostic::warning(name.span, message).hint(hint));
            }
            rules.push(Rule { name, comment, may_be_token: false, has_unseen_use: true, ..core.unwrap_or_default() });
        }
        rules[place].alts.append(&mut alts);
    }
    crate::support::sort::sorted_by(rules, |rule| [rule.name.span.start, 0, 0])
}

/// `token = <token, see RFC 9110>` gives way to a real definition.
fn drop_placeholders(rules: &mut Vec<Rule>) {
    let real = rules.iter().filter(|rule| !is_placeholder(rule));
    let mut known: HashSet<String> = real.map(|rule| rule.name.text.clone()).collect();
    rules.retain(|rule| !is_placeholder(rule) || known.insert(rule.name.text.clone()));
}

fn is_placeholder(rule: &Rule) -> bool {
    let mut parts = rule.parts().map(|expr| &expr.kind);
    matches!((parts.next(), parts.next()), (Some(ExprKind::Atom(Atom::Prose(_), _)), None))
}
