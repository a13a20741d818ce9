//! The time from a change until the language servers' answers have arrived.

use std::path::Path;
use std::time::Instant;

use anyhow::{ensure, Context, Result};
use pegen_rs::Grammar;

use super::client::Client;
use super::inputs::List;
use super::python_grammar;
use crate::project::root;
use crate::slips::slipped;

const CHANGES: usize = 41;
/// The JavaScript is so many modules of about this size, each with one mistake.
const MISTAKES: usize = 20;
const MODULE_BYTES: usize = 5_000;

pub fn run() -> Result<()> {
    let modules = modules()?;
    println!("| Work | Median, ms | Slowest, ms |\n|---|--:|--:|");
    edit_grammar()?;
    edit_javascript(&modules)
}

fn edit_grammar() -> Result<()> {
    let grammar = python_grammar()?;
    let text = std::fs::read_to_string(&grammar)?;
    let mut client = Client::open(&[], Some(format!("file://{}", grammar.display())), &text)?;
    for (name, item, is_faulty) in [("a sound change", "NAME", false), ("a faulty change", "nothing", true)] {
        let mut times = Vec::new();
        for change in 0..CHANGES {
            let diagnostics = timed(&mut times, || client.change(&format!("{text}\nadded_{change}: {item}\n")))?;
            let has_error = diagnostics.first().is_some_and(|first| first["severity"] == 1);
            ensure!(has_error == is_faulty, "wrong diagnostics: {diagnostics:?}");
        }
        print_row(&format!("diagnostics for python.gram after {name}"), times);
    }
    Ok(())
}

/// Each change brings other mistakes.
fn edit_javascript(modules: &[String]) -> Result<()> {
    let path = root().join("grammars/javascript.gram");
    let grammar = Grammar::from_file(&path)?;
    let mut client = Client::open(&["--grammar", &path.to_string_lossy()], None, "")?;
    let mut tokens = Vec::new();
    for module in modules {
        tokens.push(Vec::from_iter(grammar.parse(module)?.root().tokens().map(|token| token.span())));
    }
    let (mut times, mut completions, mut errors) = (Vec::new(), Vec::new(), 0);
    for change in 0..CHANGES {
        let mut text = String::new();
        for (index, (module, tokens)) in modules.iter().zip(&tokens).enumerate() {
            let is_rejected = |text: &str| grammar.parse(text).is_err();
            text += &slipped(module, tokens, (change * MISTAKES + index) as u64, is_rejected).context("no slip")?.0;
        }
        let (diagnostics, colours) =
            timed(&mut times, || Ok((client.change(&text)?, client.ask("semanticTokens/full", 0)?)))?;
        let coloured = colours["data"].as_array().map_or(0, Vec::len) / 5;
        ensure!(coloured > text.len() / 20, "only {coloured} tokens have a colour");
        errors += diagnostics.len();
        timed(&mut completions, || client.ask("completion", text.lines().count()))?;
    }
    let size = modules.iter().map(String::len).sum::<usize>() / 1_000;
    let work = format!("{size} kB of JavaScript with {MISTAKES} mistakes");
    print_row(&format!("diagnostics ({:.1} on average) and colours for {work}", errors as f64 / CHANGES as f64), times);
    print_row("a completion at its end", completions);
    Ok(())
}

/// Those of three's that are nearest to the size. Its shaders are each one string.
fn modules() -> Result<Vec<String>> {
    let paths = List::JavascriptModules.files(Path::new(""))?;
    let mut texts = paths.iter().map(std::fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
    texts.retain(|text| !text.contains("/* glsl */"));
    texts.sort_by_key(|text| text.len().abs_diff(MODULE_BYTES));
    texts.truncate(MISTAKES);
    Ok(texts)
}

fn timed<T>(times: &mut Vec<f64>, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let start = Instant::now();
    let result = work()?;
    times.push(start.elapsed().as_secs_f64() * 1e3);
    Ok(result)
}

fn print_row(name: &str, mut times: Vec<f64>) {
    times.sort_by(f64::total_cmp);
    println!("| {name} | {:.0} | {:.0} |", times[times.len() / 2], times[times.len() - 1]);
}
