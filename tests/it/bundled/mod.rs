//! The grammars in `grammars/`, each compiled with `--main` as a user would.

mod blocks;
mod broken;
mod calc;
mod css;
mod interpreted;
mod javascript;
mod json;
mod labelled;
mod meta;
mod outside_lexer;
mod protobuf;
mod rust;
mod sql;
mod toml;
mod toy;
mod views;
mod xml;

use std::path::PathBuf;
use std::sync::LazyLock;

use regex::Regex;

use crate::support::{in_parallel, project_file, run, Batch, Output, Sandbox, NO_SECOND_CHANCE};

static GRAMMARS: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    let paths = std::fs::read_dir(project_file("grammars")).unwrap().map(|entry| entry.unwrap().path());
    // `cargo xtask conformance` compiles these.
    let is_interpreted = |path: &PathBuf| path.ends_with("css.gram") || path.ends_with("protobuf.gram");
    paths.filter(|path| path.extension().is_some_and(|it| it == "gram") && !is_interpreted(path)).collect()
});

/// One for each grammar. A static is never dropped, so they are copied to Cargo's folder and their sandboxes removed.
static PROGRAMS: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    let folder = Sandbox::new();
    let generate =
        |path: &PathBuf| run(folder.pegen_command().arg(path).args(["--main", NO_SECOND_CHANCE]), "").success();
    let batch = Batch::compile(&in_parallel(&GRAMMARS, generate));
    let keep = |index| {
        let name = format!("bundled_{index}{}", std::env::consts::EXE_SUFFIX);
        let kept = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::copy(batch.program(index), &kept).unwrap();
        kept
    };
    (0..GRAMMARS.len()).map(keep).collect()
});

/// One grammar, by its file's stem.
#[derive(Clone, Copy)]
struct Bundled(&'static str);

impl Bundled {
    fn parse(self, input: &str) -> Output {
        let index = GRAMMARS.iter().position(|path| path.file_stem().unwrap() == self.0).unwrap();
        run(std::process::Command::new(&PROGRAMS[index]).env("PARSER", index.to_string()), input)
    }

    #[track_caller]
    fn gives(self, input: &str, expected: &str) {
        assert_eq!(self.parse(input).success().trim_end(), expected, "for {input:?}");
    }

    /// Checks the text of each node called `name`, parents first, with one space between its tokens.
    #[track_caller]
    fn finds(self, input: &str, name: &str, expected: &[&str]) {
        let tree = self.parse(input).success();
        let parts = Regex::new(r#"\((\w+)|\)|"([^"\\]|\\.)*""#).unwrap();
        let mut found: Vec<Vec<String>> = Vec::new();
        // For each open node, its place in `found` if it has the name.
        let mut open: Vec<Option<usize>> = Vec::new();
        for part in parts.captures_iter(&tree) {
            match part.get(1) {
                Some(node) if node.as_str() == name => {
                    open.push(Some(found.len()));
                    found.push(Vec::new());
                }
                Some(_) => open.push(None),
                None if &part[0] == ")" => drop(open.pop()),
                None => {
                    for &place in open.iter().flatten() {
                        found[place].push(serde_json::from_str(&part[0]).unwrap());
                    }
                }
            }
        }
        assert_eq!(found.iter().map(|tokens| tokens.join(" ")).collect::<Vec<_>>(), expected, "in {tree}");
    }

    #[track_caller]
    fn accepts(self, inputs: &[&str]) {
        for input in inputs {
            let output = self.parse(input);
            assert_eq!(output.code, Some(0), "{input:?} is rejected: {}", output.stderr);
        }
    }

    #[track_caller]
    fn rejects(self, inputs: &[&str]) {
        for input in inputs {
            assert_eq!(self.parse(input).code, Some(1), "{input:?} is not rejected");
        }
    }

    /// Each error as `LINE:COLUMN: message`.
    #[track_caller]
    fn errors(self, input: &str) -> Vec<String> {
        let report = self.parse(input).failure(1);
        report.lines().filter_map(|line| Some(line.strip_prefix("<stdin>:")?.replacen(" error:", "", 1))).collect()
    }
}

#[test]
fn no_grammar_draws_a_warning() {
    run(Sandbox::new().pegen_command().args(["lint", "--deny-warnings"]).args(&*GRAMMARS), "").success();
}

/// The indented part of the comment that opens a grammar.
fn example(name: &str) -> String {
    let grammar = std::fs::read_to_string(project_file(&format!("grammars/{name}.gram"))).unwrap();
    let lines: Vec<&str> = grammar.lines().filter_map(|line| line.strip_prefix("#     ")).collect();
    assert!(!lines.is_empty(), "{name}.gram has no example");
    lines.join("\n")
}

#[test]
fn each_grammar_accepts_the_example_in_its_comment() {
    for name in ["blocks", "calc", "javascript", "json", "rust", "sql", "toml", "toy", "xml"] {
        Bundled(name).accepts(&[&example(name)]);
    }
}
