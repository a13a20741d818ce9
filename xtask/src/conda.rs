//! Programs from conda-forge.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::project::run;

/// Installs `NAME=VERSION` and what it needs into the folder `prefix`, in place of what is there.
pub fn install(package: &str, prefix: &Path) -> Result<()> {
    // micromamba refuses what is left of an interrupted install.
    let _ = std::fs::remove_dir_all(prefix);
    let create = ["create", "--yes", "--quiet", "--channel", "conda-forge", package, "--prefix"];
    run(Command::new("micromamba").args(create).arg(prefix).stdout(std::io::stderr()))
}
