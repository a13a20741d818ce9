//! The typed views of a grammar: a type for each kind of node, with its Rust name.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::counts::{both, either, Counter, Tallies};
use super::variants::{alternatives, Held, RuleView, Variants};
use super::Checked;
use crate::diagnostic::Diagnostic;
use crate::grammar::rust_names::{camel_case, identifier, Namer};
use crate::grammar::{call_graph, is_name, is_rust_keyword, Alt, Name, RuleId};
use crate::notation::Notation;
use crate::runtime::program::OPEN;
use crate::source::Span;
use crate::support::graph::{postorder, reachable};

pub(crate) struct Views {
    /// By the kind of node.
    pub(crate) types: BTreeMap<usize, View>,
    pub(crate) of_rules: Vec<RuleView>,
    /// For each rule, the kind whose view a call of it has.
    pub(crate) kinds: Vec<Option<usize>>,
    /// The enums whose variants cannot be told apart by their nodes. Those that are enums get a node for views alone.
    pub(crate) unclear: HashSet<usize>,
}

pub(crate) struct View {
    pub(crate) rust_name: String,
    pub(crate) name: Name,
    /// The first rule that makes it and, if it is the name of some, those alternatives.
    pub(crate) rule: RuleId,
    pub(crate) named_alts: Vec<Alt>,
    pub(crate) shape: Shape,
}

pub(crate) enum Shape {
    Struct(Vec<Field>),
    /// For each variant, the kind of its view, and the kinds of node that stand for it.
    Enum(Vec<(usize, Vec<usize>)>),
}

pub(crate) struct Field {
    /// The index of its name.
    pub(crate) number: usize,
    pub(crate) method: String,
    pub(crate) count: Count,
    pub(crate) view: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    One,
    Optional,
    Many,
}

impl Views {
    /// The grammar has its fields, and its levels are still as written.
    pub(super) fn of(grammar: &Checked, variants: Variants, report: &mut Vec<Diagnostic>) -> Self {
        let rules = &grammar.rules;
        let kinds: Vec<Option<usize>> = (0..rules.len()).map(|rule| kind_of_call(grammar, &variants, rule)).collect();
        let counter = Counter::new(grammar, &variants.of_rules, &kinds);
        let is_used = reachable(&call_graph(rules), grammar.starts.iter().copied());
        let mut types: BTreeMap<usize, View> = BTreeMap::new();
        let mut tallies: BTreeMap<usize, Tallies> = BTreeMap::new();
        let mut held = vec![Vec::new(); grammar.nodes.rules.len()];
        for (id, rule) in rules.iter().enumerate().filter(|&(id, _)| is_used[id]) {
            let view = variants.of_rules[id];
            let is_root = grammar.starts.contains(&id) && matches!(view, RuleView::Inlined | RuleView::Token);
            let own = grammar.nodes.named(&rule.name.text);
            if is_root || matches!(view, RuleView::Struct | RuleView::Enum) {
                types.entry(own).or_insert_with(|| View::named(&rule.name, id));
            }
            for alt in alternatives(rule, rules).filter(|_| view != RuleView::Nothing) {
                let made = match (view, variants.held_by(rule, alt)) {
                    (RuleView::Enum | RuleView::Alias, Some(Held::Named(name))) => {
                        let kind = grammar.nodes.named(&name.text);
                        types.entry(kind).or_insert_with(|| View::named(name, id)).named_alts.push(alt.clone());
                        held[own].extend((view == RuleView::Enum).then_some(kind));
                        kind
                    }
                    (RuleView::Enum, Some(Held::Rule(callee))) => {
                        held[own].extend(kinds[callee]);
                        continue;
                    }
                    _ if view == RuleView::Struct || is_root => own,
                    _ => continue,
                };
                let known = tallies.remove(&made).flatten();
                tallies.insert(made, either(known, by_name(counter.sequence(alt))));
            }
        }
        for (kind, tallies) in tallies {
            types.entry(kind).and_modify(|view| view.shape = Shape::Struct(fields(tallies, grammar, report)));
        }
        let unclear = add_enums(&mut types, &held);
        number_plain_names(&mut types, grammar);
        check_names(&types, grammar.settings.recover.is_some(), report);
        Views { types, of_rules: variants.of_rules, kinds, unclear }
    }
}

impl View {
    pub(crate) fn is_struct(&self) -> bool {
        matches!(self.shape, Shape::Struct(_))
    }

    fn named(name: &Name, rule: RuleId) -> Self {
        let rust_name = Some(camel_case(&name.text)).filter(|camel| camel != "Self").unwrap_or("Self_".into());
        View { rust_name, name: name.clone(), rule, named_alts: Vec::new(), shape: Shape::Struct(Vec::new()) }
    }
}

fn kind_of_call(grammar: &Checked, variants: &Variants, mut id: RuleId) -> Option<usize> {
    loop {
        let rule = &grammar.rules[id];
        match (variants.of_rules[id], rule.alts.first().and_then(|alt| variants.held_by(rule, alt))) {
            (RuleView::Struct | RuleView::Enum, _) => return Some(grammar.nodes.named(&rule.name.text)),
            (RuleView::Alias, Some(Held::Named(name))) => return Some(grammar.nodes.named(&name.text)),
            (RuleView::Alias, Some(Held::Rule(callee))) => id = callee,
            _ => return None,
        }
    }
}

