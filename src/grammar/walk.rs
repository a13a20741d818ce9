//! Visits the parts of a rule.

use super::{Alt, Atom, Expr, ExprKind, Rule, RuleId, Target};
use crate::limits;

impl Expr {
    /// The expressions directly inside this one.
    pub(crate) fn children(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Atom(Atom::Name(_, arguments), _) => arguments.iter().collect(),
            ExprKind::Group(alts) => alts.iter().flat_map(|alt| &alt.items).map(|item| &item.expr).collect(),
            ExprKind::Optional(item) | ExprKind::Lookahead { item, .. } | ExprKind::Forced(item) => vec![item],
            ExprKind::Except { item, excluded } => vec![excluded, item],
            ExprKind::Repeat { item, separator, .. } => separator.iter().chain([item]).map(Box::as_ref).collect(),
            _ => Vec::new(),
        }
    }

    pub(crate) fn children_mut(&mut self) -> Vec<&mut Expr> {
        match &mut self.kind {
            ExprKind::Atom(Atom::Name(_, arguments), _) => arguments.iter_mut().collect(),
            ExprKind::Group(alts) => {
                alts.iter_mut().flat_map(|alt| &mut alt.items).map(|item| &mut item.expr).collect()
            }
            ExprKind::Optional(item) | ExprKind::Lookahead { item, .. } | ExprKind::Forced(item) => vec![item],
            ExprKind::Except { item, excluded } => vec![excluded, item],
            ExprKind::Repeat { item, separator, .. } => separator.iter_mut().chain([item]).map(Box::as_mut).collect(),
            _ => Vec::new(),
        }
    }

    /// Those of a group, or of the rule that it calls once names are resolved.
    pub(crate) fn alternatives<'a>(&'a self, rules: &'a [Rule]) -> &'a [Alt] {
        match &self.kind {
            ExprKind::Group(alts) => alts,
            &ExprKind::Atom(_, Target::Rule(rule)) => &rules[rule].alts,
            _ => &[],
        }
    }

    /// This expression, then all that are inside it.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            pending.extend(expr.children().into_iter().rev());
            Some(expr)
        })
    }

    /// Visits the expressions inside this one, then this one.
    pub(crate) fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        self.children_mut().into_iter().for_each(|child| child.walk_mut(visit));
        visit(self);
    }

    /// For the limits: the sum of `weight` over its parts, each as often as the counts around it say.
    pub(crate) fn size(&self, weight: &dyn Fn(&Expr) -> usize) -> usize {
        let copies = match self.kind {
            ExprKind::Repeat { min, max, .. } => max.unwrap_or(min).max(1),
            _ => 1,
        };
        let inside = self.children().into_iter().map(|child| child.size(weight)).sum::<usize>();
        // Counts inside counts multiply, and any size beyond the limit is as good as another.
        weight(self) + copies.saturating_mul(inside).min(limits::ITEMS + 1)
    }
}

impl Alt {
    pub(crate) fn exprs(&self) -> impl DoubleEndedIterator<Item = &Expr> {
        self.items.iter().map(|item| &item.expr)
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = &Expr> {
        self.exprs().flat_map(Expr::parts)
    }
}

impl Rule {
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Expr> {
        self.alts.iter().flat_map(Alt::parts)
    }

    /// What its atoms stand for, once names are resolved.
    pub(crate) fn targets(&self) -> impl Iterator<Item = Target> + '_ {
        self.parts().filter_map(Expr::target)
    }

    pub(crate) fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        self.alts.iter_mut().flat_map(|alt| &mut alt.items).for_each(|item| item.expr.walk_mut(visit));
    }

    pub(crate) fn size(&self, weight: &dyn Fn(&Expr) -> usize) -> usize {
        self.alts.iter().flat_map(Alt::exprs).map(|expr| expr.size(weight)).sum()
    }

    /// The rule's alternatives, then those of each group in it.
    pub(crate) fn choices(&self) -> impl Iterator<Item = &[Alt]> {
        let groups = self.parts().filter_map(|expr| match &expr.kind {
            ExprKind::Group(alts) => Some(&alts[..]),
            _ => None,
        });
        std::iter::once(&self.alts[..]).chain(groups)
    }

    /// Every alternative, those in groups too.
    pub(crate) fn all_alts(&self) -> impl Iterator<Item = &Alt> {
        self.choices().flatten()
    }

    /// Visits every alternative, those in groups too.
    pub(crate) fn for_each_alt_mut(&mut self, visit: &mut dyn FnMut(&mut Alt)) {
        self.walk_mut(&mut |expr| {
            if let ExprKind::Group(alts) = &mut expr.kind {
                alts.iter_mut().for_each(&mut *visit);
            }
        });
        self.alts.iter_mut().for_each(visit);
    }

    /// The rules that it names, once names are resolved.
    pub(crate) fn callees(&self) -> Vec<RuleId> {
        self.targets().filter_map(Target::rule).collect()
    }
}

/// For each rule, the rules that it names.
pub(crate) fn call_graph(rules: &[Rule]) -> Vec<Vec<RuleId>> {
    rules.iter().map(Rule::callees).collect()
}
