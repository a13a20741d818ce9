//! What a repair knows of an error may not depend on how the parse came there, since the two engines differ in that.

use super::*;
use crate::runtime::input::IN_TEXT;

const LIST: &str = "list: '[' NUMBER (',' NUMBER)* ']'";

/// The texts of the finished rounds before the error.
fn rounds<'a>(rules: &str, source: &'a str) -> Vec<&'a str> {
    let grammar = checked(&format!("@recover\n{rules}\n{LIST}"));
    let interpreter = Interpreter::new(&grammar).unwrap();
    let entry = interpreter.entries[0];
    let parse = Parse { interpreter: &interpreter, entry, grammar: &grammar, source, max_depth: 1000, recover: true };
    let parsers = FastProgram::<OfTokens>(&interpreter, entry, PhantomData);
    let scene = parse.judge(&parsers).scene_of(source).unwrap();
    assert_eq!(&source[scene.offset..], "x");
    scene.rounds.iter().map(|(gap, end)| &source[gap.end..*end]).collect()
}

#[test]
fn a_call_that_the_memo_answers_has_its_rounds_too() {
    assert_eq!(rounds("s: list '.' ';'", "[1,2,3].x"), [",2", ",3"]);
    let third_try = "s: a '!' | b '?' | c '.' ';'\na: list\nb: list\nc: list";
    assert_eq!(rounds(third_try, "[1,2,3].x"), [",2", ",3"]);
    let after_a_round = "s: '-'* (a '!' | b '?' | c '.' ';')\na: list\nb: list\nc: list";
    assert_eq!(rounds(after_a_round, "-[1,2,3].x"), ["-", ",2", ",3"]);
}

#[test]
fn the_rest_of_a_chain_from_the_memo_keeps_its_rounds_apart() {
    let rules = "s: sum '!' | '-' | NUMBER '+' sum '.' ';' | list\nsum: sum '+' NUMBER | NUMBER";
    assert_eq!(rounds(rules, "1+2+3+4+5 .x"), ["+3", "+4", "+5"]);
}

#[test]
fn a_call_that_a_rule_method_could_make_has_no_rounds() {
    assert_eq!(rounds("s: (list '.' ';')* $", "[1,2].;[3,4].x"), ["[1,2].;"]);
}

#[test]
fn the_units_before_an_error_among_characters_are_the_nearest() {
    let (grammar, source) =
        (checked("s: (NAME | T)*\nT (scannerless): '<' /[^>]*/ '>'"), "one two three four five six <a");
    let interpreter = Interpreter::new(&grammar).unwrap();
    let mut engine: Engine<Mixed, Builder> = interpreter.tables.language(&grammar).engine(source, |_| None, 1000);
    assert!(matches!(interpreter.run_fast(interpreter.entries[0], &mut engine, ()), Stop::Failed));
    engine.input.enter_tokens(1 | IN_TEXT);
    let units = engine.input.units_before(source.find('<').unwrap() | IN_TEXT);
    assert_eq!(
        Vec::from_iter(units.iter().map(|unit| &source[unit.span.clone()])).join(" "),
        "one two three four five six"
    );
}
