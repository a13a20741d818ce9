//! What `tests/cases/antlr*.toml` cannot say of `.g4` files: faults by the dozen, limits, and the other commands.

mod precedence;

use pegen_rs::Grammar;

use crate::cases::all_cases;
use crate::notations::check_messages;
use crate::support::Sandbox;

#[test]
fn each_fault_is_told_at_its_place() {
    for (rules, place, says) in [
        ("s : 'a'", "2:8", "expected an item, '|' or ';', found the end of the file"),
        ("s : 'a ;", "2:5", "string is never closed"),
        ("s : \"a\" ;", "2:5", "expected an item"),
        ("s : ('a' ;", "2:10", "expected ')'"),
        ("s : 'a' { x ;", "2:9", "'{' is never closed"),
        ("s : 'a' ; /* x", "2:11", "comment is never closed"),
        ("s : [a-z] ;", "2:5", "only in a lexer rule"),
        ("s : 'a'^ ;", "2:8", "ANTLR 3's"),
        ("s : ('a')=> 'a' ;", "2:10", "syntactic predicate"),
        ("s : 'a' -> ^(A) ;", "2:9", "rewrite"),
        ("s : ~s ;", "2:6", "a parser rule cannot stand"),
        ("s : t ;", "2:5", "`t` is not defined"),
        ("s : T ;", "2:5", "no lexer rule defines `T`"),
        ("s : F ; fragment F : 'a' ;", "2:5", "is a fragment"),
        ("s : 'a' # A | 'b' ;", "2:15", "has no name"),
        ("s : A ; A : s ;", "2:13", "ordinary rule"),
        ("s : A ; A : B ;", "2:13", "`B` is not defined"),
        ("s : A ; A : A 'a' | 'b' ;", "2:9", "left-recursive"),
        ("s : A ; A : [] ;", "2:13", "empty"),
        ("s : A ; A : [z-a] ;", "2:14", "backwards"),
        ("s : A ; A : 'ab'..'c' ;", "2:13", "not one character"),
        ("s : A ; A : ~B ;", "2:14", "a rule cannot stand"),
        (r"s : A ; A : 'a\q' ;", "2:15", "no escape"),
        (r"s : A ; A : '\u12' ;", "2:14", "no escape"),
        (r"s : A ; A : [\p{InArabic}] ;", "2:14", "property `InArabic` is not supported"),
        ("s : A ; A : 'a' -> hide ;", "2:20", "the command `hide` is not supported"),
        ("s : A ; A : 'a' | 'b' -> skip ;", "2:23", "only one alternative"),
        ("s : A ; A : 'a' -> type(B) ;", "2:25", "`B` is no token"),
        ("s : A ; A : 'a' -> type(7) ;", "2:25", "by its number"),
        ("s : A ; A : 'a' -> pushMode(M) ;", "2:29", "`M` is no mode"),
        ("s : A ; A : 'a' -> more, channel(HIDDEN) ;", "2:34", "together with `more`"),
        ("s : A ; mode M; A : 'a' ;", "2:17", "default mode has no rule"),
        ("import Absent; s : T 'a' ;", "2:8", "Absent.g4"),
    ] {
        check_messages("g.g4", &format!("grammar g;\n{rules}"), &[(place, says)]);
    }
    for (grammar, place, says) in [
        ("s : 'a' ;", "1:1", "expected 'grammar'"),
        ("tree grammar g;", "1:1", "a tree grammar"),
        ("parser grammar g;\ns : A 'b' ;", "1:16", "has no lexer"),
        ("parser grammar g;\noptions { tokenVocab = Words; }\ns : A 'b' ;", "2:24", "Words.g4"),
        ("lexer grammar g;\nA : 'a' ;", "1:1", "no rule to start with"),
    ] {
        check_messages("g.g4", grammar, &[(place, says)]);
    }
}

#[test]
fn a_faulty_rule_hides_no_other_and_stays_defined() {
    let grammar = "grammar g;\na : b c ) ;\nb : ^ ;\nc : a b d ;";
    check_messages("g.g4", grammar, &[("2:9", "expected"), ("3:5", "ANTLR 3's"), ("4:9", "`d` is not defined")]);
}

#[test]
fn a_parser_grammar_has_only_the_literals_of_its_lexer() {
    let sandbox = Sandbox::new();
    sandbox.write("P.g4", "parser grammar P; options { tokenVocab = L; }\ns : 'a' 'b' ;");
    let report = sandbox.write("L.g4", "lexer grammar L; import L; A : 'a' ;").pegen(&["lint", "P.g4"]).failure(1);
    assert!(report.starts_with("P.g4:2:9: error: no lexer rule is just 'b'"), "{report}");
}

