//! Counts derivations straight from the definition, by trying every way to split the text.

use std::collections::{HashMap, HashSet};

use super::grammars::Expr;

/// Stands for endlessly many.
pub const INFINITE: u128 = u128::MAX;

/// Lookaheads must be of single letters.
pub fn count(rules: &[Expr], text: &[u8]) -> u128 {
    let mut counter = Counter { rules, text, derivable: HashSet::new(), counts: HashMap::new(), is_counting: false };
    let spans = || (0..=text.len()).flat_map(|start| (start..=text.len()).map(move |end| (start, end)));
    loop {
        let known = counter.derivable.len();
        for (rule, (start, end)) in (0..rules.len()).flat_map(|rule| spans().map(move |span| (rule, span))) {
            if counter.expr(&rules[rule], start, end) > 0 {
                counter.derivable.insert((rule, start, end));
            }
        }
        if counter.derivable.len() == known {
            counter.is_counting = true;
            return counter.expr(&Expr::Rule(0), 0, text.len());
        }
    }
}

struct Counter<'a> {
    rules: &'a [Expr],
    text: &'a [u8],
    derivable: HashSet<(usize, usize, usize)>,
    counts: HashMap<(usize, usize, usize), u128>,
    /// If not, a rule counts 1 where it is derivable, which is enough to tell none from some.
    is_counting: bool,
}

impl Counter<'_> {
    fn expr(&mut self, expr: &Expr, start: usize, end: usize) -> u128 {
        let empty = u128::from(start == end);
        match expr {
            Expr::Letter(letter) => u128::from(self.text[start..end] == [*letter]),
            Expr::Rule(rule) => self.rule(*rule, start, end),
            Expr::Empty | Expr::Cut => empty,
            Expr::End => empty * u128::from(end == self.text.len()),
            Expr::Choice(alts) => sum(alts.iter().map(|items| self.sequence(items, start, end))),
            Expr::Optional(item) => self.expr(item, start, end).saturating_add(empty),
            Expr::Forced(item) | Expr::Lazy(item) => self.expr(item, start, end),
            Expr::Lookahead(item, positive) => {
                let matches = start < self.text.len() && self.expr(item, start, start + 1) > 0;
                empty * u128::from(matches == *positive)
            }
            Expr::Repeat { at_least_one: false, .. } if start == end => 1,
            Expr::Repeat { item, .. } if start == end => self.expr(item, start, end),
            Expr::Repeat { item, separator: None, .. } => sum((start + 1..=end).map(|middle| {
                let rest = |this: &mut Self| if middle == end { 1 } else { this.expr(expr, middle, end) };
                self.product(|this| this.expr(item, start, middle), rest)
            })),
            Expr::Repeat { item, separator: Some(letter), .. } => {
                let pair = Box::new(Expr::Choice(vec![vec![Expr::Letter(*letter), *item.clone()]]));
                let rest = Expr::Repeat { item: pair, separator: None, at_least_one: false };
                self.sequence(&[*item.clone(), rest], start, end)
            }
        }
    }

    fn rule(&mut self, rule: usize, start: usize, end: usize) -> u128 {
        let key = (rule, start, end);
        if !self.is_counting || !self.derivable.contains(&key) {
            return u128::from(self.derivable.contains(&key));
        }
        if !self.counts.contains_key(&key) {
            // A match that is part of itself can be so any number of times.
            self.counts.insert(key, INFINITE);
            let count = self.expr(&self.rules[rule], start, end);
            self.counts.insert(key, count);
        }
        self.counts[&key]
    }

    fn sequence(&mut self, items: &[Expr], start: usize, end: usize) -> u128 {
        let [first, rest @ ..] = items else { return u128::from(start == end) };
        let split =
            |middle| self.product(|this| this.expr(first, start, middle), |this| this.sequence(rest, middle, end));
        sum((start..=end).map(split))
    }

    /// Counts neither side unless both are derivable, so that a dead end is not taken for a cycle.
    fn product(&mut self, left: impl Fn(&mut Self) -> u128, right: impl Fn(&mut Self) -> u128) -> u128 {
        let is_counting = std::mem::replace(&mut self.is_counting, false);
        let is_derivable = left(self) > 0 && right(self) > 0;
        self.is_counting = is_counting;
        if is_derivable && is_counting {
            left(self).saturating_mul(right(self))
        } else {
            u128::from(is_derivable)
        }
    }
}

fn sum(counts: impl Iterator<Item = u128>) -> u128 {
    counts.fold(0, u128::saturating_add)
}
