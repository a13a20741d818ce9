//! The trace as text, and its statistics.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use super::{pegen, with_grammar, SUMS};

#[track_caller]
fn check(grammar: &str, options: &str, input: &str, expected: &str) {
    assert_eq!(pegen(&with_grammar(grammar), "trace", options, input).stdout, expected.trim_start_matches('\n'));
}

#[test]
fn shows_how_a_seed_grows_and_the_memo_answers() {
    let expected = r#"
1:1     start ...
1:1       sum ...
1:1         sum left recursion: failed, no seed yet
1:1         term matched "1"
1:1       sum seed grew to "1"
1:1         sum left recursion: matched the seed "1"
2:3         term matched "2"
1:1       sum seed grew to "1 +\n  2"
1:1         sum left recursion: matched the seed "1 +\n  2"
1:1         term memo hit: matched "1"
1:1       sum matched "1 +\n  2"
1:1     start matched "1 +\n  2"
accepted
"#;
    check(SUMS, "", "1 +\n  2", expected);
}

#[test]
fn filters_by_rule_and_by_depth() {
    let terms = r#"
1:1     term ...
1:2       term matched "1"
1:2       term memo hit: matched "1"
1:1     term matched "(1)"
1:1     term memo hit: matched "(1)"
accepted
"#;
    check(SUMS, "--rule term", "(1)", terms);
    check(SUMS, "--depth 1", "(1)", "1:1     start matched \"(1)\"\naccepted\n");
    let outer_terms = "1:1     term matched \"(1)\"\n1:1     term memo hit: matched \"(1)\"\naccepted\n";
    check(SUMS, "--rule term --depth 3", "(1)", outer_terms);
    check(SUMS, "--start term", "7", "1:1     term matched \"7\"\naccepted\n");
}

#[test]
fn shows_every_kind_of_terminal_but_no_group() {
    let grammar = "start: (ERROR) | !(NAME '=') NAME | n=NAME ('+' | '=') (\\n ';')* &&'.'";
    let expected = r#"
1:1     start ...
1:1       ERROR failed
1:1       NAME matched "a"
1:3       '=' matched "="
1:1       !(NAME '=') failed
1:1       NAME matched "a"
1:3       '+' failed
1:3       '=' matched "="
1:5       \n matched "a"
1:6       ';' matched ";"
1:8       \n failed
1:8       '.' failed
stopped: &&'.' failed
"#;
    check(grammar, "--terminals", "a = a; b", expected);
}

#[test]
fn a_test_under_an_operator_goes_by_its_own_name() {
    let grammar = "start: n=NAME SPACE? !\\n !LINE_BREAK NAME";
    let before = "\n1:1     start ...\n1:1       NAME matched \"a\"\n";
    let on_one_line = r#"1:3       SPACE matched ""
1:3       \n failed
1:3       LINE_BREAK failed
1:3       NAME matched "b"
1:1     start matched "a b"
1:4     end of input matched ""
accepted
"#;
    check(grammar, "--terminals", "a b", &format!("{before}{on_one_line}"));
    let on_two_lines = r#"2:1       SPACE matched ""
2:1       \n failed
2:1       LINE_BREAK matched ""
2:1       !LINE_BREAK failed
1:1     start failed
rejected
"#;
    check(grammar, "--terminals", "a\nb", &format!("{before}{on_two_lines}"));
}

#[test]
fn a_scannerless_rule_fails_where_layout_comes_next() {
    let log =
        pegen(&with_grammar("start: NAME STR NEWLINE\nSTR (scannerless): '<' '>'"), "trace", "--terminals", "a\n");
    assert!(log.stdout.contains("\n1:2       STR failed\n"), "{}", log.stdout);
}

#[test]
fn a_lookahead_shares_the_memo_with_the_rest() {
    let expected = "1:1     word matched \"a\"\n1:1     word memo hit: matched \"a\"\naccepted\n";
    check("start: !(word ';') word\nword (as 'a word'): NAME", "--rule word", "a", expected);
}

