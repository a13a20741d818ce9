//! The first derivation, straight from its definition: a backtracking search with no memo and no analysis.

use std::cell::Cell;

use super::grammars::{Expr, NAMES};

/// The search has met left recursion that is not direct, or has taken too long.
pub struct Undefined;

/// Whether the whole parse has succeeded.
type Outcome = Result<Option<String>, Undefined>;
/// Goes on at a place, with the S-expressions of what was matched up to there.
type Then<'a> = &'a dyn Fn(usize, Vec<String>) -> Outcome;
/// The calls that are open, each with its start.
type Open = Vec<(usize, usize)>;

/// The tree, if the text has a derivation. Lookaheads must be of single letters.
pub fn first_tree(rules: &[Expr], text: &[u8]) -> Outcome {
    let search = Search { rules, text, fuel: Cell::new(20_000) };
    search.expr(&Expr::Rule(0), 0, &Open::new(), &|end, parts| Ok((end == text.len()).then(|| parts.concat())))
}

struct Search<'a> {
    rules: &'a [Expr],
    text: &'a [u8],
    fuel: Cell<usize>,
}

fn first_of(ways: &[&dyn Fn() -> Outcome]) -> Outcome {
    ways.iter().find_map(|way| way().transpose()).transpose()
}

impl Search<'_> {
    fn expr(&self, expr: &Expr, pos: usize, open: &Open, then: Then) -> Outcome {
        self.fuel.set(self.fuel.get().checked_sub(1).ok_or(Undefined)?);
        let next = self.text.get(pos);
        match expr {
            Expr::Letter(letter) if next == Some(letter) => then(pos + 1, vec![format!("\"{}\"", *letter as char)]),
            Expr::End if next.is_none() => then(pos, Vec::new()),
            Expr::Empty => then(pos, Vec::new()),
            Expr::Lookahead(item, positive) if matches!(**item, Expr::Letter(it) if Some(&it) == next) == *positive => {
                then(pos, Vec::new())
            }
            Expr::Rule(rule) => self.rule(*rule, pos, open, then),
            Expr::Choice(alts) => self.choice(&Vec::from_iter(alts.iter().map(Vec::as_slice)), pos, open, then),
            Expr::Optional(_) | Expr::Repeat { .. } => self.suffixed(expr, false, pos, open, then),
            Expr::Lazy(item) => self.suffixed(item, true, pos, open, then),
            _ => Ok(None),
        }
    }

    /// Direct left recursion is an operand, followed by a repeat.
    fn rule(&self, rule: usize, pos: usize, open: &Open, then: Then) -> Outcome {
        let Expr::Choice(alts) = &self.rules[rule] else { unreachable!() };
        if open.contains(&(rule, pos)) {
            return Err(Undefined);
        }
        let is_tail = |alt: &&[Expr]| matches!(alt[0], Expr::Rule(first) if first == rule);
        let (tails, operands): (Vec<_>, Vec<_>) = alts.iter().map(Vec::as_slice).partition(is_tail);
        let (tails, open) = (Vec::from_iter(tails.iter().map(|alt| &alt[1..])), [&open[..], &[(rule, pos)]].concat());
        self.choice(&operands, pos, &open, &|end, parts| self.chain(rule, &tails, (end, parts), &open, then))
    }

    fn chain(&self, rule: usize, tails: &[&[Expr]], so_far: (usize, Vec<String>), open: &Open, then: Then) -> Outcome {
        let (pos, mut node) = so_far;
        if !NAMES[rule].starts_with('_') {
            node = vec![format!("({})", [vec![NAMES[rule].to_string()], node].concat().join(" "))];
        }
        let longer = |end, parts| match end > pos {
            true => self.chain(rule, tails, (end, [node.clone(), parts].concat()), open, then),
            false => Ok(None),
        };
        first_of(&[&|| self.choice(tails, pos, open, &longer), &|| then(pos, node.clone())])
    }

    fn choice(&self, alts: &[&[Expr]], pos: usize, open: &Open, then: Then) -> Outcome {
        alts.iter().find_map(|items| self.sequence(items, pos, open, then).transpose()).transpose()
    }

    fn sequence(&self, items: &[Expr], pos: usize, open: &Open, then: Then) -> Outcome {
        let [first, rest @ ..] = items else { return then(pos, Vec::new()) };
        self.expr(first, pos, open, &|middle, head| {
            self.sequence(rest, middle, open, &|end, tail| then(end, [head.clone(), tail].concat()))
        })
    }

    /// A round must consume something, unless it is the only one of `a+` or the first of a separated list.
    fn suffixed(&self, expr: &Expr, is_lazy: bool, pos: usize, open: &Open, then: Then) -> Outcome {
        let or_nothing = |some: &dyn Fn() -> Outcome| match is_lazy {
            true => first_of(&[&|| then(pos, Vec::new()), some]),
            false => first_of(&[some, &|| then(pos, Vec::new())]),
        };
        let Expr::Repeat { item, separator, at_least_one } = expr else {
            let Expr::Optional(item) = expr else { unreachable!() };
            return or_nothing(&|| self.expr(item, pos, open, then));
        };
        let round = Expr::Choice(vec![separator.map(Expr::Letter).into_iter().chain([*item.clone()]).collect()]);
        let rounds = Expr::Repeat { item: Box::new(round), separator: None, at_least_one: false };
        let list = |can_be_empty: bool| {
            self.expr(item, pos, open, &|middle, head| {
                let finish = |end, tail| {
                    if end > pos || can_be_empty {
                        then(end, [head.clone(), tail].concat())
                    } else {
                        Ok(None)
                    }
                };
                match middle > pos || separator.is_some() {
                    true => self.suffixed(&rounds, is_lazy, middle, open, &finish),
                    false => finish(middle, Vec::new()),
                }
            })
        };
        if *at_least_one {
            return list(true);
        }
        or_nothing(&|| list(false))
    }
}
