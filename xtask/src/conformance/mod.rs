//! Checks generated parsers against data that others wrote. `docs/conformance.md` has the method.

mod abnf;
mod antlr;
mod clients;
mod damage;
mod formatter;
mod fstrings;
mod javascript;
mod ours;
mod packages;
mod pest;
mod program;
mod python;
mod recovery;
mod rows;
mod rust;
mod suites;
mod views;
mod walker;

use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{ensure, Result};

use crate::project::{root, scratch};
use crate::python::python_312;

const FAILURES_SHOWN: usize = 10;

/// Check generated parsers against public test suites and real programs
#[derive(clap::Args)]
pub struct Arguments {
    /// The checks to run [default: all]
    #[arg(long, value_enum, value_delimiter = ',', value_name = "CHECKS")]
    only: Vec<Check>,
    /// The folder that holds json-suite and toml-suite [default: ../shared/data beside the project]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Score tree-sitter and ruff too, on the faulty Python files of `recovery`
    #[arg(long)]
    peers: bool,
    /// Run only the check `abnf`, on these grammars and not on those that its peer bundles
    #[arg(long, value_name = "FILE", num_args = 1..)]
    abnf: Vec<PathBuf>,
    /// Run only the check `antlr`, on the grammars and examples in this folder and not on our own
    #[arg(long, value_name = "DIR", conflicts_with = "abnf")]
    antlr: Option<PathBuf>,
    /// Run only the check `pest`, on these grammars and not on those of published crates
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["abnf", "antlr"])]
    pest: Vec<PathBuf>,
    /// For the checks `antlr` and `pest`: run this pegen-rs, and build none
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// For the checks `abnf`, `antlr` and `pest`: make other sentences and other damage
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Check {
    /// Needs the data folder
    Json,
    /// Needs the data folder
    Toml,
    /// Needs python3 and pip
    Python,
    /// The formatter on pegen's grammars; needs the same
    Fmt,
    /// Needs those, and Python 3.12 or micromamba
    Fstrings,
    /// Needs node and npm
    Javascript,
    /// Needs npm
    Views,
    Rust,
    /// Needs npm
    Protobuf,
    /// Needs npm
    Css,
    /// Needs python3, pip and npm
    Recovery,
    /// Needs redis-cli
    Resp,
    /// Needs curl
    Http,
    /// Needs python3 and pip
    Abnf,
    /// Needs micromamba, or a JDK and ANTLR_JAR
    Antlr,
    Pest,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let only = if arguments.antlr.is_some() {
        &[Check::Antlr]
    } else if !arguments.abnf.is_empty() {
        &[Check::Abnf]
    } else if !arguments.pest.is_empty() {
        &[Check::Pest]
    } else {
        &arguments.only[..]
    };
    let is_chosen = |check| only.is_empty() || only.contains(&check);
    let data = arguments.data.clone().unwrap_or_else(|| root().join("../shared/data"));
    let suite = |check, name| is_chosen(check).then(|| suite_folder(&data, name)).transpose();
    // A missing folder is reported before anything slow begins.
    let (json, toml) = (suite(Check::Json, "json-suite")?, suite(Check::Toml, "toml-suite")?);

    let mut report = Report::default();
    if let Some(folder) = json {
        suites::json(&folder, &mut report)?;
    }
    if let Some(folder) = toml {
        suites::toml(&folder, &mut report)?;
    }
    if is_chosen(Check::Python) {
        python::check(&mut report)?;
    }
    if is_chosen(Check::Fmt) {
        formatter::check(&mut report)?;
    }
    if is_chosen(Check::Fstrings) {
        match python_312() {
            Ok((python, version)) => fstrings::check(&python, &version, &mut report)?,
            // A check that was asked for by name must run.
            Err(fault) if !arguments.only.is_empty() => return Err(fault),
            Err(fault) => println!("SKIPPED, NOT CHECKED: f-strings, because {fault:#}"),
        }
    }
    if is_chosen(Check::Javascript) {
        javascript::check(&mut report)?;
    }
    if is_chosen(Check::Views) {
        views::check(&mut report)?;
    }
    if is_chosen(Check::Rust) {
        rust::check(&mut report)?;
    }
    if is_chosen(Check::Protobuf) {
        packages::protobuf(&mut report)?;
    }
    if is_chosen(Check::Css) {
        packages::css(&mut report)?;
    }
    if is_chosen(Check::Recovery) {
        recovery::check(arguments.peers, &mut report)?;
    }
    if is_chosen(Check::Resp) {
        clients::redis(&mut report)?;
    }
    if is_chosen(Check::Http) {
        clients::curl(&mut report)?;
    }
    if is_chosen(Check::Abnf) {
        abnf::check(&arguments.abnf, arguments.seed, &mut report)?;
    }
    if is_chosen(Check::Antlr) {
        antlr::check(arguments.antlr.as_deref(), arguments.binary.as_deref(), arguments.seed, &mut report)?;
    }
    if is_chosen(Check::Pest) {
        pest::check(&arguments.pest, arguments.binary.as_deref(), arguments.seed, &mut report)?;
    }
    ensure!(report.failed_rows == 0, "{} of the checks failed", report.failed_rows);
    Ok(())
}

fn suite_folder(data: &Path, name: &str) -> Result<PathBuf> {
    let folder = data.join(name);
    ensure!(
        folder.is_dir(),
        "{} is missing: pass --data DIR, or choose other checks with --only; see docs/conformance.md",
        folder.display()
    );
    Ok(folder)
}

#[derive(Default)]
struct Report {
    failed_rows: usize,
}

impl Report {
    /// Prints how many of `files` pass. All must.
    fn require(&mut self, claim: &str, files: &[PathBuf], mut passes: impl FnMut(&Path) -> Result<bool>) -> Result<()> {
        let mut failures = Vec::new();
        for file in files {
            if !passes(file)? {
                failures.push(file);
            }
        }
        print_row(if failures.is_empty() { "ok" } else { "FAIL" }, files.len() - failures.len(), files.len(), claim);
        failures.iter().take(FAILURES_SHOWN).for_each(|file| println!("    {}", file.display()));
        self.failed_rows += usize::from(!failures.is_empty());
        Ok(())
    }

    /// Prints a count, which must reach `least`.
    fn require_count(&mut self, claim: &str, count: usize, least: usize, total: usize) {
        print_row(if count >= least { "ok" } else { "FAIL" }, count, total, claim);
        self.failed_rows += usize::from(count < least);
    }
}

fn print_row(mark: &str, count: usize, total: usize, claim: &str) {
    println!("{mark:4} {count:4} of {total:4}  {claim}");
}

/// Writes the paths to `NAME.txt`, one on each line, and opens that file for a script to read.
fn listing(name: &str, paths: &[PathBuf]) -> Result<File> {
    let listing = scratch("conformance")?.join(format!("{name}.txt"));
    std::fs::write(&listing, paths.iter().map(|path| format!("{}\n", path.display())).collect::<String>())?;
    Ok(File::open(listing)?)
}
