//! Context-free parsers, `parse --all`, the explanation of a rejection, and `lint --search`.

mod all;
mod backtracking;
mod brute_force;
mod explanation;
mod first_derivation;
mod grammars;
mod limits;
mod random;
mod search;

use crate::support::{run, Output, Sandbox};

/// Runs `parse` on `in.txt` with the grammar `g.gram`.
fn parse(grammar: &str, input: &str, options: &[&str]) -> Output {
    let sandbox = Sandbox::new();
    sandbox.write("g.gram", grammar).write("in.txt", input);
    run(sandbox.pegen_command().args(["parse", "g.gram", "in.txt"]).args(options), "")
}

/// The `LINE:COLUMN` of each place in `file` that a message names.
fn places(message: &str, file: &str) -> Vec<String> {
    let place = regex::Regex::new(&format!(r"{}:(\d+:\d+)", regex::escape(file))).unwrap();
    place.captures_iter(message).map(|found| found[1].to_string()).collect()
}
