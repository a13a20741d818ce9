//! Gives `↑` the reach that it has in cpp-peglib.
//!
//! There a cut commits the innermost *choice* that is being tried, through any groups, repeats, lookaheads and rules in
//! between. Here it stops at the first group or rule. So after an alternative from which a cut escapes comes another,
//! which only cuts. With `A <- 'a' ↑ 'b'`, the rule `S <- A / 'c'` becomes
//! `S <- A / &_A↑ ↑ !'' . / 'c'`, where `_A↑` tests for `'a'`.

use std::collections::{BTreeSet, HashMap};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Atom, Expr, ExprKind, Item, Name, Rule};
use crate::limits;
use crate::reader::plain;
use crate::source::Span;
use crate::support::graph::fixpoint;

/// How many items may be copied in all. Choices inside one another multiply them.
const MAX_COPIED: usize = limits::ITEMS / 10;

/// Items that match if a cut is passed: what comes before it.
type Way = Vec<Item>;

pub(super) fn extend_reach(rules: &mut Vec<Rule>, report: &mut Vec<Diagnostic>) {
    let mut cuts = Cuts::of(rules);
    report.extend(cuts.in_arguments(rules));
    for rule in rules.iter_mut() {
        rule.walk_mut(&mut |expr| {
            if let ExprKind::Group(alts) = &mut expr.kind {
                cuts.commit(alts);
            }
        });
        cuts.commit(&mut rule.alts);
    }
    let mut tested = BTreeSet::new();
    while let Some(id) = cuts.wanted_tests.pop() {
        if tested.insert(id) {
            rules.push(cuts.test_rule(&rules[id]));
        }
    }
    report.extend(cuts.given_up_at.map(|span| too_short(span, "the grammar is too large to follow it farther")));
}

struct Cuts {
    ids: HashMap<String, usize>,
    /// For each rule, whether a cut escapes from it.
    leaks: Vec<bool>,
    /// The rules whose `test_rule` is called.
    wanted_tests: Vec<usize>,
    copied: usize,
    given_up_at: Option<Span>,
}

impl Cuts {
    fn of(rules: &[Rule]) -> Cuts {
        let ids = rules.iter().enumerate().map(|(id, rule)| (rule.name.text.clone(), id)).collect();
        let mut cuts =
            Cuts { ids, leaks: vec![false; rules.len()], wanted_tests: Vec::new(), copied: 0, given_up_at: None };
        let callees = |rule: &Rule| rule.parts().filter_map(|expr| cuts.callee(expr)).collect();
        let calls: Vec<Vec<usize>> = rules.iter().map(callees).collect();
        fixpoint(&calls, |id| cuts.escapes_from_all(&rules[id].alts) && !std::mem::replace(&mut cuts.leaks[id], true));
        cuts
    }

    fn callee(&self, expr: &Expr) -> Option<usize> {
        self.ids.get(expr.name()?).copied()
    }

