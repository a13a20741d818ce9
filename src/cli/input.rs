//! Reads the files that commands parse.

use std::path::Path;

use super::Status;
use crate::check::Checked;
use crate::runtime::decode::{decode, read_limited, Undecodable};
use crate::runtime::input::MAX_INPUT;

pub(super) struct InputFile {
    pub(super) name: String,
    pub(super) text: String,
}

/// The file, unless it is `-` for standard input, and what messages call it.
pub(super) fn named(path: &Path) -> (Option<&Path>, String) {
    let file = (path != "-").then_some(path);
    (file, file.map_or("<stdin>".to_string(), |path| path.display().to_string()))
}

/// With `@bytes`, the interpreter takes the byte `NN` as the character U+00NN.
pub(super) fn text_for(grammar: &Checked, bytes: Vec<u8>) -> Result<String, Box<Undecodable>> {
    match grammar.settings.bytes {
        Some(_) => Ok(bytes.into_iter().map(char::from).collect()),
        None => decode(bytes),
    }
}

/// The error is a finished message, with the status that it calls for.
pub(super) fn read(path: &Path, grammar: &Checked) -> Result<InputFile, (Status, String)> {
    let (file, name) = named(path);
    match read_limited(file, MAX_INPUT).map(|bytes| bytes.map(|bytes| text_for(grammar, bytes))) {
        Ok(Some(Ok(text))) => Ok(InputFile { name, text }),
        Ok(Some(Err(fault))) => Err((Status::Rejected, fault.error.render(&name, &fault.readable))),
        Ok(None) => Err((
            Status::Rejected,
            format!("{name}: error: the input is larger than the limit of {} MiB", MAX_INPUT >> 20),
        )),
        Err(fault) => Err((Status::Trouble, format!("error: cannot read {name}: {fault}"))),
    }
}
