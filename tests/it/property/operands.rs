//! Random grammars whose alternatives come to one operand through different rules, as in `call | member`.

use fastrand::Rng;

use super::model::{Expr, Grammar, Rule, NAME};

impl Grammar {
    pub fn random_with_operands(random: &mut Rng) -> Grammar {
        let count = random.usize(4..=7);
        let mut maker = Maker { random, count };
        let rules = (0..count).map(|index| maker.rule(index)).collect();
        Grammar::over_names(rules, random.u8(..3) > 0)
    }
}

struct Maker<'a> {
    random: &'a mut Rng,
    count: usize,
}

impl Maker<'_> {
    /// The last rule is the operands. Any other may need more than an operand, as a call does.
    fn rule(&mut self, index: usize) -> Rule {
        let mut alts = Vec::new();
        if index + 1 == self.count {
            alts = vec![vec![Expr::Mark('('), Expr::Rule(0), Expr::Mark(')')], vec![Expr::Mark(NAME)]];
        } else {
            if self.random.u8(..3) == 0 {
                alts.push(vec![Expr::Rule(index), self.suffix(index)]);
            }
            for _ in 0..self.random.usize(1..=3) {
                alts.push([vec![self.head(index)], self.tail(index)].concat());
            }
            if index == 0 || self.random.bool() {
                alts.push(vec![self.later(index)]);
            }
        }
        let name = format!("{}r{index}", if index > 0 && self.random.u8(..3) == 0 { "_" } else { "" });
        Rule { name, alts, ..Rule::default() }
    }

    fn head(&mut self, index: usize) -> Expr {
        match self.random.u8(..12) {
            0 => Expr::Mark('-'),
            1 | 2 => Expr::Group(vec![vec![self.later(index)], vec![self.later(index)]]),
            _ => self.later(index),
        }
    }

    fn tail(&mut self, index: usize) -> Vec<Expr> {
        let (suffix, at_least_one) = (self.suffix(index), self.random.bool());
        match self.random.u8(..16) {
            0..=3 => Vec::new(),
            4 => vec![Expr::Optional(Box::new(suffix))],
            5 | 6 => vec![Expr::Repeat { item: Box::new(suffix), separator: None, at_least_one }],
            7 => vec![Expr::Lookahead(self.random.bool(), Box::new(suffix))],
            8 => vec![self.mark(), Expr::Cut, suffix],
            9 | 10 => vec![self.mark(), suffix],
            _ => vec![suffix],
        }
    }

    fn suffix(&mut self, index: usize) -> Expr {
        match self.random.u8(..4) {
            0 => Expr::Group(vec![vec![Expr::Mark('('), Expr::Rule(0), Expr::Mark(')')]]),
            1 => Expr::Group(vec![vec![self.mark(), self.later(index)]]),
            _ => self.mark(),
        }
    }

    fn later(&mut self, index: usize) -> Expr {
        Expr::Rule(self.random.usize(index + 1..self.count))
    }

    fn mark(&mut self) -> Expr {
        Expr::Mark(self.random.choice(['=', ',', '+', '*']).unwrap())
    }
}
