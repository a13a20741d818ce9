//! Recovering from one slip, against the clean parse of the same file.

use anyhow::{ensure, Context, Result};

use crate::inputs::{File, Lists};
use crate::ours;
use crate::race::{Contender, Race, Score};
use crate::slips::slipped;

const FILES: usize = 100;
/// Smaller files are mostly stubs and lists of imports.
const LEAST_BYTES: usize = 2_000;

/// Each generated parser has types of its own.
macro_rules! race {
    ($work:literal, $module:ident :: $parser:ident, $files:expr) => {{
        use ours::$module::{parse, $parser};
        let recover = |text| $parser::new(text).recover();
        let (mut clean, mut faulty, mut trees) = (Vec::new(), Vec::new(), 0);
        for (seed, file) in (0..).zip(sample($files)) {
            file.check(|text| {
                let tree = parse(text)?;
                let tokens = Vec::from_iter(tree.root().descendants().filter(|n| n.is_token()).map(|n| n.span()));
                let (slip, _) = slipped(text, &tokens, seed, |text| parse(text).is_err()).context("no slip shows")?;
                let slip = &*slip.leak();
                let (tree, errors) = recover(slip);
                ensure!(!errors.is_empty(), "recovery reports no error");
                trees += usize::from(tree.is_some());
                clean.push(text);
                faulty.push(slip);
                Ok(())
            })?;
        }
        let contenders = vec![
            Contender::in_parts_of(1, "the clean parse", &clean, parse),
            Contender::in_parts_of(1, "recovery from one slip", &faulty, recover),
        ];
        let input = format!("median of {} files, {trees} recovered to a tree", clean.len());
        Race { score: Score::MedianPart, ..Race::new($work, input, contenders) }
    }};
}

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    Ok(vec![
        race!("Python", recovering_python::PythonParser, lists.files("python")?),
        race!("JavaScript", recovering_javascript::Parser, lists.files("javascript-modules")?),
        race!("Rust", recovering_rust::Parser, lists.files("rust")?),
    ])
}

fn sample(mut files: Vec<File>) -> Vec<File> {
    files.retain(|file| file.text.len() >= LEAST_BYTES);
    fastrand::Rng::with_seed(1).shuffle(&mut files);
    files.truncate(FILES);
    files
}
