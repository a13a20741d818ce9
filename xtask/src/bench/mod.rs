//! The benchmark. Parsers are timed by the crate in `xtask/bench`; whole commands are timed here.

mod builds;
mod client;
mod commands;
mod editor;
pub mod inputs;
mod races;

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;
use clap::ValueEnum;

use crate::project::{self, cargo, root, scratch};
use crate::python::pegen_source;

/// Measure speed, memory and build times beside other parsers, and print Markdown tables
#[derive(clap::Args)]
pub struct Arguments {
    /// The folder with canada.json and citm_catalog.json
    #[arg(value_name = "JSON_FOLDER", default_value_os_t = root().join("../shared/data/json-bench"))]
    json: PathBuf,
    /// Run only these groups
    #[arg(long, value_enum, value_delimiter = ',')]
    only: Vec<Group>,
    /// Measure nothing, and run rustfmt and clippy on the benchmark's own crate
    #[arg(long)]
    lint: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Group {
    /// Against ruff
    Python,
    /// Against rustpython, CPython and our interpreter
    PythonOthers,
    /// Against oxc
    Javascript,
    /// Against syn
    Rust,
    /// Against serde_json, logos and the other generators
    Json,
    /// A calculator, against logos and the other generators
    Calc,
    /// Many short texts, sound and wrong, against rust-peg and winnow
    Short,
    /// What labels and typed views add to a parse
    Fields,
    /// Building and asking the index of a tree
    Index,
    /// Prefixes, a log through a pipe, and protocols against winnow
    Streams,
    /// Grammars read as context-free, against the same as PEGs and at ten times the input
    ContextFree,
    /// ANTLR grammars, against antlr-rust-runtime
    Antlr,
    /// Published pest grammars, against pest's derived parsers
    Pest,
    /// One deep or faulty spot in a large file
    Cliffs,
    /// Recovering from one slip
    Recovery,
    /// Ten times the input
    Growth,
    /// One parse in a new process, against ruff and oxc
    Cold,
    /// Against ruff and oxc, with Cargo's default profile and the system's allocator
    Defaults,
    /// Peak heap
    Memory,
    /// Whole runs of the command line
    Commands,
    /// The language servers
    Editor,
    /// Compile times
    Builds,
}

impl Group {
    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_string()).unwrap_or_default()
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.lint {
        project::run(bench_cargo("fmt")?.arg("--check"))?;
        // With `--release`, the build scripts and macros are those that a run has built.
        let flags = ["--locked", "--release", "--all-features", "--", "-D", "warnings"];
        return project::run(bench_cargo("clippy")?.envs(inputs::pest_grammars()?).args(flags));
    }
    let mut groups = Group::value_variants().to_vec();
    groups.retain(|group| arguments.only.is_empty() || arguments.only.contains(group));
    races::prepare(&groups, &std::path::absolute(&arguments.json)?)?;
    for group in groups {
        println!("\n## {}\n", group.name());
        match group {
            Group::Commands => commands::run()?,
            Group::Editor => editor::run()?,
            Group::Builds => builds::run()?,
            Group::Defaults => races::time_with_defaults()?,
            Group::Memory => races::count_memory()?,
            Group::Streams => races::time(group).and_then(|()| races::run("pipe"))?,
            Group::Short => races::time(group).and_then(|()| races::run("allocations"))?,
            _ => races::time(group)?,
        }
    }
    Ok(())
}

/// A program that prints the errors and functions that ruff finds in each file that its standard input names.
pub fn ruff_functions() -> Result<Command> {
    let flags = ["--locked", "--release", "--no-default-features", "--features=ruff-functions", "--bin=ruff_functions"];
    project::run(bench_cargo("build")?.args(flags))?;
    Ok(Command::new(scratch("bench")?.join("release/ruff_functions")))
}

fn bench_cargo(subcommand: &str) -> Result<Command> {
    let mut command = cargo();
    command.arg(subcommand).current_dir(root().join("xtask/bench")).env("CARGO_TARGET_DIR", scratch("bench")?);
    command.env("PYTHON_GRAM", python_grammar()?);
    Ok(command)
}

fn python_grammar() -> Result<PathBuf> {
    Ok(pegen_source()?.join("data/python.gram"))
}

/// The seconds that a command takes. Its standard output is dropped.
fn time(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    project::read(command)?;
    Ok(start.elapsed().as_secs_f64())
}

/// The best of `rounds` for each job, which are run by turns.
fn best_of(rounds: usize, jobs: &[&dyn Fn() -> Result<f64>]) -> Result<Vec<f64>> {
    let mut best = vec![f64::MAX; jobs.len()];
    for _ in 0..rounds {
        for (job, best) in jobs.iter().zip(&mut best) {
            *best = best.min(job()?);
        }
    }
    Ok(best)
}
