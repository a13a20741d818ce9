//! What the cases cannot say of `.pest` files and the stack: faults by the dozen, limits, and the other commands.

use pegen_rs::{ErrorKind, Grammar};

use crate::cases::all_cases;
use crate::notations::check_messages;
use crate::support::Sandbox;

#[test]
fn each_fault_is_told_at_its_place() {
    for (grammar, place, says) in [
        ("a = { PUSH(\"x\") ~ PEEK[0..1] }", "1:19", "a slice of the stack is not supported"),
        ("a = { PUSH_LITERAL(\"x\") }", "1:7", "`PUSH_LITERAL` is not supported"),
        ("a = { \"x\" \"y\" }", "1:11", "expected '~', '|' or '}'"),
        ("a = { \"x\" ~\nb = { a }", "2:1", "expected an item"),
        ("a = \"x\"", "1:5", "expected '{'"),
        ("a = { (\"x\" }", "1:12", "or ')'"),
        ("a = { \"x }", "1:7", "never closed"),
        ("a = { 'x' }", "1:7", "single quotes"),
        ("a = { \"\\d\" }", "1:8", "no such escape"),
        ("a = { \"x\"{0} }", "1:10", "cannot be 0"),
        ("a = { \"x\"{3,2} }", "1:10", "runs backwards"),
        ("a = { \"x\"{99999999999999999999999} }", "1:7", "limit of 1000"),
        ("a = { \"x\" } /* /* */", "1:13", "comment is never closed"),
        ("a = { \"x\" }\na = { \"y\" }", "2:1", "defined twice"),
        ("a = { b ~ c }\nb = { nowhere }\nc = @{ b }", "2:7", "`nowhere` is not defined"),
        ("// nothing", "1:1", "no rule"),
    ] {
        check_messages("g.pest", grammar, &[(place, says)]);
    }
}

#[test]
fn nesting_has_a_limit_and_works_up_to_it() {
    let rule = |before: &str, after: &str, depth: usize| {
        format!("a = {{ {}\"x\"{} }}\nWHITESPACE = _{{ \" \" }}", before.repeat(depth), after.repeat(depth))
    };
    let sandbox = Sandbox::new();
    for (before, after) in [("(", ")"), ("!", ""), ("", "?"), ("PUSH(", ")"), ("(\"y\"? ~ ", ")*"), ("(", ")+")] {
        let report = sandbox.write("g.pest", rule(before, after, 50_000)).pegen(&["g.pest"]).failure(1);
        assert!(report.contains("limit of 100"), "{report}");
        let code = sandbox.write("g.pest", rule(before, after, 49)).pegen(&["g.pest"]).code;
        assert_eq!(code, Some(i32::from(after == ")+")), "{before} {after}");
    }
}

#[test]
fn a_damaged_grammar_is_read_or_refused_at_a_place() {
    const PIECES: [&str; 16] =
        ["=", "~", "|", "(", "}", "{", "\"", "'", "\\", "/*", "#t =", "é", "PUSH", " SOI ", "{2,}", "\nCOMMENT = !{ "];
    let mut random = fastrand::Rng::with_seed(2);
    for case in all_cases().iter().filter(|case| case.ext.as_deref() == Some("pest")) {
        for _ in 0..40 {
            let mut text: Vec<char> = case.grammar.chars().collect();
            let start = random.usize(..text.len());
            text.splice(start..text.len().min(start + random.usize(..4)), PIECES[random.usize(..16)].chars());
            let text = String::from_iter(text);
            match Grammar::from_text("g.pest", &text) {
                Ok(grammar) => case.inputs.iter().for_each(|input| drop(grammar.parse(&input.text))),
                Err(report) => assert!(report.to_string().starts_with("g.pest:"), "{text}\n{report}"),
            }
        }
    }
}

#[test]
fn every_command_takes_the_stack_but_the_context_free_reading() {
    let sandbox = Sandbox::new();
    sandbox
        .write("g.pest", "a = { PUSH(b) ~ !SOI ~ POP }\nb = @{ \"x\"+ }\nWHITESPACE = _{ \" \" }")
        .write("in", "xx xx");
    assert!(sandbox.pegen(&["trace", "g.pest", "in"]).success().contains("a matched \"xx xx\""));
    assert!(sandbox.pegen(&["diagram", "g.pest"]).success().contains("POP"));
    assert!(sandbox.pegen(&["parse", "g.pest", "in", "--all"]).stderr.contains("cannot follow the stack"));
}

#[test]
fn ever_new_stacks_come_to_a_limit() {
    let rules = "@scannerless\nstart: part '!'\npart: PUSH<'a'> part DROP '?' | 'a' part | ''";
    let grammar = Grammar::from_text("g.gram", rules).unwrap();
    assert_eq!(grammar.parse(&("a".repeat(60) + "!")).unwrap_err().kind(), ErrorKind::Limit);
}
