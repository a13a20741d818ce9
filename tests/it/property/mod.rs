//! On random grammars and inputs, generated parsers, the interpreter and a naive matcher agree.

mod features;
mod model;
mod naive;
mod named;
mod operands;
mod recovery;
mod seeds;
mod sorts;
mod spelling;
mod stack;
mod streams;
mod trees;
mod values;
mod views;

use fastrand::Rng;
use pegen_rs::Switch;

use crate::support::{compiles_all, run, Batch, Sandbox};
use model::Grammar;
use naive::Verdict;
use seeds::seeds;

const INPUTS: usize = 40;

/// A grammar, and inputs with what the naive matcher makes of them.
fn sample(seed: u64, with_actions: bool) -> (Grammar, Vec<(String, Verdict)>) {
    let (grammar, mut random) = sorts::any_grammar(seed, with_actions);
    let mut inputs: Vec<String> = (0..INPUTS).map(|_| grammar.random_input(&mut random)).collect();
    inputs.sort();
    inputs.dedup();
    let judged =
        inputs.into_iter().filter_map(|input| naive::judge(&grammar, &input).map(|verdict| (input, verdict))).collect();
    (grammar, judged)
}

fn is_varied((_, inputs): &(Grammar, Vec<(String, Verdict)>)) -> bool {
    inputs.iter().filter(|(_, verdict)| matches!(verdict, Verdict::Tree(_))).count() >= 8
}

fn load(grammar: &Grammar) -> pegen_rs::Grammar {
    pegen_rs::Grammar::without(&[Switch::SecondChance], "g.gram", &grammar.to_string())
        .unwrap_or_else(|error| panic!("{grammar}\n{error}"))
}

#[test]
fn the_interpreter_agrees_with_the_naive_matcher() {
    let (mut accepted, mut rejected) = (0, 0);
    for seed in seeds(1000) {
        let (grammar, inputs) = sample(seed, false);
        let loaded = load(&grammar);
        for (input, wanted) in inputs {
            let found = match loaded.parse(&input) {
                Ok(tree) => Verdict::Tree(tree.to_string()),
                Err(error) => Verdict::Error(error.span().start, error.expected().to_vec()),
            };
            // The naive matcher does not know how errors name what a scannerless rule wants.
            let are_errors = matches!((&found, &wanted), (Verdict::Error(..), Verdict::Error(..)));
            if !(are_errors && grammar.has_scannerless_rules()) {
                assert_eq!(found, wanted, "seed {seed}, input {input:?}\n{grammar}");
            }
            *(if matches!(found, Verdict::Tree(_)) { &mut accepted } else { &mut rejected }) += 1;
        }
    }
    assert!(accepted > 2000 && rejected > 2000, "the inputs are one-sided: {accepted} accepted, {rejected} rejected");
}

/// The rule methods alone must accept what is right: the machine behind them would hide their faults.
#[test]
fn generated_parsers_agree_with_both() {
    // The last ones have one switch off each.
    let count = if compiles_all() { 30 + 2 * Switch::ALL.len() } else { 8 };
    let mut varied = seeds(2000).map(|seed| sample(seed, seed % 3 == 0)).filter(is_varied);
    let mut samples: Vec<_> = varied.by_ref().take(count).collect();
    samples.extend(varied.filter(|(grammar, _)| grammar.to_string().contains("POP")).take(count / 8));
    assert_eq!(samples.len(), count + count / 8);
    let folder = Sandbox::new();
    let generate = |(index, (grammar, _)): (usize, &(Grammar, _))| {
        let switch = if index < 30 { "second-chance" } else { Switch::ALL[index % Switch::ALL.len()].1 };
        let without = format!("--without=second-chance,{switch}");
        folder.write("g.gram", grammar.to_string()).pegen(&["g.gram", "--main", &without]).success()
    };
    let batch = Batch::compile(&samples.iter().enumerate().map(generate).collect::<Vec<_>>());
    for (index, (grammar, inputs)) in samples.iter().enumerate() {
        let loaded = load(grammar);
        let (mut command, mut trees, mut errors) = (batch.command(index, &folder), String::new(), String::new());
        for (number, (input, verdict)) in inputs.iter().enumerate() {
            let name = format!("input_{number}");
            folder.write(&name, input);
            command.arg(&name);
            match verdict {
                Verdict::Tree(tree) => trees += &format!("{tree}\n"),
                Verdict::Error(..) => errors += &format!("{}\n", loaded.parse(input).unwrap_err().render(&name, input)),
            }
        }
        // These are long and deep enough for the rule methods to hand work to the machine.
        for number in (0..3).filter(|_| !grammar.has_actions) {
            let (name, input) = (format!("pumped_{number}"), grammar.pump(&mut Rng::with_seed(number))(400));
            folder.write(&name, &input);
            command.arg(&name);
            match loaded.parse(&input) {
                Ok(tree) => trees += &format!("{tree}\n"),
                Err(error) => errors += &format!("{}\n", error.render(&name, &input)),
            }
        }
        let output = run(&mut command, "");
        assert_eq!((output.stdout, output.stderr), (trees, errors), "{grammar}");
    }
}