/// A label and an item that has the same name without one are one field.
fn by_name(tallies: Tallies) -> Tallies {
    let named = tallies?.into_iter().filter(|&(field, _)| field > OPEN);
    named.map(|(field, tally)| Some(BTreeMap::from([(field / 2, tally)]))).fold(Some(BTreeMap::new()), both)
}

fn fields(tallies: Tallies, grammar: &Checked, report: &mut Vec<Diagnostic>) -> Vec<Field> {
    let in_order =
        crate::support::sort::sorted_by(tallies.unwrap_or_default(), |(_, tally)| [tally.order[0], tally.order[1], 0]);
    let (mut fields, mut taken): (Vec<Field>, HashMap<String, (&str, Span)>) = Default::default();
    let mut namer = Namer::default();
    for (number, tally) in in_order {
        let name = &grammar.fields[usize::from(number)];
        let mut method = if is_name(name) { name.clone() } else { identifier(name) };
        method.insert_str(0, if is_name(&method) { "" } else { "_" });
        if is_rust_keyword(&method) || matches!(&method[..], "node" | "cast" | "_") {
            method.push('_');
        }
        if Notation::at(tally.span, &grammar.sources).has_plain_names() {
            method = namer.unique(method);
        }
        if let Some((other, span)) = taken.insert(method.clone(), (name, tally.span)) {
            report.push(same_name((name, tally.span), (other, span), &format!("the method `{method}`")));
        }
        let count = match (tally.least, tally.most) {
            (1, 1) => Count::One,
            (_, 1) => Count::Optional,
            _ => Count::Many,
        };
        fields.push(Field { number: number.into(), method, count, view: tally.view });
    }
    fields
}

/// `held` has the variants of each kind that is an enum. Gives the enums whose variants share kinds of node.
fn add_enums(types: &mut BTreeMap<usize, View>, held: &[Vec<usize>]) -> HashSet<usize> {
    let (mut stand_for, mut unclear) = (vec![BTreeSet::new(); held.len()], HashSet::new());
    for kind in postorder(held, 0..held.len()) {
        let mut seen = HashSet::new();
        let inner: Vec<usize> = held[kind].iter().copied().filter(|&inner| seen.insert(inner)).collect();
        let mut all: BTreeSet<usize> = inner.iter().copied().collect();
        let mut variants = Vec::new();
        for &variant in &inner {
            let mut kinds = vec![variant];
            for &deeper in &stand_for[variant] {
                match all.insert(deeper) {
                    true => kinds.push(deeper),
                    false => drop(unclear.insert(kind)),
                }
            }
            variants.push((variant, kinds));
        }
        stand_for[kind] = all;
        if let Some(view) = types.get_mut(&kind).filter(|_| !variants.is_empty()) {
            view.shape = Shape::Enum(variants);
        }
    }
    unclear
}

/// `date-1` and `date1` are `Date1` and `Date1_2`, where the grammar cannot be asked to rename one.
fn number_plain_names(types: &mut BTreeMap<usize, View>, grammar: &Checked) {
    let (plain, others): (Vec<&mut View>, Vec<&mut View>) =
        types.values_mut().partition(|view| Notation::at(view.name.span, &grammar.sources).has_plain_names());
    let missing = grammar.settings.recover.map(|_| "Missing");
    let mut namer = Namer::reserving(others.iter().map(|view| &view.rust_name[..]).chain(missing));
    for view in plain {
        view.rust_name = namer.unique(std::mem::take(&mut view.rust_name));
    }
}

fn check_names(types: &BTreeMap<usize, View>, has_missing: bool, report: &mut Vec<Diagnostic>) {
    let mut taken: HashMap<&str, &Name> = HashMap::new();
    for View { rust_name, name, shape, .. } in types.values() {
        if let Some(other) = taken.insert(rust_name, name) {
            let what = format!("the type `{rust_name}`");
            report.push(same_name((&name.text, name.span), (&other.text, other.span), &what));
        }
        let Shape::Enum(variants) = shape else { continue };
        let mut views = variants.iter().filter_map(|variant| types.get(&variant.0));
        if let Some(view) = views.find(|view| has_missing && view.rust_name == "Missing") {
            let message =
                format!("`{}` would be the variant `Missing`, which `@recover` adds to every enum", view.name.text);
            report.push(Diagnostic::error(view.name.span, message).hint("rename it"));
        }
    }
}

fn same_name(one: (&str, Span), other: (&str, Span), what: &str) -> Diagnostic {
    let (earlier, later) = if one.1 < other.1 { (one, other) } else { (other, one) };
    let message = format!("`{}` and `{}` would both be {what} in the typed views", later.0, earlier.0);
    Diagnostic::error(later.1, message).hint("rename one of them").note(earlier.1, "the other is here")
}
