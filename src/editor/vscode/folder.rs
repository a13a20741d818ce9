//! Writes an extension into a folder, and overwrites only what an earlier run has written there.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::Path;

use super::Files;
use crate::error::Error;
use crate::support::output::write_if_changed;

/// Has the fingerprint of each file as it was written, in JSON.
pub(super) const RECORD: &str = ".pegen-rs-written";

type Record = BTreeMap<String, String>;

/// Writes nothing unless it may write all.
pub(crate) fn write(folder: &Path, files: &Files) -> Result<(), Error> {
    let record_path = folder.join(RECORD);
    let mut record: Record = match existing(&record_path)? {
        Some(content) => serde_json::from_slice(&content).map_err(|_| not_ours(&record_path))?,
        None => Record::new(),
    };
    let mut due = Vec::new();
    for (name, content) in files {
        let (key, path) = (name.to_string_lossy().replace('\\', "/"), folder.join(name));
        match existing(&path)? {
            Some(old) if old == *content => {}
            Some(old) if record.get(&key) != Some(&spelled(&old)) => return Err(not_ours(&path)),
            _ => due.push((key, path, content)),
        }
    }
    for (key, path, content) in due {
        create(&path, content)?;
        record.insert(key, spelled(content));
        // After each file, so that a run that fails half way can be made again.
        create(&record_path, format!("{:#}\n", serde_json::json!(record)).as_bytes())?;
    }
    Ok(())
}

/// We write no links, so one is never ours.
fn existing(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match path.symlink_metadata() {
        Ok(found) if found.is_file() => std::fs::read(path).map(Some).map_err(Error::read(path)),
        Ok(_) => Err(not_ours(path)),
        Err(fault) if fault.kind() == ErrorKind::NotFound => Ok(None),
        Err(fault) => Err(Error::Write(path.to_path_buf(), fault)),
    }
}

fn create(path: &Path, content: &[u8]) -> Result<(), Error> {
    let made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    made.and_then(|()| write_if_changed(path, content)).map(drop).map_err(|fault| Error::Write(path.into(), fault))
}

fn not_ours(path: &Path) -> Error {
    let path = path.display();
    Error::Usage(format!("{path} was not written by pegen-rs, or has changed since; move it, or name another folder"))
}

fn spelled(content: &[u8]) -> String {
    format!("{:016x}", fingerprint(content))
}

/// FNV-1a. The standard library's hash may differ from one release to the next.
pub(super) fn fingerprint(content: &[u8]) -> u64 {
    content.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
