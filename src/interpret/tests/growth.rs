//! The machine's work grows in step with its input. These count ops, not seconds.

use super::*;
use crate::runtime::input::Pos;
use crate::runtime::machine::REPORTING;

#[derive(Default)]
pub(super) struct Counter(pub(super) usize);

impl Observer for Counter {
    fn on_op<'src>(&mut self, _: u32, _: usize, _: Pos, _: &mut impl Input<'src>) {
        self.0 += 1;
    }
}

/// The ops of the quiet run and of the careful one, and how many errors that finds.
fn work(grammar: &str, source: &str) -> ([usize; 2], usize) {
    let grammar = checked(&format!("@scannerless\n{grammar}"));
    let interpreter = Interpreter::new(&grammar).unwrap();
    let (language, mut errors) = (interpreter.tables.language(&grammar), 0);
    let runs = [
        (interpreter.fast.as_ref().unwrap(), interpreter.entries[0].fast, QUIET),
        (language.program, interpreter.entries[0].careful, REPORTING),
    ];
    let ops = runs.map(|(program, entry, mode)| {
        let mut engine: Engine<Characters, Builder> = language.engine(source, |_| None, usize::MAX);
        let mut machine = Machine::new(&mut engine, program, Counter::default(), usize::MAX);
        machine.first_mode = mode;
        errors = machine.find_mistakes(entry).1.len();
        machine.observer.0
    });
    (ops, errors)
}

#[track_caller]
fn check_linear(grammar: &str, errors: usize, input: impl Fn(usize) -> String) {
    let (small, large) = (work(grammar, &input(500)), work(grammar, &input(5000)));
    assert_eq!((small.1, large.1), (errors, errors));
    assert!(small.0.iter().zip(large.0).all(|(small, large)| large <= 11 * small), "{small:?} grew to {large:?}");
}

#[test]
fn prefixes_shared_across_rules_and_in_lookaheads() {
    let grammar =
        "e: &(a '!') a '!' | !(b '?') c '.' | b '?' | c | 'x'\na: '(' e ')'\nb (as 'b'): '(' e ')'\nc: '(' e ')'";
    check_linear(grammar, 0, |n| format!("{}x{}", "(".repeat(n), ")".repeat(n)));
    check_linear(grammar, 1, |n| format!("{}x{}", "(".repeat(n), ")".repeat(n - 1)));
    check_linear(grammar, 1, |n| format!("{}y{}", "(".repeat(n), ")".repeat(n)));
}

#[test]
fn calls_that_meet_from_different_places() {
    check_linear("a: 'x'? '(' b\nb: a '!' | 'x' a", 1, |n| "(x".repeat(n));
}

#[test]
fn repeats_that_start_over_at_each_place() {
    check_linear("start: (comment | ANY)*\ncomment: '/*' (!'*/' ANY)* '*/'", 0, |n| "/* ".repeat(n));
    check_linear("start: ((('a'* 'b' | 'a')* 'c' | 'a')* 'd' | 'a')*", 0, |n| "a".repeat(n));
}

#[test]
fn indirect_left_recursion() {
    let as_loop = "value: call | field | '(' value ')' | 'x'\ncall: value '()'\nfield: value '.x'";
    for grammar in [as_loop, &as_loop.replace("call |", "call !'!' |")] {
        check_linear(grammar, 0, |n| format!("x{}", "().x".repeat(n)));
        check_linear(grammar, 1, |n| format!("{}x{}", "(".repeat(n), ").x".repeat(n - 1)));
    }
}

#[test]
fn invalid_rules() {
    let grammar = "e: invalid_e | '(' e ')' | 'x'\ninvalid_e: '(' e '!' { 'no' }";
    check_linear(grammar, 1, |n| format!("{}x{}", "(".repeat(n), ")".repeat(n - 1)));
}

#[test]
fn recovery_does_not_parse_the_good_statements_again() {
    let grammar = "start: statement*\nstatement: 'x'+ ';' | ERROR ';'";
    let good = format!("{};", "x".repeat(2000));
    let (clean, faulty) = (work(grammar, &good.repeat(50)), work(grammar, &format!("{good}?;").repeat(50)));
    assert_eq!((clean.1, faulty.1), (0, 50));
    assert!(faulty.0[1] < 3 * clean.0[1], "{clean:?} grew to {faulty:?}");
}

#[test]
fn a_long_left_recursive_cycle_is_not_exponential() {
    let ladder = |rungs: usize| {
        let rung = |n: usize| format!("r{n}: r{n} '+' r{0} | a{n} | b{n}\na{n}: r{0} '!'\nb{n}: r{0}\n", n + 1);
        format!("{}r{rungs}: r0 '?' | 'x'", (0..rungs).map(rung).collect::<String>())
    };
    let (short, long) = (work(&ladder(10), "x+x?"), work(&ladder(40), "x+x?"));
    assert!(long.0[1] < 30 * short.0[1], "{short:?} grew to {long:?}");
}

#[test]
fn nested_repeats_of_something_empty_are_not_exponential() {
    let grammar = format!("start: {}'a'?{}", "(".repeat(60), ")+".repeat(60));
    assert!(work(&grammar, "").0[1] < 1000);
}
