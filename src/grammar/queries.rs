//! What can be asked of one rule, alternative or expression, and the plain ways to make them.

use super::{Alt, Atom, Expr, ExprKind, Item, Level, Name, Rule, RuleId, Target, Times};
use crate::runtime::program::StackOp;
use crate::source::Span;

impl Rule {
    /// The name, with the arguments if it is a copy of a rule with parameters.
    pub(crate) fn full_name(&self) -> String {
        match self.level {
            Some(Level::Inner(number)) => format!("{}{} (level {number})", self.name.text, self.instance),
            Some(Level::Operands) => format!("{}{} (operands)", self.name.text, self.instance),
            _ => format!("{}{}", self.name.text, self.instance),
        }
    }

    /// The name for a message, without the mark of a hidden rule.
    pub(crate) fn plain_name(&self) -> &str {
        self.name.text.trim_start_matches(|c| self.is_hidden && c == '_')
    }

    /// Whether it is a part of another rule, and not written in the grammar.
    pub(crate) fn is_inner_level(&self) -> bool {
        matches!(self.level, Some(Level::Inner(_) | Level::Operands))
    }

    /// Whether it is a level that has operators, and falls back on the next tighter one.
    pub(crate) fn is_operator_level(&self) -> bool {
        let falls_back = self.alts.last().is_some_and(|alt| alt.number.is_none());
        matches!(self.level, Some(Level::Outermost(_) | Level::Inner(_))) && falls_back
    }

    /// Its alternatives with their levels, if it had any.
    pub(crate) fn written_alts(&self) -> &[Alt] {
        match &self.level {
            Some(Level::Outermost(written)) => written,
            _ => &self.alts,
        }
    }

    /// Whether its match is one token of its name.
    pub(crate) fn is_token(&self) -> bool {
        self.may_be_token && self.is_scannerless
    }

    /// The name of the node that one of its alternatives makes, unless that is collapsed.
    pub(crate) fn node_of<'a>(&'a self, alt: &'a Alt) -> Option<&'a Name> {
        match alt.name {
            _ if self.is_token() => None,
            Some(_) => alt.node_name(),
            None => (!self.is_hidden).then_some(&self.name),
        }
    }

    /// Whether a match can be without a node of its own, so that an entry point must add one.
    pub(crate) fn needs_root(&self) -> bool {
        self.alts.iter().any(|alt| self.node_of(alt).is_none())
    }

    /// Whether some match has a node of its own, which can then be the root.
    pub(crate) fn makes_nodes(&self) -> bool {
        !self.is_hidden || self.written_alts().iter().any(|alt| self.node_of(alt).is_some())
    }

    /// Whether it goes into the lexer, or is part of what does.
    pub(crate) fn defines_token(&self) -> bool {
        self.is_token_rule || self.token_pattern().is_some()
    }

    /// The pattern and its place, if this rule defines a token by one.
    pub(crate) fn token_pattern(&self) -> Option<(&str, Span)> {
        let [Alt { marker: None, items, name: None, action: None, .. }] = &self.alts[..] else { return None };
        let [Item { label: None, expr, .. }] = &items[..] else { return None };
        let ExprKind::Atom(Atom::Pattern(pattern), _) = &expr.kind else { return None };
        let is_plain = self.parameters.is_empty() && !self.is_scannerless && !self.is_token_rule;
        (self.may_be_token && is_plain).then_some((pattern, expr.span))
    }
}

impl Alt {
    /// An alternative without labels or an action.
    pub(crate) fn of(exprs: impl IntoIterator<Item = Expr>, span: Span) -> Self {
        let items = exprs.into_iter().map(|expr| Item { label: None, ty: None, expr }).collect();
        Alt { items, span, ..Alt::default() }
    }

    /// The name after its `->`, unless that is `_`.
    pub(crate) fn node_name(&self) -> Option<&Name> {
        self.name.as_ref().filter(|name| name.text != "_")
    }

    /// Its only item that is no test, if that is a call of a rule.
    pub(crate) fn sole_call(&self) -> Option<(RuleId, &Expr)> {
        let mut parts = self.exprs().filter(|expr| !expr.is_assertion());
        match (parts.next()?, parts.next()) {
            (only @ &Expr { kind: ExprKind::Atom(_, Target::Rule(rule)), .. }, None) => Some((rule, only)),
            _ => None,
        }
    }

    /// Whether its action looks like the count of a regular expression: `a{6}` with no space, or `a {2,4}`.
    pub(crate) fn has_count_as_action(&self) -> bool {
        let Some(action) = &self.action else { return false };
        let is_adjacent = action.span.start == self.span.end + 1;
        is_count(&action.text) && (is_adjacent || (action.text.contains(',') && !action.text.contains(' ')))
    }
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, span: Span) -> Self {
        Expr { kind, span, parameter: None, field: 0, is_lazy: false }
    }

    pub(crate) fn atom(atom: Atom, span: Span) -> Self {
        Expr::new(ExprKind::Atom(atom, Target::Never), span)
    }

    pub(crate) fn repeat(item: Expr, min: usize, max: Option<usize>, span: Span) -> Self {
        Expr::new(ExprKind::Repeat { item: Box::new(item), separator: None, min, max, times: None }, span)
    }

    pub(crate) fn target(&self) -> Option<Target> {
        match self.kind {
            ExprKind::Atom(_, target) => Some(target),
            _ => None,
        }
    }

    /// The name, if it is one.
    pub(crate) fn name(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Atom(Atom::Name(name, _), _) => Some(name),
            _ => None,
        }
    }

    /// `PUSH<item>`.
    pub(crate) fn pushing(item: Expr, span: Span) -> Expr {
        let push = Expr::new(ExprKind::Atom(Atom::Name("PUSH".into(), Vec::new()), Target::Push), span);
        Expr::new(ExprKind::Group(vec![Alt::of(vec![item, push], span)]), span)
    }

    /// The item, if it is `PUSH<item>`.
    pub(crate) fn pushed(&self) -> Option<&Expr> {
        let ExprKind::Group(alts) = &self.kind else { return None };
        match &alts.first()?.items[..] {
            [item, push] if push.expr.target() == Some(Target::Push) => Some(&item.expr),
            _ => None,
        }
    }

    /// The label that it reads, if it is a `\label` or has a count from the input.
    pub(crate) fn backreference(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Backreference(label) => Some(label),
            _ => self.times().map(|times| &times.label.text[..]),
        }
    }

    pub(crate) fn times(&self) -> Option<&Times> {
        match &self.kind {
            ExprKind::Repeat { times, .. } => times.as_deref(),
            _ => None,
        }
    }

    /// Whether it is `ANY{\label}` among characters.
    pub(crate) fn is_counted_token(&self) -> bool {
        self.times().is_some_and(|times| times.is_token)
    }

    /// Whether it only tests or steers, and so has neither text nor a value.
    pub(crate) fn is_assertion(&self) -> bool {
        matches!(
            self.kind,
            ExprKind::Lookahead { .. }
                | ExprKind::Cut
                | ExprKind::Predicate { .. }
                | ExprKind::Atom(_, Target::Start | Target::Gap { .. } | Target::Push | Target::Stack(StackOp::Drop))
        )
    }
}

/// Whether the text between two braces is like `6`, `2,4` or `2,`.
pub(crate) fn is_count(text: &str) -> bool {
    let commas = text.matches(',').count();
    let fits = |c: char| c.is_ascii_digit() || c == ',' || (c == ' ' && commas == 1);
    commas <= 1 && text.contains(|c: char| c.is_ascii_digit()) && text.chars().all(fits)
}
