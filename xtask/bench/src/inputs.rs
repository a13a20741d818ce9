//! The real files. They live as long as the program, so that results can borrow from them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

/// Large, and ordinary code rather than data or tests: the list that has the file, and its name.
pub const LARGE_PYTHON_FILE: (&str, &str) = ("python", "_pydecimal.py");
pub const LARGE_JAVASCRIPT_FILE: (&str, &str) = ("javascript", "three.js");

/// The folder in which `cargo xtask bench` has written a list of paths for each kind of input.
pub struct Lists(pub PathBuf);

pub struct File {
    pub path: PathBuf,
    pub text: &'static str,
}

impl Lists {
    pub fn files(&self, list: &str) -> Result<Vec<File>> {
        self.paths(list)?.lines().map(|path| File::read(path.as_ref())).collect()
    }

    pub fn file(&self, (list, name): (&str, &str)) -> Result<File> {
        let paths = self.paths(list)?;
        let path = paths.lines().map(Path::new).find(|path| path.ends_with(name));
        File::read(path.with_context(|| format!("the {list} files have no {name}"))?)
    }

    fn paths(&self, list: &str) -> Result<String> {
        read(&self.0.join(format!("{list}.txt")))
    }
}

impl File {
    pub fn read(path: &Path) -> Result<File> {
        Ok(File { path: path.to_path_buf(), text: read(path)?.leak() })
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Runs a check on the text, and names the file if it fails.
    pub fn check(&self, check: impl FnOnce(&'static str) -> Result<()>) -> Result<()> {
        check(self.text).with_context(|| format!("in {}", self.path.display()))
    }
}

pub fn texts(files: &[File]) -> Vec<&'static str> {
    files.iter().map(|file| file.text).collect()
}

fn read(path: &Path) -> Result<String> {
    std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}
