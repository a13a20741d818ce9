//! What one deep or faulty spot costs in a large ordinary file.

use std::ops::Range;

use anyhow::{ensure, Context, Result};

use crate::inputs::{File, Lists, LARGE_JAVASCRIPT_FILE, LARGE_PYTHON_FILE};
use crate::ours;
use crate::race::{Contender, Race};

const BRACKETS: usize = 2_000;
/// The default limit would refuse that many brackets.
const MAX_DEPTH: usize = 1_000_000;
const MISTAKE: &str = " = = 1";

/// Each generated parser has types of its own.
macro_rules! race {
    ($work:literal, $module:ident :: $parser:ident, $file:expr) => {{
        let file = $file;
        let parse = |text| ours::$module::$parser::new(text).max_depth(MAX_DEPTH).parse();
        let tree = parse(file.text)?;
        let numbers = tree.root().descendants().filter(|node| node.name() == "NUMBER").map(|node| node.span());
        race($work, &file, numbers, move |text| parse(text).map_err(|error| error.span().start))?
    }};
}

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    Ok(vec![
        race!("JavaScript", javascript::Parser, lists.file(LARGE_JAVASCRIPT_FILE)?),
        race!("Python", python::PythonParser, lists.file(LARGE_PYTHON_FILE)?),
    ])
}

/// The spot is the first number in the second half of the file. `parse` gives a tree or an error's offset.
fn race<T>(
    work: &'static str,
    file: &File,
    mut numbers: impl Iterator<Item = Range<usize>>,
    parse: impl Fn(&'static str) -> Result<T, usize> + Copy + 'static,
) -> Result<Race> {
    let text = file.text;
    let spot = numbers.find(|span| span.start >= text.len() / 2).context("the second half has no number")?;
    let (before, number, after) = (&text[..spot.start], &text[spot.clone()], &text[spot.end..]);
    let (open, close) = ("(".repeat(BRACKETS), ")".repeat(BRACKETS));
    let variants = [
        ("as it is", text.to_string(), None),
        ("2,000 nested brackets in the middle", format!("{before}{open}{number}{close}{after}"), None),
        ("a mistake in the middle", format!("{before}{number}{MISTAKE}{after}"), Some(spot.end)),
        ("a mistake at the end", format!("{text}\nx{MISTAKE}\n"), Some(text.len() + "\nx".len())),
    ];
    let mut contenders = Vec::new();
    for (name, text, mistake) in variants {
        let text = &*text.leak();
        let is_right = match (parse(text), mistake) {
            (Ok(_), None) => true,
            (Err(offset), Some(start)) => (start..start + MISTAKE.len()).contains(&offset),
            _ => false,
        };
        ensure!(is_right, "{}, {name}: the wrong answer", file.name());
        contenders.push(Contender::new(name, &[text], parse));
    }
    Ok(Race::new(work, file.name(), contenders))
}
