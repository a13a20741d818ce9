//! `pegen-rs lsp`.

use std::io;
use std::path::{Path, PathBuf};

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
    /// Serve files of this grammar's language, and not .gram files. It may also lie in a folder above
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
    /// VS Code passes this. There is no need to watch that process, since the input ends with it.
    #[arg(long = "clientProcessId", value_name = "PID", hide = true)]
    client_process_id: Option<String>,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Status> {
    let Some(grammar) = &arguments.grammar else {
        return Ok(status(serve(&mut GrammarService::new(arguments.skip_actions))?));
    };
    // A grammar that is missing may yet be written, so the server tells the editor and goes on.
    let found = find_grammar(grammar);
    let path = found.as_ref().cloned().or_else(|_| std::path::absolute(grammar)).map_err(Error::read(grammar))?;
    let options = Options { starts: arguments.start.iter().cloned().collect(), ..Options::default() };
    let was_shut_down = serve(&mut LanguageService::new(path, options))?;
    match found {
        Err(fault) if !was_shut_down => Err(Error::read(grammar)(fault).into()),
        _ => Ok(status(was_shut_down)),
    }
}

fn status(was_shut_down: bool) -> Status {
    if was_shut_down {
        Status::Success
    } else {
        Status::Rejected
    }
}

/// An editor may start the server anywhere in a project, so a relative path also counts from the folders above.
fn find_grammar(grammar: &Path) -> io::Result<PathBuf> {
    let Err(fault) = grammar.metadata() else { return std::path::absolute(grammar) };
    let folder = std::env::current_dir()?;
    folder.ancestors().map(|above| above.join(grammar)).find(|path| path.is_file()).ok_or(fault)
}
