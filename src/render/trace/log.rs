//! The trace as indented text.

use std::io::{self, Write};

use clap::builder::styling::{AnsiColor, Style};

use super::{Event, TraceStep, Tracer};
use crate::render::printable;

/// Deeper calls are numbered and not indented further, so that a deep parse's log stays linear.
const MAX_INDENT: usize = 60;
const PLACE_WIDTH: usize = 7;

pub(crate) struct Options {
    /// For each rule, whether its calls are shown.
    pub(crate) rules: Vec<bool>,
    pub(crate) depth: usize,
    pub(crate) terminals: bool,
    pub(crate) is_coloured: bool,
}

/// A call takes two lines if there are others between its start and its outcome, and else one.
pub(crate) fn write(tracer: &Tracer<'_>, options: &Options, out: &mut dyn Write) -> io::Result<()> {
    let mut log = Log { tracer, options, out, level: 0, opening: None };
    let mut written = Ok(());
    tracer.run(0, &mut |step| {
        if written.is_ok() && options.shows(step) {
            written = log.step(step);
        }
    });
    written.and_then(|()| out.flush())
}

impl Options {
    fn shows(&self, step: &TraceStep<'_>) -> bool {
        match step.event {
            Event::Finish => true,
            Event::Terminal => self.terminals && self.rules[step.rule] && step.depth - 1 <= self.depth,
            _ => self.rules[step.rule] && step.depth <= self.depth,
        }
    }
}

struct Log<'a> {
    tracer: &'a Tracer<'a>,
    options: &'a Options,
    out: &'a mut dyn Write,
    /// How many of the open calls are shown.
    level: usize,
    /// The start of the last call's line, until it is known whether the outcome comes next.
    opening: Option<String>,
}

impl Log<'_> {
    fn step(&mut self, step: &TraceStep<'_>) -> io::Result<()> {
        let opening = self.opening.take();
        if let Some(opening) = opening.filter(|_| step.event != Event::Leave) {
            writeln!(self.out, "{opening} ...")?;
        }
        match step.event {
            Event::Finish => return writeln!(self.out, "{}", step.name),
            Event::Enter => {
                self.opening = Some(self.heading(step, self.level));
                self.level += 1;
                return Ok(());
            }
            Event::Leave => self.level -= 1,
            _ => {}
        }
        let heading = self.heading(step, self.level - usize::from(step.event == Event::Grow));
        let (outcome, colour) = outcome(step);
        let style = if self.options.is_coloured { colour.on_default() } else { Style::new() };
        let text = step.end.map_or(String::new(), |end| format!(" {}", self.tracer.places.quote(step.start, end)));
        writeln!(self.out, "{heading} {style}{outcome}{style:#}{text}")
    }

    fn heading(&self, step: &TraceStep<'_>, level: usize) -> String {
        let place = self.tracer.places.place(step.start);
        let number = if level > MAX_INDENT { format!("[{level}] ") } else { String::new() };
        format!("{place:PLACE_WIDTH$} {}{number}{}", "  ".repeat(level.min(MAX_INDENT)), step.name)
    }
}

fn outcome(step: &TraceStep<'_>) -> (&'static str, AnsiColor) {
    match (step.event, step.end.is_some()) {
        (Event::MemoHit, true) => ("memo hit: matched", AnsiColor::Cyan),
        (Event::MemoHit, false) => ("memo hit: failed", AnsiColor::Cyan),
        (Event::Seed, true) => ("left recursion: matched the seed", AnsiColor::Magenta),
        (Event::Seed, false) => ("left recursion: failed, no seed yet", AnsiColor::Magenta),
        (Event::Grow, _) => ("seed grew to", AnsiColor::Magenta),
        (_, true) => ("matched", AnsiColor::Green),
        (_, false) => ("failed", AnsiColor::Red),
    }
}

/// A line for each repair of the text that the tracer has turned to.
pub(crate) fn write_repairs(tracer: &Tracer<'_>, out: &mut impl Write) -> io::Result<()> {
    for repair in tracer.places.repairs.iter().flat_map(|repairs| &repairs.all) {
        let (line, column) = tracer.places.line_and_column(repair.removed.start);
        writeln!(out, "repair at {line}:{column}: {}", printable(&repair.description))?;
    }
    writeln!(out, "the repaired text:")
}
