//! `pegen-rs lsp`.

use std::path::PathBuf;

use clap::Args;

use super::Status;
use crate::check::Options;
use crate::editor::grammars::GrammarService;
use crate::editor::language::LanguageService;
use crate::editor::protocol::serve;
use crate::error::Error;

const EXAMPLES: &str = "Examples:
  pegen-rs lsp                       Serve .gram files
  pegen-rs lsp --grammar calc.gram   Serve files of the language that calc.gram describes";

/// Run a language server on standard input and output, for an editor
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Serve files of this grammar's language, and not .gram files
    #[arg(long, value_name = "GRAMMAR")]
    grammar: Option<PathBuf>,
    /// With --grammar: start at this rule and not at the grammar's own entry rule
    #[arg(long, value_name = "RULE", requires = "grammar")]
    start: Option<String>,
    /// Do not check actions and types, as for grammars whose actions are not Rust
    #[arg(long)]
    skip_actions: bool,
    /// Some editors pass this to every server.
    #[arg(long, hide = true)]
    stdio: bool,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Status> {
    let was_shut_down = match &arguments.grammar {
        Some(grammar) => {
            // A faulty grammar can be mended while the server runs, but a wrong path cannot.
            let path = grammar.metadata().and_then(|_| std::path::absolute(grammar)).map_err(Error::read(grammar))?;
            let options = Options { starts: arguments.start.iter().cloned().collect(), ..Options::default() };
            serve(&mut LanguageService::new(path, options))?
        }
        None => serve(&mut GrammarService::new(arguments.skip_actions))?,
    };
    Ok(if was_shut_down { Status::Success } else { Status::Rejected })
}
