//! Lists the files in the folders that `parse` is given.

use std::path::{Path, PathBuf};

use anyhow::Context;
use ignore::overrides::{Override, OverrideBuilder};
use ignore::WalkBuilder;

use crate::runtime::report::snippet::visible;

/// A file to parse, or a finished message about a part of a folder that cannot be read.
pub(super) type Listed = Result<PathBuf, String>;

/// In the order given, and by name within a folder. A file that is given itself is always taken.
pub(super) fn list(paths: &[PathBuf], globs: &[String]) -> anyhow::Result<Vec<Listed>> {
    let mut files = Vec::new();
    for path in paths {
        if is_folder(path) {
            files.extend(files_in(path, &matcher(path, globs)?));
        } else {
            files.push(Ok(path.clone()));
        }
    }
    Ok(files)
}

pub(super) fn is_folder(path: &Path) -> bool {
    path != "-" && path.is_dir()
}

fn matcher(folder: &Path, globs: &[String]) -> anyhow::Result<Override> {
    let mut builder = OverrideBuilder::new(folder);
    for glob in globs {
        builder.add(glob).context("bad --glob")?;
    }
    builder.build().context("bad --glob")
}

fn files_in(folder: &Path, globs: &Override) -> Vec<Listed> {
    let (mut walk, globs) = (WalkBuilder::new(folder), globs.clone());
    // As the walk's own overrides, the globs would bring back what git ignores.
    walk.filter_entry(move |entry| {
        !globs.matched(entry.path(), entry.file_type().is_some_and(|it| it.is_dir())).is_ignore()
    });
    let mut files = Vec::new();
    for entry in walk.ignore(false).require_git(false).sort_by_file_name(Ord::cmp).build() {
        match entry {
            // Reading a pipe or a device could wait for ever. A link that leads nowhere is reported when it is read.
            Ok(entry) if entry.path().metadata().is_ok_and(|metadata| !metadata.is_file()) => {}
            Ok(entry) => files.push(Ok(entry.into_path())),
            Err(fault) if fault.is_io() => files.push(Err(visible(&format!("error: cannot read {fault}")))),
            // Git passes over a faulty line of a `.gitignore` too.
            Err(_) => {}
        }
    }
    if files.is_empty() {
        files.push(Err(visible(&format!("error: there is no file to parse in {}", folder.display()))));
    }
    files
}
