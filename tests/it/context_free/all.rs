//! `parse --all`.

use std::collections::HashSet;

use super::{parse, places};
use crate::support::Sandbox;

const SUM: &str = "N: /[0-9]/\ne: e '+' e | N\n";

fn count(grammar: &str, input: &str) -> String {
    parse(grammar, input, &["--all", "--count"]).success().trim().to_string()
}

fn trees(grammar: &str, input: &str, options: &[&str]) -> Vec<String> {
    let options = [&["--all", "--format", "sexp"], options].concat();
    parse(grammar, input, &options).success().lines().map(String::from).collect()
}

fn sum(operands: usize) -> String {
    vec!["1"; operands].join("+")
}

#[test]
fn counts_are_exact_beyond_machine_words() {
    // The 100th Catalan number.
    assert_eq!(count(SUM, &sum(101)), "896519947090131496687170070074100632420837521538745909320");
}

#[test]
fn derivations_come_in_the_order_of_the_alternatives() {
    let grammar = "@scannerless\ns: x | y\nx: 'a' 'b'\ny: 'ab'\n";
    assert_eq!(trees(grammar, "ab", &[]), [r#"(s (x "a" "b"))"#, r#"(s (y "ab"))"#]);
    assert_eq!(trees(grammar, "ab", &["--collapse"]), [r#"(x "a" "b")"#, r#"(y "ab")"#]);
}

#[test]
fn the_first_few_of_very_many_are_listed() {
    let listed = trees(SUM, &sum(60), &[]);
    assert_eq!((listed.len(), listed.iter().collect::<HashSet<_>>().len()), (10, 10));
    let endless = trees("@scannerless\na: a | 'x'\n", "x", &["--limit", "3"]);
    assert_eq!(endless, [r#"(a "x")"#, r#"(a (a "x"))"#, r#"(a (a (a "x")))"#]);
}

#[test]
fn a_cut_list_says_so() {
    assert!(parse(SUM, &sum(3), &["--all", "--limit", "1"]).stderr.contains("more derivations than 1"));
    assert_eq!(parse(SUM, &sum(3), &["--all", "--limit", "2"]).stderr, "");
}

#[test]
fn an_unambiguous_input_gives_the_tree_of_the_peg() {
    let cases = [
        ("_s: NAME ':' NEWLINE INDENT _line+ DEDENT\n_line: e NEWLINE\ne: e '-' NUMBER | NUMBER\n", "a:\n  1-2\n  3"),
        ("s: key=NAME all=_more* last=e\n_more: ',' NAME\ne: l=e op='-' r=NUMBER | NUMBER\n", "a, b, c 1-2-3"),
        ("@scannerless\n@skip / +/\ns: gap w=word '=' \\w gap\nword: /[a-z]+/\ngap: /;*/\n", "\u{feff} ab = ab "),
    ];
    for (grammar, input) in cases {
        let ordered = parse(grammar, input, &["--format", "json"]).success();
        assert_eq!(parse(grammar, input, &["--all", "--format", "json"]).success(), ordered);
    }
}

#[test]
fn empty_matches_are_counted_as_the_peg_could_make_them() {
    let scannerless = |rules: &str, input| count(&format!("@scannerless\n{rules}\ne: 'x'?\n"), input);
    assert_eq!(scannerless("s: e*", "xx"), "1");
    assert_eq!(scannerless("s: e+", "x"), "1");
    assert_eq!(scannerless("s: e+", ""), "1");
    assert_eq!(scannerless("s: e?", ""), "2");
    assert_eq!(scannerless("s: ','.e+", ",,"), "1");
    assert_eq!(scannerless("s: s e | ''", "x"), "infinite");
}

#[test]
fn a_last_newline_is_left_over_only_if_it_must_be() {
    assert_eq!(trees("s: NAME NEWLINE?\n", "a\n", &[]), [r#"(s "a" NEWLINE)"#]);
    assert_eq!(trees("s: NEWLINE.NAME+\n", "a\n", &[]), [r#"(s "a")"#]);
}

#[test]
fn lookaheads_keep_their_ordered_meaning() {
    // Read as context-free, the group would match "ab" and so refuse it.
    assert_eq!(count("@scannerless\ns: !('a'* 'ab') 'a' 'b'\n", "ab"), "1");
    assert_eq!(count("@scannerless\ns: !'a' ANY | &'a' ANY | ANY\n", "a"), "2");
    assert_eq!(count("@scannerless\ns: s 'y' | !s 'x'\n", "xyy"), "1");
}

#[test]
fn a_label_has_its_own_text_in_each_derivation() {
    let grammar = "@scannerless\ns: x='a'+ (\\x)+\n";
    assert_eq!(count(grammar, "aaaaaa"), "3");
    assert!(parse(grammar, "aaab", &["--all"]).failure(1).contains("in.txt:1:4"));
}

#[test]
fn error_handling_matches_nothing() {
    let grammar = "@scannerless\ns: 'a' ';' | ERROR ';' | invalid_s\ninvalid_s: ANY ';' { \"no\" }\n";
    assert_eq!(count(grammar, "a;"), "1");
    assert_eq!(places(&parse(grammar, "b;", &["--all"]).failure(1), "in.txt"), ["1:1"]);
}

#[test]
fn a_rejection_lists_what_any_derivation_expected() {
    let grammar = "s: ('a' | 'a' '(' value) ';'\nvalue (as \"a value\"): NAME | '-'? NUMBER\n";
    let first_line = |input| parse(grammar, input, &["--all"]).failure(1).lines().next().unwrap().to_string();
    assert_eq!(first_line("a )"), "in.txt:1:3: error: expected '(' or ';', found a stray character ')'");
    assert!(first_line("a ( ;").starts_with("in.txt:1:5: error: expected a value, found ';'"));
    assert!(first_line("a ( - ;").starts_with("in.txt:1:7: error: expected NUMBER, found ';'"));
}

#[test]
fn long_chains_take_neither_stack_nor_quadratic_room() {
    let long = "a".repeat(20_000);
    for rules in ["s: s 'a' | 'a'", "s: 'a' s | 'a'", "s: 'a' t?\nt: s", "s: 'a'*"] {
        let listed = trees(&format!("@scannerless\n{rules}\n"), &long, &[]);
        assert_eq!((listed.len(), listed[0].matches("\"a\"").count()), (1, long.len()), "{rules}");
    }
    assert_eq!(count("@scannerless\ns: '(' s ')' | ''\n", &("(".repeat(20_000) + &")".repeat(20_000))), "1");
}

#[test]
fn a_count_too_large_to_hold_is_refused() {
    let squarings: String = (0..40).map(|level| format!("r{level}: r{0} r{0}\n", level + 1)).collect();
    let grammar = format!("@scannerless\n{squarings}r40: '' | ''\n");
    assert!(parse(&grammar, "", &["--all", "--count"]).failure(1).contains("finite, but too large"));
}

#[test]
fn wrong_use_is_refused() {
    assert!(parse(SUM, "1", &["--count"]).failure(2).contains("--all"));
    assert!(parse("s: &{ true } NAME\n", "a", &["--all"]).failure(1).contains("predicate"));
}

#[test]
fn files_are_taken_in_order() {
    let sandbox = Sandbox::new();
    sandbox.write("g.gram", SUM).write("a", sum(4)).write("b", "+").write("c", sum(3));
    let output = sandbox.pegen(&["parse", "g.gram", "--all", "--count", "a", "b", "c"]);
    assert_eq!(output.stdout, "5\n2\n");
    assert!(output.failure(1).ends_with("3 files: 2 parsed, 1 failed\n"));
}
