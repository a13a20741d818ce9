//! The Python material that checks and benchmarks use: pegen's source package and the standard library.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{ensure, Result};

use crate::project::{files, read, run, scratch};

const PEGEN_VERSION: &str = "0.3.0";

pub fn python() -> Command {
    Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()))
}

/// The first Python 3.12 that runs, of `$PYTHON312`, `python3.12` and pyenv's versions, and what it calls itself.
pub fn python_312() -> Result<(PathBuf, String)> {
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

pub fn standard_library() -> Result<Vec<PathBuf>> {
    library_of(&mut python())
}

/// The files of a Python's standard library that are UTF-8 and that it accepts, sorted.
pub fn library_of(python: &mut Command) -> Result<Vec<PathBuf>> {
    let paths = read(python.args(["-c", include_str!("../scripts/standard_library.py")]))?;
    ensure!(!paths.is_empty(), "{} has no standard library in source form", python.get_program().display());
    Ok(paths.lines().map(PathBuf::from).collect())
}
