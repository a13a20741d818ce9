//! Looks after the files that one run of a build script writes.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use crate::check::Options;
use crate::error::Error;

struct Written {
    output: PathBuf,
    grammar: PathBuf,
    /// The grammar's path as the script gave it.
    grammar_name: String,
    options: (Options, bool),
}

static WRITTEN: Mutex<Vec<Written>> = Mutex::new(Vec::new());

/// Any other program may reuse an output as it likes.
fn is_build_script() -> bool {
    std::env::var_os("OUT_DIR").is_some()
}

/// Guards the parser that this run has already written to `output`.
pub(super) fn refuse_clash(output: &Path, grammar: &Path, options: &Options, has_main: bool) -> Result<(), Error> {
    const ADVICE: &str = "give one of them another file, with `pegen_rs::Builder::new(…).output(…)`";
    let Ok(real_output) = output.canonicalize() else { return Ok(()) };
    let written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let Some(earlier) = written.iter().rfind(|earlier| earlier.output == real_output) else { return Ok(()) };
    let (first, second, output) = (&earlier.grammar_name, grammar.display(), output.display());
    if grammar.canonicalize().is_ok_and(|grammar| grammar != earlier.grammar) {
        return Err(Error::Usage(format!("{first} and {second} would both be written to {output}; {ADVICE}")));
    }
    if earlier.options != (options.clone(), has_main) {
        println!("cargo:warning=a parser of {second} with other options replaces the first in {output}; {ADVICE}");
    }
    Ok(())
}

pub(super) fn record(output: &Path, grammar: &Path, options: &Options, has_main: bool) {
    let grammar_name = grammar.display().to_string();
    let (Ok(output), Ok(grammar)) = (output.canonicalize(), grammar.canonicalize()) else { return };
    if is_build_script() && output.is_file() {
        let written = Written { output, grammar, grammar_name, options: (options.clone(), has_main) };
        WRITTEN.lock().unwrap_or_else(PoisonError::into_inner).push(written);
    }
}

/// Has Cargo run the script again if `output` is deleted or edited, or written for another configuration of the crate.
pub(super) fn watch(output: &Path, has_changed: bool) {
    if !is_build_script() || !output.is_file() {
        return;
    }
    println!("cargo:rerun-if-changed={}", output.display());
    // Cargo takes a file that is younger than a script's start for an edit. With the very time of this start, the file
    // is no edit to this configuration, but is one to each whose script ran before. Any earlier time could hide it.
    if let Some(start) = start_of_script().filter(|_| has_changed) {
        // If this fails, the script merely runs once more.
        let _ = File::options().write(true).open(output).and_then(|file| file.set_modified(start));
    }
}

/// The time that Cargo has noted for this run. It does not promise where, and without it the script runs once more.
fn start_of_script() -> Option<SystemTime> {
    // `cargo run` sets `OUT_DIR` too, but not this, and the note is then of an old run.
    std::env::var_os("NUM_JOBS")?;
    let note = Path::new(&std::env::var_os("OUT_DIR")?).with_file_name("invoked.timestamp");
    note.metadata().and_then(|note| note.modified()).ok()
}
