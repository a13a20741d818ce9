//! pegen's own grammars, unchanged, on Python's standard library.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{ensure, Context, Result};
use pegen_rs::Builder;

use super::program::{Program, Verdict};
use super::{print_row, Report, FAILURES_SHOWN};
use crate::project::{files, read, scratch};
use crate::python::{pegen_source, python, standard_library};

const BROKEN_FILES: usize = 1000;
const SEED: u64 = 1;

pub(super) fn check(report: &mut Report) -> Result<()> {
    let data = pegen_source()?.join("data");
    report.require("Python: the grammars in pegen's data folder load", &files(&data, "", ".gram")?, |grammar| {
        Ok(Builder::new(grammar).skip_actions(true).generate().inspect_err(|error| eprintln!("{error}")).is_ok())
    })?;

    let library = standard_library()?;
    ensure!(!library.is_empty(), "this Python has no standard library in source form");
    let parser = Program::without_actions(&data.join("python.gram"))?;
    let claim = format!("Python: the standard library of {} is accepted", read(python().arg("--version"))?.trim());
    report.require(&claim, &library, |file| Ok(parser.verdict(file)? == Verdict::Accepted))?;
    parser.compare_with_interpreter("Python", &library, report)?;
    compare_errors(&parser, &delete_tokens(&library)?, report)
}

/// Agreement with CPython is measured and not required: it has checks that the grammar lacks.
fn compare_errors(parser: &Program, error_lines: &BTreeMap<PathBuf, usize>, report: &mut Report) -> Result<()> {
    let broken: Vec<PathBuf> = error_lines.keys().cloned().collect();
    let (mut accepted, mut rejected, mut on_same_line) = (Vec::new(), 0, 0);
    report.require("Python, one token deleted: no crash", &broken, |file| {
        match parser.verdict(file)? {
            Verdict::Accepted => accepted.push(file.to_path_buf()),
            Verdict::Rejected(line) => {
                rejected += 1;
                on_same_line += usize::from(line == error_lines[file]);
            }
            Verdict::Crashed => return Ok(false),
        }
        Ok(true)
    })?;
    print_row("", rejected, broken.len(), "Python, one token deleted: rejected, as by CPython");
    for file in accepted.iter().take(FAILURES_SHOWN) {
        println!("    accepted {}:{}", file.display(), error_lines[file]);
    }
    print_row("", on_same_line, rejected, "Python, one token deleted: the error is on CPython's line");
    parser.compare_with_interpreter("Python, one token deleted", &broken, report)
}

/// Broken copies of files, each with the line on which CPython rejects it.
fn delete_tokens(library: &[PathBuf]) -> Result<BTreeMap<PathBuf, usize>> {
    let folder = scratch("conformance/broken")?;
    let listing = folder.join("originals.txt");
    std::fs::write(&listing, library.iter().map(|path| format!("{}\n", path.display())).collect::<String>())?;
    let mut script = python();
    script.args(["-c", include_str!("../../scripts/delete_tokens.py")]).arg(listing).arg(folder);
    let rows = read(script.arg(BROKEN_FILES.to_string()).arg(SEED.to_string()))?;
    let entry = |row: &str| {
        let (line, path) = row.split_once('\t').context("the script printed a row without a tab")?;
        Ok((PathBuf::from(path), line.parse()?))
    };
    let error_lines = rows.lines().map(entry).collect::<Result<BTreeMap<_, _>>>()?;
    ensure!(error_lines.len() == BROKEN_FILES, "only {} files could be broken", error_lines.len());
    Ok(error_lines)
}
