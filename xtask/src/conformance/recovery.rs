//! `@recover` on real files with one slip each or several, beside tree-sitter and ruff.

#[path = "../../bench/src/slips.rs"]
mod slips;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{ensure, Result};
use pegen_rs::Builder;

use super::program::compile;
use super::{javascript, listing, print_row, Report};
use crate::project::{read, root, run, scratch};
use crate::python::{pegen_source, python, standard_library};
use crate::rust::Sources;

const FILES: usize = 400;
/// In percent: of the files, those that must have exactly one error, and those that must keep their other functions.
const LEAST: (usize, usize) = (90, 96);
/// A file with several slips has this many, and in this percentage of such files each must give one error.
const SEVERAL: (usize, usize) = (4, 90);
const TREE_SITTER: [&str; 2] = ["tree-sitter==0.27.0", "tree-sitter-python==0.25.0"];

/// A file, and a copy with one slip in these bytes of it.
struct Slip {
    original: PathBuf,
    faulty: PathBuf,
    touched: Range<usize>,
    growth: isize,
}

/// What a parser makes of one file.
struct Reading {
    errors: usize,
    spans: Vec<Range<usize>>,
}

/// How many files have a tree, exactly one error, and all functions that the slip did not touch.
#[derive(Default)]
struct Score {
    trees: usize,
    one_error: usize,
    intact: usize,
    /// A line for each other file: its path, the original's, and the slip's offset.
    shortfalls: String,
}

pub(super) fn check(with_peers: bool, report: &mut Report) -> Result<()> {
    let functions = ["function_declaration", "function_expression", "arrow_function_expression"];
    let methods = ["method_definition", "method_property"];
    let languages = [
        ("Python", pegen_source()?.join("data/python.gram"), standard_library()?, vec!["function_def_raw"]),
        (
            "JavaScript",
            javascript::grammar(),
            javascript::Corpus::fetch()?.modules()?,
            [&functions[..], &methods].concat(),
        ),
        ("Rust", root().join("grammars/rust.gram"), Sources::find()?.files, vec!["item_fn"]),
    ];
    for (language, grammar, files, functions) in languages {
        let parser = Builder::new(grammar).skip_actions(true).recover(true).generate()?;
        // pegen's grammar names its parser with `@class`.
        let parser = parser.replace("PythonParser", "Parser");
        let program = compile(&format!("recover_{language}"), &parser, include_str!("../../scripts/recover_files.rs"))?;
        let files = choose(language, &files)?;
        let slips = make_slips(language, &program, &files)?;
        let Score { trees, one_error, intact, shortfalls } = score(Command::new(&program).args(functions), &slips)?;
        std::fs::write(scratch("conformance/slips")?.join(format!("{language}.txt")), shortfalls)?;
        let mut require = |claim: &str, count: usize, percent: usize| {
            let claim = format!("{language}, one slip: {claim}, as {percent}% must");
            report.require_count(&claim, count, (percent * slips.len()).div_ceil(100), slips.len());
        };
        require("files give a tree", trees, 100);
        require("files give exactly one error", one_error, LEAST.0);
        require("files keep their other functions", intact, LEAST.1);
        check_several(language, &program, &files, report)?;
        if with_peers && language == "Python" {
            score_peers(&slips)?;
        }
    }
    Ok(())
}

/// With one slip the right repair makes the whole file parse. With several, a wrong one may get farther.
fn check_several(language: &str, program: &Path, files: &[PathBuf], report: &mut Report) -> Result<()> {
    let (folder, (count, percent)) = (scratch(&format!("conformance/slips/{language}-several"))?, SEVERAL);
    let mut faulty_files = Vec::new();
    for (seed, (original, tokens)) in files.iter().zip(readings(&mut Command::new(program), files)?).enumerate() {
        let (text, faulty) = (std::fs::read_to_string(original)?, folder.join(format!("{seed}.txt")));
        let tokens = tokens.map_or(Vec::new(), |tokens| tokens.spans);
        let is_rejected = |text: &str| is_rejected(program, &faulty, text);
        if let Some(slipped) = with_several_slips(&text, &tokens, count, seed as u64, is_rejected) {
            std::fs::write(&faulty, slipped)?;
            faulty_files.push(faulty);
        }
    }
    let readings = readings(Command::new(program).arg("-"), &faulty_files)?;
    let (right, total) = (readings.iter().flatten().filter(|it| it.errors == count).count(), faulty_files.len());
    let claim = format!("{language}, {count} slips: files give exactly {count} errors, as {percent}% must");
    report.require_count(&claim, right, (percent * total).div_ceil(100), total);
    Ok(())
}