    fn escapes(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Cut => true,
            ExprKind::Atom(..) => self.callee(expr).is_some_and(|id| self.leaks[id]),
            ExprKind::Group(alts) => self.escapes_from_all(alts),
            _ => expr.children().into_iter().any(|child| self.escapes(child)),
        }
    }

    fn escapes_from_all(&self, alts: &[Alt]) -> bool {
        matches!(alts, [only] if only.exprs().any(|expr| self.escapes(expr)))
    }

    fn in_arguments(&self, rules: &[Rule]) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for call in rules.iter().flat_map(Rule::parts).filter(|expr| expr.name().is_some()) {
            let leaking = call.children().into_iter().filter(|argument| self.escapes(argument));
            warnings.extend(leaking.map(|argument| too_short(argument.span, "it is in an argument")));
        }
        warnings
    }

    /// Adds the alternatives that only cut. The others keep their numbers.
    fn commit(&mut self, choice: &mut Vec<Alt>) {
        let mut ways = Vec::new();
        for alt in &choice[..choice.len().saturating_sub(1)] {
            // A cut that stands in the alternative itself needs no help.
            let own_cut = alt.exprs().position(|expr| matches!(expr.kind, ExprKind::Cut));
            ways.push(self.ways_through(&alt.items[..own_cut.unwrap_or(alt.items.len())]));
        }
        if ways.iter().all(Vec::is_empty) {
            return;
        }
        let mut ways = ways.into_iter();
        for (number, alt) in std::mem::take(choice).into_iter().enumerate() {
            let span = alt.span;
            choice.push(Alt { number: Some(number), ..alt });
            for way in ways.next().unwrap_or_default() {
                // The `ANY` is never reached. It shows the checks that the choice has not become able to be empty.
                let cut = Expr::new(ExprKind::Cut, span);
                let items = [test(way, true, span), cut, plain::never(span), plain::reference("ANY", span)];
                choice.push(Alt { number: Some(number), ..Alt::of(items, span) });
            }
        }
    }

    /// A rule that matches, reading nothing, where `rule` would pass a cut.
    fn test_rule(&mut self, rule: &Rule) -> Rule {
        let span = rule.name.span;
        let ways = self.ways_through(&rule.alts[0].items);
        // With a choice, the checks would compare alternatives that nobody wrote.
        let none: Vec<Expr> = ways.into_iter().map(|way| test(way, false, span)).collect();
        Rule {
            name: Name { text: test_name(&rule.name.text), span },
            parameters: rule.parameters.clone(),
            alts: vec![Alt::of([test(Alt::of(none, span).items, false, span)], span)],
            is_hidden: true,
            has_unseen_use: true,
            ..Rule::default()
        }
    }

    fn ways_through(&mut self, items: &[Item]) -> Vec<Way> {
        let mut ways = Vec::new();
        for (index, item) in items.iter().enumerate() {
            for way in self.ways_into(&item.expr) {
                if self.may_copy(items[..index].iter().map(|item| &item.expr), item.expr.span) {
                    ways.push([&items[..index], &way].concat());
                }
            }
            if matches!(item.expr.kind, ExprKind::Cut) {
                break;
            }
        }
        ways
    }

    fn ways_into(&mut self, expr: &Expr) -> Vec<Way> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Cut => vec![Way::new()],
            ExprKind::Atom(Atom::Name(name, arguments), _) if self.escapes(expr) && self.may_copy([expr], span) => {
                self.wanted_tests.extend(self.callee(expr));
                vec![Alt::of([Expr::atom(Atom::Name(test_name(name), arguments.clone()), span)], span).items]
            }
            ExprKind::Group(alts) if alts.len() == 1 => self.ways_through(&alts[0].items),
            ExprKind::Optional(item) | ExprKind::Lookahead { item, .. } => self.ways_into(item),
            ExprKind::Repeat { item, max: Some(1), .. } => self.ways_into(item),
            ExprKind::Repeat { item, max, .. } => self.ways_into_repeat(item, *max, span),
            _ => Vec::new(),
        }
    }

    /// Any round may pass the cut, so each way starts with the rounds in which it does not match.
    fn ways_into_repeat(&mut self, item: &Expr, max: Option<usize>, span: Span) -> Vec<Way> {
        let mut ways = Vec::new();
        for way in self.ways_into(item) {
            if self.may_copy(way.iter().map(|item| &item.expr).chain([item]), span) {
                let round = Alt::of([test(way.clone(), false, span), item.clone()], span);
                let round = Expr::new(ExprKind::Group(vec![round]), span);
                let rounds = Expr::repeat(round, 0, max.map(|max| max - 1), span);
                ways.push([Alt::of([rounds], span).items, way].concat());
            }
        }
        ways
    }

    fn may_copy<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr>, span: Span) -> bool {
        if self.given_up_at.is_none() {
            self.copied += 1 + exprs.into_iter().map(plain::size).sum::<usize>();
            self.given_up_at = (self.copied > MAX_COPIED).then_some(span);
        }
        self.given_up_at.is_none()
    }
}

/// `&(items)` or `!(items)`.
fn test(items: Vec<Item>, positive: bool, span: Span) -> Expr {
    let alt = if items.is_empty() { plain::alternative(Vec::new(), span) } else { Alt { items, ..Alt::of([], span) } };
    let item = Box::new(Expr::new(ExprKind::Group(vec![alt]), span));
    Expr::new(ExprKind::Lookahead { item, positive }, span)
}

fn test_name(rule: &str) -> String {
    format!("_{rule}↑")
}

fn too_short(span: Span, reason: &str) -> Diagnostic {
    let message = format!("a cut `↑` here ends with its group or rule, unlike cpp-peglib's, since {reason}");
    Diagnostic::warning(span, message).hint("write the cut directly in the alternative that it should commit to")
}
