//! The program of `--main`, with one more use: `--nodes FILE` prints each node that is no token as `NAME START END`.

mod parser;

use std::io::Write;
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().collect();
    match &arguments[..] {
        [_, option, file] if option == "--nodes" => list_nodes(file),
        _ => parser::main(),
    }
}

fn list_nodes(file: &str) -> ExitCode {
    let source = std::fs::read_to_string(file).unwrap();
    let Ok(tree) = parser::parse(&source) else { return ExitCode::FAILURE };
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    for node in tree.root().descendants().filter(|node| !node.is_token()) {
        writeln!(out, "{} {} {}", node.name(), node.span().start, node.span().end).unwrap();
    }
    out.flush().unwrap();
    ExitCode::SUCCESS
}
