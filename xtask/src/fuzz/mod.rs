//! Feeds mutated grammars to every command, and mutated inputs to the bundled grammars' parsers.
//!
//! Everything runs as a process with debug assertions, so a panic, an overflow of any kind and a
//! hang all show. A fault's files are kept under `target/xtask/fuzz/faults`.

mod corpus;
mod grammars;
mod mutate;
mod parsers;
pub mod process;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{ensure, Result};
use fastrand::Rng;

use crate::project::{self, cargo, scratch};

/// Look for grammars and inputs that crash or hang something
#[derive(clap::Args)]
pub struct Arguments {
    /// How long each of the two targets runs
    #[arg(long, default_value_t = 60)]
    seconds: u64,
    /// The first round's seed; each round has the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

/// Tries one thing in a folder. Gives what is wrong, if anything is.
type Round<'a> = &'a (dyn Fn(&mut Rng, &Path) -> Result<Option<String>> + Sync);

pub fn run(arguments: &Arguments) -> Result<()> {
    let binary = checked_binary()?;
    let samples = corpus::samples()?;
    let parsers = parsers::compile(&binary)?;
    let on_grammars: Round<'_> = &|random, folder| grammars::round(&binary, &samples, random, folder);
    let on_inputs: Round<'_> = &|random, folder| parsers::round(&binary, &parsers, random, folder);
    let faults = std::thread::scope(|scope| {
        let other = scope.spawn(|| fuzz("grammars", on_grammars, arguments));
        let own = fuzz("parsers", on_inputs, arguments)?;
        other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map(|faults| faults + own)
    })?;
    ensure!(faults == 0, "{faults} faults");
    Ok(())
}

fn checked_binary() -> Result<PathBuf> {
    let target = scratch("fuzz")?;
    let mut build = cargo();
    build.args(["build", "--quiet", "--release", "--package", "pegen-rs", "--target-dir"]).arg(&target);
    project::run(
        build
            .env("CARGO_PROFILE_RELEASE_DEBUG_ASSERTIONS", "true")
            .env("CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS", "true"),
    )?;
    Ok(target.join("release/pegen-rs"))
}

fn fuzz(name: &str, round: Round<'_>, arguments: &Arguments) -> Result<usize> {
    let (start, kept) = (Instant::now(), scratch("fuzz/faults")?);
    let (mut rounds, mut faults) = (0, 0);
    while start.elapsed() < Duration::from_secs(arguments.seconds) {
        let seed = arguments.seed + rounds;
        let folder = tempfile::Builder::new().prefix(&format!("{name}-{seed}-")).tempdir_in(&kept)?;
        if let Some(fault) = round(&mut Rng::with_seed(seed), folder.path())? {
            println!("{}: {fault}", folder.keep().display());
            faults += 1;
        }
        rounds += 1;
    }
    println!("{name}: {rounds} rounds, {faults} faults");
    Ok(faults)
}
