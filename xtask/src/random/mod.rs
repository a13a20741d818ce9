//! Compiles random grammars, and gives their parsers and the interpreter inputs that are mostly wrong.

mod checks;
mod engines;
mod grammars;
mod inputs;
mod model;

use std::panic::{catch_unwind, AssertUnwindSafe};
use std::path::Path;

use anyhow::{ensure, Result};
use fastrand::Rng;
use pegen_rs::Switch;

use crate::project::{in_parallel, scratch};
use model::Grammar;

const INPUTS: usize = 40;
/// Of this many sentences, the valid ones are also cut short at every place.
const SENTENCES: usize = 4;
/// With more, rustc needs gigabytes.
const PARSERS_PER_PROGRAM: usize = 16;

/// Check both engines on random grammars, with inputs that are mostly wrong
#[derive(clap::Args)]
pub struct Arguments {
    /// How many grammars to try
    #[arg(long, default_value_t = 1_000)]
    grammars: u64,
    /// The first grammar's seed; each grammar has the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Compile nothing, and check only the interpreter
    #[arg(long)]
    interpreter: bool,
    /// Make the grammars context-free
    #[arg(long)]
    context_free: bool,
}

struct Sample {
    seed: u64,
    grammar: Grammar,
    inputs: Vec<String>,
    max_depth: usize,
    off: Vec<Switch>,
}

struct Tally {
    wrong_inputs: usize,
    is_faulty: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let seeds: Vec<u64> = (arguments.seed..).take(arguments.grammars as usize).collect();
    let batches = Vec::from_iter(seeds.chunks(PARSERS_PER_PROGRAM));
    let tallies = in_parallel(&batches, |seeds| try_batch(seeds, arguments))?;
    let (inputs, tallies) = (seeds.len() * INPUTS, tallies.iter().flatten());
    let wrong_inputs: usize = tallies.clone().map(|tally| tally.wrong_inputs).sum();
    let faulty_grammars = tallies.filter(|tally| tally.is_faulty).count();
    println!("{} grammars, {inputs} inputs of which {wrong_inputs} are wrong: {faulty_grammars} faults", seeds.len());
    let flag = if arguments.context_free { " --context-free" } else { "" };
    ensure!(faulty_grammars == 0, "try one again with `cargo xtask random{flag} --seed SEED --grammars 1`");
    Ok(())
}

fn sample(seed: u64, is_context_free: bool) -> Sample {
    let mut random = Rng::with_seed(seed);
    let grammar = grammars::grammar(&mut random, is_context_free);
    let mut inputs: Vec<String> = (0..SENTENCES).map(|_| inputs::sentence(&grammar, &mut random)).collect();
    inputs.extend((SENTENCES..INPUTS).map(|_| inputs::input(&grammar, &mut random)));
    // Under a low limit, the rule methods hand calls over to the machine as they do in deep input.
    let max_depth = if random.u8(..4) == 0 { 300 } else { 10_000 };
    // Every second grammar has one optimization off.
    let mut off = vec![Switch::SecondChance];
    off.extend((seed % 2 == 1).then(|| Switch::ALL[seed as usize / 2 % Switch::ALL.len()].0));
    Sample { seed, grammar, inputs, max_depth, off }
}

fn try_batch(seeds: &[u64], arguments: &Arguments) -> Result<Vec<Tally>> {
    let samples: Vec<Sample> = seeds.iter().map(|&seed| sample(seed, arguments.context_free)).collect();
    let (folder, compiles) = (tempfile::tempdir_in(scratch("random")?)?, !arguments.interpreter);
    if compiles {
        engines::compile(&samples, folder.path())?;
    }
    let mut tallies = Vec::new();
    for sample in &samples {
        let loaded = pegen_rs::Grammar::without(&sample.off, "g.gram", &sample.grammar.to_string())?;
        let loaded = loaded.max_depth(sample.max_depth);
        let mut wrong_inputs = 0;
        let fault = first_fault(sample, &loaded, compiles.then_some(folder.path()), &mut wrong_inputs)?;
        if let Some(fault) = &fault {
            println!("seed {}, without {:?}: {fault}\n{}", sample.seed, sample.off, sample.grammar);
        }
        tallies.push(Tally { wrong_inputs, is_faulty: fault.is_some() });
    }
    Ok(tallies)
}

/// `folder` has the compiled parsers, if there are any.
fn first_fault(
    sample: &Sample,
    loaded: &pegen_rs::Grammar,
    folder: Option<&Path>,
    wrong_inputs: &mut usize,
) -> Result<Option<String>> {
    let generated = match folder.map(|folder| engines::generated(sample, folder)).transpose()?.transpose() {
        Ok(generated) => generated,
        Err(crash) => return Ok(Some(format!("the generated parser {crash}"))),
    };
    let plain = pegen_rs::Grammar::from_text("g.gram", &sample.grammar.to_string())?.max_depth(sample.max_depth);
    for (index, input) in sample.inputs.iter().enumerate() {
        let check = || {
            match loaded.parse(input) {
                Ok(_) if index < SENTENCES => checks::prefixes(loaded, input)?,
                Ok(_) => {}
                Err(_) => *wrong_inputs += 1,
            }
            checks::same_result(loaded, &plain, input)?;
            checks::recovery(&sample.grammar, loaded, input)?;
            let Some(generated) = &generated else { return Ok(()) };
            let (own, wanted) = (generated.lines().nth(index), engines::interpreted(sample, loaded, input));
            match own == Some(&wanted) {
                true => Ok(()),
                false => Err(format!("the engines disagree:\n{}\n{wanted}", own.unwrap_or_default())),
            }
        };
        if let Err(fault) = catch_unwind(AssertUnwindSafe(check)).unwrap_or(Err("the interpreter panics".into())) {
            return Ok(Some(format!("on {input:?}, {fault}")));
        }
    }
    Ok(None)
}
