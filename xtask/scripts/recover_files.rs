//! For each path on standard input, prints a line with the number of errors and the spans of some nodes: those whose
//! names are the arguments or, without any, the tokens. A file without a tree has the line `-`.

mod parser;

use std::io::Write;

fn main() {
    let names: Vec<String> = std::env::args().skip(1).collect();
    let mut out = std::io::stdout().lock();
    for path in std::io::stdin().lines() {
        let source = std::fs::read_to_string(path.unwrap()).unwrap();
        let (Some(tree), errors) = parser::Parser::new(&source).recover() else {
            writeln!(out, "-").unwrap();
            continue;
        };
        let mut line = errors.len().to_string();
        for node in tree.root().descendants() {
            let is_token = node.is_token() && !node.text().trim().is_empty();
            if names.iter().any(|name| name == node.name()) || (names.is_empty() && is_token) {
                line += &format!(" {} {}", node.span().start, node.span().end);
            }
        }
        writeln!(out, "{line}").unwrap();
    }
}
