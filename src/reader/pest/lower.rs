//! Writes a rule for each way in which a definition is called.

use std::collections::HashSet;

use super::modes::{Mode, Modes, Way};
use super::syntax::{Definition, Form, Term, GAP_RULES};
use super::{builtins, Read};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Alt, Expr, ExprKind, Name, Rule};
use crate::reader::plain;
use crate::source::Span;

/// The copies that stand for the text of an atomic rule, and for all that lies between two items.
const TEXT: &str = "<text>";
const GAP: &str = "<gap>";

pub(super) fn rules(definitions: &[Definition], diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let modes = Modes::of(definitions);
    let ways = Vec::from_iter((0..definitions.len()).map(|rule| modes.plain_way(rule)));
    let has_tags =
        definitions.iter().flat_map(Definition::terms).any(|(term, _)| matches!(term.form, Form::Tagged(..)));
    let known = ways.iter().copied().collect();
    let mut lowering = Lowering { definitions, modes, ways, known, has_tags, mode: Mode::Spaced, copied: 0 };
    let (mut rules, mut tokens) = (Vec::new(), Vec::from_iter(lowering.gap_rule()));
    while let Some(&way) = lowering.ways.get(rules.len()) {
        let mut rule = lowering.rule(way, diagnostics);
        if way.has_node && rule.is_scannerless {
            tokens.push(split_off_text(&mut rule));
        }
        rules.push(rule);
    }
    rules.append(&mut tokens);
    rules
}

/// The text of an atomic rule is one leaf, so its node holds a token.
fn split_off_text(rule: &mut Rule) -> Rule {
    let token = Rule { instance: TEXT.into(), may_be_token: true, comment: String::new(), ..rule.clone() };
    let span = rule.name.span;
    (rule.alts, rule.is_scannerless) = (vec![Alt::of([plain::reference(&token.full_name(), span)], span)], false);
    token
}

/// An error would otherwise list each character that may stand between two items.
fn alias_of(name: &Name) -> Option<String> {
    GAP_RULES
        .iter()
        .zip(["white space", "a comment"])
        .find(|(gap, _)| **gap == name.text)
        .map(|(_, alias)| alias.into())
}

struct Lowering<'a> {
    definitions: &'a [Definition],
    modes: Modes<'a>,
    /// Those that are called so far.
    ways: Vec<Way>,
    known: HashSet<Way>,
    /// Tags need pest's feature `grammar-extras`, which also changes `a+`.
    has_tags: bool,
    /// That of the rule which is being written.
    mode: Mode,
    /// The size of all the copies that repeats stand for.
    copied: usize,
}

