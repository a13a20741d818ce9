//! Recovering from one slip or many, against the clean parse of the same file.

use anyhow::{ensure, Context, Result};
use fastrand::Rng;

use crate::inputs::{File, Lists, LARGE_JAVASCRIPT_FILE};
use crate::ours;
use crate::race::{Contender, Race, Score};
use crate::slips::{slipped, with_several_slips};

const FILES: usize = 100;
/// Smaller files are mostly stubs and lists of imports.
const LEAST_BYTES: usize = 2_000;
/// Nearly as many as recovery reports.
const MANY: usize = 90;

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
                // A file may hold nothing but comments.
                let Some((slip, _)) = slipped(text, &tokens, seed, |text| parse(text).is_err()) else { return Ok(()) };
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
    let large = lists.file(LARGE_JAVASCRIPT_FILE)?;
    let (parse, array) = (ours::recovering_javascript::parse, javascript_array(0).leak());
    let tokens = Vec::from_iter(parse(large.text)?.root().descendants().filter(|n| n.is_token()).map(|n| n.span()));
    let slips =
        with_several_slips(large.text, &tokens, MANY, 1, |text| parse(text).is_err()).context("no slip shows")?;
    let mut races = vec![
        race!("Python", recovering_python::PythonParser, lists.files("python")?),
        race!("JavaScript", recovering_javascript::Parser, lists.files("javascript-modules")?),
        race!("Rust", recovering_rust::Parser, lists.files("rust")?),
    ];
    races.extend(with_many_mistakes("an array (home-made), 90 commas missing", array, javascript_array(MANY).leak())?);
    races.extend(with_many_mistakes("three.js, 90 slips", large.text, slips.leak())?);
    Ok(races)
}

/// For a generated parser, and for the interpreter, which serves `pegen-rs parse` and the editor.
fn with_many_mistakes(input: &str, clean: &'static str, faulty: &'static str) -> Result<[Race; 2]> {
    use ours::recovering_javascript::{parse, Parser};
    let text = concat!("@recover\n", include_str!("../../../../grammars/javascript.gram"));
    let grammar = &*Box::leak(Box::new(pegen_rs::Grammar::from_text("javascript.gram", text)?));
    let errors = Parser::new(faulty).recover().1.len();
    ensure!(parse(clean).is_ok() && errors.abs_diff(MANY) < MANY / 10, "{input}: {errors} errors");
    ensure!(grammar.recover(faulty).1.len() == errors, "{input}: the engines differ");
    let generated = vec![
        Contender::new("the clean parse", &[clean], parse),
        Contender::new("recovery", &[faulty], |text| Parser::new(text).recover()),
    ];
    let interpreted = vec![
        Contender::new("the clean parse", &[clean], |text| grammar.parse(text)),
        Contender::new("recovery", &[faulty], |text| grammar.recover(text)),
    ];
    let input = format!("{input}, {errors} errors");
    Ok([Race::new("JavaScript", &input, generated), Race::new("JavaScript, in the interpreter", input, interpreted)])
}

/// A JavaScript array of about 100 kB of numbers, strings and small objects, without this many of its commas.
fn javascript_array(missing_commas: usize) -> String {
    const ELEMENTS: usize = 8_000;
    let (mut random, mut text) = (Rng::with_seed(1), String::from("const table = [\n"));
    let stride = ELEMENTS / (missing_commas + 1);
    for index in 1..=ELEMENTS {
        let word: String = (0..random.usize(2..10)).map(|_| random.lowercase()).collect();
        text += &match random.u8(..3) {
            0 => random.u32(..100_000).to_string(),
            1 => format!("'{word}'"),
            _ => format!("{{ {word}: {} }}", random.u32(..100_000)),
        };
        text += if index % stride == 0 && index / stride <= missing_commas { "" } else { "," };
        text += if index % 8 == 0 { "\n" } else { " " };
    }
    text + "];\n"
}

fn sample(mut files: Vec<File>) -> Vec<File> {
    files.retain(|file| file.text.len() >= LEAST_BYTES);
    Rng::with_seed(1).shuffle(&mut files);
    files.truncate(FILES);
    files
}
