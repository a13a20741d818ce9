//! To rule out a rule of `@skip` by its first two bytes changes no result.

use fastrand::Rng;

use super::random::seeds::seeds;
use super::*;
use crate::lexer::plain::Plain;
use crate::runtime::lex::terminals::has_byte;

/// Each with the bytes that can come second, if they are known.
const RULES: [(&str, Option<&str>); 8] = [
    ("'(*' (NOTE | !'*)' ANY)* '*)'", Some("*")),
    ("'(*' '*'* ')' | '#-' /[a(]*/", Some("*-")),
    ("opener /[^)]*/ ')'\nopener (scannerless): /[(#][*a]-?/", Some("*a")),
    ("'aA'i /[a(]*/", Some("Aa")),
    ("'(' '*' /[^)]*/ ')'", None),
    ("/\\(\\*?/ '-'", None),
    ("/[(é]-/", None),
    ("'#'? '(*' | '--'", None),
];
const TOKENS: [&str; 3] = [
    "s: (NAME | '(' | ')' | '*' | '-')*",
    "s: ('(' | '((' | ')' | '*' | '-' | '#' | 'a')*",
    "@scannerless\ns: (/[a-z]/ | '(' | ')' | '*' | '-')*",
];
const PIECES: [&str; 14] = ["(", "(", "(*", "*)", "*", ")", "-", "#", "a", "aa", "é", " ", " ", "(*a*)"];

fn with_note(rule: &str, tokens: &str) -> Checked {
    let source = format!("@skip / +/ NOTE\n{tokens}\nNOTE (scannerless): {rule}");
    checked(&source)
}

fn outcome(interpreter: &Interpreter, grammar: &Checked, text: &str) -> String {
    let (tree, errors) = interpreter.parse(grammar, text, 100, false);
    format!("{:?} {errors:?}", tree.map(|tree| tree.to_string()))
}

#[test]
fn the_second_bytes_are_those_of_the_openers() {
    for (rule, wanted) in RULES {
        let interpreter = Interpreter::new(&with_note(rule, TOKENS[0])).unwrap();
        let bits = &interpreter.tables.skip_rules[0].second_bytes;
        let bytes = Vec::from_iter((0..=u8::MAX).filter(|&byte| has_byte(bits, byte)));
        assert_eq!(bytes, wanted.map_or(Vec::from_iter(0..=u8::MAX), Vec::from), "{rule}");
    }
}

#[test]
fn random_texts_give_the_same_trees_and_errors() {
    for grammar in RULES.iter().flat_map(|(rule, _)| TOKENS.map(|tokens| with_note(rule, tokens))) {
        let (quick, mut thorough) = (Interpreter::new(&grammar).unwrap(), Interpreter::new(&grammar).unwrap());
        thorough.tables.skip_rules[0].second_bytes.fill(u64::MAX);
        thorough.tables.lexicon.plain = Plain::default().table();
        for seed in seeds(60) {
            let mut random = Rng::with_seed(seed);
            let pieces: Vec<&str> = (0..5).map(|_| random.choice(PIECES).unwrap()).collect();
            let text: String = (0..random.usize(..120)).map(|_| *random.choice(&pieces).unwrap()).collect();
            assert_eq!(outcome(&quick, &grammar, &text), outcome(&thorough, &grammar, &text), "{text:?}");
        }
    }
}
