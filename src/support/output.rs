//! Writes output files so that a failure loses nothing.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Replaces the file in one step, and only if its bytes differ. Gives whether they did.
pub(crate) fn write_if_changed(path: &Path, content: &str) -> io::Result<bool> {
    let target = follow_links(path);
    let existing = fs::metadata(path).ok();
    if let Some(existing) = &existing {
        if !existing.is_file() {
            // A device or a pipe cannot be replaced.
            return fs::write(path, content).map(|()| true);
        }
        if existing.len() == content.len() as u64 && fs::read(path)? == content.as_bytes() {
            return Ok(false);
        }
        if existing.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
    }
    let (temporary, mut file) = create_beside(&target)?;
    let filled = file.write_all(content.as_bytes());
    let filled = filled.and_then(|()| existing.map_or(Ok(()), |existing| file.set_permissions(existing.permissions())));
    drop(file);
    filled.and_then(|()| fs::rename(&temporary, &target)).map(|()| true).inspect_err(|_| {
        // The first fault is the one to report.
        let _ = fs::remove_file(&temporary);
    })
}

/// A new file in the target's folder, from where renaming is atomic. The `tempfile` crate would do,
/// but it adds seconds to the first build of everyone with a build script.
fn create_beside(target: &Path) -> io::Result<(PathBuf, fs::File)> {
    let mut attempt = 0;
    loop {
        let path = target.with_file_name(format!(".pegen-rs-{}-{attempt}", std::process::id()));
        match fs::File::create_new(&path) {
            Err(fault) if fault.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return created.map(|file| (path, file)),
        }
    }
}

/// The file that a link stands for, which need not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_path_buf()), follow).take(MAX_LINKS).last().unwrap_or_default()
}
