//! Builds and runs the programs of the crate in `xtask/bench`, whose groups are also its features.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::inputs::{self, List};
use super::{bench_cargo, Group};
use crate::project::{self, scratch};
use crate::python::python_312;

/// That of `antlr-rust-runtime` in the benchmark's manifest.
const ANTLR_RUST_VERSION: &str = "0.34.0";
const WITH_DEFAULTS: [Group; 2] = [Group::Python, Group::Javascript];
const WITH_MEMORY: [Group; 5] = [Group::Python, Group::Json, Group::Calc, Group::Growth, Group::ContextFree];

/// Builds all that the groups need and no more, and lists their inputs.
pub fn prepare(groups: &[Group], json_folder: &Path) -> Result<()> {
    let mut written = Vec::new();
    let (mut raced, mut programs) = (Vec::new(), Vec::new());
    for &group in groups {
        match group {
            Group::Commands | Group::Editor | Group::Builds => continue,
            Group::Defaults => build("defaults", &WITH_DEFAULTS, &["--bin=time"])?,
            Group::Memory => {
                raced.extend(WITH_MEMORY);
                programs.push("--bin=memory");
            }
            _ => {
                raced.push(group);
                programs.extend(["--bin=time", "--features=mimalloc"]);
                programs.extend((group == Group::Streams).then_some("--bin=pipe"));
                programs.extend((group == Group::Short).then_some("--bin=allocations"));
            }
        }
        for &list in lists(group) {
            if !written.contains(&list) {
                list.files(json_folder)?;
                written.push(list);
            }
        }
    }
    if raced.is_empty() {
        return Ok(());
    }
    build("release", &raced, &programs)
}

pub fn time(group: Group) -> Result<()> {
    let mut time = program("release/time")?;
    if group == Group::PythonOthers {
        time.env("PYTHON312", python_312()?.0);
    }
    project::run(time.arg(group.name()).arg(inputs::folder()?))
}

/// A program that prints its own table.
pub fn run(name: &str) -> Result<()> {
    project::run(&mut program(&format!("release/{name}"))?)
}

pub fn time_with_defaults() -> Result<()> {
    for group in WITH_DEFAULTS {
        project::run(program("defaults/time")?.arg(group.name()).arg(inputs::folder()?))?;
        println!();
    }
    Ok(())
}

pub fn count_memory() -> Result<()> {
    project::run(program("release/memory")?.arg(inputs::folder()?).args(WITH_MEMORY.map(Group::name)))
}

fn lists(group: Group) -> &'static [List] {
    match group {
        Group::Python | Group::PythonOthers | Group::Growth => &[List::Python],
        Group::Javascript | Group::Fields | Group::Index => &[List::Javascript],
        Group::Rust => &[List::Rust],
        Group::Json | Group::ContextFree => &[List::Json],
        Group::Pest => &[List::Json, List::Graphql, List::Handlebars],
        Group::Cliffs | Group::Cold | Group::Defaults => &[List::Python, List::Javascript],
        Group::Recovery => &[List::Python, List::Javascript, List::JavascriptModules, List::Rust],
        Group::Memory => &[List::Python, List::Json],
        Group::Calc
        | Group::Short
        | Group::Streams
        | Group::Antlr
        | Group::Commands
        | Group::Editor
        | Group::Builds => &[],
    }
}

fn build(profile: &str, groups: &[Group], flags: &[&str]) -> Result<()> {
    let features = groups.iter().map(|group| format!("--features={}", group.name()));
    let mut cargo = bench_cargo("build")?;
    if groups.contains(&Group::Antlr) {
        cargo.env("ANTLR_RUST_GEN", antlr_generator()?);
    }
    if groups.contains(&Group::Pest) {
        cargo.envs(inputs::pest_grammars()?);
    }
    project::run(cargo.args(["--locked", "--no-default-features", "--profile", profile]).args(features).args(flags))
}

/// The command of `antlr-rust-codegen`, which is installed once. It builds only with the versions in its own lock file.
fn antlr_generator() -> Result<PathBuf> {
    let folder = scratch(&format!("antlr-rust-codegen-{ANTLR_RUST_VERSION}"))?;
    let generator = folder.join(format!("bin/antlr4-rust-gen{}", std::env::consts::EXE_SUFFIX));
    if !generator.exists() {
        let mut cargo = project::cargo();
        cargo.args(["install", "--locked", "--debug", "--bin", "antlr4-rust-gen", "--root"]).arg(&folder);
        cargo.arg(format!("antlr-rust-codegen@{ANTLR_RUST_VERSION}")).env("CARGO_PROFILE_DEV_DEBUG", "false");
        project::run(&mut cargo)?;
    }
    Ok(generator)
}

fn program(path: &str) -> Result<Command> {
    Ok(Command::new(scratch("bench")?.join(path)))
}
