//! `pegen-rs fmt`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::diff::short_diff;
use super::terminal::{complain, print};
use super::{report, Status};
use crate::diagnostic::render_all;
use crate::editor::format::{format, line_end_of};
use crate::error::Error;
use crate::limits;
use crate::runtime::decode::{decode, read_limited};
use crate::source::Sources;
use crate::support::output::write_if_changed;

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
    let file = (path != "-").then_some(path);
    let name = file.map_or("<stdin>".to_string(), |path| path.display().to_string());
    let bytes = read_limited(file, limits::GRAMMAR_BYTES).map_err(Error::read(Path::new(&name)))?;
    let bytes = bytes.ok_or_else(|| crate::check::load::too_large(Path::new(&name)))?;
    let original = decode(bytes.clone()).map_err(|fault| Error::Grammar(fault.error.render(&name, &fault.readable)))?;
    let mut sources = Sources::default();
    sources.add(name.clone(), None, &original);
    let text =
        format(&sources.files[0]).map_err(|faults| Error::Grammar(render_all(&faults, &sources).join("\n\n")))?;
    if only_checks && text != sources.files[0].text {
        let diff = short_diff(&sources.files[0].text, &text, [&name, "formatted"]);
        complain(&format!("error: {name} is not formatted; run the same command without --check\n{diff}"));
        return Ok(Status::Rejected);
    }
    match file {
        _ if only_checks => {}
        None => _ = print(&in_the_manner_of(&original, &text))?,
        Some(_) if text == sources.files[0].text => {}
        Some(path) => {
            let encoded = encode_like(&bytes, in_the_manner_of(&original, &text));
            write_if_changed(path, encoded).map_err(Error::write(path))?;
        }
    }
    Ok(Status::Success)
}

fn in_the_manner_of(original: &str, text: &str) -> String {
    let mark = if original.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    format!("{mark}{}", text.replace('\n', line_end_of(original)))
}

/// A file in UTF-16 stays so.
fn encode_like(original: &[u8], text: String) -> Vec<u8> {
    let unit = match original {
        [0xff, 0xfe, ..] => u16::to_le_bytes,
        [0xfe, 0xff, ..] => u16::to_be_bytes,
        _ => return text.into_bytes(),
    };
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(unit).collect()
}
