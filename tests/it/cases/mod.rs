//! Runs `tests/cases/*.toml` with generated parsers and with the interpreter.
//!
//! A case has a `grammar` and one of: the place of its `fault`; the line of its `warning`; `clean`, for no
//! warning; a `main` beside the parser, which prints `out`; or `inputs`, each with the exact `out`, or parts
//! that it `has`, and the places of its `errors`. A message holds what `says` lists, and nothing from `never`.
//!
//! Every parser is generated. All are compiled with `COMPILE_ALL=1` or `CASES=name`, and otherwise those that
//! [`cover`] chooses.

mod cover;

use std::collections::BTreeMap;
use std::process::Command;

use serde::Deserialize;

use crate::support::{compiles_all, in_parallel, project_file, run, Batch, Sandbox, NO_SECOND_CHANCE};

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Case {
    pub name: String,
    pub grammar: String,
    pub ext: Option<String>,
    options: Vec<String>,
    pub files: BTreeMap<String, String>,
    engine: Option<String>,
    fault: Option<String>,
    warning: Option<String>,
    clean: bool,
    main: Option<String>,
    out: String,
    says: Vec<String>,
    never: Vec<String>,
    pub inputs: Vec<Input>,
}

#[derive(Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Input {
    pub text: String,
    out: Option<String>,
    has: Vec<String>,
    errors: Vec<String>,
    says: Vec<String>,
    never: Vec<String>,
}

/// `CASES=core cargo test cases` runs the files whose names start so.
fn wanted_files() -> String {
    std::env::var("CASES").unwrap_or_default()
}

pub fn all_cases() -> Vec<Case> {
    let mut paths: Vec<_> =
        std::fs::read_dir(project_file("tests/cases")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let wanted = wanted_files();
    paths.retain(|path| path.file_name().unwrap().to_str().unwrap().starts_with(&wanted));
    let read = |path| toml::from_str::<BTreeMap<String, Vec<Case>>>(&std::fs::read_to_string(path).unwrap()).unwrap();
    paths.into_iter().flat_map(read).flat_map(|(_, cases)| cases).collect()
}

#[test]
fn generated_parsers() {
    let cases = cases_with_inputs("generated");
    let parsers = in_parallel(&cases, |case| case.generate(&["--main"]));
    let compiles_each = compiles_all() || !wanted_files().is_empty();
    // Nothing else runs the inputs of a case that names this engine.
    let chosen = cover::choose(&parsers, |index| compiles_each || cases[index].engine.is_some());
    println!("compiling {} of {} parsers", chosen.len(), parsers.len());
    let batch = Batch::compile(&chosen.iter().map(|&index| parsers[index].clone()).collect::<Vec<_>>());
    let check = |(place, &index): (usize, &usize)| {
        let folder = cases[index].folder();
        cases[index].check_inputs(&folder, || batch.command(place, &folder))
    };
    report(chosen.iter().enumerate().flat_map(check).collect());
}

#[test]
fn interpreter() {
    let check = |case: &Case| {
        let folder = case.folder();
        case.check_inputs(&folder, || case.pegen(&folder, &["parse"], &["--format", "sexp", NO_SECOND_CHANCE]))
    };
    report(cases_with_inputs("interpreter").iter().flat_map(check).collect());
}

#[test]
fn faults_and_warnings() {
    let check = |case: &Case| {
        let folder = case.folder();
        let (place, mut command) = match (&case.fault, &case.warning) {
            (Some(place), _) => (place, case.pegen(&folder, &[], &["-o", "parser.rs"])),
            (_, place) => (place.as_ref()?, case.pegen(&folder, &["lint"], &["--deny-warnings"])),
        };
        let output = run(&mut command, "");
        let is_right = output.code == Some(1)
            && output.stderr.contains(&format!("{}:{place}:", case.file_name()))
            && is_worded(&output.stderr, &case.says, &case.never)
            && !folder.path("parser.rs").exists();
        (!is_right).then(|| format!("{}: wanted {place} and {:?}, got\n{}", case.name, case.says, output.stderr))
    };
    report(all_cases().iter().filter_map(check).collect());
}

#[test]
fn clean_grammars() {
    for case in all_cases().iter().filter(|case| case.clean) {
        run(&mut case.pegen(&case.folder(), &["lint"], &["--deny-warnings"]), "").success();
    }
}

#[test]
fn programs() {
    let mut cases = all_cases();
    cases.retain(|case| case.main.is_some());
    let program = |case: &Case| {
        let parser = case.generate(&[]);
        let main = case.main.as_ref().unwrap().replace("fn main()", "fn case()");
        let main = main.replace("mod parser;", &format!("mod parser {{\n{parser}}}"));
        format!("{main}pub fn main() -> std::process::ExitCode {{ case(); 0.into() }}")
    };
    let batch = Batch::compile(&cases.iter().map(program).collect::<Vec<_>>());
    for (index, case) in cases.iter().enumerate() {
        let printed = run(&mut batch.command(index, &Sandbox::new()), "").success();
        assert_eq!(printed.trim(), case.out.trim(), "{}", case.name);
    }
}

fn is_worded(message: &str, says: &[String], never: &[String]) -> bool {
    says.iter().all(|text| message.contains(text)) && !never.iter().any(|text| message.contains(text))
}

fn cases_with_inputs(engine: &str) -> Vec<Case> {
    let mut cases = all_cases();
    cases.retain(|case| !case.inputs.is_empty() && case.engine.as_deref().is_none_or(|only| only == engine));
    cases
}

#[track_caller]
fn report(failures: Vec<String>) {
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

impl Case {
    fn file_name(&self) -> String {
        format!("g.{}", self.ext.as_deref().unwrap_or("gram"))
    }

    fn folder(&self) -> Sandbox {
        let folder = Sandbox::new();
        for (name, text) in self.files.iter().chain([(&self.file_name(), &self.grammar)]) {
            folder.write(name, text);
        }
        folder
    }

    fn pegen(&self, folder: &Sandbox, before: &[&str], after: &[&str]) -> Command {
        let mut command = folder.pegen_command();
        command.args(before).arg(self.file_name()).args(after).args(&self.options);
        command
    }

    fn generate(&self, options: &[&str]) -> String {
        run(self.pegen(&self.folder(), &[], options).arg(NO_SECOND_CHANCE), "").success()
    }

    fn check_inputs(&self, folder: &Sandbox, command: impl Fn() -> Command) -> Vec<String> {
        let place = regex::Regex::new(r"input\.txt:(\d+:\d+)").unwrap();
        let check = |input: &Input| {
            folder.write("input.txt", &input.text);
            let output = run(command().arg("input.txt"), "");
            let places: Vec<String> = place.captures_iter(&output.stderr).map(|found| found[1].to_string()).collect();
            let is_right = output.code == Some(i32::from(!input.errors.is_empty()))
                && places == input.errors
                && input.out.as_ref().is_none_or(|out| out == output.stdout.trim_end_matches('\n'))
                && input.has.iter().all(|part| output.stdout.contains(part))
                && is_worded(&output.stderr, &input.says, &input.never);
            (!is_right).then(|| format!("{} on {:?}: got\n{}{}", self.name, input.text, output.stdout, output.stderr))
        };
        self.inputs.iter().filter_map(check).collect()
    }
}
