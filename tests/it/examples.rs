//! `pegen-rs test`, and `--coverage`.

use crate::support::{files_under, project_file, run, Sandbox};

const SUM: &str = "sum: sum '+' term | term\nterm: NUMBER | STRING | '(' sum ')'\n";

fn sandbox(examples: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("g.gram", SUM).write("g.tests", examples);
    sandbox
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn each_bundled_grammar_passes_its_examples_which_cover_it() {
    let mut grammars = files_under(&project_file("grammars"));
    grammars.retain(|path| path.extension().unwrap() == "gram" && !path.parent().unwrap().ends_with("shared"));
    assert!(grammars.len() > 10);
    for grammar in grammars {
        let printed = run(Sandbox::new().pegen_command().args(["test", "--coverage"]).arg(&grammar), "").success();
        let share = printed.split_once("coverage: ").unwrap().1.split_once('%').unwrap().0;
        assert!(share.parse::<f64>().unwrap() >= 95.0, "{printed}");
    }
}

#[test]
fn layout_line_ends_and_encodings_change_nothing() {
    let text = "; Sums.\n=====\nany layout\n=====\n\n\n1 +\n'é'\n\n-----\n( sum (sum\n ; left\n(term \"1\"))\"+\"\n\
                (term \"'\\u00e9'\") )\n===\nan error\n===\n\n1 +\n\n+\n---\n3:1: found '+'\n===\nonly a place\n===\n---\n1:1";
    let variants = [text.into(), format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(), utf16(text)];
    for bytes in variants {
        assert_eq!(sandbox(bytes).pegen(&["test", "g.gram"]).success(), "3 examples: 3 passed, 0 failed\n");
    }
}

#[test]
fn a_suffix_lets_an_input_hold_the_lines_of_a_header() {
    let sandbox = sandbox("===||\nrules\n===||\n\"\"\"\n---\n===\nb\n===\n\"\"\"\n---||\n");
    sandbox.pegen(&["test", "g.gram", "--update"]).success();
    assert!(sandbox.read("g.tests").ends_with(
        r#"(sum (term "\"\"\"\n---\n===\nb\n===\n\"\"\""))
"#
    ));
}

#[test]
fn a_failure_shows_its_line_and_a_diff() {
    let examples =
        [("1", "(sum (term \"2\"))"), ("1", "1:1"), ("+", "1:2"), ("+", "1:1: other"), ("+", "(sum)"), ("1", "")];
    let text: String =
        examples.iter().map(|(input, result)| format!("===\nname\n===\n{input}\n---\n{result}\n")).collect();
    let output = sandbox(text).pegen(&["test", "g.gram"]);
    assert_eq!(output.stdout, "6 examples: 0 passed, 6 failed\n");
    let first = "g.tests:2:1: error: the example \"name\" fails\n--- wanted\n+++ got\n@@ -1 +1 @@\n\
                 -(sum (term \"2\"))\n+(sum (term \"1\"))\ng.tests:8:1: ";
    assert!(output.failure(1).starts_with(first));
}

#[test]
fn an_update_changes_only_the_results_that_are_wrong() {
    let file = |second: &str, third: &str, last: &str| {
        let first = "# Top.\n====\n right \n====\n1\n---\n(sum\n    (term \"1\"))\n\n\n";
        let text = format!("{first}===\nwrong\n===\n\n2 \n---\n\n; why\n{second}\n; next\n===\nnew\n===\n+\n---{third}\n\n===\nlast\n===\n3\n---{last}");
        text.replace('\n', "\r\n")
    };
    let before = file("(sum\n; inside\n)", "", "");
    let error = "\n\n1:1: expected '(', NUMBER or STRING, found '+'";
    let after = file("; inside\n(sum (term \"2\"))", error, "\n\n(sum (term \"3\"))");
    let encodings: [fn(&str) -> Vec<u8>; 2] = [|text| format!("\u{feff}{text}").into(), utf16];
    for encode in encodings {
        let sandbox = sandbox(encode(&before));
        let output = sandbox.pegen(&["test", "g.gram", "--update"]);
        assert!(output.stderr.starts_with("g.tests:24:1: note: the example \"new\" now wants an error"), "{output:?}");
        assert_eq!(output.success(), "4 examples: 1 passed, 3 updated\n");
        assert_eq!(std::fs::read(sandbox.path("g.tests")).unwrap(), encode(&after));
        sandbox.pegen(&["test", "g.gram"]).success();
    }
}

#[test]
fn a_malformed_file_is_an_error_at_its_line_and_is_left_alone() {
    let good = "===\na\n===\n1\n---\n";
    for (text, place) in [
        (String::new(), "1:1"),
        ("\nstray\n===\na\n===\n1\n---\n".into(), "2:1"),
        (format!("===\na\n===\n1\n{good}"), "2:1"),
        (format!("{good}(sum)\n===\nb\n2\n---\n"), "7:1"),
        (format!("{good}\n(sum\n (term \"1\")\n"), "7:1"),
        (format!("{good}(sum))"), "6:6"),
        (format!("{good}(sum) sum"), "6:7"),
        ("===\na\n:escapes\n===\n1\\x\n---\n".into(), "5:2"),
        (format!("{good}(sum \"1)"), "6:6"),
        (format!("{good}sum"), "6:1"),
        (format!("{good}1:x"), "6:1"),
    ] {
        let sandbox = sandbox(&text);
        let message = sandbox.pegen(&["test", "g.gram", "--update"]).failure(1);
        assert!(message.starts_with(&format!("g.tests:{place}: error: ")), "{text}\n{message}");
        assert_eq!(sandbox.read("g.tests"), text);
    }
    assert!(sandbox(b"===\n\xe9").pegen(&["test", "g.gram"]).failure(1).starts_with("g.tests:2:1: "));
    let output = sandbox(format!("{good}(sum (term \"1\"))")).pegen(&["test", "g.gram", "none.tests", "g.tests"]);
    assert_eq!(output.stdout, "1 example: 1 passed, 0 failed\n");
    assert!(output.failure(2).contains("cannot read none.tests"));
}

#[test]
fn coverage_counts_only_what_the_winning_parse_of_an_accepted_input_used() {
    let grammar = "@import \"more.gram\"\n@collapse\n\
                   start: (line | invalid_line | ERROR ';' | faulty)*\n\
                   line: tried '!' | !peeked e ('.' | '?') list<NAME> list<NUMBER> ';'?\n\
                   tried: NAME\npeeked: '@' | '$'\ninvalid_line: '%' { \"no\" }\n\
                   e: %left e '+' e | %left e '*' e | NAME | _text\n\
                   _text (scannerless): '`' ('a' | 'b') '`'\n\
                   idle: 'idle'\nfaulty: ERROR '.'\n";
    let sandbox = Sandbox::new();
    sandbox.write("g.gram", grammar).write("more.gram", "other: 'x'\nlist<item>: '[' ','.item* ']' | '(' ')'\n");
    sandbox.write("good", "a + `a` . [] [1]").write("bad", "a * b ? () () ; #\n]");
    let output = sandbox.pegen(&["parse", "g.gram", "good", "bad", "-q", "--coverage"]);
    let unused = "g.gram:4: unused alternative in line: tried '!'\n\
                  g.gram:4: unused alternative in line: '?'\n\
                  g.gram:4: unused option in line: ';'?\n\
                  g.gram:5: unused alternative in tried: NAME\n\
                  g.gram:8: unused alternative in e: e '*' e\n\
                  g.gram:9: unused alternative in _text: 'b'\n\
                  g.gram:10: unused alternative in idle: 'idle'\n\
                  more.gram:2: unused alternative in list: '(' ')'\n\
                  coverage: 60.0% (12 of 20 alternatives, options and repeats)\n";
    assert_eq!((output.code, &output.stdout[..]), (Some(1), unused));
}
