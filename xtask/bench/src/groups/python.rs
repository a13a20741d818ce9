//! Python's standard library, against ruff.

use anyhow::{ensure, Context, Result};
use ruff_python_parser::parse_module;

use crate::inputs::{texts, File, Lists};
use crate::ours::python::{parse, Rule};
use crate::race::{Contender, Race};

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    let files = lists.files("python")?;
    for file in &files {
        file.check(agrees_with_ruff)?;
    }
    let token_count = |file: &&File| parse_module(file.text).map_or(0, |parsed| parsed.tokens().len());
    let largest = files.iter().max_by_key(|file| file.text.len()).context("there are no Python files")?;
    let densest = files.iter().max_by_key(token_count).unwrap_or(largest);
    Ok(vec![
        race("Python", format!("{} files", files.len()), &texts(&files)),
        race("one Python file", format!("{}, the largest", largest.name()), &[largest.text]),
        race("one Python file", format!("{}, with most tokens", densest.name()), &[densest.text]),
    ])
}

fn race(work: &'static str, input: String, texts: &[&'static str]) -> Race {
    let contenders =
        vec![Contender::new("pegen-rs", texts, parse), Contender::new("ruff_python_parser", texts, parse_module)];
    Race::new(work, input, contenders)
}

pub fn agrees_with_ruff(text: &str) -> Result<()> {
    let statements = parse(text)?.root().descendants().filter(|node| node.kind() == Rule::ReturnStmt).count();
    let parsed = parse_module(text)?;
    let returns =
        parsed.tokens().iter().filter(|token| text[token.as_tuple().1] == *"return" && token.kind().is_keyword());
    ensure!(statements == returns.count(), "ruff finds another number of return statements");
    Ok(())
}