impl Lowering<'_> {
    fn rule(&mut self, way: Way, diagnostics: &mut Vec<Diagnostic>) -> Rule {
        let Definition { name, body, comment, .. } = &self.definitions[way.rule];
        self.mode = way.mode;
        let is_at_start = !self.modes.comes_later[way.rule];
        let alts = body.as_ref().map_or(Ok(Vec::new()), |body| self.alternatives(body, is_at_start));
        Rule {
            name: name.clone(),
            instance: self.instance(way).into(),
            is_hidden: !way.has_node,
            is_scannerless: self.is_only_text(way),
            alts: alts.map_err(|fault| diagnostics.push(fault)).unwrap_or_default(),
            alias: alias_of(name).filter(|_| !way.has_node),
            comment: comment.clone(),
            has_unseen_use: true,
            ..Rule::default()
        }
    }

    fn instance(&self, way: Way) -> &'static str {
        match way.mode {
            _ if way == self.modes.plain_way(way.rule) => "",
            Mode::Atomic => "<atomic>",
            Mode::Spaced | Mode::Compound => "<compound>",
        }
    }

    fn is_only_text(&self, way: Way) -> bool {
        way.mode == Mode::Atomic && !self.modes.breaks_atoms[way.rule]
    }

    /// It is one leaf, unless it can hold nodes.
    fn gap_rule(&self) -> Option<Rule> {
        let name = self.definitions[*self.modes.gap_rules.first()?].name.clone();
        let (span, ways) = (name.span, self.modes.gap_rules.iter().map(|&rule| self.modes.plain_way(rule)));
        let is_token = ways.clone().all(|way| !way.has_node && self.is_only_text(way));
        let call = |way: Way| Alt::of([plain::reference(&self.definitions[way.rule].name.text, span)], span);
        let round = group(ways.map(call).collect(), span);
        Some(Rule {
            alias: alias_of(&name),
            name,
            instance: GAP.into(),
            is_gap: true,
            is_hidden: !is_token,
            may_be_token: is_token,
            is_scannerless: is_token,
            alts: vec![Alt::of([Expr::repeat(round, 1, None, span)], span)],
            has_unseen_use: true,
            ..Rule::default()
        })
    }

    /// What stands before the item at `next`, if anything does.
    fn gap(&self, next: Span) -> Option<Expr> {
        let &rule = self.modes.gap_rules.first().filter(|_| self.mode == Mode::Spaced)?;
        let span = Span { end: next.start, ..next };
        Some(plain::optional(plain::reference(&format!("{}{GAP}", self.definitions[rule].name.text), span), span))
    }

    fn alternatives(&mut self, term: &Term, is_at_start: bool) -> Read<Vec<Alt>> {
        let choices = if let Form::Choice(terms) = &term.form { terms } else { std::slice::from_ref(term) };
        let mut alts = Vec::new();
        for choice in choices {
            let terms = if let Form::Sequence(terms) = &choice.form { terms } else { std::slice::from_ref(choice) };
            let mut exprs = Vec::new();
            for term in terms {
                exprs.push(self.expr(term, is_at_start && exprs.is_empty())?);
            }
            alts.push(self.spaced(exprs, choice.span));
        }
        Ok(alts)
    }

    fn spaced(&self, exprs: Vec<Expr>, span: Span) -> Alt {
        let mut all = Vec::new();
        for expr in exprs {
            all.extend(self.gap(expr.span).filter(|_| !all.is_empty()));
            all.push(expr);
        }
        Alt::of(all, span)
    }

    fn expr(&mut self, term: &Term, is_at_start: bool) -> Read<Expr> {
        let span = term.span;
        Ok(match &term.form {
            Form::Choice(_) | Form::Sequence(_) => group(self.alternatives(term, is_at_start)?, span),
            Form::Text(text, any_case) => builtins::text(text, *any_case, span),
            Form::Range(low, high) => builtins::range(*low, *high, span),
            Form::Name(name) => self.call(name, span, is_at_start),
            Form::Lookahead(item, positive) => {
                let item = Box::new(self.expr(item, is_at_start)?);
                Expr::new(ExprKind::Lookahead { item, positive: *positive }, span)
            }
            Form::Optional(item) => plain::optional(self.expr(item, is_at_start)?, span),
            Form::OneOrMore(item) if self.has_tags => {
                let item = self.expr(item, false)?;
                self.list(item, 1, span)
            }
            Form::OneOrMore(item) => self.repeat(item, 1, None, span)?,
            Form::Repeat(item, least, most) => self.repeat(item, *least, *most, span)?,
            Form::Push(item) => Expr::pushing(self.expr(item, is_at_start)?, span),
            Form::Tagged(item, tag) => {
                let mut alt = Alt::of([self.expr(item, is_at_start)?], span);
                let place = Span { start: span.start + 1, end: span.start + 1 + tag.len() };
                let has_text = !alt.items[0].expr.is_assertion();
                alt.items[0].label = has_text.then(|| Name { text: tag.clone(), span: place });
                Expr::new(ExprKind::Group(vec![alt]), span)
            }
        })
    }

    /// A rule of the grammar wins over one that is built in.
    fn call(&mut self, name: &str, span: Span, is_at_start: bool) -> Expr {
        let Some(&rule) = self.modes.ids.get(name) else {
            return builtins::named(name, span, is_at_start).unwrap_or_else(|| plain::reference(name, span));
        };
        let way = self.modes.way_of(rule, self.mode);
        if self.known.insert(way) {
            self.ways.push(way);
        }
        plain::reference(&format!("{name}{}", self.instance(way)), span)
    }

    /// pest writes `a{2,3}` out as `a ~ a ~ a?`, and `a+` as `a ~ a*`. So white space is taken before a round that fails.
    fn repeat(&mut self, item: &Term, least: usize, most: Option<usize>, span: Span) -> Read<Expr> {
        let item = self.expr(item, false)?;
        let is_spaced = self.gap(span).is_some();
        if most.is_none() && least <= usize::from(!is_spaced) {
            return Ok(self.list(item, least, span));
        }
        plain::charge_copies(&item, most.unwrap_or(least.saturating_add(1)), span, &mut self.copied)?;
        if !is_spaced {
            return Ok(Expr::repeat(item, least, most, span));
        }
        let mut rounds = vec![item.clone(); least];
        match most {
            Some(most) => rounds.resize(most, plain::optional(item, span)),
            None => rounds.push(self.list(item, 0, span)),
        }
        Ok(group(vec![self.spaced(rounds, span)], span))
    }

    fn list(&self, item: Expr, min: usize, span: Span) -> Expr {
        let separator = self.gap(span).map(Box::new);
        Expr::new(ExprKind::Repeat { item: Box::new(item), separator, min, max: None, times: None }, span)
    }
}

fn group(mut alts: Vec<Alt>, span: Span) -> Expr {
    match &mut alts[..] {
        [only] if only.items.len() == 1 => only.items.remove(0).expr,
        _ => Expr::new(ExprKind::Group(alts), span),
    }
}
