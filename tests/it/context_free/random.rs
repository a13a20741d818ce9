//! Random grammars, each on every short text of `a` and `b`. Set `GRAMMARS` for a longer run.

use fastrand::Rng;

use super::brute_force::{self, Expr, INFINITE};
use crate::support::{run, Output, Sandbox};

const LONGEST_TEXT: usize = 4;
const LISTED: usize = 30;
const NAMES: [&str; 3] = ["r", "s", "_t"];
const HEADERS: [&str; 4] = ["@scannerless\n", "C: /c/\n", "@scannerless\n@collapse\n", "@collapse\nC: /c/\n"];

#[test]
fn counts_equal_brute_force_and_every_rejection_is_explained() {
    for_random_grammars(false, |rules, text, result, context| {
        assert_eq!(result.count, brute_force::count(rules, text.as_bytes()), "{context}");
        assert_eq!(result.is_explained, result.count > 0 && result.tree.is_none(), "{context}");
    });
}

#[test]
fn the_tree_of_the_peg_is_among_the_derivations() {
    for_random_grammars(true, |_, _, result, context| {
        let Some(tree) = &result.tree else { return };
        assert!(result.derivations.contains(tree) || result.count > LISTED as u128, "{context}");
    });
}

struct Parsed {
    tree: Option<String>,
    is_explained: bool,
    count: u128,
    derivations: Vec<String>,
}

fn for_random_grammars(looks_at_rules: bool, check: impl Fn(&[Expr], &str, &Parsed, &str)) {
    let letters = |length: usize| {
        (0..1usize << length).map(move |bits| (0..length).map(|at| ["a", "b"][bits >> at & 1]).collect())
    };
    let texts: Vec<String> = (0..=LONGEST_TEXT).flat_map(letters).collect();
    let sandbox = Sandbox::new();
    for text in &texts {
        sandbox.write(&file_name(text), text);
    }
    let grammars = std::env::var("GRAMMARS").map_or(80, |count| count.parse().unwrap());
    let mut accepted = 0;
    for seed in 0..grammars {
        let mut maker = Maker { rng: Rng::with_seed(seed), looks_at_rules };
        let rules: Vec<Expr> = NAMES.iter().map(|_| maker.choice(2)).collect();
        let lines = NAMES.iter().zip(&rules).map(|(name, rule)| format!("{name}: {}\n", written(rule)));
        let grammar = HEADERS[seed as usize % HEADERS.len()].to_string() + &lines.collect::<String>();
        sandbox.write("g.gram", &grammar);
        for (text, result) in texts.iter().zip(parse_every_way(&sandbox, &texts)) {
            accepted += u64::from(result.tree.is_some());
            check(&rules, text, &result, &format!("on {text:?} with\n{grammar}"));
        }
    }
    assert!(accepted > grammars, "the grammars accept too little to test anything");
}

fn parse_every_way(sandbox: &Sandbox, texts: &[String]) -> Vec<Parsed> {
    let parse = |options: &[&str]| {
        let files = texts.iter().map(|text| file_name(text));
        run(sandbox.pegen_command().args(["parse", "g.gram", "--format", "json"]).args(options).args(files), "")
    };
    let (counted, listed) = (parse(&["--all", "--count"]), parse(&["--all", "--limit", &LISTED.to_string()]));
    let ordered = parse(&[]);
    let (mut counts, mut derivations) = (counted.stdout.lines(), listed.stdout.lines());
    // After a failed `&&`, a tree may be printed along with the error, so the accepted files are parsed apart.
    let accepted: Vec<&String> = texts.iter().filter(|text| error_for(&ordered, text).is_none()).collect();
    let files = accepted.iter().map(|text| file_name(text));
    let again = run(sandbox.pegen_command().args(["parse", "g.gram", "--format", "json"]).args(files), "");
    let mut trees = again.stdout.lines();
    let result = |text: &String| {
        let count = match error_for(&counted, text) {
            Some(_) => 0,
            None => {
                counts.next().map(|line| if line == "infinite" { INFINITE } else { line.parse().unwrap() }).unwrap()
            }
        };
        let error = error_for(&ordered, text);
        Parsed {
            tree: error.is_none().then(|| trees.next().unwrap().to_string()),
            is_explained: error.is_some_and(|error| error.contains("fits the grammar")),
            count,
            derivations: derivations.by_ref().take(count.min(LISTED as u128) as usize).map(String::from).collect(),
        }
    };
    let results: Vec<Parsed> = texts.iter().map(result).collect();
    let expected: u128 = results.iter().map(|result| result.count.min(LISTED as u128)).sum();
    assert_eq!(listed.stdout.lines().count() as u128, expected, "{}", sandbox.read("g.gram"));
    results
}

fn file_name(text: &str) -> String {
    format!("text-{text}.txt")
}

/// What was said from the file's first error up to the next error.
fn error_for<'a>(output: &'a Output, text: &str) -> Option<&'a str> {
    output.stderr.split_once(&format!("{}:1:", file_name(text)))?.1.split("\ntext-").next()
}

struct Maker {
    rng: Rng,
    looks_at_rules: bool,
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
            0 => Expr::Cut,
            1 => Expr::Forced(Box::new(self.atom(depth))),
            2 | 3 => Expr::Optional(Box::new(self.atom(depth))),
            4..=6 => {
                let separator = (self.rng.usize(0..3) == 0).then(|| self.letter());
                Expr::Repeat { item: Box::new(self.atom(depth)), separator, at_least_one: self.rng.bool() }
            }
            7..=9 if self.looks_at_rules => Expr::Lookahead(Box::new(self.atom(depth)), self.rng.bool()),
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
    }
}
