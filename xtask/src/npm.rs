//! JavaScript packages that checks and benchmarks read.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::project::{run, scratch};

/// Downloads the packages, unless these versions are there, and gives the folder that has their `node_modules`.
pub fn install(name: &str, packages: &[&str]) -> Result<PathBuf> {
    let folder = scratch(name)?;
    let (stamp, wanted) = (folder.join("installed.txt"), packages.join("\n"));
    if std::fs::read_to_string(&stamp).ok().as_ref() != Some(&wanted) {
        let install = ["install", "--prefix", ".", "--loglevel=error", "--no-audit", "--no-fund", "--ignore-scripts"];
        run(Command::new("npm").args(install).args(packages).current_dir(&folder).stdout(std::io::stderr()))?;
        std::fs::write(stamp, wanted)?;
    }
    Ok(folder)
}
