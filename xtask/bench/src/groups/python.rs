use std::process::Command;
use std::time::Duration;

use anyhow::{ensure, Context, Result};
use rustpython_parser::Mode;

use crate::{ours, read, Contender, Race, FILES_PER_PART};

pub fn interpreter() -> Result<&'static pegen_rs::Grammar> {
    let text = format!("@collapse\n{}", read(env!("PYTHON_GRAM").as_ref())?);
    Ok(Box::leak(Box::new(pegen_rs::Grammar::from_text("python.gram", &text)?)))
}

pub fn races(texts: &'static [String], file_list: &str) -> Result<Vec<Race>> {
    let interpreter = interpreter()?;
    for text in texts {
        let tree = ours::python::parse(text)?;
        let statements = tree.root().descendants().filter(|node| node.kind() == ours::python::Rule::ReturnStmt).count();
        let tokens = ruff_python_parser::parse_module(text)?;
        let returns =
            tokens.tokens().iter().filter(|token| text[token.as_tuple().1] == *"return" && token.kind().is_keyword());
        ensure!(statements == returns.count(), "ruff finds another number of return statements");
        let tree = tree.to_string();
        ensure!(ours::python_without_hints::parse(text)?.to_string() == tree, "the hints change a tree");
        ensure!(interpreter.parse(text)?.to_string() == tree, "the interpreter's tree differs");
    }
    let in_process = |texts: &'static [String]| {
        vec![
            Contender::new("pegen-rs", texts, ours::python::parse),
            Contender::new("ruff_python_parser", texts, ruff_python_parser::parse_module),
        ]
    };
    let mut contenders = in_process(texts);
    let (bytes, parts, file_list) = (contenders[0].bytes, contenders[0].parts, file_list.to_string());
    contenders.extend([
        Contender::new("rustpython-parser", texts, |text| rustpython_parser::parse(text, Mode::Module, "")),
        Contender {
            name: "CPython's ast.parse",
            bytes,
            is_in_process: false,
            parts,
            run: Box::new(move |part| cpython(&file_list, part).expect("CPython runs")),
        },
        Contender::new("pegen-rs without (memo) hints", texts, ours::python_without_hints::parse),
        Contender::new("pegen-rs's interpreter", texts, |text| interpreter.parse(text)),
    ]);
    let tokens = |text: &&String| ruff_python_parser::parse_module(text).map_or(0, |parsed| parsed.tokens().len());
    let largest = texts.iter().max_by_key(|text| text.len()).context("there are no Python files")?;
    let densest = texts.iter().max_by_key(tokens).unwrap_or(largest);
    let single = |input: &str, text| Race {
        work: "one Python file",
        input: input.into(),
        contenders: in_process(std::slice::from_ref(text)),
    };
    let all = Race { work: "Python", input: format!("{} files", texts.len()), contenders };
    Ok(vec![all, single("the largest", largest), single("the one with most tokens", densest)])
}

/// The time that CPython measures for itself, so that starting it and reading the files do not count.
fn cpython(file_list: &str, part: usize) -> Result<Duration> {
    let mut python = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    let output = python
        .args(["-c", include_str!("time_ast_parse.py"), file_list])
        .args([part, FILES_PER_PART].map(|number| number.to_string()))
        .output()?;
    Ok(Duration::from_secs_f64(String::from_utf8(output.stdout)?.trim().parse()?))
}
