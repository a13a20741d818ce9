//! Reads the files that commands parse.

use std::path::Path;

use super::Status;
use crate::runtime::decode::{decode, read_limited};
use crate::runtime::input::MAX_INPUT;

pub(super) struct InputFile {
    pub(super) name: String,
    pub(super) text: String,
}

/// `-` is standard input. The error is a finished message, with the status that it calls for.
pub(super) fn read(path: &Path) -> Result<InputFile, (Status, String)> {
    let file = (path != "-").then_some(path);
    let name = file.map_or("<stdin>".to_string(), |path| path.display().to_string());
    match read_limited(file, MAX_INPUT).map(|bytes| bytes.map(decode)) {
        Ok(Some(Ok(text))) => Ok(InputFile { name, text }),
        Ok(Some(Err(fault))) => Err((Status::Rejected, fault.error.render(&name, &fault.readable))),
        Ok(None) => Err((
            Status::Rejected,
            format!("{name}: error: the input is larger than the limit of {} MiB", MAX_INPUT >> 20),
        )),
        Err(fault) => Err((Status::Trouble, format!("error: cannot read {name}: {fault}"))),
    }
}
