//! `Parser::with_tokens` on what a faulty lexer gives. `docs/generated-api.md` runs it with logos.

use crate::support::{run, Sandbox, NO_SECOND_CHANCE};

const GRAMMAR: &str = "@extern WORD\nstart[String]: words=WORD+ { words.iter().map(|word| word.text).collect() }";

/// Each argument has the starts and ends of some tokens in `ab é`.
const PROGRAM: &str = r#"
    mod parser;
    fn main() {
        for argument in std::env::args().skip(1) {
            let offsets: Vec<usize> = argument.split(' ').map(|offset| offset.parse().unwrap()).collect();
            let tokens = offsets.chunks(2).map(|pair| (parser::TokenKind::Word, pair[0]..pair[1]));
            println!("{}", parser::Parser::with_tokens("ab é", tokens).parse().unwrap_or_else(|error| error.to_string()));
        }
    }"#;

#[test]
fn wrong_ranges_are_errors() {
    let farthest = format!("0 {}", usize::MAX);
    let cases = [
        ("0 2 3 5", "abé"),
        ("0 2 2 2 5 5", "ab"),
        ("0 2 3 6", "1:3: token 1 from the lexer has the range 3..6, which ends beyond the input"),
        ("9 9", "which ends beyond the input"),
        (&farthest, "which ends beyond the input"),
        ("2 1", "which ends before it starts"),
        ("0 2 1 3", "which starts before the previous token's end"),
        ("3 5 0 2", "which starts before the previous token's end"),
        ("3 4", "which splits a character"),
        ("4 5", "which splits a character"),
    ];
    let folder = Sandbox::new();
    folder.write("g.gram", GRAMMAR).pegen(&["g.gram", "-o", "parser.rs", NO_SECOND_CHANCE]).success();
    folder.write("main.rs", PROGRAM).rustc("main.rs", "2021").success();
    let printed = run(folder.program().args(cases.map(|case| case.0)), "").success();
    assert_eq!(printed.lines().count(), cases.len());
    for ((ranges, expected), line) in cases.iter().zip(printed.lines()) {
        assert!(line.ends_with(expected), "{ranges} gives {line}");
    }
}
