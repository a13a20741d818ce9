//! With `ERROR` and `@recover`, no token is lost, valid input is left alone, and the engines agree.

use fastrand::Rng;

use super::model::{Grammar, MARKS};
use super::{is_varied, load, sample, seeds};
use crate::support::{compiles_all, run, Batch, Sandbox};

/// A grammar with one way to recover, or both, and inputs with few mistakes or many.
pub fn faulty_sample(seed: u64) -> (Grammar, Vec<String>) {
    let (mut grammar, judged) = sample(seed, false);
    let mut random = Rng::with_seed(seed);
    if seed % 5 < 2 {
        grammar.add_errors(&mut random);
    }
    if !seed.is_multiple_of(5) {
        grammar.directives += "@recover\n";
    }
    let mut inputs: Vec<String> = judged.into_iter().map(|judged| judged.0).step_by(3).collect();
    let alphabet = [&MARKS[..], &MARKS, &[' ', '\n', 'é', '"']].concat();
    inputs.extend((0..4).map(|length| (0..5 * length).map(|_| random.choice(&alphabet).unwrap()).collect()));
    (grammar, inputs)
}

#[test]
fn there_is_always_a_tree_and_it_holds_each_token_once() {
    let mut repaired = 0;
    for seed in seeds(250) {
        let (grammar, inputs) = faulty_sample(seed);
        let loaded = load(&grammar);
        for input in inputs {
            let context = format!("seed {seed}, input {input:?}\n{grammar}");
            let ((tree, errors), strict) = (loaded.recover(&input), loaded.parse(&input));
            let places: Vec<usize> = errors.iter().map(|error| error.span().start).collect();
            assert!(places.is_sorted(), "{places:?}, {context}");
            assert_eq!(places.first(), strict.as_ref().err().map(|error| error.span().start).as_ref(), "{context}");
            let Some(tree) = tree else {
                assert!(grammar.directives.is_empty() && strict.is_err(), "{context}");
                continue;
            };
            if let Ok(ordinary) = strict {
                assert_eq!(tree.to_string(), ordinary.to_string(), "{context}");
            }
            let mut end = 0;
            for token in tree.root().descendants().filter(|node| node.is_token() && !node.is_missing()) {
                let skipped = input.get(end..token.span().start).unwrap_or_else(|| panic!("{tree}, {context}"));
                assert_eq!(skipped.trim(), "", "{tree}, {context}");
                end = token.span().end;
            }
            assert_eq!(input[end..].trim(), "", "{tree}, {context}");
            repaired += usize::from(!errors.is_empty());
        }
    }
    assert!(repaired > 500, "only {repaired} inputs were repaired");
}

#[test]
fn generated_parsers_recover_as_the_interpreter_does() {
    let chosen = seeds(1000).filter(|&seed| is_varied(&sample(seed, false))).take(if compiles_all() { 10 } else { 3 });
    let (samples, folder): (Vec<_>, _) = (chosen.map(faulty_sample).collect(), Sandbox::new());
    let generate = |(grammar, _): &(Grammar, _)| {
        folder.write("g.gram", grammar.to_string()).pegen(&["g.gram", "--main"]).success()
    };
    let batch = Batch::compile(&samples.iter().map(generate).collect::<Vec<_>>());
    for (index, (grammar, inputs)) in samples.iter().enumerate() {
        let loaded = load(grammar);
        for input in inputs {
            let (tree, errors) = loaded.recover(input);
            let tree = tree.map_or(String::new(), |tree| format!("{tree}\n"));
            let errors: String = errors.iter().map(|error| error.render("<stdin>", input) + "\n").collect();
            let output = run(&mut batch.command(index, &folder), input);
            assert_eq!((output.stdout, output.stderr), (tree, errors), "input {input:?}\n{grammar}");
        }
    }
}
