//! pegen's unchanged `python.gram` on the library of Python 3.12, whose f-strings are cut into tokens.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{ensure, Context, Result};

use super::program::Program;
use super::{listing, Report};
use crate::project::{files, read};
use crate::python::pegen_source;

const FIELD_RULE: &str = "fstring_replacement_field ";

pub(super) fn check(report: &mut Report) -> Result<()> {
    let (python, version) = find_python()?;
    let counts = field_counts(&python)?;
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

/// The first Python 3.12 that runs, of `$PYTHON312`, `python3.12` and pyenv's versions, and what it calls itself.
fn find_python() -> Result<(PathBuf, String)> {
    let variable = |name| std::env::var_os(name).map(PathBuf::from);
    let mut candidates = Vec::from_iter(variable("PYTHON312"));
    candidates.push("python3.12".into());
    if let Some(pyenv) = variable("PYENV_ROOT").or(variable("HOME").map(|home| home.join(".pyenv"))) {
        let versions = files(&pyenv.join("versions"), "3.12", "").unwrap_or_default();
        candidates.extend(versions.iter().map(|version| version.join("bin/python")));
    }
    for candidate in candidates {
        let Ok(output) = Command::new(&candidate).arg("--version").output() else { continue };
        let version = String::from_utf8_lossy(&output.stdout).trim().to_string();
        if version.starts_with("Python 3.12.") {
            return Ok((candidate, version));
        }
    }
    anyhow::bail!("there is no Python 3.12: put python3.12 on the PATH, install it with pyenv, or set PYTHON312")
}

/// The files of that Python's library, each with the number of its replacement fields.
fn field_counts(python: &Path) -> Result<BTreeMap<PathBuf, usize>> {
    let paths = read(Command::new(python).args(["-c", include_str!("../../scripts/standard_library.py")]))?;
    let library: Vec<PathBuf> = paths.lines().map(PathBuf::from).collect();
    ensure!(!library.is_empty(), "{} has no standard library in source form", python.display());
    let mut script = Command::new(python);
    script.args(["-c", include_str!("../../scripts/replacement_fields.py")]).stdin(listing("library", &library)?);
    let mut counts = BTreeMap::new();
    for row in read(&mut script)?.lines() {
        let (count, path) = row.split_once('\t').context("the script printed a row without a tab")?;
        counts.insert(PathBuf::from(path), count.parse()?);
    }
    Ok(counts)
}
