//! `pegen-rs vscode`.

use std::path::PathBuf;

use clap::Args;

use super::terminal::print;
use super::Status;
use crate::editor::vscode::{folder, Extension};

const EXAMPLES: &str = "Examples:
  pegen-rs vscode -o gram-extension                                        For .gram files
  pegen-rs vscode -o calc-extension --grammar calc.gram --extension calc   For *.calc files";

/// Write an extension for VS Code, for .gram files or for the language of a grammar
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The folder to write it to. No file there is overwritten unless this command has written it
    #[arg(short, long, value_name = "FOLDER")]
    output: PathBuf,
    /// Serve this grammar's language, and not .gram files. The extension gets a copy of it
    #[arg(long, value_name = "GRAMMAR", requires = "extension")]
    grammar: Option<PathBuf>,
    /// With --grammar: how the names of the language's files end. It may be given several times
    #[arg(long, value_name = "EXT", requires = "grammar", value_parser = file_extension)]
    extension: Vec<String>,
    /// With --grammar: start at this rule and not at the grammar's own entry rule
    #[arg(long, value_name = "RULE", requires = "grammar")]
    start: Option<String>,
}

pub(super) fn run(arguments: &Arguments) -> anyhow::Result<Status> {
    let extension = match &arguments.grammar {
        Some(grammar) => Extension::for_language(grammar, arguments.start.as_deref(), arguments.extension.clone())?,
        None => Extension::for_grammars(),
    };
    folder::write(&arguments.output, &extension.files())?;
    let (folder, commands) = (arguments.output.display(), extension.installing().replace('\n', "\n  "));
    print(&format!("The extension is in {folder}. To package and install it, run these there:\n\n  {commands}\n"))?;
    Ok(Status::Success)
}

/// Takes `calc`, `.calc` and `*.calc`.
fn file_extension(given: &str) -> Result<String, &'static str> {
    let bare = given.strip_prefix("*.").or(given.strip_prefix('.')).unwrap_or(given);
    if bare.is_empty() || bare.contains('/') {
        return Err("give the end of a file's name, such as `calc`");
    }
    Ok(format!(".{bare}"))
}