#[test]
fn follows_imports_and_parameters_without_a_lexer() {
    let sandbox = with_grammar("@scannerless\n@skip / +/\n@import 'lists.gram'\nstart[u8]: pair</é+/> pair<''> { 1 }");
    sandbox.write("lists.gram", "pair<item>: item item");
    let expected = "1:2     pair</é+/> matched \"éé é\"\n1:7     pair<''> matched \"\"\naccepted\n";
    assert_eq!(pegen(&sandbox, "trace", "--rule pair", "\u{feff} éé é ").success(), expected);
}

#[test]
fn quotes_the_ends_of_a_long_match_and_escapes_it() {
    let input = format!("\u{1b}\t\"{}z", "a".repeat(60));
    let (head, tail) = ("a".repeat(17), "a".repeat(19));
    let expected = format!("1:1     start matched \"\\u{{1b}}\\t\\\"{head}\"...\"{tail}z\"\naccepted\n");
    check("@scannerless\nstart: ANY*", "", &input, &expected);
}

#[test]
fn counts_calls_memo_hits_and_wasted_work() {
    // `start` gives back two words and misses '!' and '?'; `word` misses one NUMBER.
    let expected = "
rule     calls  memo hits  failed  tries  wasted
start        1          0       0      6       4
word         3          2       0      2       1
(total)      4          2       0      8       5
";
    check("start: word '!' | word '?' | word '.'\nword: NUMBER | NAME", "--stats", "a.", expected);
    // The call that finds no seed is wasted, and so are the three tries of the last round.
    let expected = "
rule     calls  memo hits  failed  tries  wasted
sum          4          0       1      8       4
(total)      4          0       1      8       4
";
    check(SUMS, "--stats --rule sum", "1 + 2", expected);
}

#[test]
fn a_rejected_input_gets_its_log_and_the_errors_of_parse() {
    let recovering = "start: line*\nline: NAME ';' | invalid_line | ERROR ';'\ninvalid_line: NUMBER { \"no numbers\" }";
    for (grammar, options, input, last_line) in [
        (SUMS, "", "1 + (2", "rejected"),
        (SUMS, "", "", "rejected"),
        (SUMS, "", "1 ? 2", "rejected"),
        (SUMS, "--max-depth 4", "((1))", "stopped: nested deeper than 4 rule calls"),
        ("start: NAME | NAME NAME", "", "a b", "rejected"),
        (recovering, "", "a; 1; b b; c;", "rejected"),
    ] {
        let sandbox = with_grammar(grammar);
        let trace = pegen(&sandbox, "trace", options, input);
        assert!(trace.stdout.starts_with("1:1     start "), "{}", trace.stdout);
        assert_eq!(trace.stdout.lines().last(), Some(last_line));
        assert_eq!(trace.failure(1), pegen(&sandbox, "parse", options, input).failure(1));
    }
}

#[test]
fn deep_input_keeps_its_lines_short() {
    let input = format!("{}1{}", "(".repeat(9000), ")".repeat(9000));
    let log = pegen(&with_grammar("start: '(' start ')' | NUMBER"), "trace", "", &input).success();
    assert!(log.contains(" [9000] start matched \"1\"\n"));
    assert!(log.lines().all(|line| line.len() < 200));
}

#[test]
fn a_closed_pipe_ends_the_log_quietly() {
    let sandbox = with_grammar(SUMS);
    sandbox.write("input.txt", "1+".repeat(5000) + "1");
    let mut command = sandbox.pegen_command();
    command.args(["trace", "g.gram", "input.txt"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let first_line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((first_line.as_str(), output.status.code(), output.stderr), ("1:1     start ...", Some(0), Vec::new()));
}

#[test]
fn refuses_what_it_cannot_trace() {
    let sandbox = with_grammar(SUMS);
    let unknown = pegen(&sandbox, "trace", "--rule sum,terms", "1").failure(2);
    assert_eq!(unknown, "error: the grammar has no rule `terms`; did you mean `term`?\n");
    assert!(pegen(&sandbox, "trace", "missing.txt", "").failure(2).starts_with("error: cannot read missing.txt"));
    let predicate = pegen(&with_grammar("start: n=NAME &{ n.text.len() > 1 }"), "trace", "", "ab").failure(1);
    assert!(predicate.starts_with("g.gram:1:15: error: this predicate is Rust code"), "{predicate}");
}
