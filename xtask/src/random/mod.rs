//! Compiles random grammars, and gives their parsers and the interpreter inputs that are mostly wrong.

mod checks;
mod engines;
mod grammars;
mod inputs;
mod model;

use std::panic::{catch_unwind, AssertUnwindSafe};
use std::path::Path;
use std::sync::Mutex;

use anyhow::{ensure, Result};
use fastrand::Rng;

use crate::project::scratch;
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
}

struct Sample {
    seed: u64,
    grammar: Grammar,
    inputs: Vec<String>,
    max_depth: usize,
}

#[derive(Default)]
struct Tally {
    inputs: usize,
    wrong_inputs: usize,
    faulty_grammars: usize,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let seeds: Vec<u64> = (arguments.seed..).take(arguments.grammars as usize).collect();
    let (batches, tally) = (Mutex::new(seeds.chunks(PARSERS_PER_PROGRAM)), Mutex::new(Tally::default()));
    let work = || -> Result<()> {
        while let Some(seeds) = batches.lock().ok().and_then(|mut batches| batches.next()) {
            try_batch(seeds, !arguments.interpreter, &tally)?;
        }
        Ok(())
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .try_for_each(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })?;
    let Tally { inputs, wrong_inputs, faulty_grammars } = tally.into_inner()?;
    println!("{} grammars, {inputs} inputs of which {wrong_inputs} are wrong: {faulty_grammars} faults", seeds.len());
    ensure!(faulty_grammars == 0, "try one again with `cargo xtask random --seed SEED --grammars 1`");
    Ok(())
}

fn sample(seed: u64) -> Sample {
    let mut random = Rng::with_seed(seed);
    let grammar = grammars::grammar(&mut random);
    let mut inputs: Vec<String> = (0..SENTENCES).map(|_| inputs::sentence(&grammar, &mut random)).collect();
    inputs.extend((SENTENCES..INPUTS).map(|_| inputs::input(&grammar, &mut random)));
    // Under a low limit, the rule methods hand calls over to the machine as they do in deep input.
    let max_depth = if random.u8(..4) == 0 { 300 } else { 10_000 };
    Sample { seed, grammar, inputs, max_depth }
}

fn try_batch(seeds: &[u64], compiles: bool, tally: &Mutex<Tally>) -> Result<()> {
    let samples: Vec<Sample> = seeds.iter().copied().map(sample).collect();
    let folder = tempfile::tempdir_in(scratch("random")?)?;
    if compiles {
        engines::compile(&samples, folder.path())?;
    }
    for sample in &samples {
        let loaded = pegen_rs::Grammar::from_text("g.gram", &sample.grammar.to_string())?.max_depth(sample.max_depth);
        let mut wrong_inputs = 0;
        let fault = first_fault(sample, &loaded, compiles.then_some(folder.path()), &mut wrong_inputs)?;
        if let Some(fault) = &fault {
            println!("seed {}: {fault}\n{}", sample.seed, sample.grammar);
        }
        if let Ok(mut tally) = tally.lock() {
            tally.inputs += sample.inputs.len();
            tally.wrong_inputs += wrong_inputs;
            tally.faulty_grammars += usize::from(fault.is_some());
        }
    }
    Ok(())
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
    for (index, input) in sample.inputs.iter().enumerate() {
        let check = || {
            match loaded.parse(input) {
                Ok(_) if index < SENTENCES => checks::prefixes(loaded, input)?,
                Ok(_) => {}
                Err(_) => *wrong_inputs += 1,
            }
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
