//! What `tests/cases/token_rules.toml` cannot say: faults by the dozen, limits, and random rules.

use std::collections::{BTreeSet, HashMap};

use pegen_rs::Grammar;

use crate::notations::check_messages;
use crate::support::Sandbox;

#[test]
fn each_fault_is_told_at_its_place() {
    for (token, place, says) in [
        ("T (token): !'a' ANY", "2:12", "a lookahead"),
        ("T (token): 'a' start", "2:16", "the ordinary rule `start`"),
        ("T (token): 'a'? T 'b' | 'c'", "2:1", "left-recursive"),
        ("T (token): 'a'*", "2:1", "empty string"),
        ("T (token): 'a' ~ 'b'", "2:16", "a cut"),
        ("T (token): x='a'", "2:12", "labels"),
        ("T (token): 'a' { 1 }", "2:16", "an action"),
        ("T (token): 'a' -> b", "2:19", "names"),
        ("T (token): 'a' NEWLINE", "2:16", "`NEWLINE`"),
        ("T (token): 'a' DIGT\nDIGIT: /1/", "2:16", "`DIGT` is not defined"),
        ("T (token): 'a' /(/", "2:17", "bad pattern"),
        ("T (token, scannerless): 'a'", "2:1", "`scannerless`"),
        ("T (scannerless): N\nN (token): '(' N? ')'", "3:1", "only in the lexer"),
    ] {
        check_messages("g.gram", &format!("start: T\n{token}"), &[(place, says)]);
    }
}

#[test]
fn rules_that_multiply_or_chain_meet_a_limit() {
    let rules = |count: usize, body: fn(usize) -> String| {
        let rules = String::from_iter((0..count).map(|rule| format!("T{rule} (token): {}\n", body(rule + 1))));
        Grammar::from_text("g.gram", &format!("start: T0\n{rules}T{count}: /a/")).unwrap_err().to_string()
    };
    assert!(rules(60, |next| format!("T{next} T{next}")).contains("limit"));
    assert!(rules(5_000, |next| format!("'a' T{next}")).contains("limit"));
}

#[test]
fn deep_text_is_matched_or_ends_at_the_limit() {
    let grammar = Grammar::from_text("g.gram", "start: (NEST | '(')*\nNEST (token): '(' NEST* ')'").unwrap();
    let deep = "(".repeat(5_000) + &")".repeat(5_000);
    assert_eq!(grammar.parse(&deep).unwrap().root().children().count(), 1);
    // Each of these starts a token that might still be closed.
    let error = grammar.parse(&"(".repeat(20_000)).unwrap_err().to_string();
    assert!(error.contains("limit on the lexer's work"), "{error}");
}

#[test]
fn a_diagram_draws_token_rules_and_their_fragments() {
    let sandbox = Sandbox::new();
    sandbox.write("g.gram", "start: T\nT (token): '<' DIGIT*? '>'\nDIGIT: /[0-9]/");
    let page = sandbox.pegen(&["diagram", "g.gram"]).success();
    for part in ["as little as possible", "fragment", "#rule-DIGIT", "#rule-T"] {
        assert!(page.contains(part), "{part} in {page}");
    }
}

const RULES: usize = 3;

enum Part {
    Letter(u8),
    Call(usize),
    Sequence(Vec<Part>),
    Choice(Vec<Part>),
    Star(Box<Part>),
}

impl Part {
    /// It reads a letter first, so no rule is empty or left-recursive.
    fn body(random: &mut fastrand::Rng) -> Part {
        let alternative =
            |_| Part::Sequence(vec![Part::random(random, 0), Part::random(random, 2), Part::random(random, 1)]);
        Part::Choice((0..2).map(alternative).collect())
    }

    fn random(random: &mut fastrand::Rng, depth: usize) -> Part {
        match random.usize(..if depth == 0 { 1 } else { 6 }) {
            0 => Part::Letter(random.u8(b'a'..=b'c')),
            1 | 2 => Part::Call(random.usize(..RULES)),
            3 => Part::Choice(vec![Part::random(random, depth - 1), Part::random(random, depth - 1)]),
            _ => Part::Star(Box::new(Part::random(random, depth - 1))),
        }
    }

    fn text(&self) -> String {
        let joined = |parts: &[Part], sign| format!("({})", Vec::from_iter(parts.iter().map(Part::text)).join(sign));
        match self {
            Part::Letter(letter) => format!("'{}'", char::from(*letter)),
            Part::Call(rule) => format!("T{rule}"),
            Part::Sequence(parts) => joined(parts, " "),
            Part::Choice(parts) => joined(parts, " | "),
            Part::Star(item) => format!("({}*)", item.text()),
        }
    }
}

/// Finds every way to match.
struct Matcher<'a> {
    rules: &'a [Part],
    text: &'a [u8],
    known: HashMap<(usize, usize), BTreeSet<usize>>,
}

impl Matcher<'_> {
    fn ends(&mut self, part: &Part, at: usize) -> BTreeSet<usize> {
        let mut after = |part: &Part, starts: &BTreeSet<usize>| -> BTreeSet<usize> {
            starts.iter().flat_map(|&start| self.ends(part, start)).collect()
        };
        match part {
            Part::Sequence(parts) => parts.iter().fold([at].into(), |starts, part| after(part, &starts)),
            Part::Choice(parts) => parts.iter().flat_map(|part| after(part, &[at].into())).collect(),
            Part::Star(item) => {
                let (mut all, mut new) = (BTreeSet::new(), BTreeSet::from([at]));
                while !new.is_empty() {
                    all.extend(&new);
                    new = &after(item, &new) - &all;
                }
                all
            }
            Part::Letter(letter) => BTreeSet::from_iter((self.text.get(at) == Some(letter)).then_some(at + 1)),
            &Part::Call(rule) => {
                let ends = self.known.get(&(rule, at)).cloned().unwrap_or_else(|| self.ends(&self.rules[rule], at));
                self.known.insert((rule, at), ends.clone());
                ends
            }
        }
    }
}

#[test]
fn the_lexer_takes_the_longest_text_that_a_rule_can_match_in_any_way() {
    let (mut random, mut long_tokens) = (fastrand::Rng::with_seed(16), 0);
    for _ in 0..60 {
        let rules = Vec::from_iter((0..RULES).map(|_| Part::body(&mut random)));
        let written =
            String::from_iter(rules.iter().zip(0..).map(|(it, rule)| format!("T{rule} (token): {}\n", it.text())));
        let grammar = Grammar::from_text("g.gram", &format!("start: (T0 | T1 | T2 | T3)*\n{written}T3: /./")).unwrap();
        for _ in 0..20 {
            let text = String::from_iter((0..10).map(|_| random.char('a'..='c')));
            let (mut matcher, mut at) = (Matcher { rules: &rules, text: text.as_bytes(), known: HashMap::new() }, 0);
            for token in grammar.parse(&text).unwrap().root().children() {
                let longest = |rule| matcher.ends(&Part::Call(rule), at).pop_last().unwrap_or(0);
                let ends = Vec::from_iter((0..RULES).map(longest).chain([at + 1]));
                let end = *ends.iter().max().unwrap();
                let name = format!("T{}", ends.iter().position(|&own| own == end).unwrap());
                assert_eq!((token.name(), token.span()), (&name[..], at..end), "{text} in\n{written}");
                long_tokens += usize::from(end - at > 5);
                at = end;
            }
        }
    }
    assert!(long_tokens > 100, "{long_tokens}");
}
