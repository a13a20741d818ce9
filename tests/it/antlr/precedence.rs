//! Random rules with precedence by order, against their meaning written out as a context-free `.gram` file.
//!
//! That has a rule for each bound and the plain FOLLOW sets, so it tries every way.

use pegen_rs::{Grammar, Switch};
use regex::Regex;

use crate::support::{run, Batch, Sandbox, NO_SECOND_CHANCE};

const SIGNS: [&str; 5] = ["'+'", "'-'", "'*'", "'!'", "'?'"];
const FORMS: [&str; 10] =
    ["e @ e", "e @ e", "> e @ e", "@ e", "e @", "e @ @ e", "e @ e ':' e", "> e @ e ':' e", "e e", "e '(' e ')'"];
const ENTRIES: [&str; 4] = ["e", "e", "e @ 'x'", "e @ e ':'"];

/// Each is a list of words. A first `>` groups to the right.
struct Operators {
    entry: Vec<&'static str>,
    alts: Vec<Vec<&'static str>>,
}

impl Operators {
    fn random(random: &mut fastrand::Rng) -> Self {
        let mut pick = |forms: &[&'static str]| -> Vec<&'static str> {
            let words = forms[random.usize(..forms.len())].split(' ');
            words.map(|word| if word == "@" { SIGNS[random.usize(..SIGNS.len())] } else { word }).collect()
        };
        let mut alts = Vec::from_iter((0..5).map(|_| pick(&FORMS)));
        alts.extend([pick(&["e @ e"]), pick(&["'x'"]), pick(&["'(' e ')'"])]);
        let entry = pick(&ENTRIES);
        random.shuffle(&mut alts);
        Operators { entry, alts }
    }

    fn for_antlr(&self) -> String {
        let alts = Vec::from_iter(self.alts.iter().map(|alt| alt.join(" ").replace('>', "<assoc=right>")));
        format!("grammar g;\ns : {} EOF ;\ne : {} ;", self.entry.join(" "), alts.join(" | "))
    }

    /// `e3` has the operators among the first three alternatives.
    fn written_out(&self) -> String {
        let count = self.alts.len();
        let whole = |words: &[&str]| {
            Vec::from_iter(words.iter().map(|&it| if it == "e" { format!("e{count}") } else { it.into() }))
        };
        let mut text = format!("@context_free\nX: /x/\ns: {} $\n", whole(&self.entry).join(" "));
        for bound in 0..=count {
            let [mut binary, mut suffixes, mut operands]: [Vec<String>; 3] = Default::default();
            for (number, alt) in self.alts.iter().enumerate() {
                let alt_words = alt.strip_prefix(&[">"]).unwrap_or(alt);
                let (mut words, last) = (whole(alt_words), alt_words.len() - 1);
                if alt_words[last] == "e" {
                    words[last] = format!("e{}", number + usize::from(alt[0] == ">"));
                }
                if alt_words[0] != "e" {
                    operands.push(words.join(" "));
                } else if number < bound {
                    words[0] = format!("e{bound}");
                    if alt_words[last] == "e" { &mut binary } else { &mut suffixes }.push(words.join(" "));
                }
            }
            text += &format!("e{bound}: {}\n", [binary, suffixes, operands].concat().join(" | "));
        }
        text
    }

    fn sentence(&self, words: &[&str], depth: usize, random: &mut fastrand::Rng) -> String {
        let mut text = String::new();
        for &word in words {
            match word {
                "e" if depth == 0 || random.u8(..4) == 0 => text.push('x'),
                "e" => text += &self.sentence(&self.alts[random.usize(..self.alts.len())], depth - 1, random),
                ">" => {}
                _ => text += &word[1..2],
            }
        }
        text
    }

    /// Every third has lost a token.
    fn texts(&self, random: &mut fastrand::Rng) -> Vec<String> {
        let mut texts = Vec::from_iter((0..30).map(|_| self.sentence(&self.entry, 3, random)));
        for text in texts.iter_mut().step_by(3) {
            text.remove(random.usize(..text.len()));
        }
        texts
    }
}

/// The tree, or where the error is and what it lists.
fn outcome(grammar: &Grammar, text: &str, bounds: &Regex) -> String {
    match grammar.parse(text) {
        Ok(tree) => bounds.replace_all(&tree.to_string(), "(e").into_owned(),
        Err(error) => {
            let expected = std::collections::BTreeSet::from_iter(error.expected().iter().map(ToString::to_string));
            format!("{} {expected:?}", error.span().start)
        }
    }
}

#[test]
fn the_interpreter_gives_what_the_plain_rules_do() {
    let (mut random, bounds) = (fastrand::Rng::with_seed(1839), Regex::new(r"\(e\d+").unwrap());
    for _ in 0..80 {
        let operators = Operators::random(&mut random);
        let (written, plain) = (operators.for_antlr(), Grammar::from_text("g.gram", &operators.written_out()).unwrap());
        let grammars = [&[][..], &[Switch::LeftFactoring]].map(|off| Grammar::without(off, "g.g4", &written).unwrap());
        for text in operators.texts(&mut random) {
            for grammar in &grammars {
                assert_eq!(outcome(grammar, &text, &bounds), outcome(&plain, &text, &bounds), "{text} in\n{written}");
            }
        }
    }
}

#[test]
fn the_rule_methods_give_what_the_interpreter_does() {
    let mut random = fastrand::Rng::with_seed(2);
    let all = Vec::from_iter(
        (0..if crate::support::compiles_all() { 16 } else { 3 }).map(|_| Operators::random(&mut random)),
    );
    let sandbox = Sandbox::new();
    let generate =
        |it: &Operators| sandbox.write("g.g4", it.for_antlr()).pegen(&["g.g4", "--main", NO_SECOND_CHANCE]).success();
    let batch = Batch::compile(&Vec::from_iter(all.iter().map(generate)));
    for (index, operators) in all.iter().enumerate() {
        sandbox.write("g.g4", operators.for_antlr());
        let mut names = Vec::new();
        for (text, number) in operators.texts(&mut random).iter().zip(0..) {
            names.push(format!("input{number}"));
            sandbox.write(&names[number], text);
        }
        let compiled = run(batch.command(index, &sandbox).args(&names), "");
        let interpreted = run(sandbox.pegen_command().args(["parse", "g.g4", "--format", "sexp"]).args(&names), "");
        let errors =
            |report: &str| Vec::from_iter(report.lines().filter(|it| it.contains(": error:")).map(String::from));
        assert_eq!((compiled.stdout, errors(&compiled.stderr)), (interpreted.stdout, errors(&interpreted.stderr)));
    }
}
