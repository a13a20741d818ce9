//! Files of published crates that checks and benchmarks read. The crates are not compiled.

use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::project::{cargo, read, scratch};

pub fn folder() -> Result<PathBuf> {
    scratch("crates")
}

/// A copy of the file at `path` in `package`, which is `name@version`. It is downloaded once.
pub fn file(package: &str, path: &str) -> Result<PathBuf> {
    let folder_name = package.replace('@', "-");
    let copy = folder()?.join(&folder_name).join(path);
    if !copy.exists() {
        // Unlike `fetch`, this unpacks a crate without its dependencies. In a workspace it would prefer the locked version.
        read(cargo().args(["info", "--quiet", package]).current_dir(std::env::temp_dir()))?;
        let original = unpacked(&folder_name)?.join(path);
        std::fs::create_dir_all(copy.parent().unwrap_or(&copy))?;
        std::fs::copy(original, &copy).with_context(|| format!("cannot copy {path} of {package}"))?;
    }
    Ok(copy)
}

fn unpacked(folder_name: &str) -> Result<PathBuf> {
    let usual_home = std::env::home_dir().map(|home| home.join(".cargo"));
    let home = std::env::var_os("CARGO_HOME").map(PathBuf::from).or(usual_home).context("CARGO_HOME is not set")?;
    let sources = home.join("registry/src");
    let mut folders = std::fs::read_dir(&sources)?.flatten().map(|registry| registry.path().join(folder_name));
    folders.find(|folder| folder.is_dir()).with_context(|| format!("{} has no {folder_name}", sources.display()))
}
