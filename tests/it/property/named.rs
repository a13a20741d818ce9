//! Random grammars over names, brackets, `=` and `,`, whose alternatives start alike. These get glances.

use fastrand::Rng;

use super::model::{Expr, Grammar, Mode, Rule, NAME};

impl Grammar {
    pub fn random_with_names(random: &mut Rng) -> Grammar {
        let count = random.usize(3..=6);
        let mut maker = Maker { random, count };
        let rules = (0..count).map(|index| maker.rule(index)).collect();
        Grammar::over_names(rules, random.bool())
    }

    pub fn over_names(rules: Vec<Rule>, collapse: bool) -> Grammar {
        Grammar {
            rules,
            mode: Mode::Tokens,
            collapse,
            has_actions: false,
            has_double: false,
            has_names: true,
            directives: String::new(),
        }
    }
}

struct Maker<'a> {
    random: &'a mut Rng,
    count: usize,
}

impl Maker<'_> {
    /// The last rule is the operands. The others mostly start with a later one.
    fn rule(&mut self, index: usize) -> Rule {
        let mut alts: Vec<Vec<Expr>> = Vec::new();
        if index + 1 == self.count {
            alts = (0..self.random.usize(1..=4)).map(|_| [self.brackets(), self.tail(index)].concat()).collect();
            alts.insert(self.random.usize(..=alts.len()), vec![Expr::Mark(NAME)]);
        } else {
            for _ in 0..self.random.usize(1..=3) {
                alts.push([self.head(index), self.tail(index)].concat());
            }
            alts.push(vec![Expr::Rule(index + 1)]);
        }
        let name = format!("{}r{index}", if index > 0 && self.random.bool() { "_" } else { "" });
        Rule { name, alts, is_scannerless: index > 0 && self.random.u8(..25) == 0, ..Rule::default() }
    }

    fn head(&mut self, index: usize) -> Vec<Expr> {
        let later = Expr::Rule(self.random.usize(index + 1..self.count));
        match self.random.u8(..12) {
            0 => vec![Expr::Rule(index)],
            1 => vec![Expr::Mark(NAME)],
            2 => self.brackets(),
            3 => {
                let ahead = Expr::Group(vec![[vec![later.clone()], self.tail(index), self.tail(index)].concat()]);
                vec![Expr::Lookahead(self.random.u8(..4) > 0, Box::new(ahead)), later]
            }
            4 => vec![self.repeat(Expr::Group(vec![vec![later.clone(), Expr::Mark('=')]])), later],
            _ => vec![later],
        }
    }

    fn tail(&mut self, index: usize) -> Vec<Expr> {
        let mut items = Vec::new();
        for _ in 0..self.random.usize(usize::from(index + 1 < self.count)..=2) {
            let (mark, rule) = (self.mark(), Expr::Rule(self.random.usize(index..self.count)));
            match self.random.u8(..24) {
                0 => items.push(Expr::Cut),
                1 if self.random.u8(..4) == 0 => items.push(Expr::Forced('=')),
                2 | 3 => items.push(Expr::Lookahead(self.random.bool(), Box::new(mark))),
                4 => items.push(Expr::Optional(Box::new(mark))),
                5 | 6 => items.push(self.repeat(Expr::Group(vec![vec![mark, rule]]))),
                7..=9 => items.extend(self.brackets()),
                10..=14 => items.extend([mark, rule]),
                _ => items.push(mark),
            }
        }
        items
    }

    fn brackets(&mut self) -> Vec<Expr> {
        let rule = Expr::Rule(self.random.usize(..self.count));
        let inside = match self.random.u8(..4) {
            0 => vec![Expr::Optional(Box::new(rule))],
            1 => vec![rule, self.mark()],
            _ => vec![rule],
        };
        [vec![Expr::Mark('(')], inside, vec![Expr::Mark(')')]].concat()
    }

    fn repeat(&mut self, item: Expr) -> Expr {
        Expr::Repeat { item: Box::new(item), separator: None, at_least_one: self.random.bool() }
    }

    /// Now and then it is a bracket without a partner.
    fn mark(&mut self) -> Expr {
        let marks: &[char] = if self.random.u8(..30) == 0 { &['(', ')', NAME] } else { &['=', ',', '+'] };
        Expr::Mark(*self.random.choice(marks).unwrap())
    }
}
