//! Where things are, and how to run them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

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

/// Does a job for each item, on all cores, and gives the results in order.
pub fn in_parallel<'a, T: Sync, R: Send>(items: &'a [T], job: impl Fn(&'a T) -> Result<R> + Sync) -> Result<Vec<R>> {
    let next = AtomicUsize::new(0);
    let work = || {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return done };
            done.push((index, job(item)));
        }
    };
    let mut results = Vec::new();
    std::thread::scope(|scope| {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        for worker in Vec::from_iter((0..threads).map(|_| scope.spawn(work))) {
            results.extend(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
    });
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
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
