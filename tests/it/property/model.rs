//! Random grammars over the tokens `+`, `-` and `*`.

use std::collections::BTreeMap;

use fastrand::Rng;

pub const MARKS: [char; 3] = ['+', '-', '*'];
/// As a mark it stands for a name.
pub const NAME: char = 'x';

#[derive(Clone)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    pub mode: Mode,
    pub collapse: bool,
    /// Builds the tree's S-expression with actions, which see no separators.
    pub has_actions: bool,
    /// Whether `++` is one token.
    pub has_double: bool,
    /// Whether it has names, brackets, `=` and `,` too.
    pub has_names: bool,
    /// More lines at its top.
    pub directives: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Tokens,
    Characters,
    CharactersWithSkip,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub name: String,
    pub alias: Option<String>,
    pub memo: bool,
    pub is_scannerless: bool,
    pub alts: Vec<Vec<Expr>>,
    /// For some alternatives, by their index: the `%left`, `%right` or `%none`, and the name after `->`.
    pub markers: BTreeMap<usize, &'static str>,
    pub names: BTreeMap<usize, String>,
}

#[derive(Clone)]
pub enum Expr {
    Mark(char),
    Any,
    /// `/\+*/`, without a lexer only.
    Pluses,
    Empty,
    End,
    Rule(usize),
    Group(Vec<Vec<Expr>>),
    Optional(Box<Expr>),
    Repeat {
        item: Box<Expr>,
        separator: Option<Box<Expr>>,
        at_least_one: bool,
    },
    Lookahead(bool, Box<Expr>),
    Forced(char),
    Cut,
    /// Has the label `x` and the number, which is its level of nesting.
    Labelled(usize, Box<Expr>),
    Same(usize),
    Error,
    Push(Box<Expr>),
    /// `PEEK`, `POP` or one of their kin.
    Stack(&'static str),
}

impl Rule {
    /// The name of the node that an alternative makes.
    pub fn node(&self, alt: usize) -> Option<&str> {
        let name = self.names.get(&alt).unwrap_or(&self.name);
        (!name.starts_with('_')).then_some(name)
    }
}

struct Maker<'a> {
    random: &'a mut Rng,
    rule_count: usize,
    mode: Mode,
    is_ladder: bool,
    labels: Vec<usize>,
}

impl Grammar {
    pub fn random(random: &mut Rng) -> Grammar {
        let mode = random.choice([Mode::Tokens, Mode::Tokens, Mode::Characters, Mode::CharactersWithSkip]).unwrap();
        let is_ladder = random.u8(..5) == 0;
        let rule_count = if is_ladder { random.usize(4..=6) } else { random.usize(1..=5) };
        let mut maker = Maker { rule_count, random, mode, is_ladder, labels: Vec::new() };
        let rules = (0..maker.rule_count).map(|index| maker.rule(index)).collect();
        Grammar {
            rules,
            mode,
            collapse: random.u8(..3) == 0,
            has_actions: false,
            has_double: false,
            has_names: false,
            directives: String::new(),
        }
    }

    pub fn has_scannerless_rules(&self) -> bool {
        self.rules.iter().any(|rule| rule.is_scannerless)
    }

    /// Mostly something like a sentence of the grammar.
    pub fn random_input(&self, random: &mut Rng) -> String {
        let mut marks = Vec::new();
        self.derive(&Expr::Rule(0), random, &mut 40, &mut marks);
        marks.truncate(if self.has_names { 16 } else { 9 });
        match random.u8(..5) {
            0 => marks.insert(random.usize(..=marks.len()), random.choice(MARKS).unwrap()),
            1 if !marks.is_empty() => marks.truncate(marks.len() - 1),
            _ => {}
        }
        let mut gap = || if self.has_names || (self.mode != Mode::Characters && random.bool()) { " " } else { "" };
        marks.iter().map(|mark| format!("{}{mark}", gap())).collect::<String>() + gap()
    }

    /// Gives inputs of any size, in which two parts of one input repeat that often.
    pub fn pump(&self, random: &mut Rng) -> impl Fn(usize) -> String + use<> {
        let input = self.random_input(random);
        let mut cuts = [0; 4].map(|_| random.usize(..=input.len()));
        cuts.sort();
        let [a, b, c, d] = cuts;
        move |n| [&input[..a], &input[a..b].repeat(n), &input[b..c], &input[c..d].repeat(n), &input[d..]].concat()
    }

    fn derive(&self, expr: &Expr, random: &mut Rng, fuel: &mut u32, out: &mut Vec<char>) {
        let alts = match expr {
            Expr::Rule(rule) if *fuel > 0 => &self.rules[*rule].alts,
            Expr::Group(alts) => alts,
            Expr::Mark(mark) | Expr::Forced(mark) => return out.push(*mark),
            Expr::Any | Expr::Pluses => return out.push('+'),
            Expr::Same(_) => return out.extend(out.last().copied()),
            Expr::Stack(op) if *op != "DROP" => return out.extend(random.choice(out.clone())),
            Expr::Labelled(_, item) | Expr::Push(item) => return self.derive(item, random, fuel, out),
            Expr::Optional(item) if random.bool() => return self.derive(item, random, fuel, out),
            Expr::Repeat { item, separator, at_least_one } => {
                for index in 0..random.usize(usize::from(*at_least_one)..3) {
                    separator
                        .iter()
                        .filter(|_| index > 0)
                        .for_each(|separator| self.derive(separator, random, fuel, out));
                    self.derive(item, random, fuel, out);
                }
                return;
            }
            _ => return,
        };
        *fuel = fuel.saturating_sub(1);
        // The shortest alternatives lead straight to a name, which ends the sentence soon enough.
        let is_tired = self.has_names && random.u32(..40) >= *fuel;
        let shortest = alts.iter().rev().min_by_key(|alt| alt.len()).filter(|_| is_tired);
        shortest.or_else(|| random.choice(alts)).unwrap().iter().for_each(|item| self.derive(item, random, fuel, out));
    }
}

