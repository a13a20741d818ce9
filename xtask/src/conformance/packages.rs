//! The bundled grammars of Protocol Buffers and CSS on the files of npm packages.

use std::path::PathBuf;

use anyhow::Result;

use super::program::{Program, Verdict};
use super::Report;
use crate::corpora::{css_files, protobuf_files};
use crate::project::root;

pub(super) fn protobuf(report: &mut Report) -> Result<()> {
    check("Protocol Buffers", "grammars/protobuf.gram", &protobuf_files()?, report)
}

pub(super) fn css(report: &mut Report) -> Result<()> {
    check("CSS", "grammars/css.gram", &css_files()?, report)
}

fn check(what: &str, grammar: &str, files: &[PathBuf], report: &mut Report) -> Result<()> {
    let parser = Program::unoptimized(&root().join(grammar))?;
    let claim = format!("{what}: the packages' files are accepted");
    report.require(&claim, files, |file| Ok(parser.verdict(file)? == Verdict::Accepted))?;
    parser.compare_with_interpreter(what, files, report)
}
