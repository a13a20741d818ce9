//! The Python material that checks and benchmarks use: pegen's source package and the standard library.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::project::{read, run, scratch};

const PEGEN_VERSION: &str = "0.3.0";

pub fn python() -> Command {
    Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()))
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

/// The files of the standard library that are UTF-8 and that CPython accepts, sorted.
pub fn standard_library() -> Result<Vec<PathBuf>> {
    Ok(read(python().args(["-c", include_str!("../scripts/standard_library.py")]))?
        .lines()
        .map(PathBuf::from)
        .collect())
}
