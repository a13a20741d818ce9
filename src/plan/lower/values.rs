//! Alternatives and groups, with the actions that keep the value stacks in step with them.

use super::actions::{Action, Operand, Reduction, Source, Stack, StackId, Value, PASSED};
use super::items::{step, Lowered};
use super::{choice, origin_of, origin_of_choice, Lowering};
use crate::check::values::{bindings, is_unit, never_matches, value_holders, TOKEN_TYPE};
use crate::grammar::{Alt, Code, Expr, ExprKind, Rule, Target};
use crate::plan::model::{Branch, Ending, Match, Origin, Record, Step, StepKind};

/// An alternative whose result has no stack yet.
struct Unfinished {
    steps: Vec<Step>,
    /// `None` if it can never match.
    reduction: Option<Reduction>,
    origin: Origin,
}

impl<'a> Lowering<'a> {
    pub(super) fn rule_with_values(&mut self, rule: &Rule) -> Vec<Branch> {
        let target = rule.ty.as_ref().map(|ty| self.actions.typed_stack(ty));
        let needs_value = rule.ty.is_some() && !is_unit(rule);
        let branch = |alt: &Alt| {
            let unfinished = self.alternative(alt, needs_value);
            self.finish(unfinished, target)
        };
        choice(rule.alts.iter().map(branch).collect())
    }

    pub(super) fn group(&mut self, expr: &Expr, alts: &[Alt], is_wanted: bool) -> Lowered {
        let unfinished: Vec<Unfinished> = alts.iter().map(|alt| self.alternative(alt, is_wanted)).collect();
        let target = is_wanted.then(|| self.stack_for(&unfinished));
        let mut branches = choice(unfinished.into_iter().map(|alt| self.finish(alt, target)).collect());
        let steps = match &mut branches[..] {
            // `ERROR` looks for the rest of its own alternative, so that must stay apart.
            [only] if only.ending == Ending::Done(None) && !only.has(&StepKind::Skip) && !only.has(&StepKind::Cut) => {
                std::mem::take(&mut only.steps)
            }
            several if self.named_tokens(several).is_some() => {
                self.named_tokens(several).map(|kind| step(kind, expr)).into_iter().collect()
            }
            _ => vec![step(StepKind::Once(self.match_of_choice(branches, origin_of_choice(expr.span, alts))), expr)],
        };
        (steps, target.map(Source::One))
    }

    /// An operator's operand as one match, which leaves one value on the stack or, if not wanted, none.
    pub(super) fn operand(&mut self, expr: &Expr, is_wanted: bool) -> (Match, Option<StackId>) {
        if is_wanted {
            let (subject, stack) = self.single_value(expr);
            return (subject, Some(stack));
        }
        let (steps, source) = self.item(expr, false);
        let operands = source.map(|source| Operand { name: None, ty: None, source }).into_iter().collect();
        (self.wrap(steps, Reduction { operands, result: Value::Unit, target: None, span: None }, expr), None)
    }

    pub(super) fn single_value(&mut self, expr: &Expr) -> (Match, StackId) {
        let (mut steps, source) = self.item(expr, !self.is_text(expr));
        // The gap is no part of a literal's text.
        let skips_gap = self.is_text(expr) && steps.first().is_some_and(|step| step.kind == StepKind::SkipGap);
        let mut outer = Vec::from_iter(skips_gap.then(|| steps.remove(0)));
        let operands = vec![passed(source.unwrap_or(Source::Whole))];
        let mut reduction = Reduction { operands, result: Value::Passed, target: None, span: None };
        let stack = self.known_stack(&reduction).unwrap_or_else(|| self.inferred_stack());
        reduction.target = Some(stack);
        outer.push(step(StepKind::Once(self.wrap(steps, reduction, expr)), expr));
        (self.match_of_steps(outer, origin_of(expr.span, expr)), stack)
    }

    /// Whether the value of `expr` is the `Token` of its text, with nothing inside to drop.
    pub(super) fn is_text(&self, expr: &Expr) -> bool {
        let is_one = matches!(expr.kind, ExprKind::Atom(..) | ExprKind::Backreference(_)) || expr.is_counted_token();
        is_one && self.rule_type(expr).is_none()
    }