#[test]
fn what_needs_another_lexer_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("L.g4", "lexer grammar L; A : 'a' -> mode(M) ; mode M; B : 'b' ;");
    for (rules, says) in [
        ("start: A NEWLINE", "`NEWLINE`"),
        ("start: A b\nb (scannerless): 'b'", "scannerless rule `b`"),
        ("@stream\nstart: A", "`@stream`"),
        ("@bytes\nstart: A", "need a lexer"),
    ] {
        let report = sandbox.write("g.gram", format!("@import 'L.g4'\n{rules}")).pegen(&["lint", "g.gram"]).failure(1);
        assert!(report.contains(says), "{report}");
    }
}

#[test]
fn nesting_and_operators_have_limits() {
    check_messages("g.g4", &format!("grammar g;\ns : {}", "(".repeat(50_000)), &[("2:105", "limit of 100")]);
    let operators = String::from_iter((0..2_000).map(|number| format!("e '{number}' e | ")));
    check_messages("g.g4", &format!("grammar g;\ne : {operators}'x' ;"), &[("2:1", "limit of 500000 items")]);
}

#[test]
fn thousands_of_rules_and_keywords_load() {
    const COUNT: usize = 2_000;
    let all = |each: fn(usize) -> String, sign| Vec::from_iter((0..COUNT).map(each)).join(sign);
    let grammar = format!(
        "grammar g; options {{ caseInsensitive = true; }}\ns : (({}) ';')* EOF ;\nname : ID | {} ;\n{}\n{}\nID : [a-z0-9]+ ; WS : ' ' -> skip ;",
        all(|rule| format!("r{rule}"), " | "),
        all(|rule| format!("K{rule}"), " | "),
        all(|rule| format!("r{rule} : K{rule} name name? ;"), "\n"),
        all(|rule| format!("K{rule} : 'key{rule}' ;"), "\n"),
    );
    let grammar = Grammar::from_text("g.g4", &grammar).unwrap();
    assert_eq!(
        grammar.parse("KEY1999 key7 x;").unwrap().to_string(),
        r#"(s (r1999 "KEY1999" (name "key7") (name "x")) ";")"#
    );
}

#[test]
fn a_damaged_grammar_is_read_or_refused_at_a_place() {
    const PIECES: [&str; 20] = [
        ":",
        ";",
        "|",
        "(",
        ")",
        "[",
        "]",
        "{",
        "'",
        "\\",
        "~",
        "..",
        "*?",
        "->",
        "#",
        "<",
        "é",
        " e ",
        " EOF ",
        "\nmode M;",
    ];
    let mut random = fastrand::Rng::with_seed(4);
    for case in
        all_cases().iter().filter(|case| case.ext.as_deref() == Some("g4") && case.grammar.starts_with("grammar"))
    {
        for round in 0..60 {
            let mut text: Vec<char> = case.grammar.chars().collect();
            let start = random.usize(..text.len());
            let end = text.len().min(start + random.usize(..4));
            text.splice(start..end, PIECES[random.usize(..PIECES.len())].chars());
            let text = String::from_iter(text);
            match Grammar::from_text("g.g4", &text) {
                Ok(grammar) => assert!(round % 10 > 0 || grammar.generate().contains("pub fn parse"), "{text}"),
                Err(report) => assert!(report.to_string().starts_with("g.g4:"), "{text}\n{report}"),
            }
        }
    }
}

#[test]
fn a_file_under_the_wrong_extension_is_told_so() {
    for name in ["g.gram", "g.ebnf"] {
        let report = Sandbox::new().write(name, "grammar g;\ns : 'a' ;").pegen(&["lint", name]).failure(1);
        assert!(report.contains("end its name in .g4"), "{report}");
    }
}

#[test]
fn every_command_takes_it() {
    let sandbox = Sandbox::new();
    let rules = "/** Sums. */\ne : '-' e | e '*' e | <assoc=right> e '^' e | e '!' | N ;\nN : D+ -> mode(M) ;\nWS : ' ' -> skip ;";
    sandbox
        .write("g.g4", format!("grammar g;\n{rules}\nfragment D : [0-9] ;\nmode M; X : '!' -> type(N) ;"))
        .write("input", "-1");
    let page = sandbox.pegen(&["diagram", "g.g4"]).success();
    assert!(["Sums.", "fragment", "in mode M", "type(N)"].iter().all(|part| page.contains(part)), "{page}");
    assert!(sandbox.pegen(&["trace", "g.g4", "input"]).success().contains("e (operands)"));
    sandbox.pegen(&["trace", "g.g4", "input", "--html", "trace.html"]).success();
    assert_eq!(sandbox.pegen(&["parse", "g.g4", "input", "--all", "--count"]).success(), "1\n");
    assert!(sandbox.pegen(&["parse", "g.g4", "input", "--coverage"]).success().contains("'*'"));
    sandbox.pegen(&["lint", "--search", "--deny-warnings", "g.g4"]).success();
    assert!(sandbox.pegen(&["fmt", "g.g4"]).failure(1).contains("only the .gram notation"));
}
