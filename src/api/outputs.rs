//! Looks after the files that one run of a build script writes.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::check::Options;
use crate::error::Error;
use crate::source::Sources;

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

/// Has Cargo run the script again if `output` is deleted or edited.
pub(super) fn watch(output: &Path, has_changed: bool, sources: &Sources) {
    if !is_build_script() || !output.is_file() {
        return;
    }
    println!("cargo:rerun-if-changed={}", output.display());
    if !has_changed {
        return;
    }
    // Cargo takes a file that is younger than the script's start for an edit, so it gets the age of its newest input.
    let inputs = sources.files.iter().filter_map(|file| file.path.clone()).chain(std::env::current_exe().ok());
    if let Some(newest) = inputs.filter_map(|input| fs::metadata(input).ok()?.modified().ok()).max() {
        // If this fails, the script merely runs once more.
        let _ = File::options().write(true).open(output).and_then(|file| file.set_modified(newest));
    }
}
