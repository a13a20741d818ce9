//! `@recover` on real files with slips or an editor's edits, beside tree-sitter and ruff.

mod half_typed;
mod scores;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{ensure, Result};
use pegen_rs::Builder;

use self::half_typed::{Original, SORTS};
use self::scores::{readings, score, Fault, Reading, Score};
use super::program::compile;
use super::{javascript, print_row, Report};
use crate::project::{root, run, scratch};
use crate::python::{pegen_source, python, standard_library};
use crate::rust::Sources;
use crate::slips;

const FILES: usize = 400;
/// In percent: of the files, those that must have exactly one error, and those that must keep their other functions.
const LEAST_WITH_SLIP: (usize, usize) = (98, 98);
const LEAST_WITH_EDIT: (usize, usize) = (95, 97);
/// A file with several slips has this many, and in this percentage of such files each must give one error.
const SEVERAL: (usize, usize) = (4, 90);
const TREE_SITTER: [&str; 2] = ["tree-sitter==0.27.0", "tree-sitter-python==0.25.0"];

struct Language {
    name: &'static str,
    grammar: PathBuf,
    files: Vec<PathBuf>,
    /// The rules for its functions.
    functions: &'static [&'static str],
    comment: &'static str,
}

pub(super) fn check(with_peers: bool, report: &mut Report) -> Result<()> {
    let languages = [
        Language {
            name: "Python",
            grammar: pegen_source()?.join("data/python.gram"),
            files: standard_library()?,
            functions: &["function_def_raw"],
            comment: r#"""""#,
        },
        Language {
            name: "JavaScript",
            grammar: javascript::grammar(),
            files: javascript::Corpus::fetch()?.modules()?,
            functions: &[
                "function_declaration",
                "function_expression",
                "arrow_function_expression",
                "method_definition",
                "method_property",
            ],
            comment: "/*",
        },
        Language {
            name: "Rust",
            grammar: root().join("grammars/rust.gram"),
            files: Sources::find()?.files,
            functions: &["item_fn"],
            comment: "/*",
        },
    ];
    for language in languages {
        let Language { name, functions, .. } = language;
        let parser = Builder::new(&language.grammar).skip_actions(true).recover(true).generate()?;
        // pegen's grammar names its parser with `@class`.
        let parser = parser.replace("PythonParser", "Parser");
        let program = compile(&format!("recover_{name}"), &parser, include_str!("../../../scripts/recover_files.rs"))?;
        let files = choose(name, &language.files)?;
        let (slips, edits) = make_faults(&language, &program, &files)?;
        for (sort, faults, least) in [("slip", slips, LEAST_WITH_SLIP), ("edit", edits, LEAST_WITH_EDIT)] {
            let score = score(Command::new(&program).args(functions), &faults)?;
            std::fs::write(scratch("conformance/slips")?.join(format!("{name}-{sort}.txt")), score.shortfalls)?;
            let mut require = |claim: &str, count: usize, percent: usize| {
                let claim = format!("{name}, one {sort}: {claim}, as {percent}% must");
                report.require_count(&claim, count, (percent * faults.len()).div_ceil(100), faults.len());
            };
            require("files give a tree", score.trees, 100);
            require("files give exactly one error", score.one_error, least.0);
            if sort == "edit" {
                require("files give at most three", score.few_errors, 100);
            }
            require("files keep their other functions", score.intact, least.1);
            if with_peers && name == "Python" {
                score_peers(sort, &faults)?;
            }
        }
        check_several(name, &program, &files, report)?;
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
        if let Some(slipped) = slips::with_several_slips(&text, &tokens, count, seed as u64, is_rejected) {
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

fn score_peers(sort: &str, faults: &[Fault]) -> Result<()> {
    let packages = scratch("tree-sitter")?;
    let install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--upgrade", "--target"];
    run(python().args(install).arg(&packages).args(TREE_SITTER))?;
    let mut tree_sitter = python();
    tree_sitter.args(["-c", include_str!("../../../scripts/tree_sitter_functions.py")]).env("PYTHONPATH", packages);
    for (name, mut command) in [("tree-sitter", tree_sitter), ("ruff", crate::bench::ruff_functions()?)] {
        let Score { one_error, few_errors, intact, .. } = score(&mut command, faults)?;
        let print = |count: usize, claim: &str| {
            print_row("", count, faults.len(), &format!("{name}, the same {sort}s: {claim}"))
        };
        print(one_error, "files give exactly one error");
        print(few_errors, "files give at most three");
        print(intact, "files keep their other functions");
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

/// A copy of each file with a slip, and one with an edit. The sorts of edit take turns, as far as the files let them.
fn make_faults(language: &Language, program: &Path, files: &[PathBuf]) -> Result<(Vec<Fault>, Vec<Fault>)> {
    let folder = scratch(&format!("conformance/slips/{}", language.name))?;
    let tokens = readings(&mut Command::new(program), files)?;
    let functions = readings(Command::new(program).args(language.functions), files)?;
    let (mut slips, mut edits) = (Vec::new(), Vec::new());
    for (seed, (path, pair)) in files.iter().zip(tokens.iter().zip(&functions)).enumerate() {
        let (Some(Reading { spans: tokens, .. }), Some(Reading { spans: functions, .. })) = pair else { continue };
        let (text, trial) = (std::fs::read_to_string(path)?, folder.join("trial.txt"));
        let is_rejected = |text: &str| is_rejected(program, &trial, text);
        let store = |name: String, (changed, touched): (String, Range<usize>)| {
            let (faulty, growth) = (folder.join(name), changed.len() as isize - text.len() as isize);
            std::fs::write(&faulty, changed).map(|()| Fault { original: path.clone(), faulty, touched, growth })
        };
        if let Some(slipped) = slips::slipped(&text, tokens, seed as u64, is_rejected) {
            slips.push(store(format!("{seed}.txt"), slipped)?);
        }
        let original = Original { text: &text, tokens, functions, comment: language.comment };
        let mut sorts = SORTS.into_iter().cycle().skip(seed % SORTS.len()).take(SORTS.len());
        if let Some((sort, edited)) =
            sorts.find_map(|sort| Some((sort, original.edited(sort, seed as u64, is_rejected)?)))
        {
            edits.push(store(format!("{seed}-{sort:?}.txt"), edited)?);
        }
    }
    Ok((slips, edits))
}

/// Writes `text` to the file `path` to find out.
fn is_rejected(program: &Path, path: &Path, text: &str) -> bool {
    let written = std::fs::write(path, text).map_err(Into::into);
    let found = written.and_then(|()| readings(Command::new(program).arg("-"), &[path.to_path_buf()]));
    !matches!(found.as_deref(), Ok([Some(Reading { errors: 0, .. })]))
}
