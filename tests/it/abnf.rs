//! What `tests/cases/abnf*.toml` cannot say of `.abnf` files: faults by the dozen, limits, and the other commands.

use pegen_rs::Grammar;

use crate::cases::all_cases;
use crate::notations::check_messages;
use crate::support::Sandbox;

#[test]
fn each_fault_is_told_at_its_place() {
    for (grammar, place, says) in [
        ("a = \"x\" | \"y\"", "1:9", "no meaning in ABNF"),
        ("a := \"x\"", "1:3", "no meaning in ABNF"),
        ("a \"x\"", "1:3", "expected '='"),
        ("a =\nb = a", "1:4", "expected an item, found the end of the rule"),
        ("a = \"x\" /", "1:10", "expected an item"),
        ("a = \"x\" b = \"y\"", "1:11", "expected an item or the end of the rule"),
        ("a = (\"x\"\nb = a", "1:5", "'(' is never closed"),
        ("a = [\"x\")", "1:9", "expected ']'"),
        ("a = \"x\nb = a", "1:5", "string is never closed"),
        ("a = <x\nb = <y>", "1:5", "'<' is never closed"),
        ("a = \"né\"", "1:7", "printable ASCII"),
        ("a = DIGIT* ALPHA", "1:10", "no item follows the count `*`"),
        ("a = 3*2DIGIT", "1:5", "count runs backwards"),
        ("a = %x39-30", "1:5", "range runs backwards"),
        ("a = %x30-39.41", "1:5", "no value"),
        ("a = %b12", "1:5", "no value"),
        ("a = %x41.", "1:5", "no value"),
        ("a = %", "1:5", "no value"),
        ("a = nowhere", "1:5", "`nowhere` is not defined"),
        ("; nothing", "1:1", "no rule"),
    ] {
        check_messages("g.abnf", grammar, &[(place, says)]);
    }
}

#[test]
fn a_faulty_rule_hides_no_other_and_stays_defined() {
    let grammar = "a = b c )\nb = 'x' 'y'\nc = a b d";
    check_messages("g.abnf", grammar, &[("1:9", "expected"), ("2:5", "no meaning"), ("3:9", "`d` is not defined")]);
}

#[test]
fn counts_and_nesting_have_limits() {
    let nested = |opener: &str, depth: usize| format!("a = {}\"x\"{}", opener.repeat(depth), ")".repeat(depth));
    check_messages("g.abnf", "a = 1*99999999999999999999999DIGIT", &[("1:5", "limit of 1000")]);
    check_messages("g.abnf", "a = 1001#DIGIT", &[("1:5", "limit of 1000")]);
    check_messages("g.abnf", "a = 999(999(999DIGIT))", &[("1:9", "limit")]);
    check_messages("g.abnf", &nested("(", 50_000), &[("1:105", "limit of 100")]);
    // Each of these lists holds its item twice.
    let report = Grammar::from_text("g.abnf", &nested("2#(", 100)).unwrap_err().to_string();
    assert!(report.contains("500000 items"), "{report}");
    let sandbox = Sandbox::new();
    sandbox.write("g.abnf", nested("#(", 100)).write("input", "x");
    assert_eq!(sandbox.pegen(&["parse", "g.abnf", "input", "--format", "sexp"]).success(), "(a \"x\")\n");
}

#[test]
fn a_damaged_grammar_is_read_or_refused_at_a_place() {
    const PIECES: [&str; 16] =
        ["=", "=/", "/", "(", "]", "<", ">", "\"", "%x", "-", "*", "#", "0", "\n", "é", "\ndigit =/ LWSP\n"];
    let mut random = fastrand::Rng::with_seed(5234);
    for case in all_cases().iter().filter(|case| case.ext.as_deref() == Some("abnf")) {
        for _ in 0..40 {
            let mut text: Vec<char> = case.grammar.chars().collect();
            let start = random.usize(..text.len());
            let end = text.len().min(start + random.usize(..4));
            text.splice(start..end, PIECES[random.usize(..PIECES.len())].chars());
            let text = String::from_iter(text);
            match Grammar::from_text("g.abnf", &text) {
                Ok(grammar) => assert!(grammar.generate().contains("pub fn parse"), "{text}"),
                Err(report) => assert!(report.to_string().starts_with("g.abnf:"), "{text}\n{report}"),
            }
        }
    }
}

#[test]
fn a_file_under_the_wrong_extension_is_told_so() {
    for (name, grammar, extension) in
        [("g.ebnf", "a = %x41 / 2*b\nb = \"x\"", ".abnf"), ("g.abnf", "a ::= 'x'", ".ebnf")]
    {
        let report = Sandbox::new().write(name, grammar).pegen(&["lint", name]).failure(1);
        assert!(report.contains(&format!("end its name in {extension}")), "{report}");
    }
}

#[test]
fn an_import_into_a_grammar_that_skips_draws_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("g.gram", "@import 'a.ABNF'\nstart: a").write("a.ABNF", "a = \"x\" \"y\"");
    let report = sandbox.pegen(&["lint", "--deny-warnings", "g.gram"]).failure(1);
    assert!(report.starts_with("a.ABNF:1:1: warning") && report.contains("`@scannerless`"), "{report}");
}

#[test]
fn a_diagram_shows_prose_and_the_comment_above_a_rule() {
    let sandbox = Sandbox::new();
    sandbox.write("g.abnf", "a = DIGIT\n    ; Trailing.\n; Kept.\nb = <some words> / LWSP");
    let page = sandbox.pegen(&["diagram", "g.abnf"]).success();
    assert!(page.contains("some words") && page.contains("Kept") && !page.contains("Trailing"), "{page}");
}

#[test]
fn the_formatter_leaves_it_alone() {
    let sandbox = Sandbox::new();
    let report = sandbox.write("g.abnf", "a  =  DIGIT").pegen(&["fmt", "g.abnf"]).failure(1);
    assert!(report.contains("only the .gram notation") && sandbox.read("g.abnf") == "a  =  DIGIT", "{report}");
}
