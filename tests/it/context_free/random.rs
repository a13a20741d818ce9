//! Random grammars, each on every short text of `a` and `b`. Set `GRAMMARS` for a longer run.

use super::brute_force::{self, INFINITE};
use super::grammars::{all_texts, random_rules, written_grammar, Expr, Features};
use crate::support::{run, Output, Sandbox};

const LONGEST_TEXT: usize = 4;
const LISTED: usize = 30;
const HEADERS: [&str; 4] = ["@scannerless\n", "C: /c/\n", "@scannerless\n@collapse\n", "@collapse\nC: /c/\n"];

#[test]
fn counts_equal_brute_force_and_every_rejection_is_explained() {
    for_random_grammars(false, |rules, text, result, context| {
        assert_eq!(result.count, brute_force::count(rules, text.as_bytes()), "{context}");
        assert_eq!(result.is_explained, result.count > 0 && result.tree.is_none(), "{context}");
    });
}

#[test]
fn the_tree_of_the_peg_is_among_the_derivations() {
    for_random_grammars(true, |_, _, result, context| {
        let Some(tree) = &result.tree else { return };
        assert!(result.derivations.contains(tree) || result.count > LISTED as u128, "{context}");
    });
}

struct Parsed {
    tree: Option<String>,
    is_explained: bool,
    count: u128,
    derivations: Vec<String>,
}

fn for_random_grammars(looks_at_rules: bool, check: impl Fn(&[Expr], &str, &Parsed, &str)) {
    let texts = all_texts(LONGEST_TEXT);
    let sandbox = Sandbox::new();
    for text in &texts {
        sandbox.write(&file_name(text), text);
    }
    let grammars = std::env::var("GRAMMARS").map_or(80, |count| count.parse().unwrap());
    let mut accepted = 0;
    for seed in 0..grammars {
        let rules = random_rules(seed, Features { looks_at_rules, is_context_free: false });
        let grammar = HEADERS[seed as usize % HEADERS.len()].to_string() + &written_grammar(&rules);
        sandbox.write("g.gram", &grammar);
        for (text, result) in texts.iter().zip(parse_every_way(&sandbox, &texts)) {
            accepted += u64::from(result.tree.is_some());
            check(&rules, text, &result, &format!("on {text:?} with\n{grammar}"));
        }
    }
    assert!(accepted > grammars, "the grammars accept too little to test anything");
}

fn parse_every_way(sandbox: &Sandbox, texts: &[String]) -> Vec<Parsed> {
    let parse = |options: &[&str]| {
        let files = texts.iter().map(|text| file_name(text));
        run(sandbox.pegen_command().args(["parse", "g.gram", "--format", "json"]).args(options).args(files), "")
    };
    let (counted, listed) = (parse(&["--all", "--count"]), parse(&["--all", "--limit", &LISTED.to_string()]));
    let ordered = parse(&[]);
    let (mut counts, mut derivations) = (counted.stdout.lines(), listed.stdout.lines());
    // After a failed `&&`, a tree may be printed along with the error, so the accepted files are parsed apart.
    let accepted: Vec<&String> = texts.iter().filter(|text| error_for(&ordered, text).is_none()).collect();
    let files = accepted.iter().map(|text| file_name(text));
    let again = run(sandbox.pegen_command().args(["parse", "g.gram", "--format", "json"]).args(files), "");
    let mut trees = again.stdout.lines();
    let result = |text: &String| {
        let count = match error_for(&counted, text) {
            Some(_) => 0,
            None => {
                counts.next().map(|line| if line == "infinite" { INFINITE } else { line.parse().unwrap() }).unwrap()
            }
        };
        let error = error_for(&ordered, text);
        Parsed {
            tree: error.is_none().then(|| trees.next().unwrap().to_string()),
            is_explained: error.is_some_and(|error| error.contains("fits the grammar")),
            count,
            derivations: derivations.by_ref().take(count.min(LISTED as u128) as usize).map(String::from).collect(),
        }
    };
    let results: Vec<Parsed> = texts.iter().map(result).collect();
    let expected: u128 = results.iter().map(|result| result.count.min(LISTED as u128)).sum();
    assert_eq!(listed.stdout.lines().count() as u128, expected, "{}", sandbox.read("g.gram"));
    results
}

fn file_name(text: &str) -> String {
    format!("text-{text}.txt")
}

/// What was said from the file's first error up to the next error.
fn error_for<'a>(output: &'a Output, text: &str) -> Option<&'a str> {
    output.stderr.split_once(&format!("{}:1:", file_name(text)))?.1.split("\ntext-").next()
}
