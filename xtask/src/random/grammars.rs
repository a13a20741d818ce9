//! Makes grammars that look like programming languages: statements of calls, members and operators.
//!
//! Any rule for expressions may start with any other, and several rules call each. Such left recursion cannot be run
//! as a loop, and the statements around it are the calls that the machine leaves to the rule methods.

use fastrand::Rng;

use super::model::Item::{Dedent, Group, Indent, List, Literal, Newline, Prefixed, Repeat, Sign, Terminal};
use super::model::{Comments, Grammar, Item, Rule};

const NAME: Item = Terminal("NAME", &["a", "b", "f", "iffy"]);
const NUMBER: Item = Terminal("NUMBER", &["1", "2.5"]);
const STRING: Item = Terminal("STRING", &["\"s\"", "\"# // (*\""]);
const OPERATORS: [&str; 9] = ["+", "-", "*", "/", "<", "==", "...", "&&", "and"];

pub fn grammar(random: &mut Rng, is_context_free: bool) -> Grammar {
    let has_lexer = random.u8(..6) > 0;
    let (has_layout, has_actions) = (has_lexer && random.u8(..3) == 0, random.u8(..4) == 0);
    let has_text_rules = random.u8(..5) < 2 && !(is_context_free && has_lexer);
    let count = random.usize(2..=6);
    let mut maker = Maker { random, count, has_layout, has_text_rules, is_context_free };
    let mut rules = maker.statements();
    rules.extend((0..count).map(|index| maker.expression_rule(index)));
    if has_text_rules {
        rules.extend(text_rules());
        if random.u8(..8) == 0 {
            rules.insert(0, page());
        }
    }
    Grammar {
        rules,
        comments: [Comments::Default, Comments::Slashes, Comments::Nested][random.usize(..3)],
        has_layout,
        has_lexer,
        has_actions,
        collapses: !has_actions && random.u8(..4) == 0,
        recovers: random.bool(),
        is_context_free,
    }
}

struct Maker<'a> {
    random: &'a mut Rng,
    /// How many rules for expressions there are. The last has the operands.
    count: usize,
    has_layout: bool,
    has_text_rules: bool,
    is_context_free: bool,
}

impl Maker<'_> {
    fn statements(&mut self) -> Vec<Rule> {
        let statements = |sign: char| Repeat(Box::new(call("statement")), sign);
        let end = if self.has_layout { Newline } else { Literal(";") };
        let block = match self.has_layout {
            true => vec![Literal(":"), Newline, Indent, statements('+'), Dedent],
            false => vec![Literal("{"), statements('*'), Literal("}")],
        };
        let mut alternatives = Vec::new();
        if self.random.bool() {
            alternatives.push([vec![Literal("if"), expression(0)], block].concat());
        }
        if self.random.bool() {
            alternatives.push(vec![self.any_expression(), Literal("="), expression(0), end.clone()]);
        }
        if self.one_in(5) && !self.is_context_free {
            alternatives.push(vec![Sign("ERROR"), end.clone()]);
        }
        let end = match self.random.u8(..12) {
            0 => Prefixed("&&", Box::new(end)),
            1 if !self.has_layout => Group(vec![vec![Sign("LINE_BREAK")], vec![end]]),
            _ => end,
        };
        alternatives.push(vec![expression(0), end]);
        vec![rule("program", vec![vec![statements('*')]]), rule("statement", alternatives)]
    }

    fn expression_rule(&mut self, index: usize) -> Rule {
        let mut alternatives = Vec::new();
        if index + 1 == self.count {
            alternatives = self.operands();
        } else if self.one_in(8) {
            for marker in ["%right", "%none", "%left"].into_iter().skip(self.random.usize(..3)) {
                alternatives.push(vec![Sign(marker), expression(index), self.operator(), expression(index)]);
            }
            alternatives.push(vec![expression(index + 1)]);
        } else {
            for _ in 0..self.random.usize(1..=3) {
                alternatives.push(self.operation());
            }
            alternatives.push(vec![expression(self.random.usize(index + 1..self.count))]);
        }
        rule(&format!("e{index}"), alternatives)
    }

    fn operands(&mut self) -> Vec<Vec<Item>> {
        let mut operands = vec![self.operation(), vec![Literal("("), expression(0), Literal(")")], vec![STRING]];
        operands.retain(|_| self.random.bool());
        if self.has_text_rules {
            operands.extend([vec![call("template")], vec![call("PATTERN")]]);
        }
        operands.extend([vec![NUMBER], vec![NAME]]);
        operands
    }

    fn operation(&mut self) -> Vec<Item> {
        let (head, other) = (self.any_expression(), self.any_expression());
        let mut items = match self.random.u8(..14) {
            0 | 1 => vec![head, Literal("("), List(Box::new(other)), Literal(")")],
            2 | 3 => vec![head, Literal("."), NAME],
            4 => vec![head, Literal("["), other, Literal("]")],
            5..=7 => vec![head, self.operator(), other],
            8 => vec![Literal("-"), other],
            9 => vec![head, Repeat(Box::new(Group(vec![vec![self.operator(), other]])), '+')],
            10 => vec![Group(vec![vec![head], vec![other]]), Literal("?")],
            11 => vec![Repeat(Box::new(Literal("!")), '?'), head, Literal("("), Literal(")")],
            _ => return vec![head],
        };
        let last = items.len() - 1;
        match self.random.u8(..20) {
            0 => items.insert(last, Sign("~")),
            1 => items.push(Prefixed("!", Box::new(self.operator()))),
            2 => items.insert(last, Prefixed("&", Box::new(Group(vec![vec![items[last].clone()]])))),
            3 | 4 => items[0] = Prefixed("first=", Box::new(items[0].clone())),
            _ => {}
        }
        items
    }

    fn any_expression(&mut self) -> Item {
        expression(self.random.usize(..self.count))
    }

    fn operator(&mut self) -> Item {
        Literal(OPERATORS[self.random.usize(..OPERATORS.len())])
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(..count) == 0
    }
}

/// Text with expressions in it, and a pattern that starts like a division and may hold the start of a comment.
fn text_rules() -> [Rule; 2] {
    let text = Terminal("/[^`$]+/", &["x ", " // # (* ", "\"", "(\n"]);
    let parts = Group(vec![vec![Literal("${"), expression(0), Literal("}")], vec![text]]);
    let pattern = Terminal(r"/\/[^\/\n]+\//", &["/x/", "/(*/", "/ \" /"]);
    [
        text_rule("template", vec![Literal("`"), Repeat(Box::new(parts), '*'), Literal("`")]),
        text_rule("PATTERN", vec![pattern]),
    ]
}

/// An entry rule that is scannerless.
fn page() -> Rule {
    let text = Terminal("/[^{]+/", &[" x ", "# y\n"]);
    let parts = Group(vec![vec![Literal("{{"), expression(0), Literal("}}")], vec![text]]);
    text_rule("page", vec![Repeat(Box::new(parts), '*')])
}

fn expression(index: usize) -> Item {
    call(&format!("e{index}"))
}

fn call(name: &str) -> Item {
    Item::Rule(name.into())
}

fn rule(name: &str, alternatives: Vec<Vec<Item>>) -> Rule {
    Rule { name: name.into(), is_scannerless: false, alternatives }
}

fn text_rule(name: &str, items: Vec<Item>) -> Rule {
    Rule { is_scannerless: true, ..rule(name, vec![items]) }
}
