//! A mutated grammar goes through the reader and, if it is sound, through every command.

use std::fs;
use std::path::Path;

use anyhow::Result;
use fastrand::Rng;

use super::corpus::Sample;
use super::mutate::{mutate, GRAMMAR_PIECES, INPUT_PIECES};
use super::process;

/// Compiling takes as long as a hundred other rounds, so only one sound grammar in so many is compiled.
const COMPILE_ONE_IN: u32 = 8;

pub fn round(binary: &Path, samples: &[Sample], random: &mut Rng, folder: &Path) -> Result<Option<String>> {
    let (sample, other) = (&samples[random.usize(..samples.len())], &samples[random.usize(..samples.len())]);
    let grammar = &format!("g.{}", sample.extension);
    let mut text = mutate(&sample.grammar, &other.grammar, GRAMMAR_PIECES, random);
    for directive in ["\n@recover\n", "\n@ast\n", "\n@collapse\n"] {
        if sample.extension == "gram" && random.u8(..3) == 0 {
            text.push_str(directive);
        }
    }
    fs::write(folder.join(grammar), text)?;
    let input = &sample.inputs[random.usize(..sample.inputs.len())];
    fs::write(folder.join("clean"), input)?;
    fs::write(folder.join("mutated"), mutate(input, input, INPUT_PIECES, random))?;

    macro_rules! run {
        ($program:expr, $($argument:expr),*) => {
            match process::run($program, &[$($argument),*], folder)? {
                Ok(ended) => ended,
                Err(fault) => return Ok(Some(fault)),
            }
        };
    }
    run!(binary, "fmt", "--check", grammar);
    if !run!(binary, grammar, "--skip-actions", "--main", "-o", "parser.rs").is_success {
        return Ok(None);
    }
    run!(binary, grammar);
    run!(binary, "parse", grammar, "clean", "mutated");
    match random.u8(..4) {
        0 => run!(binary, "parse", grammar, "clean", "mutated", "--all"),
        1 => run!(binary, "trace", grammar, "mutated", "--html", "trace.html"),
        2 => run!(binary, "diagram", grammar),
        _ => run!(binary, "lint", grammar, "--search", "--skip-actions"),
    };
    // A predicate is the grammar's own Rust, and may well be wrong.
    if random.u32(..COMPILE_ONE_IN) > 0 || fs::read_to_string(folder.join("parser.rs"))?.contains("pegen_predicate") {
        return Ok(None);
    }
    let compiled = run!(Path::new("rustc"), "--edition", "2021", "-D", "warnings", "parser.rs");
    if !compiled.is_success {
        return Ok(Some(format!("the parser does not compile: {}", compiled.stderr.lines().next().unwrap_or(""))));
    }
    for input in ["clean", "mutated"] {
        let generated = run!(&folder.join("parser"), input);
        let interpreted = run!(binary, "parse", grammar, "--format", "sexp", input);
        if generated.stdout != interpreted.stdout
            || !interpreted.stderr.starts_with(generated.stderr.lines().next().unwrap_or(""))
        {
            return Ok(Some(format!("the engines disagree on `{input}`")));
        }
    }
    Ok(None)
}
