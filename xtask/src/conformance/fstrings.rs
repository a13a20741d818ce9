//! pegen's unchanged `python.gram` on the library of Python 3.12, whose f-strings are cut into tokens.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::program::Program;
use super::{listing, Report};
use crate::project::read;
use crate::python::{library_of, pegen_source};

const FIELD_RULE: &str = "fstring_replacement_field ";

pub(super) fn check(python: &Path, version: &str, report: &mut Report) -> Result<()> {
    let counts = field_counts(python)?;
    let library: Vec<PathBuf> = counts.keys().cloned().collect();
    let parser = Program::without_actions(&pegen_source()?.join("data/python.gram"))?;

    let mut found = BTreeMap::new();
    report.require(&format!("f-strings: the standard library of {version} is accepted"), &library, |file| {
        let Some(nodes) = parser.nodes(file)? else { return Ok(false) };
        found.insert(file.to_path_buf(), nodes.lines().filter(|node| node.starts_with(FIELD_RULE)).count());
        Ok(true)
    })?;
    let total: usize = counts.values().sum();
    let claim = format!("f-strings: each file has as many replacement fields as `ast` finds, {total} in all");
    report.require(&claim, &library, |file| Ok(found.get(file) == Some(&counts[file])))?;

    let with_fields: Vec<PathBuf> = library.into_iter().filter(|file| counts[file] > 0).collect();
    parser.compare_with_interpreter("f-strings", &with_fields, report)
}

/// The files of that Python's library, each with the number of its replacement fields.
fn field_counts(python: &Path) -> Result<BTreeMap<PathBuf, usize>> {
    let library = library_of(&mut Command::new(python))?;
    let mut script = Command::new(python);
    script.args(["-c", include_str!("../../scripts/replacement_fields.py")]).stdin(listing("library", &library)?);
    let mut counts = BTreeMap::new();
    for row in read(&mut script)?.lines() {
        let (count, path) = row.split_once('\t').context("the script printed a row without a tab")?;
        counts.insert(PathBuf::from(path), count.parse()?);
    }
    Ok(counts)
}
