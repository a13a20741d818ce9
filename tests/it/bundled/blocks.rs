use super::Bundled;
use crate::support::{project_file, run, Sandbox, NO_SECOND_CHANCE};

const BLOCKS: Bundled = Bundled("blocks");

#[track_caller]
fn recovers(input: &str, places: &[&str], expected: &str) {
    let errors = BLOCKS.errors(input);
    assert_eq!(errors.iter().map(|error| error.split(": ").next().unwrap()).collect::<Vec<_>>(), places, "{errors:?}");
    assert_eq!(BLOCKS.parse(input).stdout.trim_end(), expected);
}

#[test]
fn indentation_makes_blocks() {
    BLOCKS.gives(
        "def f(a, b):\n  if a:\n    return\n\n  else:\n    x = (1 +\n2)\nf(1)",
        r#"[Define("f", ["a", "b"], [If(a, [Return(None)], [Assign("x", (+ 1 2))])]), Evaluate((call f 1))]"#,
    );
}

#[test]
fn operators_have_precedence() {
    BLOCKS.gives(
        "a or not 1 - 2 - 3 < -f(4, 5)() * 6 and b",
        "[Evaluate((or a (and (not (< (- (- 1 2) 3) (* (- (call (call f 4 5))) 6))) b)))]",
    );
}

#[test]
fn errors_use_the_grammars_words() {
    assert_eq!(BLOCKS.errors("a = 1 +"), ["1:8: expected an expression, found NEWLINE"]);
    assert_eq!(BLOCKS.errors("while a = 1:\n  b"), ["1:7: a condition cannot assign; write `==` to compare"]);
}

#[test]
fn each_faulty_line_is_reported_once() {
    recovers("a =\nb\nc = 1 1", &["1:4", "3:7"], "[Faulty([]), Evaluate(b), Faulty([])]");
    recovers("a = $\nb = \"x\nc", &["1:5", "2:5"], "[Faulty([]), Faulty([]), Evaluate(c)]");
    recovers("if a:\n  b +\nelse:\n  c +", &["2:6", "4:6"], "[If(a, [Faulty([])], [Faulty([])])]");
}

#[test]
fn the_blocks_of_a_faulty_line_are_still_read() {
    recovers("if a\n  b +\nelse:\n  c\nd", &["1:5", "2:6"], "[Faulty([Faulty([]), Evaluate(c)]), Evaluate(d)]");
}

#[test]
fn faulty_indentation_is_reported_once() {
    recovers("a\n  b\n  c\nd", &["2:3"], "[Evaluate(a), Faulty([Evaluate(b), Evaluate(c)]), Evaluate(d)]");
    recovers("if a:\n    b\n  c\nd", &["3:3"], "[If(a, [Evaluate(b), Faulty([])], []), Evaluate(d)]");
    recovers("if a:\nb", &["2:1"], "[If(a, [], []), Evaluate(b)]");
    recovers("if a:\n  if b:\nc", &["3:1"], "[If(a, [If(b, [], [])], []), Evaluate(c)]");
    recovers("if a:\n", &["2:1"], "[If(a, [], [])]");
}

/// `--main` runs on a very large stack, which would hide recursion.
#[test]
fn a_long_chain_is_built_printed_and_dropped_on_a_small_stack() {
    const PROGRAM: &str = r#"
        pub mod blocks;
        fn main() {
            let job = || for link in ["+a", "()"] {
                let source = format!("a{}", link.repeat(300_000));
                println!("{}", format!("{:?}", blocks::parse(&source).unwrap()).matches('(').count());
            };
            std::thread::Builder::new().stack_size(1 << 20).spawn(job).unwrap().join().unwrap();
        }"#;
    let folder = Sandbox::new();
    let grammar = project_file("grammars/blocks.gram");
    folder.pegen(&[grammar.to_str().unwrap(), "-o", "blocks.rs", NO_SECOND_CHANCE]).success();
    folder.write("main.rs", PROGRAM).rustc("main.rs", "2024").success();
    assert_eq!(run(&mut folder.program(), "").success(), "300001\n300001\n");
}
