//! Runs the examples of `README.md` and `docs/*.md`, each page in a sandbox with a copy of `grammars/`.
//!
//! | Block | What happens, in the page's order |
//! |---|---|
//! | any language, with `file=NAME` | it is written to that file |
//! | `gram` | it must load |
//! | `console` | each `$ ` line is run, and must print the lines under it: standard output, then standard error |
//! | any other | nothing |
//!
//! `UPDATE_DOCS=1 cargo test --test it docs` writes what the commands print into the pages.

mod commands;
mod links;
mod page;

use std::path::{Path, PathBuf};

use crate::support::{files_under, project_file, Sandbox};
use page::Block;

/// Where the pages say that a user's copy of this project is.
const CHECKOUT: &str = "\"../pegen-rs\"";

fn pages() -> impl Iterator<Item = PathBuf> {
    let in_docs = files_under(&project_file("docs")).into_iter();
    in_docs
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([project_file("README.md")])
}

#[test]
fn every_example_does_what_its_page_says() {
    let failures: Vec<String> = std::thread::scope(|scope| {
        let checks: Vec<_> = pages().map(|path| scope.spawn(move || check_file(&path))).collect();
        checks.into_iter().flat_map(|check| check.join().unwrap()).collect()
    });
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn a_wrong_example_is_found_and_can_be_corrected() {
    let page = |output| {
        let command = "$ echo 'a  b' | pegen-rs parse g.gram --format sexp";
        format!("```gram file=g.gram\ng: NAME+\n```\n```sh\nnever run\n```\n```console\n{command}\n{output}\n```\n")
    };
    let (right, wrong) = (page(r#"(g "a" "b")"#), page("(g)"));
    assert!(check_page(&right).faults.is_empty());
    assert_eq!(check_page(&wrong).faults[0].0, 8);
    assert_eq!(check_page(&wrong).corrected, right);
    assert_eq!(check_page("text\n```gram\na: undefined\n```\n").faults[0].0, 2);
    assert_eq!(check_page("```console\n$ pegen-rs lint *.gram\n```\n").faults[0].0, 2);
}

#[derive(Default)]
struct Outcome {
    /// Each with its line.
    faults: Vec<(usize, String)>,
    /// The page with what its commands really print.
    corrected: String,
}

fn check_file(path: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let outcome = check_page(&text);
    if std::env::var_os("UPDATE_DOCS").is_some() && outcome.corrected != text {
        std::fs::write(path, &outcome.corrected).unwrap();
    }
    outcome.faults.iter().map(|(line, fault)| format!("{}:{line}: {fault}", path.display())).collect()
}

fn check_page(text: &str) -> Outcome {
    let sandbox = Sandbox::new();
    for path in files_under(&project_file("grammars")) {
        sandbox.write(path.strip_prefix(project_file("")).unwrap().to_str().unwrap(), std::fs::read(&path).unwrap());
    }
    let mut outcome = Outcome::default();
    let mut copied = 0;
    for block in page::blocks(text) {
        match (block.file, block.language) {
            (Some(name), _) => write_file(&sandbox, name, block.body),
            (None, "gram") => {
                let lint = sandbox.write("example.gram", block.body).pegen(&["lint", "example.gram"]);
                outcome.faults.extend((lint.code != Some(0)).then_some((block.line, lint.stderr)));
            }
            (None, "console") => {
                outcome.corrected += &text[copied..block.offset];
                run_console(&sandbox, &block, &mut outcome);
                copied = block.offset + block.body.len();
            }
            _ => {}
        }
    }
    outcome.corrected += &text[copied..];
    outcome
}

fn write_file(sandbox: &Sandbox, name: &str, text: &str) {
    if name == "Cargo.toml" {
        // With this project's versions, Cargo finds all that it needs offline.
        sandbox.write("Cargo.lock", std::fs::read(project_file("Cargo.lock")).unwrap());
        sandbox.write(name, text.replace(CHECKOUT, &format!("{:?}", env!("CARGO_MANIFEST_DIR"))));
    } else {
        sandbox.write(name, text);
    }
}

fn run_console(sandbox: &Sandbox, block: &Block<'_>, outcome: &mut Outcome) {
    let tidy = |text: &str| text.trim_end().lines().map(|line| format!("{}\n", line.trim_end())).collect::<String>();
    if !block.body.starts_with("$ ") {
        outcome.faults.push((block.line, "a console block starts with `$ `".to_string()));
        outcome.corrected += block.body;
        return;
    }
    for step in block.steps() {
        let mut output = step.output.clone();
        match commands::run_line(sandbox, step.command).map(|printed| tidy(&printed)) {
            Ok(printed) if printed == tidy(&step.output) => {}
            Ok(printed) => {
                outcome.faults.push((step.line, format!("`{}` prints\n{printed}and not\n{output}", step.command)));
                output = printed;
            }
            Err(fault) => outcome.faults.push((step.line, fault)),
        }
        outcome.corrected += &format!("$ {}\n{output}", step.command);
    }
}
