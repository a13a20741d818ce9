//! `pegen-rs parse --all`. Files are taken in turn, because each may need much memory and print without end.

use super::{Arguments, Listed};
use crate::check::Checked;
use crate::cli::input::InputFile;
use crate::cli::terminal::{complain, print};
use crate::cli::Status;
use crate::context_free::{obstacle, GaveUp, Parses, Reading};
use crate::diagnostic::render_place;
use crate::error::Error;
use crate::interpret::refuse_predicates;
use crate::runtime::report::snippet::visible;

/// Why a file's output ends early.
enum Stop {
    Failed(Status, String),
    OutputClosed,
    OutputBroken(anyhow::Error),
}

pub(super) fn run(arguments: &Arguments, grammar: &Checked, files: &[Listed]) -> anyhow::Result<Status> {
    refuse_predicates(grammar)?;
    if let Some((span, reason)) = obstacle(grammar) {
        let report = render_place(&grammar.sources, span, "error", &reason, Some("parse without --all"));
        return Err(Error::Grammar(report).into());
    }
    let reading = Reading::new(grammar);
    let (mut worst, mut failed, mut is_open) = (Status::Success, 0, true);
    for file in files {
        let file = super::read(file, grammar).map_err(|(status, message)| Stop::Failed(status, message));
        match file.and_then(|file| parse(arguments, grammar, &reading, &file)) {
            Ok(()) => {}
            Err(Stop::Failed(status, message)) => {
                (worst, failed) = (worst.max(status), failed + 1);
                complain(&message);
            }
            Err(Stop::OutputClosed) => is_open = false,
            Err(Stop::OutputBroken(error)) => return Err(error),
        }
    }
    super::show_warnings(grammar, worst);
    super::summarize(arguments, files.len(), failed, is_open);
    Ok(worst)
}

fn parse(arguments: &Arguments, grammar: &Checked, reading: &Reading<'_>, file: &InputFile) -> Result<(), Stop> {
    let parsed = reading.parse_all(&file.text).map_err(|reason| refusal(file, reason))?;
    let mut parses = parsed.map_err(|error| Stop::Failed(Status::Rejected, error.render(&file.name, &file.text)))?;
    if arguments.quiet {
        Ok(())
    } else if arguments.count {
        show(&format!("{}\n", parses.count().map_err(|reason| refusal(file, reason))?))
    } else {
        list(arguments, grammar, &mut parses, file)
    }
}

fn list(arguments: &Arguments, grammar: &Checked, parses: &mut Parses<'_>, file: &InputFile) -> Result<(), Stop> {
    let mut trees = parses.trees();
    for tree in trees.by_ref().take(arguments.limit) {
        show(&arguments.render(&tree.map_err(|reason| refusal(file, reason))?, grammar, 0))?;
    }
    if trees.next().is_some() {
        let (name, limit) = (visible(&file.name), arguments.limit);
        complain(&format!("{name}: note: there are more derivations than {limit}; see --limit and --count"));
    }
    Ok(())
}

fn show(text: &str) -> Result<(), Stop> {
    print(text).map_err(Stop::OutputBroken)?.then_some(()).ok_or(Stop::OutputClosed)
}

fn refusal(file: &InputFile, reason: GaveUp) -> Stop {
    Stop::Failed(Status::Rejected, format!("{}: error: {reason}", visible(&file.name)))
}
