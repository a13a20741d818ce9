//! `pegen-rs parse` for a stream. Files are taken in turn, and each record is printed as it comes.

use std::ops::ControlFlow;

use super::{Job, Listed};
use crate::cli::terminal::{complain, is_still_open};
use crate::cli::{input, Status};
use crate::interpret::Limits;
use crate::runtime::command::records::{parse_stream, Pipeline};
use crate::runtime::command::Printer;

/// Gives the worst status, how many files have failed, and whether anyone still reads the output.
pub(super) fn run(job: &Job<'_>, files: &[Listed]) -> anyhow::Result<(Status, usize, bool)> {
    let (mut printer, mut worst, mut failed) = (Printer::new(job.arguments.quiet), Status::Success, 0);
    for listed in files {
        let code = match listed.as_deref().map(input::named) {
            Ok((file, name)) => parse_stream(file, &name, &mut printer, |pipeline| print_records(job, pipeline)),
            Err(message) => {
                complain(message);
                Status::Trouble as u8
            }
        };
        let status = [Status::Success, Status::Rejected, Status::Trouble][usize::from(code)];
        (worst, failed) = (worst.max(status), failed + usize::from(status != Status::Success));
    }
    Ok((worst, failed, is_still_open(printer.fault.map_or(Ok(()), Err))?))
}

fn print_records(job: &Job<'_>, pipeline: &Pipeline<'_>) {
    let Job { arguments, grammar, interpreter, coverage } = job;
    let limits = Limits { max_depth: arguments.max_depth, ..Limits::default() };
    interpreter.read_records(grammar, pipeline, limits, &mut |record, offset| {
        match record {
            Ok(tree) => {
                coverage.iter().for_each(|coverage| coverage.add(tree.source()));
                if !arguments.quiet {
                    let text = arguments.render(&tree, grammar, offset);
                    pipeline.print_record(format_args!("{}", text.trim_end_matches('\n')));
                }
            }
            Err((error, text)) => pipeline.report(&error, text, complain),
        }
        if pipeline.is_wanted() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
}
