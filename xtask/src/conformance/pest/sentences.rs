//! Makes up sentences from pest's reading of a grammar. Lookaheads and the order of choices are ignored, so some are wrong.

use fastrand::Rng;
use pest_meta::ast::{Expr, RuleType};

use super::characters;
use super::grammar::{Grammar, SKIPPED};

/// After so many calls of rules, or at this depth, a sentence takes the shortest way to its end.
const FREE_CALLS: usize = 80;
const FREE_DEPTH: usize = 14;
const MOST_EXTRA_ROUNDS: u32 = 3;

pub struct Writer<'a> {
    grammar: &'a Grammar,
    random: Rng,
    text: String,
    stack: Vec<String>,
    calls: usize,
    depth: usize,
    is_atomic: bool,
}

impl<'a> Writer<'a> {
    pub fn new(grammar: &'a Grammar, random: Rng) -> Self {
        Writer { grammar, random, text: String::new(), stack: Vec::new(), calls: 0, depth: 0, is_atomic: false }
    }

    pub fn sentence(mut self, entry: &str) -> String {
        if self.grammar.heights.is_finite(entry) {
            self.call(entry);
        }
        self.text
    }

    fn must_end(&self) -> bool {
        self.calls > FREE_CALLS || self.depth > FREE_DEPTH
    }

    fn write(&mut self, expr: &Expr) {
        match expr {
            Expr::Str(text) => self.text += text,
            Expr::Insens(text) => self.text.extend(text.chars().map(|c| characters::in_any_case(c, &mut self.random))),
            Expr::Range(first, last) => {
                let ends = first.chars().next().zip(last.chars().next());
                self.text.extend(ends.map(|(first, last)| characters::in_range(first, last, &mut self.random)));
            }
            Expr::Ident(name) => self.call(name),
            Expr::Seq(first, second) => {
                self.write(first);
                self.skip();
                self.write(second);
            }
            Expr::Choice(..) => self.choose(expr),
            Expr::Opt(item) => self.repeat(item, 0, 1),
            Expr::Rep(item) => self.repeat(item, 0, u32::MAX),
            Expr::RepOnce(item) => self.repeat(item, 1, u32::MAX),
            Expr::RepExact(item, count) => self.repeat(item, *count, *count),
            Expr::RepMin(item, least) => self.repeat(item, *least, u32::MAX),
            Expr::RepMax(item, most) => self.repeat(item, 0, *most),
            Expr::RepMinMax(item, least, most) => self.repeat(item, *least, *most),
            Expr::Push(item) => {
                let start = self.text.len();
                self.write(item);
                self.stack.push(self.text[start..].into());
            }
            Expr::PushLiteral(text) => self.stack.push(text.clone()),
            Expr::NodeTag(item, _) => self.write(item),
            Expr::PosPred(_) | Expr::NegPred(_) | Expr::PeekSlice(..) | Expr::Skip(_) => {}
        }
    }

    fn call(&mut self, name: &str) {
        let Some(rule) = self.grammar.rule(name) else { return self.call_built_in(name) };
        let was_atomic = self.is_atomic;
        self.is_atomic = match rule.ty {
            RuleType::Atomic | RuleType::CompoundAtomic => true,
            RuleType::NonAtomic => false,
            RuleType::Normal | RuleType::Silent => was_atomic || SKIPPED.contains(&name),
        };
        self.calls += 1;
        self.depth += 1;
        self.write(&rule.expr);
        self.depth -= 1;
        self.is_atomic = was_atomic;
    }

    fn call_built_in(&mut self, name: &str) {
        match name {
            "SOI" | "EOI" => {}
            "NEWLINE" => self.text += ["\n", "\n", "\r\n", "\r"][self.random.usize(..4)],
            "PEEK" => self.text.extend(self.stack.last().cloned()),
            "POP" => self.text.extend(self.stack.pop()),
            "DROP" => drop(self.stack.pop()),
            "PEEK_ALL" => self.text.extend(self.stack.iter().rev().cloned()),
            "POP_ALL" => self.text.extend(self.stack.drain(..).rev()),
            _ => self.text.extend(characters::for_built_in(name, &mut self.random)),
        }
    }

    fn choose(&mut self, choice: &Expr) {
        let (mut open, mut alternatives) = (vec![choice], Vec::new());
        while let Some(expr) = open.pop() {
            match expr {
                Expr::Choice(first, second) => open.extend([&**first, &**second]),
                _ => alternatives.extend(self.grammar.heights.of(expr).map(|height| (height, expr))),
            }
        }
        if self.must_end() {
            let least = self.grammar.heights.of(choice);
            alternatives.retain(|alternative| Some(alternative.0) == least);
        }
        if let Some((_, alternative)) = self.random.choice(alternatives) {
            self.write(alternative);
        }
    }

    fn repeat(&mut self, item: &Expr, least: u32, most: u32) {
        let can_end = self.grammar.heights.of(item).is_some();
        let extra = if can_end { self.random.u32(..=most.saturating_sub(least).min(MOST_EXTRA_ROUNDS)) } else { 0 };
        for round in 0..least + extra {
            if round >= least && self.must_end() {
                break;
            }
            if round > 0 {
                self.skip();
            }
            self.write(item);
        }
    }

    fn skip(&mut self) {
        while !self.is_atomic && self.random.u8(..3) == 0 {
            let name = if self.random.u8(..5) == 0 { "COMMENT" } else { "WHITESPACE" };
            if self.grammar.heights.is_finite(name) {
                self.call(name);
            }
        }
    }
}
