//! The command line. It is public only for the binary's sake, and is no part of the library's API.

mod convert;
mod diagram;
mod diff;
mod fmt;
mod generate;
mod input;
mod lint;
mod lsp;
mod parse;
mod saved;
mod terminal;
mod test;
mod trace;
mod tree_formats;
mod vscode;

use std::io;
use std::path::Path;
use std::process::ExitCode;

use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::check::{check, load, Checked, Options};
use crate::error::Error;
use crate::switches::{Switch, Switches};

const EXAMPLES: &str = "Examples:
  pegen-rs calc.gram -o src/calc.rs           Generate a parser
  pegen-rs calc.gram -o src/calc.rs --check   In CI: fail if that file is stale
  pegen-rs calc.gram --main -o calc.rs        Generate a program, for `rustc --edition 2021 -O calc.rs`
  pegen-rs parse calc.gram input.txt          Try the grammar without compiling it
  pegen-rs test calc.gram                     Run the examples in calc.tests
  pegen-rs lint calc.gram                     Look for likely mistakes
  pegen-rs trace calc.gram input.txt          See each rule that the parser tries
  pegen-rs diagram calc.gram -o calc.html     Draw the grammar
  pegen-rs fmt calc.gram                      Lay it out in one style
  pegen-rs convert calc.pest -o calc.gram     Bring a grammar over from another notation

Exit status: 0 success; 1 a faulty grammar, a rejected input or a stale file; 2 wrong usage or I/O.";

/// A PEG parser generator: a grammar in, one fast standalone Rust file out.
#[derive(Parser)]
#[command(name = "pegen-rs", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    generate: generate::Arguments,
}

#[derive(Subcommand)]
enum Command {
    Lint(lint::Arguments),
    Parse(parse::Arguments),
    Test(test::Arguments),
    Trace(trace::Arguments),
    Diagram(diagram::Arguments),
    Fmt(fmt::Arguments),
    Convert(convert::Arguments),
    Lsp(lsp::Arguments),
    Vscode(vscode::Arguments),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  pegen-rs completions bash > ~/.local/share/bash-completion/completions/pegen-rs"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// The options of every command that parses with a grammar, or generates a parser.
#[derive(Args)]
struct GrammarOptions {
    /// Start at this rule and not at the grammar's own entry rule
    #[arg(long, value_name = "RULE")]
    start: Vec<String>,
    /// Replace each node whose only child is a node by that child
    #[arg(long)]
    collapse: bool,
    /// Add typed views of the tree, as `@ast` does
    #[arg(long)]
    ast: bool,
    /// Repair mistakes and give a tree for any input, as `@recover` does
    #[arg(long)]
    recover: bool,
    /// Let a parse end before the input does, as `@prefix` does
    #[arg(long)]
    prefix: bool,
    /// Read one match of the entry rule after another, as `@stream` does
    #[arg(long)]
    stream: bool,
    /// Read bytes and not text, as `@bytes` does
    #[arg(long)]
    bytes: bool,
    /// Accept whatever has a derivation, in any order of alternatives, as `@context_free` does
    #[arg(long)]
    context_free: bool,
    /// Drop actions, types and headers, whether Rust, Python or C, and build a tree
    #[arg(long)]
    skip_actions: bool,
    /// For work on pegen-rs itself: do without these optimizations
    #[arg(long, hide = true, value_name = "SWITCH", value_delimiter = ',')]
    without: Vec<Switch>,
}

impl GrammarOptions {
    fn load(&self, path: &Path) -> Result<Checked, Error> {
        self.load_with(path, self.skip_actions)
    }

    /// For the commands that run no actions.
    fn load_without_actions(&self, path: &Path) -> Result<Checked, Error> {
        self.load_with(path, true)
    }

    fn load_with(&self, path: &Path, skip_actions: bool) -> Result<Checked, Error> {
        let GrammarOptions { collapse, ast, recover, prefix, stream, bytes, context_free, .. } = *self;
        let (starts, switches) = (self.start.clone(), Switches::without(&self.without));
        let options = Options {
            skip_actions,
            collapse,
            ast,
            recover,
            prefix,
            stream,
            bytes,
            context_free,
            starts,
            switches,
            for_editor: false,
        };
        check(load::from_file(path)?, &options)
    }
}

/// How a command ended. The worst one counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success,
    /// A faulty grammar, a rejected input or a stale file.
    Rejected,
    /// Wrong usage or I/O.
    Trouble,
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let result = match Cli::try_parse() {
        Ok(cli) => run(cli),
        Err(usage) => explain_usage(&usage),
    };
    ExitCode::from(result.unwrap_or_else(|error| report(&error)) as u8)
}

fn run(cli: Cli) -> anyhow::Result<Status> {
    match cli.command {
        None => generate::run(&cli.generate),
        Some(Command::Lint(arguments)) => Ok(lint::run(&arguments)),
        Some(Command::Parse(arguments)) => parse::run(&arguments),
        Some(Command::Test(arguments)) => test::run(&arguments),
        Some(Command::Trace(arguments)) => trace::run(&arguments),
        Some(Command::Diagram(arguments)) => diagram::run(&arguments),
        Some(Command::Fmt(arguments)) => Ok(fmt::run(&arguments)),
        Some(Command::Convert(arguments)) => convert::run(&arguments),
        Some(Command::Lsp(arguments)) => lsp::run(&arguments),
        Some(Command::Vscode(arguments)) => vscode::run(&arguments),
        Some(Command::Completions { shell }) => completions(shell),
    }
}

/// Prints the help, the version or a usage error. Left to itself, clap has other rules for colour.
fn explain_usage(usage: &clap::Error) -> anyhow::Result<Status> {
    let text = |is_coloured| if is_coloured { usage.render().ansi().to_string() } else { usage.render().to_string() };
    if usage.use_stderr() {
        terminal::complain_as_is(text(terminal::wants_colour(&io::stderr())).trim_end());
        return Ok(Status::Trouble);
    }
    terminal::print(&text(terminal::wants_colour(&io::stdout())))?;
    Ok(Status::Success)
}

fn completions(shell: clap_complete::Shell) -> anyhow::Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "pegen-rs", &mut script);
    // In its bash script, clap_complete spells the hyphen of our name in two ways, and so finds no subcommand.
    terminal::print(&String::from_utf8_lossy(&script).replace("pegen__subcmd__rs", "pegen__rs"))?;
    Ok(Status::Success)
}

fn report(error: &anyhow::Error) -> Status {
    if let Some(Error::Grammar(report)) = error.downcast_ref() {
        terminal::complain(report);
        return Status::Rejected;
    }
    terminal::complain(&format!("error: {error:#}"));
    Status::Trouble
}
