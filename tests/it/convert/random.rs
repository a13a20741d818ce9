//! Random grammars in each notation. In the patterns, `§` is a rule's name and `¤` is a part.

use fastrand::Rng;

pub struct Notation {
    pub extension: &'static str,
    names: [&'static str; 3],
    /// What stands before and after the rules.
    frames: &'static [[&'static str; 2]],
    rules: &'static [&'static str],
    /// The signs between items and between alternatives.
    signs: [&'static str; 2],
    atoms: &'static [&'static str],
    operators: &'static [&'static str],
}

pub const NOTATIONS: [Notation; 6] = [
    Notation {
        extension: "json",
        names: ["a list", "B", "_c"],
        frames: &[["{", "\"end\": []}"]],
        rules: &["\"§\": [[¤]],"],
        signs: [", ", "], ["],
        atoms: &["\"a\"", "\"b\"", "\" \"", "\"§\"", "\"\""],
        operators: &["\"/\""],
    },
    Notation {
        extension: "peg",
        names: ["A", "long-name", "_c"],
        frames: &[["", ""], ["", "%whitespace <- ' '*"], ["", "%whitespace <- ' '*\n%word <- [ab]+"]],
        rules: &["§ <- ¤"],
        signs: [" ", " / "],
        atoms: &["'a'", "'b'", "[a/]", ".", "§", "'A'i"],
        operators: &["(¤)*", "(¤)+", "(¤)?", "!(¤)", "&(¤)", "< (¤) >", "(¤){1,2}", "('b' ↑ ¤)"],
    },
    Notation {
        extension: "ebnf",
        names: ["first-rule", "B", "start2"],
        frames: &[["", "T = 'a' ;"], ["", "@terminals\nT = 'a' U* ;\nU = 'b' ;"]],
        rules: &["§ = ¤ ;"],
        signs: [", ", " | "],
        atoms: &["T", "'b'", "'/'", "§"],
        operators: &["{ ¤ }", "[ (¤) ]", "(¤)", "2 * (¤)"],
    },
    Notation {
        extension: "abnf",
        names: ["first-rule", "ANY", "start"],
        frames: &[["", ""]],
        rules: &["§ = ¤"],
        signs: [" ", " / "],
        atoms: &["\"a\"", "%x2F-61", "ALPHA", "SP", "§"],
        operators: &["*(¤)", "[¤]", "1*2(¤)", "1#(¤)"],
    },
    Notation {
        extension: "g4",
        names: ["s", "start", "invalid_x"],
        frames: &[
            ["grammar g;", "A: 'a'; WS: ' ' -> skip; O: .;"],
            ["grammar g;", "A: F+; B: 'b'; C: B B; fragment F: 'a'; fragment G: '/'; WS: ' '+ -> channel(HIDDEN);"],
        ],
        rules: &["§ : ¤ ;", "§ : § '/' § | § 'b' | '/' § | <assoc=right> § A § | ¤ ;"],
        signs: [" ", " | "],
        atoms: &["A", "'b'", "'/'", "'ab'", ".", "§", "x=A"],
        operators: &["(¤)*", "(¤)+?", "(¤)?", "~('b' | A)"],
    },
    Notation {
        extension: "pest",
        names: ["A", "_b", "invalid_c"],
        frames: &[["", ""], ["", "WHITESPACE = _{ \" \" }"], ["", "WHITESPACE = _{ \" \" }\nCOMMENT = { \"/\" }"]],
        rules: &["§ = { ¤ }", "§ = { ¤ }", "§ = @{ ¤ }", "§ = ${ ¤ }", "§ = !{ ¤ }"],
        signs: [" ~ ", " | "],
        atoms: &["\"a\"", "^\"B\"", "'/'..'a'", "ANY", "§", "§", "POP", "EOI"],
        operators: &["(¤)*", "(¤)+", "(¤)?", "!(¤)", "(¤){1,2}", "PUSH(¤)", "#t = (¤)"],
    },
];

impl Notation {
    pub fn grammar(&self, random: &mut Rng) -> String {
        let [before, after] = random.choice(self.frames).unwrap();
        let rules = [0, 1, 2].map(|rule| {
            let pattern = random.choice(self.rules).unwrap().replace('§', self.names[rule]);
            pattern.replace('¤', &self.choice(rule, 0, random))
        });
        format!("{before}\n{}\n{after}\n", rules.join("\n"))
    }

    fn choice(&self, rule: usize, depth: usize, random: &mut Rng) -> String {
        let mut alts = Vec::new();
        for _ in 0..random.usize(1..=3 - depth.min(1)) {
            let items = (0..random.usize(1..=2)).map(|index| self.item(rule, depth, index == 0, random));
            alts.push(Vec::from_iter(items).join(self.signs[0]));
        }
        alts.join(self.signs[1])
    }

    /// Left recursion through several rules leaves open which derivation is the first.
    fn item(&self, rule: usize, depth: usize, is_first: bool, random: &mut Rng) -> String {
        if depth < 2 && random.u8(..3) == 0 {
            return random.choice(self.operators).unwrap().replace('¤', &self.choice(rule, depth + 1, random));
        }
        let atom = random.choice(self.atoms).unwrap();
        match random.choice(if is_first || self.extension == "g4" { &self.names[rule + 1..] } else { &self.names }) {
            Some(name) => atom.replace('§', name),
            None => if atom.contains('§') { self.atoms[0] } else { atom }.to_string(),
        }
    }
}

pub fn input(random: &mut Rng) -> String {
    (0..random.usize(..6)).map(|_| random.choice(['a', 'a', 'b', 'b', ' ', '/']).unwrap()).collect()
}
