//! Generated parsers, compiled as programs.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use anyhow::{Context, Result};
use pegen_rs::Builder;

use super::Report;
use crate::project::{release_binary, run, scratch};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Accepted,
    /// With the line of the first error.
    Rejected(usize),
    Crashed,
}

impl Verdict {
    pub(super) fn is_rejected(self) -> bool {
        matches!(self, Verdict::Rejected(_))
    }
}

pub(super) struct Program {
    grammar: PathBuf,
    executable: PathBuf,
}

impl Program {
    /// A parser that runs the grammar's actions.
    pub(super) fn with_actions(grammar: &Path) -> Result<Self> {
        Program::compile(grammar, false)
    }

    /// A parser that builds trees.
    pub(super) fn without_actions(grammar: &Path) -> Result<Self> {
        Program::compile(grammar, true)
    }

    /// A parser that builds trees, for when optimizing it would take longer than running it.
    pub(super) fn unoptimized(grammar: &Path) -> Result<Self> {
        let stem = grammar.file_stem().unwrap_or_default().to_string_lossy();
        let parser = Builder::new(grammar).skip_actions(true).main(true).generate()?;
        let main = include_str!("../../scripts/list_nodes.rs");
        let executable = compile_with("opt-level=0", &format!("{stem}_unoptimized"), &parser, main)?;
        Ok(Program { grammar: grammar.to_path_buf(), executable })
    }

    fn compile(grammar: &Path, skip_actions: bool) -> Result<Self> {
        let stem = grammar.file_stem().unwrap_or_default().to_string_lossy();
        let parser = Builder::new(grammar).skip_actions(skip_actions).main(true).generate()?;
        let executable = match skip_actions {
            true => compile(&format!("{stem}_tree"), &parser, include_str!("../../scripts/list_nodes.rs"))?,
            false => compile(&format!("{stem}_value"), &parser, "mod parser;\nuse parser::main;\n")?,
        };
        Ok(Program { grammar: grammar.to_path_buf(), executable })
    }

    /// Each node of a file's tree that is no token, as `NAME START END`, or nothing if the file is rejected.
    pub(super) fn nodes(&self, file: &Path) -> Result<Option<String>> {
        let output = output(Command::new(&self.executable).arg("--nodes").arg(file))?;
        Ok(output.status.success().then_some(String::from_utf8(output.stdout)?))
    }

    pub(super) fn verdict(&self, file: &Path) -> Result<Verdict> {
        let output = output(Command::new(&self.executable).arg("-q").arg(file))?;
        let message = String::from_utf8_lossy(&output.stderr);
        let place = message.strip_prefix(&format!("{}:", file.display()));
        let line = place.and_then(|place| place.split(':').next()?.parse().ok());
        Ok(match (output.status.code(), line) {
            (Some(0), _) => Verdict::Accepted,
            (Some(1), Some(line)) => Verdict::Rejected(line),
            _ => Verdict::Crashed,
        })
    }

    /// Requires that `pegen-rs parse` prints the same trees and errors as this program.
    pub(super) fn compare_with_interpreter(&self, what: &str, files: &[PathBuf], report: &mut Report) -> Result<()> {
        const FILES_PER_RUN: usize = 50;
        let pegen = release_binary()?;
        let agree = |files: &[PathBuf]| -> Result<bool> {
            let generated = output(Command::new(&self.executable).args(files))?;
            let mut interpreted =
                output(Command::new(&pegen).args(["parse", "--format", "sexp"]).arg(&self.grammar).args(files))?;
            if files.len() > 1 {
                remove_last_line(&mut interpreted.stderr);
            }
            remove_warnings(&mut interpreted.stderr, &self.grammar);
            Ok(generated == interpreted)
        };
        // Loading a large grammar takes longer than parsing a file, so only suspects are run alone.
        let mut suspects = Vec::new();
        for batch in files.chunks(FILES_PER_RUN) {
            if !agree(batch)? {
                suspects.extend(batch.iter().map(PathBuf::as_path));
            }
        }
        let claim = format!("{what}: `pegen-rs parse` prints the generated parser's tree or error");
        report.require(&claim, files, |file| Ok(!suspects.contains(&file) || agree(&[file.to_path_buf()])?))
    }
}

/// Compiles `main`, which has `parser` as its `mod parser`, and gives the program's path.
pub(super) fn compile(name: &str, parser: &str, main: &str) -> Result<PathBuf> {
    compile_with("opt-level=1", name, parser, main)
}

fn compile_with(optimization: &str, name: &str, parser: &str, main: &str) -> Result<PathBuf> {
    let folder = scratch(&format!("conformance/programs/{name}"))?;
    std::fs::write(folder.join("parser.rs"), parser)?;
    std::fs::write(folder.join("main.rs"), main)?;
    // With debug assertions, an overflow is a crash and not a wrong answer that goes unseen.
    let options = ["--edition", "2021", "-C", optimization, "-C", "debug-assertions"];
    run(Command::new("rustc").args(options).arg("main.rs").current_dir(&folder))?;
    Ok(folder.join("main").with_extension(std::env::consts::EXE_EXTENSION))
}

/// After several files, `pegen-rs parse` adds a line with their count.
fn remove_last_line(text: &mut Vec<u8>) {
    text.pop();
    text.truncate(text.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1));
}

/// After a rejected file, `pegen-rs parse` adds the grammar's warnings.
fn remove_warnings(text: &mut Vec<u8>, grammar: &Path) {
    let name = grammar.display().to_string();
    let is_warning =
        |line: &[u8]| line.starts_with(name.as_bytes()) && String::from_utf8_lossy(line).contains(": warning: ");
    let before = text.split_inclusive(|&byte| byte == b'\n').take_while(|line| !is_warning(line));
    text.truncate(before.map(<[u8]>::len).sum());
}

fn output(command: &mut Command) -> Result<Output> {
    command.output().with_context(|| format!("cannot run {}", command.get_program().display()))
}
