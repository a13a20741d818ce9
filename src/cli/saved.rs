//! Reads a file that a command may write again, in the encoding that it has.

use std::path::Path;

use crate::error::Error;
use crate::runtime::decode::{decode, read_limited};
use crate::support::output::write_if_changed;

pub(super) struct SavedText {
    pub(super) name: String,
    pub(super) text: String,
    /// How a file in UTF-16 writes each unit.
    unit: Option<fn(u16) -> [u8; 2]>,
}

impl SavedText {
    /// `-` is standard input. `limit` is in bytes.
    pub(super) fn read(path: &Path, limit: usize) -> Result<Self, Error> {
        let (file, name) = super::input::named(path);
        let bytes = read_limited(file, limit).map_err(Error::read(Path::new(&name)))?;
        let too_large = || format!("{name}:1:1: error: the file is larger than the limit of {} MiB", limit >> 20);
        let bytes = bytes.ok_or_else(|| Error::Grammar(too_large()))?;
        let unit: Option<fn(u16) -> [u8; 2]> = match bytes[..] {
            [0xff, 0xfe, ..] => Some(u16::to_le_bytes),
            [0xfe, 0xff, ..] => Some(u16::to_be_bytes),
            _ => None,
        };
        let text = decode(bytes).map_err(|fault| Error::Grammar(fault.error.render(&name, &fault.readable)))?;
        Ok(SavedText { name, text, unit })
    }

    pub(super) fn replace(&self, path: &Path, text: String) -> Result<(), Error> {
        let bytes = match self.unit {
            Some(unit) => "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(unit).collect(),
            None => text.into_bytes(),
        };
        write_if_changed(path, bytes).map(drop).map_err(Error::write(path))
    }
}
