//! On random context-free grammars both engines accept what the chart accepts, and give the first derivation.
//! Set `GRAMMARS` for a longer run.

use std::process::Command;

use super::backtracking::first_tree;
use super::grammars::{all_texts, random_rules, written_grammar, Expr, Features};
use crate::support::{compiles_all, in_parallel, run, Batch, Output, Sandbox, NO_SECOND_CHANCE};

const LONGEST_TEXT: usize = 5;
const LISTED: usize = 20;
const HEADERS: [&str; 2] = ["@scannerless\n", "A: /a/\nB: /b/\n@start r\n"];

struct Sample {
    rules: Vec<Expr>,
    grammar: String,
    looks_at_rules: bool,
}

/// Every third has lookaheads of rules, which only the chart can judge.
fn sample(seed: u64) -> Sample {
    let looks_at_rules = seed % 3 == 2;
    let rules = random_rules(seed, Features { looks_at_rules, is_context_free: true });
    let mut written = written_grammar(&rules);
    if seed % 2 == 1 {
        written = written.replace("'a'", "A").replace("'b'", "B");
    }
    Sample { rules, grammar: format!("@context_free\n{}{written}", HEADERS[seed as usize % 2]), looks_at_rules }
}

fn grammar_count(usual: u64) -> u64 {
    std::env::var("GRAMMARS").map_or(usual, |count| count.parse().unwrap())
}

fn folder_with(grammar: &str, texts: &[String]) -> Sandbox {
    let sandbox = Sandbox::new();
    for text in texts {
        sandbox.write(&format!("text-{text}"), text);
    }
    sandbox.write("g.gram", grammar);
    sandbox
}

fn parse_all_texts(command: &mut Command, texts: &[String]) -> Output {
    run(command.args(texts.iter().map(|text| format!("text-{text}"))), "")
}

/// The place of the text's error, as in `1:3`.
fn error_place<'a>(output: &'a Output, text: &str) -> Option<&'a str> {
    Some(output.stderr.split_once(&format!("text-{text}:"))?.1.split_once(": ")?.0)
}

#[test]
fn the_interpreter_agrees_with_the_chart_and_with_backtracking() {
    let (texts, seeds) = (all_texts(LONGEST_TEXT), Vec::from_iter(0..grammar_count(150)));
    let counts = in_parallel(&seeds, |&seed| check_interpreter(&sample(seed), &texts));
    let (accepted, defined) = counts.iter().fold((0, 0), |sum, count| (sum.0 + count.0, sum.1 + count.1));
    println!("{accepted} texts were accepted, and {defined} of those have a defined first derivation");
    assert!(accepted > 5 * seeds.len() && defined > seeds.len(), "too little was tested");
}

/// Gives how many texts are accepted, and for how many of those backtracking knows the tree.
fn check_interpreter(Sample { rules, grammar, looks_at_rules }: &Sample, texts: &[String]) -> (usize, usize) {
    let sandbox = folder_with(grammar, texts);
    let parse = |options: &[&str]| {
        parse_all_texts(sandbox.pegen_command().args(["parse", "g.gram", "--format", "sexp"]).args(options), texts)
    };
    let (parsed, counted) = (parse(&[]), parse(&["--all", "--count"]));
    let listed = parse(&["--all", "--limit", &LISTED.to_string()]);
    let (mut trees, mut counts, mut derivations) =
        (parsed.stdout.lines(), counted.stdout.lines(), listed.stdout.lines());
    let (mut accepted, mut defined) = (0, 0);
    // The chart places an error at the start of a lookahead, and goes on into rules that cannot end.
    let has_exact_places = !looks_at_rules && !parsed.stderr.contains("can never match");
    for text in texts {
        let context = format!("on {text:?} with\n{grammar}");
        let (error, wanted) = (error_place(&parsed, text), error_place(&counted, text));
        let is_right = if has_exact_places { error == wanted } else { error.is_some() == wanted.is_some() };
        assert!(is_right, "{error:?}, not {wanted:?} {context}");
        let tree = error.is_none().then(|| trees.next().unwrap());
        if let Some(tree) = tree {
            let count = counts.next().unwrap().parse().unwrap_or(usize::MAX);
            let all = Vec::from_iter(derivations.by_ref().take(count.min(LISTED)));
            assert!(all.contains(&tree) || count > LISTED, "{tree} is no derivation {context}");
            accepted += 1;
        }
        if let (false, Ok(first)) = (looks_at_rules, first_tree(rules, text.as_bytes())) {
            assert_eq!(tree, first.as_deref(), "{context}");
            defined += usize::from(first.is_some());
        }
    }
    (accepted, defined)
}

#[test]
fn generated_parsers_agree_with_the_interpreter() {
    let (texts, count) = (all_texts(LONGEST_TEXT), grammar_count(if compiles_all() { 48 } else { 6 }));
    // A grammar that accepts next to nothing shows little.
    let accepts_some = |sample: &Sample| {
        let grammar = pegen_rs::Grammar::from_text("g.gram", &sample.grammar).unwrap();
        (4..texts.len()).contains(&texts.iter().filter(|text| grammar.parse(text).is_ok()).count())
    };
    let samples = Vec::from_iter((0..).map(sample).filter(accepts_some).take(count as usize));
    let folders = Vec::from_iter(samples.iter().map(|sample| folder_with(&sample.grammar, &texts)));
    let batch =
        Batch::compile(&in_parallel(&folders, |it| it.pegen(&["g.gram", "--main", NO_SECOND_CHANCE]).success()));
    for (index, (sample, folder)) in samples.iter().zip(&folders).enumerate() {
        let interpreted = parse_all_texts(folder.pegen_command().args(["parse", "g.gram", "--format", "sexp"]), &texts);
        let mut trees = interpreted.stdout.lines();
        for text in &texts {
            let generated = run(batch.command(index, folder).arg(format!("text-{text}")), "");
            let is_same = match error_place(&interpreted, text) {
                Some(_) => generated.code == Some(1) && interpreted.stderr.contains(&generated.stderr),
                None => trees.next() == Some(generated.stdout.trim_end()),
            };
            assert!(is_same, "on {text:?}, {generated:?} with\n{}", sample.grammar);
        }
    }
}
