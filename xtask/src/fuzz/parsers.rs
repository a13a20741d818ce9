//! Mutated inputs go to a bundled grammar's parser with its actions, and to both engines with recovery.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use fastrand::Rng;

use super::mutate::{mutate, INPUT_PIECES};
use super::{corpus, process};
use crate::project::{self, scratch};

const INPUTS_PER_ROUND: usize = 50;

pub struct Bundled {
    grammar: PathBuf,
    example: String,
    with_actions: PathBuf,
    without_actions: PathBuf,
    /// `--recover`, unless the grammar is for bytes or a stream.
    recover: Option<&'static str>,
}

pub fn compile(binary: &Path) -> Result<Vec<Bundled>> {
    let folder = scratch("fuzz/parsers")?;
    let program = |grammar: &Path, suffix: &str, flags: &[&str], optimization: &str| -> Result<PathBuf> {
        let program = folder.join(format!("{}{suffix}", grammar.file_stem().unwrap_or_default().display()));
        let source = program.with_extension("rs");
        project::run(Command::new(binary).arg(grammar).args(flags).args(["--main", "-o"]).arg(&source))?;
        let options = ["--edition", "2021", "-Cdebug-assertions", optimization, "--out-dir"];
        project::run(Command::new("rustc").args(options).arg(&folder).arg(source))?;
        Ok(program)
    };
    let bundled = |grammar: PathBuf| {
        let with_actions = program(&grammar, "", &[], "-Copt-level=0")?;
        let recover =
            pegen_rs::Builder::new(&grammar).skip_actions(true).recover(true).generate().is_ok().then_some("--recover");
        let flags = Vec::from_iter(recover.into_iter().chain(["--skip-actions"]));
        // Without optimization, the repairs of one round's inputs would look like a hang.
        let without_actions = program(&grammar, "_tree", &flags, "-Copt-level=1")?;
        Ok(Bundled { example: corpus::example(&grammar)?, grammar, with_actions, without_actions, recover })
    };
    corpus::bundled()?.into_iter().map(bundled).collect()
}

pub fn round(binary: &Path, parsers: &[Bundled], random: &mut Rng, folder: &Path) -> Result<Option<String>> {
    let parser = &parsers[random.usize(..parsers.len())];
    let names: Vec<String> = (0..INPUTS_PER_ROUND).map(|number| format!("input{number}")).collect();
    for name in &names {
        fs::write(folder.join(name), mutate(&parser.example, &parser.example, INPUT_PIECES, random))?;
    }
    let files: Vec<&str> = names.iter().map(String::as_str).collect();
    let grammar = parser.grammar.to_string_lossy();
    let runs = [
        process::run(&parser.with_actions, &files, folder)?,
        process::run(&parser.without_actions, &files, folder)?,
        process::run(
            binary,
            &[&["parse", &grammar, "--format", "sexp"], parser.recover.as_slice(), &files[..]].concat(),
            folder,
        )?,
    ];
    let readable = names.iter().filter(|name| fs::read_to_string(folder.join(name)).is_ok()).count();
    let errors =
        |ended: &process::Ended| ended.stderr.lines().filter(|line| line.starts_with("input")).collect::<String>();
    Ok(match runs {
        [Err(fault), ..] | [_, Err(fault), _] | [.., Err(fault)] => Some(format!("{grammar}: {fault}")),
        [_, Ok(generated), _] if parser.recover.is_some() && generated.stdout.lines().count() < readable => {
            Some(format!("{grammar}: an input has no tree"))
        }
        [_, Ok(generated), Ok(interpreted)] => {
            let agree = generated.stdout == interpreted.stdout && errors(&generated) == errors(&interpreted);
            (!agree).then(|| format!("{grammar}: the engines disagree"))
        }
    })
}
