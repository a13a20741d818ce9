//! The bundled JSON and TOML grammars on JSONTestSuite and toml-test.

use std::path::Path;

use anyhow::Result;

use super::program::{Program, Verdict};
use super::Report;
use crate::project::{files, root};

pub(super) fn json(suite: &Path, report: &mut Report) -> Result<()> {
    let named = |prefix| files(suite, prefix, ".json");
    let (valid, invalid, open) = (named("y_")?, named("n_")?, named("i_")?);
    let grammar = root().join("grammars/json.gram");
    let parser = Program::with_actions(&grammar)?;
    report.require("JSON: y_ files are accepted", &valid, |file| Ok(parser.verdict(file)? == Verdict::Accepted))?;
    report.require("JSON: n_ files are rejected", &invalid, |file| Ok(parser.verdict(file)?.is_rejected()))?;
    report.require("JSON: i_ files cause no crash", &open, |file| Ok(parser.verdict(file)? != Verdict::Crashed))?;
    Program::without_actions(&grammar)?.compare_with_interpreter("JSON", &[valid, invalid, open].concat(), report)
}

pub(super) fn toml(suite: &Path, report: &mut Report) -> Result<()> {
    let inside = |folder| files(&suite.join(folder), "", ".toml");
    let (valid, invalid) = (inside("valid")?, inside("invalid")?);
    let parser = Program::without_actions(&root().join("grammars/toml.gram"))?;
    report.require("TOML: valid files are accepted", &valid, |file| Ok(parser.verdict(file)? == Verdict::Accepted))?;
    report.require("TOML: invalid files are rejected", &invalid, |file| Ok(parser.verdict(file)?.is_rejected()))?;
    parser.compare_with_interpreter("TOML", &[valid, invalid].concat(), report)
}
