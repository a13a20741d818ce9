//! Works out how many children of each field an alternative has, and of what type.

use std::collections::BTreeMap;

use super::properties::Properties;
use super::values::never_matches;
use super::variants::RuleView;
use super::Checked;
use crate::grammar::{call_graph, Alt, Expr, ExprKind, RuleId, Target};
use crate::runtime::program::OPEN;
use crate::source::Span;
use crate::support::graph::{fixpoint, update};

/// Counts stop here: it stands for any number above one.
pub(super) const MANY: u8 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Tally {
    pub(super) least: u8,
    pub(super) most: u8,
    /// The kind of node whose view they have, or `None` for tokens and for a mixture.
    pub(super) view: Option<usize>,
    /// Where the first of them is written.
    pub(super) span: Span,
    /// Sorts fields as they are written: the place in the alternative, then that in a hidden rule called there.
    pub(super) order: [usize; 2],
}

/// By the field, as the tree stores it. `None` if it is not known to match at all.
pub(super) type Tallies = Option<BTreeMap<u16, Tally>>;

pub(super) struct Counter<'a> {
    grammar: &'a Checked,
    properties: Properties<'a>,
    views: &'a [RuleView],
    /// For each rule, the kind of node whose view a call of it has.
    kinds: &'a [Option<usize>],
    /// For each rule that adds no node, what it adds.
    inlined: Vec<Tallies>,
}

impl<'a> Counter<'a> {
    pub(super) fn new(grammar: &'a Checked, views: &'a [RuleView], kinds: &'a [Option<usize>]) -> Self {
        let rules = &grammar.rules;
        let mut counter =
            Counter { grammar, properties: Properties::of(grammar), views, kinds, inlined: vec![None; rules.len()] };
        fixpoint(&call_graph(rules), |id| {
            // Joining with the last answer makes counts only ever widen, so this ends.
            views[id] == RuleView::Inlined && {
                let found = either(counter.inlined[id].clone(), counter.choice(&rules[id].alts));
                update(&mut counter.inlined[id], found)
            }
        });
        counter
    }

    fn choice(&self, alts: &[Alt]) -> Tallies {
        alts.iter().map(|alt| self.sequence(alt)).fold(None, either)
    }

    pub(super) fn sequence(&self, alt: &Alt) -> Tallies {
        let start = (!never_matches(alt, &self.grammar.rules)).then(BTreeMap::new);
        alt.exprs().map(|expr| self.expr(expr)).fold(start, both)
    }

    fn expr(&self, expr: &Expr) -> Tallies {
        let nothing = || Some(BTreeMap::new());
        match &expr.kind {
            &ExprKind::Atom(_, Target::Rule(rule)) if self.views[rule] == RuleView::Inlined => self.spliced(rule, expr),
            ExprKind::Atom(_, target @ (Target::Rule(_) | Target::Terminal(_))) if expr.field != 0 => {
                let view = if let Target::Rule(rule) = *target { self.kinds[rule] } else { None };
                // An empty match makes a node, but no token.
                let least = u8::from(view.is_some() || self.properties.always_consumes(expr));
                let order = [expr.span.start, 0];
                Some(BTreeMap::from([(expr.field, Tally { least, most: 1, view, span: expr.span, order })]))
            }
            ExprKind::Group(alts) => self.choice(alts),
            ExprKind::Forced(item) | ExprKind::Except { item, .. } => self.expr(item),
            ExprKind::Optional(item) => either(nothing(), self.expr(item)),
            ExprKind::Repeat { item, .. } if expr.is_counted_token() => either(nothing(), self.expr(item)),
            ExprKind::Repeat { item, separator, min, max, .. } => {
                let round =
                    both(separator.as_ref().map_or_else(nothing, |separator| self.expr(separator)), self.expr(item));
                let rest = if *max == Some(1) { nothing() } else { either(nothing(), both(round.clone(), round)) };
                either(if *min > 0 { None } else { nothing() }, both(self.expr(item), rest))
            }
            ExprKind::Lookahead { .. } if !self.properties.can_match(expr) => None,
            _ => nothing(),
        }
    }

    /// A label on the call takes what no label inside the rule has taken.
    fn spliced(&self, rule: RuleId, call: &Expr) -> Tallies {
        let mut all = Some(BTreeMap::new());
        for (&field, &tally) in self.inlined[rule].as_ref()? {
            let tally = Tally { order: [call.span.start, tally.order[0]], ..tally };
            let is_taken = call.field > OPEN && field & 1 == 0;
            let renamed = if is_taken { (call.field, Tally { span: call.span, ..tally }) } else { (field, tally) };
            all = both(all, Some(BTreeMap::from([renamed])));
        }
        all
    }
}

pub(super) fn both(one: Tallies, other: Tallies) -> Tallies {
    let mut all = one?;
    for (field, new) in other? {
        let add = |known: &mut Tally| {
            *known = joined(*known, new, (known.least + new.least).min(MANY), (known.most + new.most).min(MANY))
        };
        all.entry(field).and_modify(add).or_insert(new);
    }
    Some(all)
}

pub(super) fn either(one: Tallies, other: Tallies) -> Tallies {
    let (Some(mut all), Some(other)) = (one.clone(), other.clone()) else { return one.or(other) };
    for (field, known) in &mut all {
        known.least = if other.contains_key(field) { known.least } else { 0 };
    }
    for (field, new) in other {
        let widen =
            |known: &mut Tally| *known = joined(*known, new, known.least.min(new.least), known.most.max(new.most));
        all.entry(field).and_modify(widen).or_insert(Tally { least: 0, ..new });
    }
    Some(all)
}

fn joined(known: Tally, new: Tally, least: u8, most: u8) -> Tally {
    let view = known.view.filter(|_| known.view == new.view);
    Tally { least, most, view, span: known.span.min(new.span), order: known.order.min(new.order) }
}
