//! `pegen-rs fmt` on pegen's own grammars.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use pegen_rs::Builder;

use super::Report;
use crate::project::{debug_binary, files, scratch};
use crate::python::pegen_source;

pub(super) fn check(report: &mut Report) -> Result<()> {
    let (binary, source, folder) = (debug_binary()?, pegen_source()?, scratch("conformance/formatted")?);
    let mut grammars: Vec<PathBuf> = files(&source.join("data"), "", ".gram")?;
    grammars.push(source.join("src/pegen/metagrammar.gram"));
    for story in files(&source.join("stories"), "story", "")? {
        grammars.extend(files(&story, "", ".gram").unwrap_or_default());
    }
    let fmt = |options: &[&str], file: &Path| Command::new(&binary).arg("fmt").args(options).arg(file).status();
    report.require("fmt: pegen's grammars keep their parser and their comments, and settle", &grammars, |original| {
        let copy = folder.join(original.file_name().unwrap_or_default());
        std::fs::write(&copy, std::fs::read(original)?)?;
        let is_settled = fmt(&[], &copy)?.success() && fmt(&["--check"], &copy)?.success();
        let parser = |grammar: &Path| Builder::new(grammar).skip_actions(true).generate();
        Ok(is_settled && parser(original)? == parser(&copy)? && ink(original)? == ink(&copy)?)
    })
}

/// All that formatting must keep: the text of comments and actions too, without white space and without `|`.
fn ink(grammar: &Path) -> Result<String> {
    Ok(std::fs::read_to_string(grammar)?.replace(|c: char| c.is_whitespace() || c == '|', ""))
}
