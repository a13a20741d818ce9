//! Writes a checked grammar as productions.

use super::analysis;
use super::productions::{Alternative, Construct, Nonterminal, NonterminalId, Productions, Slot, Symbol};
use crate::check::properties::Properties;
use crate::check::Checked;
use crate::grammar::{Alt, Expr, ExprKind, RuleId, Target};
use crate::runtime::brackets::Role;
use crate::source::Span;
use crate::support::bitset::BitSet;

/// A production's slots, and its place.
type Body = (Vec<Slot>, Span);

pub(super) fn lower(grammar: &Checked) -> Productions {
    let starts_of = |terminal| (!grammar.lexer.can_be_empty(terminal)).then(|| grammar.lexer.first_kinds(terminal));
    let productions = Productions {
        nonterminals: Vec::new(),
        slots: Vec::new(),
        entries: Vec::new(),
        entry: 0,
        terminal_starts: (0..grammar.terminals.len()).map(starts_of).collect(),
        texts: grammar.terms.clone(),
    };
    let mut lowering = Lowering { grammar, productions, rule: 0, labels: Vec::new() };
    let properties = Properties::of(grammar);
    for (id, rule) in grammar.rules.iter().enumerate() {
        lowering.rule = id;
        lowering.declare(Construct::Rule, rule.name.span);
        lowering.productions.nonterminals[id].can_be_empty = properties.of_rules[id].can_be_empty;
        if let Some(alias) = &rule.alias {
            lowering.productions.nonterminals[id].alias = Some(lowering.productions.texts.len() as u32);
            lowering.productions.texts.push((alias.clone(), String::new(), Role::Plain));
        }
    }
    for (id, rule) in grammar.rules.iter().enumerate() {
        lowering.rule = id;
        let bodies = lowering.choice(if rule.is_invalid { &[] } else { &rule.alts });
        lowering.define(id as NonterminalId, bodies);
    }
    for &start in &grammar.starts {
        lowering.rule = start;
        let span = grammar.rules[start].name.span;
        let body = vec![slot(Symbol::Call(start as NonterminalId), span), slot(Symbol::Finished, span)];
        let entry = lowering.add(Construct::Entry, span, vec![(body, span)]);
        lowering.productions.entries.push(entry);
    }
    lowering.productions.entry = lowering.productions.entries[0];
    analysis::complete(&mut lowering.productions, &grammar.lexer);
    lowering.productions
}

struct Lowering<'a> {
    grammar: &'a Checked,
    productions: Productions,
    rule: RuleId,
    /// The labels that the current item can read.
    labels: Vec<(&'a str, NonterminalId)>,
}

impl<'a> Lowering<'a> {
    fn choice(&mut self, alts: &'a [Alt]) -> Vec<Body> {
        alts.iter().map(|alt| (self.sequence(alt), alt.span)).collect()
    }

    fn sequence(&mut self, alt: &'a Alt) -> Vec<Slot> {
        let outer_labels = self.labels.len();
        let is_read = |label: &&str| alt.parts().any(|expr| expr.backreference() == Some(label));
        let mut slots = Vec::new();
        for item in &alt.items {
            let (mut own, span) = (self.item(&item.expr), item.expr.span);
            if let Some(label) = item.label.as_ref().map(|label| label.text.as_str()).filter(is_read) {
                let labelled = self.add(Construct::Label, span, vec![(own, span)]);
                self.labels.push((label, labelled));
                own = vec![slot(Symbol::Call(labelled), span)];
            }
            slots.extend(own);
        }
        self.labels.truncate(outer_labels);
        slots
    }

    fn item(&mut self, expr: &'a Expr) -> Vec<Slot> {
        let span = expr.span;
        let symbol = match &expr.kind {
            ExprKind::Atom(_, Target::Empty) => return Vec::new(),
            &ExprKind::Atom(_, Target::Rule(rule)) => Symbol::Call(rule as NonterminalId),
            &ExprKind::Atom(_, Target::Terminal(terminal)) => Symbol::Terminal(terminal as u32),
            &ExprKind::Atom(_, Target::Gap { needs_line_end }) => Symbol::Gap(needs_line_end),
            ExprKind::Atom(_, Target::End) => Symbol::End,
            ExprKind::Atom(_, Target::Error | Target::Never | Target::Start | Target::Push | Target::Stack(_)) => {
                Symbol::Never
            }
            ExprKind::Group(alts) => {
                let bodies = self.choice(alts);
                Symbol::Call(self.add(Construct::Group, span, bodies))
            }
            ExprKind::Optional(item) => {
                let item = self.operand(item);
                self.optional(vec![item], span).symbol
            }
            ExprKind::Repeat { item, separator, min: min @ (0 | 1), max: None, .. } => {
                let item = self.operand(item);
                self.repeat(item, separator.as_deref(), *min == 1, span).symbol
            }
            ExprKind::Repeat { item, min, max, .. } => self.count(item, *min, *max, span).symbol,
            ExprKind::Lookahead { item, positive } => {
                let subject = self.wrap(Construct::Group, item, span);
                Symbol::Test { subject, positive: *positive, is_circular: false }
            }
            ExprKind::Forced(item) => Symbol::Call(self.wrap(Construct::Forced, item, span)),
            ExprKind::Except { item, excluded } => {
                let Some(Target::Terminal(terminal)) = excluded.target() else { return self.item(item) };
                let label = self.wrap(Construct::Label, item, span);
                let slots = vec![slot(Symbol::Call(label), span), slot(Symbol::Except(terminal as u32, label), span)];
                return vec![self.group(slots, span)];
            }
            ExprKind::Cut => Symbol::Cut,
            ExprKind::Backreference(name) => {
                self.labels.iter().rfind(|label| label.0 == name).map_or(Symbol::Never, |label| Symbol::Same(label.1))
            }
            ExprKind::Predicate { .. } => Symbol::Predicate,
        };
        vec![Slot { field: expr.field, ..slot(symbol, span) }]
    }

