//! The bundled JavaScript grammar on test262-parser-tests, and against acorn on real programs.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{ensure, Result};

use super::program::{Program, Verdict};
use super::{listing, print_row, Report};
use crate::npm;
use crate::project::{files, files_below, read, root};

const PACKAGES: [&str; 5] =
    ["test262-parser-tests@0.0.5", "acorn@8.19.2", "three@0.187.0", "lodash@4.18.1", "typescript@5.9.3"];

const PROGRAMS: [&str; 6] = [
    "three/build/three.core.js",
    "three/build/three.module.js",
    "three/build/three.webgpu.js",
    "lodash/lodash.js",
    "lodash/lodash.min.js",
    "typescript/lib/typescript.js",
];

/// The other `fail` files need early errors or context; `docs/conformance.md` sorts them.
const LEAST_REFUSED: usize = 560;

pub(super) struct Corpus {
    /// Where `require` finds the packages.
    folder: PathBuf,
    pub(super) passing: Vec<PathBuf>,
    failing: Vec<PathBuf>,
    pub(super) programs: Vec<PathBuf>,
}

impl Corpus {
    pub(super) fn fetch() -> Result<Corpus> {
        let folder = npm::install("javascript", &PACKAGES)?;
        let packages = folder.join("node_modules");
        let suite = |part| files(&packages.join("test262-parser-tests").join(part), "", ".js");
        let programs = PROGRAMS.iter().map(|program| packages.join(program)).collect();
        Ok(Corpus { folder, passing: suite("pass")?, failing: suite("fail")?, programs })
    }

    /// The source files of three.js.
    pub(super) fn modules(&self) -> Result<Vec<PathBuf>> {
        files_below(&self.folder.join("node_modules/three/src"), "js")
    }
}

pub(super) fn grammar() -> PathBuf {
    root().join("grammars/javascript.gram")
}

pub(super) fn check(report: &mut Report) -> Result<()> {
    let corpus = Corpus::fetch()?;
    let parser = Program::without_actions(&grammar())?;
    let is_accepted = |file: &Path| Ok(parser.verdict(file)? == Verdict::Accepted);
    report.require("JavaScript: test262's pass files are accepted", &corpus.passing, is_accepted)?;
    check_refusals(&parser, &corpus, report)?;

    let mut span_count = 0;
    let mut in_programs = acorn_spans(&corpus, &corpus.programs)?.into_iter();
    report.require("JavaScript: three, lodash and typescript have acorn's spans", &corpus.programs, |file| {
        let wanted = in_programs.next().unwrap_or_default();
        span_count += wanted.len();
        has_spans(&parser, file, &wanted)
    })?;
    println!("{:19}{span_count} spans in all", "");

    // Measured and not required: what `yield` and `await` are depends on the enclosing function.
    let mut agreeing = 0;
    for (file, wanted) in corpus.passing.iter().zip(acorn_spans(&corpus, &corpus.passing)?) {
        agreeing += usize::from(has_spans(&parser, file, &wanted)?);
    }
    print_row("", agreeing, corpus.passing.len(), "JavaScript: test262's pass files have acorn's spans");

    let all = [corpus.passing, corpus.failing, corpus.programs].concat();
    parser.compare_with_interpreter("JavaScript", &all, report)
}

fn check_refusals(parser: &Program, corpus: &Corpus, report: &mut Report) -> Result<()> {
    let (mut refused, mut accepted) = (0, Vec::new());
    report.require("JavaScript: test262's fail files cause no crash", &corpus.failing, |file| {
        match parser.verdict(file)? {
            Verdict::Accepted => accepted.push(file.to_path_buf()),
            Verdict::Rejected(_) => refused += 1,
            Verdict::Crashed => return Ok(false),
        }
        Ok(true)
    })?;
    let claim = format!("JavaScript: test262's fail files are refused, of which {LEAST_REFUSED} must be");
    report.require_count(&claim, refused, LEAST_REFUSED, corpus.failing.len());
    listing("accepted_fail_files", &accepted).map(drop)
}

/// For each file, its sorted spans as `TYPE START END`.
fn acorn_spans(corpus: &Corpus, files: &[PathBuf]) -> Result<Vec<Vec<String>>> {
    let mut node = Command::new("node");
    node.args(["--eval", include_str!("../../scripts/acorn_spans.js")]).current_dir(&corpus.folder);
    let (mut all, mut spans) = (Vec::new(), Vec::new());
    for line in read(node.stdin(listing("for_acorn", files)?))?.lines() {
        if line.is_empty() {
            spans.sort();
            all.push(std::mem::take(&mut spans));
        } else {
            spans.push(line.to_string());
        }
    }
    ensure!(all.len() == files.len(), "acorn read {} of {} files", all.len(), files.len());
    Ok(all)
}

/// Whether the tree has exactly these spans. If not, it prints the first that only one side has.
fn has_spans(parser: &Program, file: &Path, wanted: &[String]) -> Result<bool> {
    let mut found = Vec::new();
    for line in parser.nodes(file)?.unwrap_or_default().lines() {
        let (name, span) = line.split_once(' ').unwrap_or_default();
        found.extend(estree_type(name).map(|kind| format!("{kind} {span}")));
    }
    found.sort();
    if found != wanted {
        let only = |one: &[String], other: &[String]| one.iter().find(|it| other.binary_search(it).is_err()).cloned();
        let (ours, theirs) = (only(&found, wanted).unwrap_or_default(), only(wanted, &found).unwrap_or_default());
        println!(
            "    {}: only here [{ours}], only in acorn [{theirs}]",
            file.file_name().unwrap_or_default().display()
        );
    }
    Ok(found == wanted)
}

/// What acorn calls a node, if it is of a kind that is compared.
fn estree_type(name: &str) -> Option<String> {
    let name = match name {
        "function_body" => "block_statement",
        "for_declaration" => "variable_declaration",
        "destructuring_assignment" => "assignment_expression",
        "prefix_update_expression" | "postfix_update_expression" => "update_expression",
        "computed_member_expression" | "constructor_member" => "member_expression",
        "constructor_template" => "tagged_template_expression",
        "method_property" => "method_definition",
        "default_expression" | "super_expression" => return None,
        _ => name,
    };
    let is_compared =
        ["_statement", "_declaration", "_expression", "method_definition"].iter().any(|end| name.ends_with(end));
    is_compared.then(|| name.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect())
}
