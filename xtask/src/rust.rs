//! The Rust material that checks and benchmarks use: the sources of this project's dependencies.

use std::path::{Path, PathBuf};

use anyhow::{ensure, Context, Result};

use crate::project::{cargo, files_below, read};

pub struct Sources {
    /// Those that syn accepts.
    pub files: Vec<PathBuf>,
    /// With those that it does not.
    pub total: usize,
    pub crates: usize,
}

impl Sources {
    pub fn find() -> Result<Sources> {
        let crates = dependencies()?;
        let mut files = Vec::new();
        for folder in &crates {
            files.extend(files_below(folder, "rs")?);
        }
        let total = files.len();
        files.retain(|file| std::fs::read_to_string(file).is_ok_and(|text| syn::parse_file(&text).is_ok()));
        ensure!(!files.is_empty(), "the dependencies have no source file that syn accepts");
        Ok(Sources { files, total, crates: crates.len() })
    }
}

/// The folder of each crate in `Cargo.lock` that is not ours, for any platform. Cargo downloads what is missing.
fn dependencies() -> Result<Vec<PathBuf>> {
    let metadata = read(cargo().args(["metadata", "--quiet", "--locked", "--format-version", "1"]))?;
    let metadata: serde_json::Value = serde_json::from_str(&metadata)?;
    let mut folders = Vec::new();
    for package in metadata["packages"].as_array().context("cargo lists no packages")? {
        if !package["source"].is_null() {
            let manifest = package["manifest_path"].as_str().context("a package has no manifest")?;
            folders.extend(Path::new(manifest).parent().map(Path::to_path_buf));
        }
    }
    Ok(folders)
}
