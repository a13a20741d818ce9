//! A converted grammar gives the verdicts and rule nodes of its original.

mod random;

use fastrand::Rng;
use pegen_rs::Grammar;

use crate::cases::all_cases;
use crate::support::{in_parallel, Sandbox};

/// The names, without what `convert` may change in them, with the spans and the number of rule nodes below.
fn rule_nodes(grammar: &Grammar, input: &str) -> Option<Vec<String>> {
    let tree = grammar.parse(input).ok()?;
    let nodes = tree.root().descendants().filter(|node| !node.is_token()).map(|node| {
        let name = node.name().trim_start_matches("rule_").replace(|c: char| !c.is_alphabetic(), "");
        format!("{name} {:?} {}", node.span(), node.children().filter(|child| !child.is_token()).count())
    });
    Some(nodes.collect())
}

/// Gives how many inputs both accept, unless the grammar is faulty or refused.
fn compare(sandbox: &Sandbox, name: &str, inputs: &[String]) -> Option<usize> {
    let (original, written) = (Grammar::from_file(sandbox.path(name)).ok()?, sandbox.read(name));
    let output = sandbox.pegen(&["convert", name]);
    if output.code != Some(0) {
        assert!(
            output.stderr.contains("cannot say") && !output.stderr.contains("these faults"),
            "{written}\n{}",
            output.stderr
        );
        return None;
    }
    let (converted, mut accepted) = (Grammar::from_text("g.gram", &output.stdout).unwrap(), 0);
    for input in inputs {
        let nodes = rule_nodes(&original, input);
        assert_eq!(rule_nodes(&converted, input), nodes, "on {input:?}\n{written}\n{}", output.stdout);
        accepted += usize::from(nodes.is_some());
    }
    Some(accepted)
}

#[test]
fn random_grammars_of_each_notation() {
    in_parallel(&random::NOTATIONS, |notation| {
        let (sandbox, name, mut accepted) = (Sandbox::new(), format!("g.{}", notation.extension), 0);
        for seed in 0..40 {
            let mut random = Rng::with_seed(seed);
            sandbox.write(&name, notation.grammar(&mut random));
            let inputs = Vec::from_iter((0..120).map(|_| random::input(&mut random)));
            accepted += compare(&sandbox, &name, &inputs).unwrap_or(0);
        }
        assert!(accepted > 200, "only {accepted} inputs are accepted in {name}");
    });
}

#[test]
fn the_grammars_of_the_cases() {
    let mut cases = all_cases();
    cases.retain(|case| case.ext.as_deref().is_some_and(|ext| ext != "gram") && !case.inputs.is_empty());
    let counts = in_parallel(&cases, |case| {
        let (sandbox, name) = (Sandbox::new(), format!("g.{}", case.ext.as_ref().unwrap()));
        for (name, text) in case.files.iter().chain([(&name, &case.grammar)]) {
            sandbox.write(name, text);
        }
        compare(&sandbox, &name, &Vec::from_iter(case.inputs.iter().map(|input| input.text.clone())))
    });
    assert!(counts.iter().flatten().count() * 4 > cases.len() * 3, "most are refused: {counts:?}");
}

#[test]
fn comments_stay_with_their_rules_and_names_change_where_they_must() {
    for (name, grammar, wanted) in [
        (
            "g.abnf",
            "; Dates\n\nfull-date = day \";\" ; on its line\n; above\nday = %x31\n; last\n",
            "# Dates\n\n@scannerless\n@context_free\n\n# on its line\nfull_date: day ';'\n\n# above\nday: '1'\n\n# last\n",
        ),
        (
            "g.pest",
            "/* a /* b */ */\nA = { '0'..'9' }\n_b = { \"//\" ~ c }\nc = _{ A }",
            "@scannerless\n@start A __b\n\n# a /* b */\nA: (/[0-9]/)\n__b: '//' c -> _b\nc: A -> _\n",
        ),
    ] {
        assert_eq!(Sandbox::new().write(name, grammar).pegen(&["convert", name]).success(), wanted);
    }
}

#[test]
fn nothing_is_overwritten_or_left_half_done() {
    let sandbox = Sandbox::new();
    sandbox.write("g.peg", "A <- 'a'").write("old.gram", "old");
    assert!(sandbox.pegen(&["convert", "g.peg", "-o", "./g.peg"]).failure(2).contains("g.peg"));
    for (name, grammar, says) in [
        (
            "g.g4",
            "grammar g; s: A; A: 'a' -> pushMode(DEFAULT_MODE);",
            "g.g4:1:18: error: a .gram file cannot say a lexer's modes",
        ),
        (
            "g.g4",
            "grammar g; s: A; WS: ' '+ -> skip; A: [a ]+;",
            "g.g4:1:1: error: a .gram file cannot say that ' ' is skipped",
        ),
        ("g.ebnf", "a = 'x'+ - 'xx' ;", "g.ebnf:1:5: error: a .gram file cannot say an exception"),
        ("g.pest", "a = { \"x\"? ~ SOI }", "g.pest:1:14: error: a .gram file cannot say `SOI`"),
        ("g.json", "{", "g.json:1:"),
    ] {
        let report = sandbox.write(name, grammar).pegen(&["convert", name, "-o", "old.gram"]).failure(1);
        assert!(report.starts_with(says), "{report}");
    }
    assert_eq!([sandbox.read("g.peg"), sandbox.read("old.gram")], ["A <- 'a'", "old"]);
}
