//! Counts the instructions that one parser takes.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use pegen_rs::Switch;

use super::subjects::Subject;
use crate::project::{read, run, scratch};

const PARSING: &str = include_str!("../../scripts/parse_files.rs");
/// The types that the actions of the small languages name.
const SHORT_VALUES: &str = include_str!("../../bench/src/short/values.rs");
const RECOVERING: &str = include_str!("../../scripts/repair_stray_brackets.rs");

#[derive(Clone, Copy, PartialEq)]
pub enum Text {
    Valid,
    /// With a mistake at the end of each file.
    Wrong,
    /// With stray brackets, which `@recover` repairs.
    Damaged,
}

/// Many switches leave a grammar's parser as it is, so the counts are kept by the parser's text.
pub fn count(subject: &Subject, without: &[Switch], text: Text) -> Result<f64> {
    let parser = subject.builder().without(without).recover(text == Text::Damaged).generate()?;
    let main = match text {
        Text::Damaged => format!("{RECOVERING}use parser::{} as Parser;\n", subject.parser_name()),
        _ if subject.has_short_texts() => format!("{PARSING}mod short {{ pub mod values {{\n{SHORT_VALUES}}} }}\n"),
        Text::Valid | Text::Wrong => PARSING.to_string(),
    };
    let mut hasher = DefaultHasher::new();
    (&parser, &main, &subject.files, read(Command::new("rustc").arg("--version"))?).hash(&mut hasher);
    let folder = scratch(&format!("price/{}-{:016x}", subject.name, hasher.finish()))?;
    if !folder.join("program").exists() {
        fs::write(folder.join("parser.rs"), parser)?;
        fs::write(folder.join("main.rs"), main)?;
        let options = ["--edition=2021", "-Copt-level=3", "-Ccodegen-units=1", "-Cpanic=abort", "-Awarnings"];
        run(Command::new("rustc").args(options).args(["main.rs", "-o", "program"]).current_dir(&folder))?;
    }
    let mode = match text {
        Text::Valid if subject.has_short_texts() => "lines",
        Text::Valid => "valid",
        Text::Wrong => "wrong",
        Text::Damaged => "damaged",
    };
    if !folder.join(mode).exists() {
        run(callgrind("*counted_work", &folder).args(["./program", mode]).args(&subject.files))?;
        fs::rename(folder.join("running"), folder.join(mode))?;
    }
    instructions(&folder.join(mode))
}

/// What the parses of `pegen-rs parse` take, without reading the grammar.
pub fn count_interpreted(program: &Path, subject: &Subject, without: &[&str]) -> Result<f64> {
    let folder = scratch(&format!("price/{}-interpreted", subject.name))?;
    let mut command = callgrind("*Interpreter::parse_from", &folder);
    command.arg(program).args(["parse", "--quiet"]).arg(&subject.grammar).args(subject.flags()).args(&subject.files);
    read(command.args(without.iter().flat_map(|switch| ["--without", switch])))?;
    instructions(&folder.join("running"))
}

fn callgrind(counted: &str, folder: &Path) -> Command {
    let mut command = Command::new("valgrind");
    command.args(["--quiet", "--tool=callgrind", "--callgrind-out-file=running"]).current_dir(folder);
    command.arg(format!("--toggle-collect={counted}"));
    command
}

fn instructions(profile: &Path) -> Result<f64> {
    let profile = fs::read_to_string(profile)?;
    let total = profile.lines().find_map(|line| line.strip_prefix("summary: "));
    Ok(total.context("Callgrind has written no summary")?.trim().parse()?)
}