impl Maker<'_> {
    fn rule(&mut self, index: usize) -> Rule {
        let name = format!("{}r{index}", if self.one_in(5) { "_" } else { "" });
        let mut alts = self.alts(0);
        let is_directly_recursive = self.one_in(3);
        for position in 0..alts.len() - 1 {
            if is_directly_recursive && !self.one_in(4) {
                alts[position].insert(0, Expr::Rule(index));
            } else if self.one_in(3) {
                // Neighbours that start alike have their prefix shared.
                let rule = self.random.usize(..self.rule_count);
                alts[position..position + 2].iter_mut().for_each(|alt| alt.insert(0, Expr::Rule(rule)));
            }
        }
        if self.is_ladder {
            alts = self.rung(index);
        }
        Rule {
            name,
            alias: self.one_in(6).then(|| format!("thing {index}")),
            memo: self.one_in(5),
            alts,
            ..Rule::default()
        }
    }

    /// A level of precedence, in one of the usual shapes.
    fn rung(&mut self, index: usize) -> Vec<Vec<Expr>> {
        let (own, next) = (|| Expr::Rule(index), || Expr::Rule(index + 1));
        let mark = self.random.choice(MARKS).unwrap();
        if index + 1 == self.rule_count {
            return vec![
                vec![Expr::Mark('*')],
                vec![Expr::Mark(mark), Expr::Rule(0), self.item(1)],
                vec![Expr::Mark('+')],
            ];
        }
        let operation = |left, right| vec![left, Expr::Mark(mark), right];
        let repeat = |item| Expr::Repeat { item: Box::new(item), separator: None, at_least_one: false };
        let lower = Expr::Rule(self.random.usize(index + 1..self.rule_count));
        match self.random.u8(..9) {
            0 => vec![operation(own(), next()), vec![next()]],
            1 => vec![operation(own(), next()), vec![own(), Expr::Mark('-'), next()], vec![next()]],
            2 => vec![operation(next(), own()), vec![next()]],
            3 => vec![vec![next(), repeat(Expr::Group(vec![vec![Expr::Mark(mark), next()]]))]],
            4 => vec![vec![Expr::Mark('-'), own()], vec![next()]],
            5 => vec![vec![own(), self.item(1), self.item(1)], vec![next()]],
            6 | 7 => vec![operation(lower, own()), vec![next()]],
            _ => vec![vec![next(), Expr::Optional(Box::new(self.atom(1)))]],
        }
    }

    fn alts(&mut self, level: usize) -> Vec<Vec<Expr>> {
        (0..self.random.usize(1..=if level == 0 { 4 } else { 2 })).map(|_| self.alt(level)).collect()
    }

    fn alt(&mut self, level: usize) -> Vec<Expr> {
        let mut items = Vec::new();
        for _ in 0..self.random.usize(1..=3) {
            let is_labelled = !self.labels.contains(&level) && self.one_in(8);
            items.push(if is_labelled { Expr::Labelled(level, Box::new(self.atom(level))) } else { self.item(level) });
            self.labels.extend(is_labelled.then_some(level));
        }
        self.labels.retain(|&label| label != level);
        items
    }

    fn item(&mut self, level: usize) -> Expr {
        match self.random.u8(..40) {
            0..=2 => Expr::Optional(Box::new(self.atom(level))),
            3..=7 => {
                let separator = self.one_in(3).then(|| Box::new(self.atom(level)));
                Expr::Repeat { item: Box::new(self.atom(level)), separator, at_least_one: self.random.bool() }
            }
            8..=10 => Expr::Lookahead(self.random.bool(), Box::new(self.atom(level))),
            11 | 12 => Expr::Cut,
            13 if self.one_in(2) => Expr::Forced(self.random.choice(MARKS).unwrap()),
            _ => self.atom(level),
        }
    }

    fn atom(&mut self, level: usize) -> Expr {
        match self.random.u8(..30) {
            0..=9 if !self.labels.is_empty() => Expr::Same(*self.random.choice(&self.labels).unwrap()),
            10..=17 => Expr::Rule(self.random.usize(..self.rule_count)),
            18..=20 if level < 2 => Expr::Group(self.alts(level + 1)),
            21 => Expr::Any,
            22 if self.mode != Mode::Tokens => Expr::Pluses,
            23 => {
                if self.random.bool() {
                    Expr::Empty
                } else {
                    Expr::End
                }
            }
            _ => Expr::Mark(self.random.choice(MARKS).unwrap()),
        }
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(..count) == 0
    }
}
