//! The library's error.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

/// Why there is no parser. `Debug` prints the same as `Display`, so `?` in a build script reads well.
#[non_exhaustive]
pub enum Error {
    /// The grammar is faulty. This is the report on every fault, with places and source lines.
    Grammar(String),
    /// A file could not be read.
    Read(PathBuf, io::Error),
    /// A file could not be written.
    Write(PathBuf, io::Error),
    /// The options do not fit the grammar or the surroundings.
    Usage(String),
}

impl Error {
    pub(crate) fn read(path: &Path) -> impl FnOnce(io::Error) -> Error + '_ {
        |fault| Error::Read(path.to_path_buf(), fault)
    }

    pub(crate) fn write(path: &Path) -> impl FnOnce(io::Error) -> Error + '_ {
        |fault| Error::Write(path.to_path_buf(), fault)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Grammar(text) | Error::Usage(text) => f.write_str(text),
            Error::Read(path, fault) => write!(f, "cannot read {}: {fault}", path.display()),
            Error::Write(path, fault) => write!(f, "cannot write {}: {fault}", path.display()),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
