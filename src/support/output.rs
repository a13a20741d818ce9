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
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created like any new file, so that it gets the usual permissions and not a temporary file's.
    let mut file = tempfile::Builder::new().prefix(".pegen-rs").make_in(folder, |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(content.as_bytes())?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.persist(&target).map_err(|fault| fault.error)?;
    Ok(true)
}

/// The file that a link stands for, which need not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_path_buf()), follow).take(MAX_LINKS).last().unwrap_or_default()
}