    /// The type of the value that a call of a rule leaves on a stack.
    pub(super) fn rule_type(&self, expr: &Expr) -> Option<&'a Code> {
        match expr.target() {
            Some(Target::Rule(rule)) if self.keeps_values => self.grammar.rules[rule].ty.as_ref(),
            _ => None,
        }
    }

    /// Where an item's text lies in its alternative's, if that is the same in every match.
    pub(super) fn token_place(&self, alt: &Alt, index: usize) -> Option<Source> {
        let width = |item: &crate::grammar::Item| match item.expr.target() {
            Some(Target::Terminal(_)) => (!self.grammar.lexer.has_characters() && !self.has_text_rules).then_some(1),
            Some(Target::End | Target::Empty) => Some(0),
            _ => item.expr.is_assertion().then_some(0),
        };
        let before: Option<usize> = alt.items[..index].iter().map(width).sum();
        let after: Option<usize> = alt.items[index + 1..].iter().map(width).sum();
        match (before, width(&alt.items[index]), after) {
            _ if !self.is_text(&alt.items[index].expr) => None,
            (Some(0), _, Some(0)) if !self.skips_gap => Some(Source::Whole),
            (Some(before), Some(1), _) => Some(Source::FromStart(before)),
            (_, Some(1), Some(after)) => Some(Source::FromEnd(after)),
            _ => None,
        }
    }

    fn alternative(&mut self, alt: &Alt, needs_value: bool) -> Unfinished {
        let origin = origin_of(alt.span, alt);
        if !self.keeps_values || never_matches(alt, &self.grammar.rules) {
            return Unfinished {
                steps: self.without_values(|this| this.sequence(alt, &[]).0),
                reduction: None,
                origin,
            };
        }
        let mut names = bindings(alt);
        let is_passing = alt.action.is_none() && needs_value;
        let holder = value_holders(alt, &self.grammar.rules).first().copied().filter(|_| is_passing);
        holder.into_iter().for_each(|index| names[index] = Some(PASSED.to_string()));
        let (steps, sources) = self.sequence(alt, &names.iter().map(Option::is_some).collect::<Vec<_>>());
        let operand = |((item, name), source): ((&crate::grammar::Item, Option<String>), Option<Source>)| {
            Some(Operand { ty: item.ty.clone().filter(|_| name.is_some()), name, source: source? })
        };
        let mut operands: Vec<Operand> = alt.items.iter().zip(names).zip(sources).filter_map(operand).collect();
        operands.extend((is_passing && holder.is_none()).then(|| passed(Source::Whole)));
        let result = match &alt.action {
            Some(code) => Value::Code(code.clone()),
            None if needs_value => Value::Passed,
            None => Value::Unit,
        };
        let span = (result != Value::Unit).then_some(alt.span);
        Unfinished { steps, reduction: Some(Reduction { operands, result, target: None, span }), origin }
    }

    fn finish(&mut self, alt: Unfinished, target: Option<StackId>) -> Branch {
        let reduction =
            alt.reduction.map(|reduction| Reduction { target, ..reduction }).filter(|reduction| !reduction.is_idle());
        let record = reduction.map(|reduction| Record::Action(self.actions.actions.intern(Action::Reduce(reduction))));
        Branch { steps: alt.steps, ending: Ending::Done(record), origin: alt.origin }
    }

    fn wrap(&mut self, steps: Vec<Step>, reduction: Reduction, expr: &Expr) -> Match {
        let (origin, target) = (origin_of(expr.span, expr), reduction.target);
        let branch = self.finish(Unfinished { steps, reduction: Some(reduction), origin: origin.clone() }, target);
        self.match_of_choice(vec![branch], origin)
    }

    /// The stack for a group's values: one that exists, if every alternative's value is of its type.
    fn stack_for(&mut self, alts: &[Unfinished]) -> StackId {
        let reductions = alts.iter().filter_map(|alt| alt.reduction.as_ref());
        let mut stacks: Vec<Option<StackId>> = reductions.map(|reduction| self.known_stack(reduction)).collect();
        stacks.dedup();
        match stacks[..] {
            [] => self.token_stack(),
            [Some(stack)] => stack,
            _ => self.inferred_stack(),
        }
    }

    fn known_stack(&mut self, reduction: &Reduction) -> Option<StackId> {
        let is_text =
            |operand: &Operand| matches!(operand.source, Source::Whole | Source::FromStart(_) | Source::FromEnd(_));
        let passes_text = reduction.result == Value::Passed && reduction.operands.iter().any(is_text);
        if passes_text {
            Some(self.token_stack())
        } else {
            reduction.passes_from()
        }
    }

    fn token_stack(&mut self) -> StackId {
        self.actions.stack(Stack::Typed(TOKEN_TYPE.to_string()), None)
    }

    fn inferred_stack(&mut self) -> StackId {
        self.actions.stack(Stack::Inferred(self.rule, self.actions.type_spans.len()), None)
    }
}

fn passed(source: Source) -> Operand {
    Operand { name: Some(PASSED.to_string()), ty: None, source }
}