/// `text` with a slip in the first half of each of `count` equal parts, unless it is too short to keep them apart.
fn with_several_slips(
    text: &str,
    tokens: &[Range<usize>],
    count: usize,
    seed: u64,
    is_rejected: impl Fn(&str) -> bool,
) -> Option<String> {
    const LEAST_TOKENS_EACH: usize = 100;
    let length = Some(tokens.len() / count).filter(|&length| length >= LEAST_TOKENS_EACH)?;
    let (mut faulty, mut done) = (String::new(), 0);
    for (index, part) in tokens.chunks(length).take(count).enumerate() {
        let seed = seed * count as u64 + index as u64;
        let (slipped, _) = slips::slipped(text, &part[..length / 2], seed, &is_rejected)?;
        let end = part[length - 1].end;
        faulty += &slipped[done..slipped.len() - (text.len() - end)];
        done = end;
    }
    Some(faulty + &text[done..])
}

fn score_peers(slips: &[Slip]) -> Result<()> {
    let packages = scratch("tree-sitter")?;
    let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--upgrade", "--target"];
    run(python().args(install).arg(&packages).args(TREE_SITTER))?;
    let mut tree_sitter = python();
    tree_sitter.args(["-c", include_str!("../../scripts/tree_sitter_functions.py")]).env("PYTHONPATH", packages);
    for (name, mut command) in [("tree-sitter", tree_sitter), ("ruff", crate::bench::ruff_functions()?)] {
        let Score { one_error, intact, .. } = score(&mut command, slips)?;
        print_row("", one_error, slips.len(), &format!("{name}, the same slips: files give exactly one error"));
        print_row("", intact, slips.len(), &format!("{name}, the same slips: files keep their other functions"));
    }
    Ok(())
}

/// Takes files from all over the list, and leaves out those that are nearly empty.
fn choose(language: &str, files: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let is_substantial = |file: &&PathBuf| file.metadata().is_ok_and(|metadata| metadata.len() > 1_000);
    let files: Vec<&PathBuf> = files.iter().filter(is_substantial).collect();
    ensure!(files.len() >= FILES, "there are only {} {language} files", files.len());
    Ok((0..FILES).map(|index| files[index * files.len() / FILES].clone()).collect())
}

fn make_slips(language: &str, program: &Path, files: &[PathBuf]) -> Result<Vec<Slip>> {
    let folder = scratch(&format!("conformance/slips/{language}"))?;
    let mut slips = Vec::new();
    for (seed, (original, tokens)) in files.iter().zip(readings(&mut Command::new(program), files)?).enumerate() {
        let (text, faulty) = (std::fs::read_to_string(original)?, folder.join(format!("{seed}.txt")));
        let is_rejected = |text: &str| is_rejected(program, &faulty, text);
        let tokens = tokens.map_or(Vec::new(), |tokens| tokens.spans);
        if let Some((slipped, touched)) = slips::slipped(&text, &tokens, seed as u64, is_rejected) {
            std::fs::write(&faulty, &slipped)?;
            let growth = slipped.len() as isize - text.len() as isize;
            slips.push(Slip { original: original.clone(), faulty, touched, growth });
        }
    }
    Ok(slips)
}

/// Writes `text` to the file `path` to find out.
fn is_rejected(program: &Path, path: &Path, text: &str) -> bool {
    let written = std::fs::write(path, text).map_err(Into::into);
    let found = written.and_then(|()| readings(Command::new(program).arg("-"), &[path.to_path_buf()]));
    !matches!(found.as_deref(), Ok([Some(Reading { errors: 0, .. })]))
}

fn score(parser: &mut Command, slips: &[Slip]) -> Result<Score> {
    let paths: Vec<PathBuf> = slips.iter().flat_map(|slip| [slip.original.clone(), slip.faulty.clone()]).collect();
    let mut score = Score::default();
    for (slip, pair) in slips.iter().zip(readings(parser, &paths)?.chunks(2)) {
        let [Some(clean), Some(faulty)] = pair else { continue };
        let moved = |at: usize| if at < slip.touched.start { at } else { at.saturating_add_signed(slip.growth) };
        let is_touched = |span: &Range<usize>| span.start <= slip.touched.end && slip.touched.start <= span.end;
        let is_kept =
            |span: &Range<usize>| is_touched(span) || faulty.spans.contains(&(moved(span.start)..moved(span.end)));
        let is_intact = clean.spans.iter().all(is_kept);
        if !is_intact || faulty.errors != 1 {
            score.shortfalls +=
                &format!("{} {} {}\n", slip.faulty.display(), slip.original.display(), slip.touched.start);
        }
        score.trees += 1;
        score.one_error += usize::from(faulty.errors == 1);
        score.intact += usize::from(is_intact);
    }
    Ok(score)
}

/// Runs a program that prints, for each path on its standard input, a count of errors and then pairs of offsets.
fn readings(parser: &mut Command, files: &[PathBuf]) -> Result<Vec<Option<Reading>>> {
    let mut all = Vec::new();
    for line in read(parser.stdin(listing("for_recovery", files)?))?.lines() {
        let numbers: Vec<usize> = line.split(' ').filter_map(|number| number.parse().ok()).collect();
        let spans = numbers.rchunks_exact(2).rev().map(|pair| pair[0]..pair[1]).collect();
        all.push(numbers.first().map(|&errors| Reading { errors, spans }));
    }
    ensure!(all.len() == files.len(), "{} of {} files were read", all.len(), files.len());
    Ok(all)
}
