//! What `parse` adds to the error for an input that has a context-free derivation.

use super::{parse, places};

/// The error and its notes, without the grammar's warnings that follow them.
fn rejection(grammar: &str, input: &str) -> String {
    let message = parse(grammar, input, &[]).failure(1);
    message.split_inclusive('\n').take_while(|line| !line.contains(": warning: ")).collect()
}

/// `expected` has the places of what won and of what it hid, counted from the first of `rules`.
#[track_caller]
fn check(rules: &str, input: &str, expected: [&str; 2], says: &str) {
    let message = rejection(&format!("@scannerless\n{rules}\n"), input);
    let below_header = |place: &str| {
        let (line, column) = place.split_once(':').unwrap();
        format!("{}:{column}", line.parse::<usize>().unwrap() + 1)
    };
    assert_eq!(places(&message, "g.gram"), expected.map(below_header), "{message}");
    assert_eq!(places(&message, "in.txt").len(), 1, "{message}");
    assert!(message.starts_with("in.txt:") && message.contains(says), "{message}");
}

#[test]
fn an_earlier_alternative() {
    check("s: op 'x'\nop: '<'\n  | '<='", "<=x", ["2:5", "3:5"], "put `'<='` before `'<'`");
    check("s: ('ab' | 'a') 'bc'", "abc", ["1:5", "1:12"], "matches 'ab' first");
    check("s: ('ab' | 'a') 'bc'", "abc", ["1:5", "1:12"], "add a lookahead to `'ab'`");
    check("s: ('' | 'a') 'b'", "ab", ["1:5", "1:10"], "matches the empty text first");
}

#[test]
fn a_repeat_or_an_option() {
    check("s: word 'z'\nword: /[a-z]/+", "abz", ["2:7", "1:9"], "repeat in `word` takes 'z'");
    check("s: ','.'a'+ ',' 'a' ';'", "a,a,a;", ["1:4", "1:13"], "takes ',a'");
    check("s: 'a'? 'b'? 'a'", "a", ["1:4", "1:14"], "option in `s` takes 'a'");
}

#[test]
fn a_cut_or_a_forced_item() {
    check("s: 'a' ~ 'b' | 'a' 'c'", "ac", ["1:8", "1:16"], "remove the cut");
    check("s: x | 'ac'\nx: 'a' &&'b'", "ac", ["2:8", "1:8"], "remove the `&&`");
    check("s: ('a' &&'b')* 'ac'", "abac", ["1:9", "1:17"], "stops the whole parse");
}

#[test]
fn left_recursion() {
    check("e: '1' | e '+1'", "1+1+1", ["1:4", "1:10"], "put `e '+1'` before `'1'`");
    check("s: e '+1'\ne: e '+1' | '1'", "1+1+1", ["2:4", "1:6"], "left-recursive alternative in `e` takes '+1'");
    check("a: b | 'x'\nb: a '.' | a '.y'", "x..y", ["2:4", "2:12"], "matches 'x..' first");
}

#[test]
fn a_harmless_ambiguity_is_not_blamed() {
    check("s: e ';' op\ne: e '+' e | '1'\nop: '<' | '<='", "1+1+1+1;<=", ["3:5", "3:11"], "alternative of `op`");
    check("s: 'a'* 'a'* ('b' | 'bc')", "aaabc", ["1:15", "1:21"], "alternative of `s`");
}

#[test]
fn an_input_without_a_derivation_gets_the_plain_error() {
    let message = rejection("@scannerless\ns: '<' | '<='\n", "<>");
    assert_eq!(message, "in.txt:1:2: error: expected end of input, found '>'\n 1 | <>\n   |  ^\n");
}

#[test]
fn a_costly_input_gets_the_plain_error() {
    let grammar = "@scannerless\ns: e ('<' | '<=')\ne: e '+' e | '1'\n";
    let is_explained = |operands| rejection(grammar, &("1+".repeat(operands) + "1<=")).contains("note:");
    assert_eq!((is_explained(10), is_explained(2000)), (true, false));
}
