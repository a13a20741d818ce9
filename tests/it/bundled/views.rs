//! Walking every field of every typed view reaches each labelled node once, with and without `--collapse`.

#[path = "../../../xtask/src/conformance/walker.rs"]
mod walker;

use fastrand::Rng;

use super::labelled::random_grammar;
use crate::support::{compiles_all, project_file, run, Sandbox, NO_SECOND_CHANCE};

/// A grammar's parser without and with `--collapse`.
fn parsers(grammar: &str) -> [String; 2] {
    let folder = Sandbox::new();
    folder.write("g.gram", grammar);
    let generate =
        |options: &[&str]| folder.pegen(&[&["g.gram", "--ast", NO_SECOND_CHANCE], options].concat()).success();
    [generate(&[]), generate(&["--collapse"])]
}

/// For each grammar with its inputs, how many labelled nodes each input has, or `None` if it is rejected.
fn walk(samples: &[(String, Vec<String>)]) -> Vec<Vec<Option<usize>>> {
    let folder = Sandbox::new();
    let pairs: Vec<_> = samples.iter().map(|(grammar, _)| parsers(grammar)).collect();
    folder.write("parser.rs", walker::walks(&pairs)).write("main.rs", walker::MAIN);
    folder.compile_quickly("main.rs");

    let mut all = Vec::new();
    for (index, (grammar, inputs)) in samples.iter().enumerate() {
        let mut counts = Vec::new();
        for input in inputs {
            folder.write("input", input);
            let verdict = run(folder.program().arg(index.to_string()).arg("input"), "").success();
            let count = verdict.trim().parse().ok();
            assert!(count.is_some() || verdict.trim() == "rejected", "{verdict}for {input:?} in\n{grammar}");
            counts.push(count);
        }
        all.push(counts);
    }
    all
}

#[test]
fn in_the_bundled_grammars() {
    let text = |path| std::fs::read_to_string(project_file(path)).unwrap();
    let javascript = ["templates/pages/trace-model.js", "templates/pages/diagram.js", "xtask/scripts/acorn_spans.js"];
    let rust = ["src/diagnostic.rs", "src/runtime/tree/mod.rs", "xtask/scripts/walk_views.rs"];
    let samples = [
        (text("grammars/javascript.gram"), javascript.map(text).to_vec()),
        (text("grammars/rust.gram"), rust.map(text).to_vec()),
    ];
    if !compiles_all() {
        // These four parsers are large, and the random grammars have the same kinds of views.
        assert!(samples.iter().flat_map(|(grammar, _)| parsers(grammar)).all(|parser| parser.contains("pub mod ast")));
        return;
    }
    let counts = walk(&samples).concat();
    assert!(counts.iter().all(|&count| count > Some(100)), "{counts:?}");
}

/// Set `PROPERTY_ROUND` to another number to try other grammars.
#[test]
fn in_random_grammars() {
    let round = std::env::var("PROPERTY_ROUND").map_or(0, |round| round.parse().unwrap());
    let mut random = Rng::with_seed(round);
    let (grammars, enough) = if compiles_all() { (6, 1000) } else { (2, 200) };
    let samples: Vec<_> = (0..grammars).map(|_| random_grammar(&mut random)).collect();
    let total: usize = walk(&samples).concat().into_iter().flatten().sum();
    assert!(total > enough, "the inputs have only {total} labelled nodes");
}
