//! One parse in a new process, where no code, table or page of the heap has been used before.

use std::path::Path;
use std::process::Command;

use anyhow::{bail, Result};

use super::{javascript, python};
use crate::inputs::{File, Lists, LARGE_PYTHON_FILE};
use crate::ours;
use crate::race::{reported_time, time, Contender, Race, Score};

/// `time once PARSER PATH` is the new process.
pub const ONCE: &str = "once";

const OUR_PYTHON: &str = "pegen-rs, python.gram";
const OUR_JAVASCRIPT: &str = "pegen-rs, javascript.gram";
const RUFF: &str = "ruff_python_parser";
const OXC: &str = "oxc_parser";

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    let file = lists.file(LARGE_PYTHON_FILE)?;
    file.check(python::agrees_with_ruff)?;
    let mut races = vec![race("Python, cold", &file, [OUR_PYTHON, RUFF])];
    for file in lists.files("javascript")? {
        file.check(javascript::agrees_with_oxc)?;
        races.push(Race { is_in_mean: true, ..race("JavaScript, cold", &file, [OUR_JAVASCRIPT, OXC]) });
    }
    Ok(races)
}

fn race(work: &'static str, file: &File, parsers: [&'static str; 2]) -> Race {
    let contenders = parsers.map(|name| {
        let path = file.path.clone();
        let run = move || reported_time(Command::new(std::env::current_exe()?).args([ONCE, name]).arg(&path));
        Contender { name, bytes: file.text.len(), parts: vec![Box::new(run)] }
    });
    Race { score: Score::MedianRun, ..Race::new(work, file.name(), contenders.into()) }
}

pub fn print_one_run(parser: &str, path: &Path) -> Result<()> {
    let text = File::read(path)?.text;
    let elapsed = match parser {
        OUR_PYTHON => time(text, ours::python::parse),
        OUR_JAVASCRIPT => time(text, ours::javascript::parse),
        RUFF => time(text, ruff_python_parser::parse_module),
        OXC => time(text, javascript::in_new_arena),
        _ => bail!("there is no parser `{parser}`"),
    };
    println!("{}", elapsed.as_secs_f64());
    Ok(())
}
