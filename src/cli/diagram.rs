//! `pegen-rs diagram`.

use std::path::PathBuf;

use clap::Args;

use super::terminal::emit;
use super::{GrammarOptions, Status};
use crate::render::diagram::{page, picture};

const EXAMPLES: &str = "Examples:
  pegen-rs diagram calc.gram -o calc.html   A page with an index and links
  pegen-rs diagram calc.gram -o calc.svg    One picture, for a README";

/// Draw a grammar as railroad diagrams
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The grammar: a .gram, .peg, .ebnf, .bnf, .abnf, .g4, .pest or .json file
    grammar: PathBuf,
    /// Write to this file and not to standard output: an SVG if it ends in .svg, and else an HTML page
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    options: GrammarOptions,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Status> {
    let mut grammar = arguments.options.load_without_actions(&arguments.grammar)?;
    grammar.restore_levels();
    let output = arguments.output.as_deref();
    let is_svg = output.and_then(|path| path.extension()).is_some_and(|it| it.eq_ignore_ascii_case("svg"));
    let text = if is_svg { picture(&grammar)? } else { page(&grammar)? };
    emit(&text, output, &grammar)?;
    Ok(Status::Success)
}
