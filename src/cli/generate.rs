//! `pegen-rs GRAMMAR`.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::Args;

use super::diff::short_diff;
use super::terminal::{complain, emit};
use super::{GrammarOptions, Status};
use crate::codegen::{generate, report};
use crate::error::Error;
use crate::plan::print::print;
use crate::plan::Plans;

#[derive(Args)]
#[group(id = "generate")]
pub(super) struct Arguments {
    /// The grammar: a .gram, .peg, .ebnf, .bnf, .abnf, .g4, .pest or .json file
    #[arg(required = true)]
    grammar: Option<PathBuf>,
    /// Write the parser to this file and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write nothing, and fail with a short diff if FILE is missing or stale
    #[arg(long, requires = "output")]
    check: bool,
    /// Add a `main` that parses files and prints the results
    #[arg(long)]
    main: bool,
    #[command(flatten)]
    options: GrammarOptions,
    /// Print no warnings
    #[arg(short, long)]
    quiet: bool,
    /// Say which rules are memoized and which are left-recursive
    #[arg(short, long)]
    verbose: bool,
    /// For work on pegen-rs itself: give the plans in place of the parser
    #[arg(long, hide = true)]
    print_plan: bool,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Status> {
    let grammar = arguments.options.load(arguments.grammar.as_deref().context("no grammar was given")?)?;
    for warning in grammar.rendered_warnings().iter().filter(|_| !arguments.quiet) {
        complain(&format!("{warning}\n"));
    }
    let plans = Plans::new(&grammar, grammar.has_values());
    if arguments.verbose {
        complain(&report::describe(&grammar, &plans));
    }
    let parser =
        if arguments.print_plan { print(&plans, &grammar) } else { generate(&grammar, &plans, arguments.main) };
    match &arguments.output {
        Some(path) if arguments.check => Ok(compare(path, &parser)?),
        output => emit(&parser, output.as_deref(), &grammar).map(|()| Status::Success),
    }
}

fn compare(path: &Path, parser: &str) -> Result<Status, Error> {
    const ADVICE: &str = "run the same command without --check";
    let name = path.display().to_string();
    let existing = match std::fs::read(path) {
        Err(fault) if fault.kind() == ErrorKind::NotFound => {
            complain(&format!("error: {name} is missing; {ADVICE}"));
            return Ok(Status::Rejected);
        }
        read => String::from_utf8_lossy(&read.map_err(Error::read(path))?).replace("\r\n", "\n"),
    };
    if existing == parser {
        return Ok(Status::Success);
    }
    let diff = short_diff(&existing, parser, [&name, "what the grammar gives"]);
    complain(&format!("error: {name} is stale; {ADVICE}\n{diff}"));
    Ok(Status::Rejected)
}
