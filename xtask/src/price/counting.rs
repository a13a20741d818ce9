//! Compiles one parser, and counts the instructions that it takes.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use pegen_rs::Switch;

use super::subjects::Subject;
use crate::project::{read, run, scratch};

const PARSING: &str = include_str!("../../scripts/parse_files.rs");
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
    let parser = subject.builder.clone().without(without).recover(text == Text::Damaged).generate()?;
    let main = match text {
        Text::Damaged => format!("{RECOVERING}use parser::{} as Parser;\n", subject.parser_name()),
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
        Text::Valid => "valid",
        Text::Wrong => "wrong",
        Text::Damaged => "damaged",
    };
    instructions(subject, &folder, mode)
}

fn instructions(subject: &Subject, folder: &Path, mode: &str) -> Result<f64> {
    if !folder.join(mode).exists() {
        let options = ["--quiet", "--tool=callgrind", "--toggle-collect=*counted_work", "--callgrind-out-file=running"];
        run(Command::new("valgrind").args(options).args(["./program", mode]).args(&subject.files).current_dir(folder))?;
        fs::rename(folder.join("running"), folder.join(mode))?;
    }
    let profile = fs::read_to_string(folder.join(mode))?;
    let total = profile.lines().find_map(|line| line.strip_prefix("summary: "));
    Ok(total.context("Callgrind has written no summary")?.trim().parse()?)
}
