//! `pegen-rs convert`.

use std::path::PathBuf;

use clap::Args;

use super::terminal::{complain, emit};
use super::Status;
use crate::check::{check, load, Options};
use crate::tools::convert::convert;

/// Write a grammar of another notation as a .gram file
#[derive(Args)]
#[command(after_help = "Example:\n  pegen-rs convert json.pest -o json.gram")]
pub(super) struct Arguments {
    /// The grammar: a .gram, .peg, .ebnf, .bnf, .abnf, .g4, .pest or .json file
    grammar: PathBuf,
    /// Write to this file and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Status> {
    let grammar = check(load::from_file(&arguments.grammar)?, &Options { skip_actions: true, ..Options::default() })?;
    let text = convert(&grammar)?;
    // Some say what was dropped, or how a doubtful form was read. The new file no longer shows that.
    grammar.rendered_warnings().iter().for_each(|warning| complain(warning));
    emit(&text, arguments.output.as_deref(), &grammar)?;
    Ok(Status::Success)
}