    /// One slot for the item under an operator.
    fn operand(&mut self, expr: &'a Expr) -> Slot {
        let slots = self.item(expr);
        match slots[..] {
            [only] if only.symbol != Symbol::Cut => only,
            _ => self.group(slots, expr.span),
        }
    }

    fn optional(&mut self, slots: Vec<Slot>, span: Span) -> Slot {
        slot(Symbol::Call(self.add(Construct::Optional, span, vec![(slots, span), (Vec::new(), span)])), span)
    }

    /// `a{2,4}` is `a a (a a?)?`. As `a a a? a?`, three rounds would have two derivations.
    fn count(&mut self, item: &'a Expr, min: usize, max: Option<usize>, span: Span) -> Slot {
        let item = self.operand(item);
        let mut rest = Vec::new();
        match max {
            Some(max) => (min..max).for_each(|_| rest = vec![self.optional([&[item], &rest[..]].concat(), span)]),
            None => rest.push(self.repeat(item, None, false, span)),
        }
        self.group([vec![item; min], rest].concat(), span)
    }

    /// As in the PEG, an iteration must consume something, unless it is the only one of `a+` or the
    /// first of a separated list.
    fn repeat(&mut self, item: Slot, separator: Option<&'a Expr>, at_least_one: bool, span: Span) -> Slot {
        let repeat = self.declare(Construct::Repeat, span);
        let so_far = slot(Symbol::Call(repeat), span);
        let (longer, least) = match separator {
            None if at_least_one => (vec![consuming(so_far), consuming(item)], vec![item]),
            None => (vec![so_far, consuming(item)], Vec::new()),
            Some(separator) => {
                let pair = vec![self.operand(separator), item];
                (vec![so_far, consuming(self.group(pair, span))], vec![item])
            }
        };
        self.define(repeat, vec![(longer, span), (least, span)]);
        if separator.is_some() && !at_least_one {
            return self.optional(vec![consuming(so_far)], span);
        }
        so_far
    }

    fn group(&mut self, slots: Vec<Slot>, span: Span) -> Slot {
        slot(Symbol::Call(self.add(Construct::Group, span, vec![(slots, span)])), span)
    }

    /// A nonterminal whose one production is `item`.
    fn wrap(&mut self, construct: Construct, item: &'a Expr, span: Span) -> NonterminalId {
        let body = (self.item(item), item.span);
        self.add(construct, span, vec![body])
    }

    fn add(&mut self, construct: Construct, span: Span, bodies: Vec<Body>) -> NonterminalId {
        let id = self.declare(construct, span);
        self.define(id, bodies);
        id
    }

    fn declare(&mut self, construct: Construct, span: Span) -> NonterminalId {
        self.productions.nonterminals.push(Nonterminal {
            construct,
            rule: self.rule,
            span,
            alternatives: Vec::new(),
            alias: None,
            can_be_empty: false,
            starts: BitSet::empty(self.grammar.lexer.kind_count()),
            can_halt_at_once: false,
            cycle: None,
        });
        self.productions.nonterminals.len() as NonterminalId - 1
    }

    fn define(&mut self, id: NonterminalId, mut bodies: Vec<Body>) {
        let can_be_empty = bodies.iter().any(|(body, _)| body.iter().all(|slot| self.productions.can_be_empty(slot)));
        let Productions { nonterminals, slots, .. } = &mut self.productions;
        let nonterminal = &mut nonterminals[id as usize];
        if nonterminal.construct != Construct::Rule {
            nonterminal.can_be_empty = can_be_empty;
        }
        if bodies.is_empty() {
            bodies.push((vec![slot(Symbol::Never, nonterminal.span)], nonterminal.span));
        }
        for (index, (body, span)) in (0..).zip(bodies) {
            nonterminal.alternatives.push(Alternative { first: slots.len() as u32, span });
            slots.extend(body);
            slots.push(slot(Symbol::Done(index), span));
        }
    }
}

fn slot(symbol: Symbol, span: Span) -> Slot {
    Slot { symbol, span, must_consume: false, field: 0 }
}

fn consuming(slot: Slot) -> Slot {
    Slot { must_consume: true, ..slot }
}
