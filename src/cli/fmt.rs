//! `pegen-rs fmt`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::diff::short_diff;
use super::saved::SavedText;
use super::terminal::{complain, print};
use super::{report, Status};
use crate::diagnostic::render_all;
use crate::editor::format::{format, line_end_of};
use crate::error::Error;
use crate::limits;
use crate::source::Sources;

/// Lay out .gram files in one style
#[derive(Args)]
#[command(after_help = "Examples:\n  pegen-rs fmt grammars/*.gram\n  pegen-rs fmt --check grammars/*.gram")]
pub(super) struct Arguments {
    /// The files to format in place; `-` is standard input, which goes to standard output
    #[arg(value_name = "GRAMMAR", default_value = "-")]
    grammars: Vec<PathBuf>,
    /// Write nothing, and fail with a short diff if a file is not formatted
    #[arg(long)]
    check: bool,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let mut worst = Status::Success;
    for path in &arguments.grammars {
        worst = worst.max(format_file(path, arguments.check).unwrap_or_else(|error| report(&error)));
    }
    worst
}

fn format_file(path: &Path, only_checks: bool) -> anyhow::Result<Status> {
    let saved = SavedText::read(path, limits::GRAMMAR_BYTES)?;
    let SavedText { name, text: original, .. } = &saved;
    let mut sources = Sources::default();
    sources.add(name.clone(), None, original);
    let text =
        format(&sources.files[0]).map_err(|faults| Error::Grammar(render_all(&faults, &sources).join("\n\n")))?;
    if only_checks && text != sources.files[0].text {
        let diff = short_diff(&sources.files[0].text, &text, [name, "formatted"]);
        complain(&format!("error: {name} is not formatted; run the same command without --check\n{diff}"));
        return Ok(Status::Rejected);
    }
    if path == "-" && !only_checks {
        print(&in_the_manner_of(original, &text))?;
    } else if text != sources.files[0].text {
        saved.replace(path, in_the_manner_of(original, &text))?;
    }
    Ok(Status::Success)
}

fn in_the_manner_of(original: &str, text: &str) -> String {
    let mark = if original.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    format!("{mark}{}", text.replace('\n', line_end_of(original)))
}
