//! `pegen-rs lint`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::terminal::complain;
use super::{report, GrammarOptions, Status};
use crate::context_free::{obstacle, search};
use crate::diagnostic::{render_all, render_place};

/// Check grammars, and warn of likely mistakes
#[derive(Args)]
#[command(
    after_help = "Examples:\n  pegen-rs lint --deny-warnings grammars/*.gram\n  pegen-rs lint --search calc.gram"
)]
pub(super) struct Arguments {
    /// The grammars: .gram, .peg, .ebnf, .bnf, .abnf, .g4, .pest or .json files
    #[arg(required = true, value_name = "GRAMMAR")]
    grammars: Vec<PathBuf>,
    /// Also look for short inputs that fit the grammar, but that ordered choice rejects
    #[arg(long)]
    search: bool,
    /// Exit with 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    options: GrammarOptions,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let statuses = arguments.grammars.iter().map(|path| lint(path, arguments).unwrap_or_else(|error| report(&error)));
    statuses.max().unwrap_or(Status::Success)
}

fn lint(path: &Path, arguments: &Arguments) -> anyhow::Result<Status> {
    let grammar = arguments.options.load(path)?;
    let mut warnings = grammar.rendered_warnings();
    // A context-free grammar hides no parse.
    let searches = arguments.search && !grammar.is_context_free();
    if let Some((span, reason)) = obstacle(&grammar).filter(|_| searches) {
        complain(&render_place(&grammar.sources, span, "note", &format!("--search is left out: {reason}"), None));
    } else if searches {
        let findings = search(&grammar);
        warnings.extend(render_all(&findings.warnings, &grammar.sources));
        if !findings.is_thorough {
            let name = path.display();
            complain(&format!("{name}: note: the grammar is too large for --search to try every alternative"));
        }
    }
    warnings.iter().for_each(|warning| complain(&format!("{warning}\n")));
    Ok(if arguments.deny_warnings && !warnings.is_empty() { Status::Rejected } else { Status::Success })
}
