//! The steps for each kind of item.

use std::collections::HashSet;

use super::actions::{Action, Source, StackId};
use super::{origin_of, Lowering, Product, Site};
use crate::check::values::{labels_read, spelling_in};
use crate::grammar::{Alt, Atom, Code, Expr, ExprKind, Target, Times};
use crate::plan::model::{ContextFreeStep, Count, LabelId, Match, Origin, Step, StepKind};
use crate::reader::code::words;
use crate::runtime::program::StackOp;

/// An item's steps, and where they leave its value, if they do.
pub(super) type Lowered = (Vec<Step>, Option<Source>);

impl Lowering<'_> {
    /// `wanted` says which items must give a value. Others may leave one too, for the caller to drop.
    pub(super) fn sequence(&mut self, alt: &Alt, wanted: &[bool]) -> (Vec<Step>, Vec<Option<Source>>) {
        let (mut steps, mut sources) = (Vec::new(), Vec::new());
        let outer_labels = self.labels.len();
        let (read, skips_gap) = (labels_read(alt), self.skips_gap);
        for (index, item) in alt.items.iter().enumerate() {
            let is_wanted = wanted.get(index) == Some(&true);
            let place = is_wanted.then(|| self.token_place(alt, index)).flatten();
            let is_text_rule = self.grammar.rules[self.rule].is_scannerless;
            self.skips_gap = if index == 0 {
                skips_gap
            } else {
                is_text_rule && self.ends_in_ordinary_call(&alt.items[index - 1].expr)
            };
            let (mut own, source) = self.item(&item.expr, is_wanted && place.is_none());
            // The gap is no part of a label's text.
            if matches!(own.first(), Some(Step { kind: StepKind::SkipGap, .. })) {
                steps.push(own.remove(0));
            }
            let is_read = |label: &str| read.contains(label) || spelling_in(&read, label).is_some();
            if let Some(label) = item.label.as_ref().filter(|label| is_read(&label.text)) {
                let subject = self.match_of_steps(own, origin_of(item.expr.span, &item.expr));
                let id = self.label_names.len() as LabelId;
                self.label_names.push(label.text.clone());
                self.labels.push(id);
                own = vec![step(StepKind::Label(subject, id), &item.expr)];
            }
            if alt.items.get(index + 1).is_some_and(|next| next.expr.target() == Some(Target::Push)) {
                own = self.pushed(own, &item.expr);
            }
            steps.extend(own);
            sources.push(place.or(source));
        }
        self.labels.truncate(outer_labels);
        self.skips_gap = skips_gap;
        steps.extend(self.record_of_use(Site::Alternative(alt.span)));
        (steps, sources)
    }

    fn pushed(&mut self, steps: Vec<Step>, item: &Expr) -> Vec<Step> {
        let (subject, label) = (self.match_of_steps(steps, origin_of(item.span, item)), self.unnamed_label());
        [StepKind::Label(subject, label), StepKind::Once(Match::Stack(StackOp::Push(label)))]
            .map(|kind| step(kind, item))
            .into()
    }

    fn unnamed_label(&mut self) -> LabelId {
        self.label_names.push(String::new());
        self.label_names.len() as LabelId - 1
    }

    fn record_of_use(&self, site: Site) -> Option<Step> {
        let Product::Uses(sites) = self.product else { return None };
        sites.get(&site).map(|&number| Step::added(StepKind::Open(number)))
    }

    /// Like `operand`, for the item of an option or a repeat.
    fn operand_of(&mut self, site: Site, item: &Expr, is_wanted: bool) -> (Match, Option<StackId>) {
        let (subject, stack) = self.operand(item, is_wanted);
        let Some(record) = self.record_of_use(site) else { return (subject, stack) };
        (self.match_of_steps(vec![step(StepKind::Once(subject), item), record], origin_of(item.span, item)), stack)
    }

    /// Each level of nesting has several calls of this on the stack, so each sort of item has a function of its own.
    pub(super) fn item(&mut self, expr: &Expr, is_wanted: bool) -> Lowered {
        match &expr.kind {
            ExprKind::Atom(Atom::Literal(_), Target::Terminal(_)) if self.skips_gap => self.after_gap(expr, is_wanted),
            _ if is_wanted && self.is_text(expr) => self.text_value(expr),
            ExprKind::Atom(_, target) => self.atom(expr, *target),
            ExprKind::Group(alts) => self.group(expr, alts, is_wanted),
            ExprKind::Optional(item) => self.optional(expr, item, is_wanted),
            ExprKind::Repeat { item, times: Some(times), .. } => self.times(expr, item, times, is_wanted),
            ExprKind::Repeat { item, separator, min, max, .. } => {
                let (element, stack) = self.operand_of(Site::Repeat(expr.span), item, is_wanted);
                let mut steps = self.open(stack, expr);
                steps.extend(self.repeat(expr, (item, element), separator.as_deref(), (*min, *max)));
                (steps, stack.map(Source::List))
            }
            ExprKind::Forced(item) => self.forced(expr, item, is_wanted),
            ExprKind::Except { item, excluded } => (self.except(expr, item, excluded), None),
            ExprKind::Lookahead { item, positive } => {
                alone(StepKind::Peek(self.without_output(|this| this.operand(item, false).0), *positive), expr)
            }
            ExprKind::Cut => alone(StepKind::Cut, expr),
            ExprKind::Backreference(name) => {
                alone(StepKind::Once(self.label(name).map_or(Match::Never, Match::Same)), expr)
            }
            ExprKind::Predicate { code, positive } => alone(StepKind::Test(self.predicate(code), *positive), expr),
        }
    }

    fn after_gap(&mut self, literal: &Expr, is_wanted: bool) -> Lowered {
        self.skips_gap = false;
        let (steps, source) = self.item(literal, is_wanted);
        self.skips_gap = true;
        ([vec![step(StepKind::SkipGap, literal)], steps].concat(), source)
    }

    fn text_value(&mut self, expr: &Expr) -> Lowered {
        let (subject, stack) = self.single_value(expr);
        (vec![step(StepKind::Once(subject), expr)], Some(Source::One(stack)))
    }

    fn optional(&mut self, whole: &Expr, item: &Expr, is_wanted: bool) -> Lowered {
        let (subject, stack) = self.operand_of(Site::Option(whole.span), item, is_wanted);
        let mut steps = self.open(stack, whole);
        steps.extend(with_preference(StepKind::Optional(subject), whole));
        (steps, stack.map(Source::Option))
    }

    fn forced(&mut self, whole: &Expr, item: &Expr, is_wanted: bool) -> Lowered {
        let (steps, source) = self.item(item, is_wanted);
        let gaps = steps.iter().take_while(|step| step.kind == StepKind::SkipGap).count();
        let subject = self.match_of_steps(steps[gaps..].to_vec(), origin_of(item.span, item));
        let expected = self.texts.intern(self.describe(item));
        ([&steps[..gaps], &[step(StepKind::Forced(subject, expected), whole)]].concat(), source)
    }

    pub(super) fn without_values<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let keeps_values = std::mem::replace(&mut self.keeps_values, false);
        let lowered = lower(self);
        self.keeps_values = keeps_values;
        lowered
    }

    pub(super) fn without_output<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let builds_tree = std::mem::replace(&mut self.builds_tree, false);
        let lowered = self.without_values(lower);
        self.builds_tree = builds_tree;
        lowered
    }

    fn ends_in_ordinary_call(&self, expr: &Expr) -> bool {
        match &expr.kind {
            &ExprKind::Atom(_, Target::Rule(rule)) => !self.grammar.rules[rule].is_scannerless,
            ExprKind::Group(alts) => {
                alts.iter().filter_map(|alt| alt.exprs().last()).any(|last| self.ends_in_ordinary_call(last))
            }
            ExprKind::Optional(item) | ExprKind::Forced(item) | ExprKind::Repeat { item, .. } => {
                self.ends_in_ordinary_call(item)
            }
            _ => false,
        }
    }

    fn atom(&mut self, expr: &Expr, target: Target) -> Lowered {
        let rules = &self.grammar.rules;
        let is_text_rule = rules[self.rule].is_scannerless;
        let subject = match target {
            Target::Rule(rule) if !rules[rule].is_invalid || rules[self.rule].is_invalid => {
                self.call_of(rule, is_text_rule)
            }
            Target::Rule(rule) if self.has_message[rule] => {
                self.call_of(rule, is_text_rule).callee().map_or(Match::Never, Match::Probe)
            }
            Target::Rule(_) | Target::Never => Match::Never,
            Target::Terminal(terminal) => Match::Terminals(vec![terminal]),
            Target::Start => Match::Start,
            Target::End => Match::End,
            Target::Gap { needs_line_end } => Match::Gap(needs_line_end),
            Target::Stack(op) => Match::Stack(op),
            // `sequence` has pushed the item before it.
            Target::Empty | Target::Push => return (Vec::new(), None),
            Target::Error => return alone(StepKind::Skip, expr),
        };
        let stack = self.rule_type(expr).map(|ty| self.actions.typed_stack(ty));
        (vec![step(self.with_field(subject, expr), expr)], stack.map(Source::One))
    }

    /// A count is written out: `a{2,4}` is `a a a? a?`, and `a{2,}` is `a a a*`.
    fn repeat(
        &mut self,
        whole: &Expr,
        (item, element): (&Expr, Match),
        separator: Option<&Expr>,
        (min, max): (usize, Option<usize>),
    ) -> Vec<Step> {
        let first = step(StepKind::Once(element.clone()), item);
        let origin = origin_of(whole.span, whole);
        let Some(separator) = separator else {
            let mut steps = vec![first; min];
            match max {
                Some(max) => steps.resize(max, step(StepKind::Optional(element), whole)),
                None => steps.extend(with_preference(StepKind::Repeat(element), whole)),
            }
            if (min, max) != (1, None) || self.properties.always_consumes(item) {
                return steps;
            }
            // Trying an empty item a second time would double the work at each level of nesting.
            steps.insert(1, step(StepKind::ReturnIfEmpty, whole));
            return vec![step(StepKind::Once(self.match_of_steps(steps, origin)), whole)];
        };
        self.skips_gap = self.grammar.rules[self.rule].is_scannerless && self.ends_in_ordinary_call(item);
        let pair = vec![step(StepKind::Once(self.operand(separator, false).0), separator), first.clone()];
        let further = self.match_of_steps(pair, origin_of(whole.span, &format_args!("{separator} {item}")));
        let list = [vec![first], with_preference(StepKind::Repeat(further), whole)].concat();
        if min > 0 {
            list
        } else {
            with_preference(StepKind::OptionalNonEmpty(self.match_of_steps(list, origin)), whole)
        }
    }

    fn times(&mut self, whole: &Expr, item: &Expr, times: &Times, is_wanted: bool) -> Lowered {
        let Some(label) = self.label(&times.label.text) else {
            return alone(StepKind::Once(Match::Never), whole);
        };
        let wish = self.texts.intern(format!("{} as the count before this", Times::FORMS[times.form as usize].2));
        let (count, site) = (Count { label, form: times.form, wish }, Site::Repeat(whole.span));
        if let Some(terminal) = item.target().and_then(Target::terminal).filter(|_| times.is_token) {
            let token = step(self.with_field(Match::Characters(terminal, count), item), whole);
            return ([token].into_iter().chain(self.record_of_use(site)).collect(), None);
        }
        let (element, stack) = self.operand_of(site, item, is_wanted);
        let mut steps = self.open(stack, whole);
        steps.push(step(StepKind::Times(element, count), whole));
        (steps, stack.map(Source::List))
    }

    /// The notations that have `a - b` have no values.
    fn except(&mut self, whole: &Expr, item: &Expr, excluded: &Expr) -> Vec<Step> {
        let subject = self.operand(item, false).0;
        let label = self.unnamed_label();
        let mut steps = vec![step(StepKind::Label(subject, label), item)];
        if let Some(Target::Terminal(terminal)) = excluded.target() {
            steps.push(step(StepKind::Except(terminal, label), whole));
        }
        steps
    }

    fn open(&mut self, stack: Option<StackId>, expr: &Expr) -> Vec<Step> {
        let action = stack.map(|stack| self.actions.actions.intern(Action::Open(stack)));
        action.map(|action| step(StepKind::Open(action), expr)).into_iter().collect()
    }

    fn label(&self, name: &str) -> Option<LabelId> {
        self.labels.iter().copied().rfind(|&label| self.label_names[label as usize] == name)
    }

    fn predicate(&mut self, code: &Code) -> usize {
        let used: HashSet<&str> = words(&code.text).collect();
        let spelled = |&label: &LabelId| Some((label, spelling_in(&used, &self.label_names[label as usize])?));
        let (labels, names) = self.labels.iter().filter_map(spelled).unzip();
        self.predicates.push(labels);
        self.actions.predicates.push((code.clone(), names));
        self.predicates.len() - 1
    }

    /// What an error says was expected after `&&`.
    fn describe(&self, expr: &Expr) -> String {
        match &expr.kind {
            &ExprKind::Atom(_, Target::Terminal(id)) => self.grammar.shown_as(id).to_string(),
            &ExprKind::Atom(_, Target::Rule(id)) => {
                self.grammar.rules[id].alias.clone().unwrap_or_else(|| expr.to_string())
            }
            ExprKind::Atom(Atom::End, _) | ExprKind::Atom(_, Target::End) => "end of input".to_string(),
            ExprKind::Group(alts) if alts.iter().all(|alt| alt.items.len() == 1) => {
                alts.iter().map(|alt| self.describe(&alt.items[0].expr)).collect::<Vec<_>>().join(" or ")
            }
            _ => expr.to_string(),
        }
    }
}

/// The step of an option or a repeat, after the one that makes it lazy if it is.
fn with_preference(kind: StepKind, expr: &Expr) -> Vec<Step> {
    let lazy = expr.is_lazy.then_some(StepKind::ContextFree(ContextFreeStep::Lazy));
    lazy.into_iter().chain([kind]).map(|kind| step(kind, expr)).collect()
}

fn alone(kind: StepKind, expr: &Expr) -> Lowered {
    (vec![step(kind, expr)], None)
}

pub(super) fn step(kind: StepKind, expr: &Expr) -> Step {
    Step { kind, origin: Origin { span: expr.span, text: String::new() } }
}
