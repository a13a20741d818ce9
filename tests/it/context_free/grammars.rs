//! Random grammars of three rules over the letters `a` and `b`.

use fastrand::Rng;

pub const NAMES: [&str; 3] = ["r", "s", "_t"];

#[derive(Clone)]
pub enum Expr {
    Letter(u8),
    Rule(usize),
    Empty,
    Cut,
    End,
    Choice(Vec<Vec<Expr>>),
    Optional(Box<Expr>),
    Repeat {
        item: Box<Expr>,
        separator: Option<u8>,
        at_least_one: bool,
    },
    Lookahead(Box<Expr>, bool),
    Forced(Box<Expr>),
    /// Around an option or a repeat.
    Lazy(Box<Expr>),
}

#[derive(Clone, Copy)]
pub struct Features {
    /// Whether a lookahead can be of more than a letter.
    pub looks_at_rules: bool,
    /// With lazy options and repeats, in place of cuts and `&&`.
    pub is_context_free: bool,
}

pub fn random_rules(seed: u64, features: Features) -> Vec<Expr> {
    let mut maker = Maker { rng: Rng::with_seed(seed), features };
    NAMES.iter().map(|_| maker.choice(2)).collect()
}

pub fn written_grammar(rules: &[Expr]) -> String {
    let line = |(name, rule)| {
        let group = written(rule);
        format!("{name}: {}\n", &group[1..group.len() - 1])
    };
    NAMES.iter().zip(rules).map(line).collect()
}

pub fn all_texts(longest: usize) -> Vec<String> {
    let letters = |length: usize| {
        (0..1usize << length).map(move |bits| (0..length).map(|at| ["a", "b"][bits >> at & 1]).collect())
    };
    (0..=longest).flat_map(letters).collect()
}

struct Maker {
    rng: Rng,
    features: Features,
}

impl Maker {
    fn choice(&mut self, depth: usize) -> Expr {
        let alternatives = self.rng.usize(1..=3);
        Expr::Choice(
            (0..alternatives).map(|_| (0..self.rng.usize(1..=3)).map(|_| self.item(depth)).collect()).collect(),
        )
    }

    fn item(&mut self, depth: usize) -> Expr {
        match self.rng.usize(0..20) {
            0 | 1 if self.features.is_context_free => match self.item(depth) {
                item @ (Expr::Optional(_) | Expr::Repeat { .. }) => Expr::Lazy(Box::new(item)),
                item => item,
            },
            0 => Expr::Cut,
            1 => Expr::Forced(Box::new(self.atom(depth))),
            2 | 3 => Expr::Optional(Box::new(self.atom(depth))),
            4..=6 => {
                let separator = (self.rng.usize(0..3) == 0).then(|| self.letter());
                Expr::Repeat { item: Box::new(self.atom(depth)), separator, at_least_one: self.rng.bool() }
            }
            7..=9 if self.features.looks_at_rules => Expr::Lookahead(Box::new(self.atom(depth)), self.rng.bool()),
            7 => Expr::Lookahead(Box::new(Expr::Letter(self.letter())), self.rng.bool()),
            _ => self.atom(depth),
        }
    }

    fn atom(&mut self, depth: usize) -> Expr {
        match self.rng.usize(0..24) {
            0 => Expr::Empty,
            1 => Expr::End,
            2..=4 if depth > 0 => self.choice(depth - 1),
            5..=12 => Expr::Rule(self.rng.usize(0..NAMES.len())),
            _ => Expr::Letter(self.letter()),
        }
    }

    fn letter(&mut self) -> u8 {
        self.rng.u8(b'a'..=b'b')
    }
}

fn written(expr: &Expr) -> String {
    match expr {
        Expr::Letter(letter) => format!("'{}'", char::from(*letter)),
        Expr::Rule(rule) => NAMES[*rule].to_string(),
        Expr::Empty => "''".to_string(),
        Expr::Cut => "~".to_string(),
        Expr::End => "$".to_string(),
        Expr::Choice(alts) => {
            let sequence = |items: &Vec<Expr>| items.iter().map(written).collect::<Vec<_>>().join(" ");
            format!("({})", alts.iter().map(sequence).collect::<Vec<_>>().join(" | "))
        }
        Expr::Optional(item) => format!("{}?", written(item)),
        Expr::Repeat { item, separator, at_least_one } => {
            let separator = separator.map_or(String::new(), |letter| written(&Expr::Letter(letter)) + ".");
            format!("{separator}{}{}", written(item), if *at_least_one { "+" } else { "*" })
        }
        Expr::Lookahead(item, positive) => format!("{}{}", if *positive { "&" } else { "!" }, written(item)),
        Expr::Forced(item) => format!("&&{}", written(item)),
        Expr::Lazy(item) => format!("{}?", written(item)),
    }
}
