//! The bundled Rust grammar on the sources of this project's dependencies.

use std::path::{Path, PathBuf};

use anyhow::{ensure, Context, Result};

use super::program::{Program, Verdict};
use super::{print_row, Report};
use crate::project::{cargo, read, root};

pub(super) fn check(report: &mut Report) -> Result<()> {
    let crates = dependencies()?;
    let mut sources = Vec::new();
    for folder in &crates {
        add_sources(folder, &mut sources)?;
    }
    sources.sort();
    let total = sources.len();
    sources.retain(|file| std::fs::read_to_string(file).is_ok_and(|text| syn::parse_file(&text).is_ok()));
    ensure!(!sources.is_empty(), "the dependencies have no source file that syn accepts");
    print_row("", sources.len(), total, &format!("Rust: files of {} dependencies that syn accepts", crates.len()));

    let parser = Program::without_actions(&root().join("grammars/rust.gram"))?;
    report.require("Rust: those are accepted", &sources, |file| Ok(parser.verdict(file)? == Verdict::Accepted))?;
    parser.compare_with_interpreter("Rust", &sources, report)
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

fn add_sources(folder: &Path, sources: &mut Vec<PathBuf>) -> Result<()> {
    for entry in std::fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))? {
        let path = entry?.path();
        if path.is_dir() {
            add_sources(&path, sources)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.push(path);
        }
    }
    Ok(())
}
