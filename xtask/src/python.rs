//! The Python material that checks and benchmarks use: pegen's source package and the standard library.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{ensure, Context, Result};

use crate::project::{files, read, run, scratch};

const PEGEN_VERSION: &str = "0.3.0";

pub fn python() -> Command {
    Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()))
}

/// A Python 3.12 and what it calls itself. If the machine has none that runs, micromamba installs one under `target/`.
pub fn python_312() -> Result<(PathBuf, String)> {
    const ADVICE: &str = "there is no Python 3.12: put python3.12 on the PATH, set PYTHON312, or install it with pyenv";
    let variable = |name| std::env::var_os(name).map(PathBuf::from);
    let mut candidates = Vec::from_iter(variable("PYTHON312"));
    candidates.push("python3.12".into());
    if let Some(pyenv) = variable("PYENV_ROOT").or(variable("HOME").map(|home| home.join(".pyenv"))) {
        let versions = files(&pyenv.join("versions"), "3.12", "").unwrap_or_default();
        candidates.extend(versions.iter().map(|version| version.join("bin/python")));
    }
    for candidate in candidates {
        if let Some(version) = version_if_312(&candidate) {
            return Ok((candidate, version));
        }
    }
    python_312_from_conda_forge().context(ADVICE)
}

fn python_312_from_conda_forge() -> Result<(PathBuf, String)> {
    let prefix = scratch("conda")?.join("python312");
    let python = prefix.join("bin/python");
    if version_if_312(&python).is_none() {
        crate::conda::install("python=3.12", &prefix)?;
    }
    let version = version_if_312(&python).context("the one that micromamba installed does not run")?;
    Ok((python, version))
}

/// To be found is not enough: pyenv has a shim for each of its versions, which fails unless that one is selected.
fn version_if_312(python: &Path) -> Option<String> {
    let output = Command::new(python).arg("--version").output().ok()?;
    let version = String::from_utf8_lossy(&output.stdout).trim().to_string();
    version.starts_with("Python 3.12.").then_some(version)
}

/// pegen's unpacked source package, which is downloaded once. Its grammars are in `data/`.
pub fn pegen_source() -> Result<PathBuf> {
    let folder = scratch("pegen")?;
    let unpacked = folder.join(format!("pegen-{PEGEN_VERSION}"));
    if !unpacked.join("data/python.gram").exists() {
        let download =
            ["-m", "pip", "download", "--quiet", "--disable-pip-version-check", "--no-deps", "--no-binary", "pegen"];
        run(python().args(download).arg(format!("pegen=={PEGEN_VERSION}")).current_dir(&folder))?;
        run(python()
            .args(["-m", "tarfile", "--extract", &format!("pegen-{PEGEN_VERSION}.tar.gz")])
            .current_dir(&folder))?;
    }
    Ok(unpacked)
}

/// A folder for `PYTHONPATH` with this package, which is `NAME==VERSION` and is installed once.
pub fn installed(package: &str) -> Result<PathBuf> {
    let release = package.replace("==", "-");
    let folder = scratch(&release)?;
    if !folder.join(format!("{release}.dist-info")).exists() {
        let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--upgrade", "--target"];
        run(python().args(install).arg(&folder).arg(package))?;
    }
    Ok(folder)
}

pub fn standard_library() -> Result<Vec<PathBuf>> {
    library_of(&mut python())
}

/// The files of a Python's standard library that are UTF-8 and that it accepts, sorted.
pub fn library_of(python: &mut Command) -> Result<Vec<PathBuf>> {
    let paths = read(python.args(["-c", include_str!("../scripts/standard_library.py")]))?;
    ensure!(!paths.is_empty(), "{} has no standard library in source form", python.get_program().display());
    Ok(paths.lines().map(PathBuf::from).collect())
}
