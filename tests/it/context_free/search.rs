//! `lint --search`.

use crate::support::{run, Sandbox};

/// The inputs that the search reports. `parse` must reject each, and `parse --all` accept it.
fn found(name: &str, grammar: &str) -> Vec<String> {
    let sandbox = Sandbox::new();
    sandbox.write(name, grammar);
    let output = sandbox.pegen(&["lint", "--search", "--deny-warnings", name]);
    assert_eq!(output.code, Some(i32::from(output.stderr.contains("warning:"))), "{}", output.stderr);
    let quoted = regex::Regex::new(r#"warning: the input (".*") fits the grammar"#).unwrap();
    let inputs: Vec<String> =
        quoted.captures_iter(&output.stderr).map(|found| serde_json::from_str(&found[1]).unwrap()).collect();
    for input in inputs.iter().filter(|_| !grammar.contains("&{")) {
        run(sandbox.pegen_command().args(["parse", name]), input).failure(1);
        run(sandbox.pegen_command().args(["parse", name, "--all"]), input).success();
    }
    inputs
}

#[test]
fn each_cause_is_reported_once_with_its_shortest_input() {
    let grammar = "s: (name | call) (';' | '!') | '[' NUMBER* NUMBER ']'\nname: NAME\ncall: NAME '(' NUMBER? ')'\n";
    assert_eq!(found("g.gram", grammar), ["a ( ) !", "[ 1 ]"]);
}

#[test]
fn patterns_and_layout_get_sample_text() {
    let grammar = "ID: /@[x-z]{2}/\ns: ID ':' NEWLINE INDENT (ID | ID STRING) NEWLINE DEDENT\n";
    assert_eq!(found("g.gram", grammar), ["@xx :\n @xx \"\"\n"]);
    assert_eq!(found("g.gram", "s: \"get\"? NAME\n"), ["get"]);
}

#[test]
fn text_that_two_terminals_match_is_tried() {
    assert_eq!(found("g.peg", "S <- ('q' / [a-z] [0-9]) ';'\n"), ["q1;"]);
}

#[test]
fn a_fault_behind_a_long_prefix_is_found() {
    let levels: String = (0..12).map(|level| format!("r{level}: 'a' | 'b' | 'c' | '(' r{} ')'\n", level + 1)).collect();
    let expected = "(".repeat(12) + "<=" + &")".repeat(12);
    assert_eq!(found("g.gram", &format!("@scannerless\n{levels}r12: '<' | '<='\n")), [expected]);
}

#[test]
fn a_predicate_does_not_stop_the_search() {
    assert_eq!(found("g.gram", "@scannerless\ns: 'a'? 'a' | 'b' &{ true }\n"), ["a"]);
}

#[test]
fn correct_grammars_raise_no_alarm() {
    let grammars = [
        "@scannerless\ns: 'if' s 'else' s | 'if' s | 'x'\n",
        "@scannerless\ns: '\"' (!'\"' ANY)* '\"'\n",
        "@scannerless\ns: !'if' /[a-z]+/ | 'if' '!'\n",
        "@skip\nW: /[a-z]+/\ns: W W | '=' '=' | '==' '!'\n",
        "@extern A\ns: A ',' A\n",
    ];
    for grammar in grammars {
        assert_eq!(found("g.gram", grammar), [""; 0], "{grammar}");
    }
}

#[test]
fn every_entry_rule_is_searched() {
    let sandbox = Sandbox::new();
    sandbox.write("g.gram", "@scannerless\n@start a b\na: 'x'\nb: 'x'? 'x'\n");
    let report = sandbox.pegen(&["lint", "--search", "--deny-warnings", "g.gram"]).failure(1);
    assert!(report.starts_with("g.gram:4:4: warning: the input \"x\" fits the grammar from `b`"), "{report}");
}

#[test]
fn a_dense_left_recursive_cycle_does_not_hold_up_the_search() {
    let alternatives: String = (0..14).map(|rule| format!("r{rule} 'x' | ")).collect();
    let cycle: String = (0..14).map(|rule| format!("r{rule}: {alternatives}'y'\n")).collect();
    assert_eq!(found("g.gram", &format!("@scannerless\ns: 'a'? 'a' | '(' r0 ')'\n{cycle}")), ["a"]);
}

#[test]
fn scannerless_rules_that_only_skip_or_are_unused_are_passed_over() {
    let grammar =
        "@skip / +/ note\nstart: NAME* NAME\nnote (scannerless): '%' /[a-z]*/\nunused (scannerless): /[0-9]/+";
    let report =
        Sandbox::new().write("g.gram", grammar).pegen(&["lint", "--search", "--deny-warnings", "g.gram"]).failure(1);
    assert!(report.contains("fits the grammar but is rejected"), "{report}");
}
