//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use anyhow::Context;
use clap::builder::styling::{AnsiColor, Style};

use crate::check::Checked;
use crate::error::Error;
use crate::support::output::write_if_changed;

/// Gives `false` if the reader has gone, which is no error.
pub(super) fn print(text: &str) -> anyhow::Result<bool> {
    let mut out = io::stdout().lock();
    is_still_open(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
}

pub(super) fn is_still_open(written: io::Result<()>) -> anyhow::Result<bool> {
    match written {
        Err(fault) if fault.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        other => other.map(|()| true).context("cannot write to standard output"),
    }
}

/// Writes to the file that `-o` names, or else to standard output.
pub(super) fn emit(text: &str, output: Option<&Path>, grammar: &Checked) -> anyhow::Result<()> {
    let Some(path) = output.filter(|&path| path != "-") else { return print(text).map(drop) };
    grammar.sources.refuse_to_overwrite(path)?;
    match write_if_changed(path, text) {
        Err(fault) if fault.kind() != io::ErrorKind::BrokenPipe => Err(Error::Write(path.to_path_buf(), fault).into()),
        _ => Ok(()),
    }
}

pub(super) fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|value| value != "dumb")
}

/// Writes a message to standard error, in colour on a terminal.
pub(super) fn complain(message: &str) {
    complain_as_is(&if wants_colour(&io::stderr()) { coloured(message) } else { message.to_string() });
}

pub(super) fn complain_as_is(text: &str) {
    // With standard error closed, the exit status is all that is left to say it.
    let _ = writeln!(io::stderr(), "{text}");
}

fn coloured(message: &str) -> String {
    const WORDS: [(&str, AnsiColor); 3] =
        [("error:", AnsiColor::Red), ("warning:", AnsiColor::Yellow), ("note:", AnsiColor::Cyan)];
    let mut style = Style::new();
    let paint = |line: &str| {
        let found =
            WORDS.iter().filter(|_| !line.starts_with(' ')).filter_map(|word| Some((line.find(word.0)?, word))).min();
        if let Some((_, (word, colour))) = found {
            style = colour.on_default().bold();
            return line.replacen(word, &format!("{style}{word}{style:#}"), 1);
        }
        match line.trim_start().strip_prefix('|').map(str::trim_start) {
            Some(carets) if carets.starts_with('^') => line.replace(carets, &format!("{style}{carets}{style:#}")),
            _ => line.to_string(),
        }
    };
    message.lines().map(paint).collect::<Vec<_>>().join("\n")
}
