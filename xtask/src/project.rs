//! Where things are, and how to run them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{ensure, Context, Result};

pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

/// A folder under `target/` for downloads and for what tasks build.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = root().join("target/xtask").join(name);
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
    Ok(folder)
}

pub fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root());
    command
}

/// Builds the `pegen-rs` command with optimizations, and gives its path.
pub fn release_binary() -> Result<PathBuf> {
    run(cargo().args(["build", "--quiet", "--release", "--package", "pegen-rs", "--target-dir", "target"]))?;
    Ok(root().join("target/release").join(format!("pegen-rs{}", std::env::consts::EXE_SUFFIX)))
}

/// The same without optimizations, which is quicker to build.
pub fn debug_binary() -> Result<PathBuf> {
    run(cargo().args(["build", "--quiet", "--package", "pegen-rs", "--target-dir", "target"]))?;
    Ok(root().join("target/debug").join(format!("pegen-rs{}", std::env::consts::EXE_SUFFIX)))
}

pub fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed: {status}");
    Ok(())
}

/// Runs the command, and gives its standard output.
pub fn read(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed: {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// The files in `folder` whose names have this prefix and extension, sorted.
pub fn files(folder: &Path, prefix: &str, extension: &str) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in std::fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with(prefix) && name.ends_with(extension) {
            paths.push(entry.path());
        }
    }
    ensure!(!paths.is_empty(), "{} has no {prefix}*{extension} files", folder.display());
    paths.sort();
    Ok(paths)
}

/// The files with this extension at any depth in `folder`, sorted.
pub fn files_below(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in std::fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))? {
        let path = entry?.path();
        if path.is_dir() {
            paths.extend(files_below(&path, extension)?);
        } else if path.extension().is_some_and(|own| own == extension) {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}
