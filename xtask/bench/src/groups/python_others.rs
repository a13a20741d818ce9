//! A sample of Python's standard library, against the slower parsers and our interpreter.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{ensure, Context, Result};
use rustpython_parser::Mode;

use crate::inputs::{texts, File, Lists};
use crate::ours;
use crate::race::{reported_time, Contender, Race, FILES_PER_PART};

/// CPython would take a minute for five rounds of all the files.
const SAMPLE_STEP: usize = 5;

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    let interpreter = ours::python_interpreter()?;
    let rustpython = |text: &str| rustpython_parser::parse(text, Mode::Module, "");
    let mut files: Vec<File> = lists.files("python")?.into_iter().step_by(SAMPLE_STEP).collect();
    // It lacks some of the syntax of 3.12, and giving up early would count as speed.
    files.retain(|file| rustpython(file.text).is_ok());
    for file in &files {
        file.check(|text| {
            let tree = ours::python::parse(text)?.to_string();
            ensure!(interpreter.parse(text)?.to_string() == tree, "the interpreter's tree differs");
            Ok(())
        })?;
    }
    let texts = texts(&files);
    let contenders = vec![
        Contender::new("pegen-rs", &texts, ours::python::parse),
        Contender::new("rustpython-parser", &texts, rustpython),
        cpython(&files)?,
        Contender::new("pegen-rs's interpreter", &texts, |text| interpreter.parse(text)),
    ];
    Ok(vec![Race::new("Python", format!("{} files", files.len()), contenders)])
}

fn cpython(files: &[File]) -> Result<Contender> {
    let python = std::env::var_os("PYTHON312").context("PYTHON312 is not set: use `cargo xtask bench`")?;
    let bytes = files.iter().map(|file| file.text.len()).sum();
    let mut contender = Contender { name: "CPython's ast.parse", bytes, parts: Vec::new() };
    for part in files.chunks(FILES_PER_PART) {
        let paths: Vec<PathBuf> = part.iter().map(|file| file.path.clone()).collect();
        let python = python.clone();
        contender.parts.push(Box::new(move || {
            reported_time(Command::new(&python).args(["-c", include_str!("time_ast_parse.py")]).args(&paths))
        }));
    }
    Ok(contender)
}
