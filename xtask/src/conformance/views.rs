//! The typed views of the JavaScript grammar, walked over its corpus.

use std::process::Command;

use anyhow::Result;
use pegen_rs::Builder;

use super::javascript::{grammar, Corpus};
use super::program::compile;
use super::{walker, Report};
use crate::project::read;

pub(super) fn check(report: &mut Report) -> Result<()> {
    let corpus = Corpus::fetch()?;
    let generate = |collapse| Builder::new(grammar()).collapse(collapse).generate();
    let program = compile("javascript_views", &walker::walks(&[[generate(false)?, generate(true)?]]), walker::MAIN)?;

    let mut total = 0;
    let claim = "views: the fields reach each labelled node of JavaScript once, with and without --collapse";
    report.require(claim, &[corpus.passing, corpus.programs].concat(), |file| {
        let verdict = read(Command::new(&program).arg("0").arg(file))?;
        let count = verdict.trim().parse::<usize>();
        match count {
            Ok(count) => total += count,
            Err(_) => print!("    {verdict}"),
        }
        Ok(count.is_ok())
    })?;
    println!("{:19}{total} labelled nodes in all", "");
    Ok(())
}
