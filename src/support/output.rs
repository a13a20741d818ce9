//! Writes output files so that a failure loses nothing.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Replaces the file in one step, and only if its bytes differ. Gives whether they did.
pub(crate) fn write_if_changed(path: &Path, content: impl AsRef<[u8]>) -> io::Result<bool> {
    let content = content.as_ref();
    let links = follow_links(path);
    if let Some(descriptor) = links.iter().find(|link| is_descriptor(link)) {
        return write_to_descriptor(descriptor, content).map(|()| true);
    }
    let existing = fs::metadata(path).ok();
    if let Some(existing) = &existing {
        if !existing.is_file() {
            // A device or a pipe cannot be replaced.
            return fs::write(path, content).map(|()| true);
        }
        if existing.len() == content.len() as u64 && fs::read(path)? == content {
            return Ok(false);
        }
        if existing.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
    }
    let target = &links[links.len() - 1];
    let (temporary, file) = create_beside(target)?;
    let replaced = replace(target, existing.as_ref(), &temporary, file, content);
    if replaced.is_err() {
        // The first fault is the one to report.
        let _ = fs::remove_file(&temporary);
    }
    replaced.map(|()| true)
}

fn replace(
    target: &Path,
    existing: Option<&fs::Metadata>,
    temporary: &Path,
    mut file: fs::File,
    content: &[u8],
) -> io::Result<()> {
    file.write_all(content)?;
    if let Some(existing) = existing {
        if copy_owner(existing, &file).is_err() {
            // Only root may give a file away, so another user's is written in place. The copy showed there is room.
            if let Ok(mut original) = fs::File::options().write(true).open(target) {
                drop(file);
                fs::remove_file(temporary)?;
                original.write_all(content)?;
                return original.set_len(content.len() as u64);
            }
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file belongs to another user"));
        }
        file.set_permissions(existing.permissions())?;
    }
    drop(file);
    fs::rename(temporary, target)
}

#[cfg(unix)]
fn copy_owner(from: &fs::Metadata, to: &fs::File) -> io::Result<()> {
    use std::os::unix::fs::{fchown, MetadataExt};
    let own = to.metadata()?;
    if (own.uid(), own.gid()) == (from.uid(), from.gid()) {
        return Ok(());
    }
    fchown(to, Some(from.uid()), Some(from.gid()))
}

#[cfg(not(unix))]
fn copy_owner(_: &fs::Metadata, _: &fs::File) -> io::Result<()> {
    Ok(())
}

/// Whether `path` is in a folder of open files, such as `/dev/fd`. It then stands for a stream, whatever is behind it.
fn is_descriptor(path: &Path) -> bool {
    real_folder(path)
        .is_some_and(|folder| folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd")))
}

fn write_to_descriptor(path: &Path, content: &[u8]) -> io::Result<()> {
    let own_folders = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].map(|folder| fs::canonicalize(folder).ok());
    let own_number = path.file_name().filter(|_| own_folders.contains(&real_folder(path)));
    let mut stream: Box<dyn Write> = match own_number.and_then(|number| number.to_str()) {
        Some("1") => Box::new(io::stdout()),
        Some("2") => Box::new(io::stderr()),
        // Safe Rust cannot use another descriptor itself, and opening its file afresh would start at the top.
        _ => Box::new(fs::File::options().append(true).open(path)?),
    };
    stream.write_all(content)?;
    stream.flush()
}

fn real_folder(path: &Path) -> Option<PathBuf> {
    std::path::absolute(path).ok()?.parent()?.canonicalize().ok()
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

/// `path`, and what each link leads to in turn. The last need not exist yet.
fn follow_links(path: &Path) -> Vec<PathBuf> {
    const MAX_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_path_buf()), follow).take(MAX_LINKS).collect()
}
