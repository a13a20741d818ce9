//! The bundled Rust grammar on the sources of this project's dependencies.

use anyhow::Result;

use super::program::{Program, Verdict};
use super::{print_row, Report};
use crate::project::root;
use crate::rust::Sources;

pub(super) fn check(report: &mut Report) -> Result<()> {
    let Sources { files: sources, total, crates } = Sources::find()?;
    print_row("", sources.len(), total, &format!("Rust: files of {crates} dependencies that syn accepts"));

    let parser = Program::without_actions(&root().join("grammars/rust.gram"))?;
    report.require("Rust: those are accepted", &sources, |file| Ok(parser.verdict(file)? == Verdict::Accepted))?;
    parser.compare_with_interpreter("Rust", &sources, report)
}
