//! How deep the calls of rules must at least go, by which a sentence finds its end.

use std::collections::HashMap;

use pest_meta::ast::{Expr, Rule};

/// For each rule of a grammar. It is `None` if the rule has no sentence.
pub struct Heights(HashMap<String, Option<usize>>);

impl Heights {
    pub fn new(rules: &[Rule]) -> Heights {
        let mut heights = Heights(rules.iter().map(|rule| (rule.name.clone(), None)).collect());
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for rule in rules {
                let height = heights.of(&rule.expr).map(|height| height + 1);
                has_changed |= heights.0.insert(rule.name.clone(), height) != Some(height);
            }
        }
        heights
    }

    /// Whether the grammar has this rule, and the rule has a sentence.
    pub fn is_finite(&self, rule: &str) -> bool {
        self.0.get(rule).is_some_and(Option::is_some)
    }

    pub fn of(&self, expr: &Expr) -> Option<usize> {
        match expr {
            Expr::Ident(name) => *self.0.get(name).unwrap_or(&Some(0)),
            Expr::Seq(first, second) => Some(self.of(first)?.max(self.of(second)?)),
            Expr::Choice(first, second) => self.of(first).into_iter().chain(self.of(second)).min(),
            Expr::RepOnce(item) | Expr::Push(item) | Expr::NodeTag(item, _) => self.of(item),
            Expr::RepExact(item, 1..) | Expr::RepMin(item, 1..) | Expr::RepMinMax(item, 1.., _) => self.of(item),
            _ => Some(0),
        }
    }
}
