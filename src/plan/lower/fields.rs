//! What a tree gets: nodes, and fields for their children.

use super::items::step;
use super::{choice, origin_of, Lowering};
use crate::check::variants::RuleView;
use crate::grammar::{Alt, Expr, Rule, RuleId, Target};
use crate::plan::model::{Branch, Collapse, Ending, Match, Named, Record, Step, StepKind};

impl Lowering<'_> {
    pub(super) fn rule_with_nodes(&mut self, rule: &Rule) -> Vec<Branch> {
        let branch = |(index, alt): (usize, &Alt)| {
            let mut steps = self.sequence(alt, &[]).0;
            let mut record = self.node(rule, alt.number.unwrap_or(index), alt);
            match &mut record {
                Some(Record::Node { first_field, .. }) => *first_field = self.take_first_field(alt, &mut steps),
                // The alternative's one node takes the place of its own, and has no label there.
                None if rule.node_of(alt).is_some() => {
                    for step in &mut steps {
                        take_field(step);
                    }
                }
                _ => {}
            }
            self.mark_variant(alt, &mut steps);
            Branch { steps, ending: Ending::Done(record), origin: origin_of(alt.span, alt) }
        };
        choice(rule.alts.iter().enumerate().map(branch).collect())
    }

    fn node(&self, rule: &Rule, number: usize, alt: &Alt) -> Option<Record> {
        let kind = self.grammar.nodes.named(&rule.node_of(alt)?.text);
        let is_token =
            |expr: &Expr| matches!(expr.target(), Some(Target::Terminal(id)) if !self.grammar.lexer.can_be_empty(id));
        let filled = alt.exprs().filter(|expr| self.properties.always_consumes(expr)).count();
        let may_collapse =
            self.grammar.settings.collapse && alt.name.is_none() && filled < 2 && !alt.exprs().any(is_token);
        let collapse = if may_collapse { self.collapse_of(self.rule) } else { Collapse::Never };
        let is_one_node = alt.sole_call().is_some_and(|(only, _)| self.makes_one_node[only]);
        (!(collapse == Collapse::Dropped && is_one_node)).then_some(Record::Node {
            kind,
            alt: number,
            collapse,
            first_field: 0,
        })
    }

    /// The node that an entry point adds, since a tree needs a root.
    pub(super) fn root_node(&self, start: RuleId) -> Option<Record> {
        let rule = &self.grammar.rules[start];
        let collapse = if rule.level.is_some() && self.makes_one_node[start] && !rule.is_hidden {
            // Only its levels pass a match on, and they end in a node that has the fields.
            Collapse::Dropped
        } else if self.grammar.settings.collapse || rule.makes_nodes() {
            self.collapse_of(start)
        } else {
            Collapse::Never
        };
        let node = Record::Node { kind: self.grammar.nodes.named(&rule.name.text), alt: 0, collapse, first_field: 0 };
        rule.needs_root().then_some(node)
    }

    /// The view of a struct needs its node. That of an enum knows its variant by the node under it.
    fn collapse_of(&self, rule: RuleId) -> Collapse {
        let grammar = self.grammar;
        let kind = grammar.nodes.named(&grammar.rules[rule].name.text);
        match grammar.views.as_ref().and_then(|views| views.types.get(&kind)) {
            Some(view) if view.is_struct() => Collapse::Ghost,
            _ => Collapse::Dropped,
        }
    }

    fn take_first_field(&self, alt: &Alt, steps: &mut [Step]) -> u16 {
        match (alt.items.first().and_then(|item| item.expr.target()), steps.first_mut()) {
            (Some(Target::Rule(first)), Some(step)) if self.makes_one_child[first] => take_field(step),
            _ => 0,
        }
    }

    /// Where two variants of an enum can end in the same node, one that is an enum gets a node for views alone.
    fn mark_variant(&mut self, alt: &Alt, steps: &mut [Step]) {
        let grammar = self.grammar;
        let (Some(views), Some((callee, call))) = (&grammar.views, alt.sole_call()) else { return };
        let own = grammar.nodes.named(&grammar.rules[self.rule].name.text);
        let is_variant = views.unclear.contains(&own) && alt.node_name().is_none();
        let is_enum = |kind: &usize| *kind != own && views.types.get(kind).is_some_and(|view| !view.is_struct());
        let held = views.of_rules.get(callee).filter(|view| matches!(view, RuleView::Enum | RuleView::Alias));
        let Some(kind) =
            held.and(views.kinds.get(callee).copied().flatten()).filter(|kind| is_variant && is_enum(kind))
        else {
            return;
        };
        let is_call = |step: &&mut Step| matches!(step.kind, StepKind::Once(Match::Call(_)) | StepKind::Field(..));
        if let Some(own_step) = steps.iter_mut().find(is_call) {
            let ending = Ending::Done(Some(Record::Node { kind, alt: 0, collapse: Collapse::Ghost, first_field: 0 }));
            let origin = origin_of(call.span, call);
            let branch = Branch { steps: vec![own_step.clone()], ending, origin: origin.clone() };
            *own_step = step(StepKind::Once(self.match_of_choice(vec![branch], origin)), call);
        }
    }

    /// One step for a choice of tokens that all have the same field, if it is that.
    pub(super) fn named_tokens(&self, branches: &[Branch]) -> Option<StepKind> {
        let (mut all, mut shared) = (Vec::new(), None);
        for branch in branches {
            let [Step { kind: StepKind::Field(Match::Terminals(terminals), field, _), .. }] = &branch.steps[..] else {
                return None;
            };
            if *shared.get_or_insert(*field) != *field || branch.ending != Ending::Done(None) {
                return None;
            }
            all.extend(terminals);
        }
        shared
            .filter(|_| !self.grammar.reads_characters(self.rule))
            .map(|field| StepKind::Field(Match::Terminals(all), field, Named::Token))
    }

    /// The step for an atom's match, which gives it its field if it has one.
    pub(super) fn with_field(&self, subject: Match, expr: &Expr) -> StepKind {
        let named = match expr.target() {
            _ if expr.field == 0 || !self.builds_tree => return StepKind::Once(subject),
            Some(Target::Rule(rule)) if self.makes_one_node[rule] && !self.grammar.rules[rule].is_scannerless => {
                Named::Node
            }
            Some(Target::Rule(_)) => Named::Children,
            _ => Named::Token,
        };
        StepKind::Field(subject, expr.field, named)
    }
}

/// Makes a step a plain match, and gives the field that it had, or 0.
fn take_field(step: &mut Step) -> u16 {
    let StepKind::Field(subject, field, _) = step.kind.clone() else { return 0 };
    step.kind = StepKind::Once(subject);
    field
}
