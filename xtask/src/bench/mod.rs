//! The benchmark. Parsers are timed by the crate in `xtask/bench`; whole commands are timed here.

mod builds;
mod commands;
mod editor;

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;
use clap::ValueEnum;

use crate::project::{self, cargo, root, scratch};
use crate::python::{pegen_source, standard_library};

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

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Group {
    Python,
    Json,
    Calc,
    Growth,
    Commands,
    Editor,
    Builds,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    if arguments.lint {
        project::run(bench_cargo("fmt")?.arg("--check"))?;
        return project::run(bench_cargo("clippy")?.args(["--locked", "--all-targets", "--", "-D", "warnings"]));
    }
    if arguments.only == [Group::Editor] {
        // It needs none of the peers.
        return editor::run();
    }
    project::run(bench_cargo("build")?.args(["--locked", "--release"]))?;
    let file_list = scratch("bench")?.join("python-files.txt");
    std::fs::write(
        &file_list,
        standard_library()?.iter().map(|path| format!("{}\n", path.display())).collect::<String>(),
    )?;
    for group in
        Group::value_variants().iter().filter(|group| arguments.only.is_empty() || arguments.only.contains(group))
    {
        println!("\n## {group:?}\n");
        match group {
            Group::Commands => commands::run()?,
            Group::Editor => editor::run()?,
            Group::Builds => builds::run()?,
            _ => {
                let mut time = Command::new(scratch("bench")?.join("release/time"));
                project::run(time.arg(format!("{group:?}").to_lowercase()).arg(&arguments.json).arg(&file_list))?;
            }
        }
    }
    Ok(())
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
