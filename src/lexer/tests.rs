//! The automaton against the `regex` crate, on random patterns.

use super::dfa::Dfa;
use super::pattern::Pattern;
use crate::runtime::lex::automaton::{Scanner, NO_MATCH};

fn random_pattern(random: &mut fastrand::Rng, depth: u32) -> String {
    let atoms = ["a", "b", "é", "[ab]", "[^a]", ".", r"\w", "(?i:É)", "(?:)"];
    let repeats = ["*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{0,2}?", "{2,}"];
    match random.u32(..if depth == 0 { 1 } else { 6 }) {
        0 => random.choice(atoms).unwrap().to_string(),
        1 | 2 => random_pattern(random, depth - 1) + &random_pattern(random, depth - 1),
        3 => format!("({}|{})", random_pattern(random, depth - 1), random_pattern(random, depth - 1)),
        _ => format!("({}){}", random_pattern(random, depth - 1), random.choice(repeats).unwrap()),
    }
}

#[test]
fn a_pattern_matches_what_the_regex_crate_matches() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let pattern = random_pattern(&mut random, 3);
        let regex = regex::Regex::new(&format!("^(?:{pattern})")).unwrap();
        let dfa = Dfa::build(&[Pattern::builtin(&pattern)], &[vec![0]]).unwrap();
        let accepts: Vec<u16> = dfa.accepted.iter().map(|patterns| 2 * patterns.len() as u16).collect();
        let (automaton, starts) = dfa.finish(&accepts);
        for _ in 0..30 {
            let text: String =
                (0..random.usize(..7)).map(|_| random.choice(['a', 'a', 'b', 'é', '\n']).unwrap()).collect();
            let scan = Scanner::default().scan(&automaton, starts[0], &text, 0);
            let end = (scan.kind != NO_MATCH).then_some(scan.end);
            assert_eq!(end, regex.find(&text).map(|found| found.end()), "/{pattern}/ on {text:?}");
        }
    }
}

#[test]
fn a_comment_that_never_closes_is_read_once() {
    let dfa = Dfa::build(&[Pattern::builtin(r"/\*(?s:.)*?\*/"), Pattern::builtin("/")], &[vec![0, 1]]).unwrap();
    let accepts: Vec<u16> = dfa.accepted.iter().map(|patterns| 2 * patterns.len() as u16).collect();
    let (automaton, starts) = dfa.finish(&accepts);
    let text = "/* ".repeat(300_000);
    let mut scanner = Scanner::default();
    let read = |start: usize| scanner.scan(&automaton, starts[0], &text, start).seen - start;
    let bytes_read: usize = (0..text.len()).step_by(3).map(read).sum();
    assert!(bytes_read < 16 * text.len(), "{bytes_read}");
}
