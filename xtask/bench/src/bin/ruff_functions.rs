//! For each path on standard input, prints the number of errors that ruff reports, and its functions' spans.

use ruff_python_ast::statement_visitor::{walk_stmt, StatementVisitor};
use ruff_python_ast::{PySourceType, Stmt};

struct Spans(String);

impl StatementVisitor<'_> for Spans {
    fn visit_stmt(&mut self, statement: &Stmt) {
        if let Stmt::FunctionDef(function) = statement {
            self.0 += &format!(" {} {}", function.range.start().to_usize(), function.range.end().to_usize());
        }
        walk_stmt(self, statement);
    }
}

fn main() -> anyhow::Result<()> {
    for path in std::io::stdin().lines() {
        let source = std::fs::read_to_string(path?)?;
        let parsed = ruff_python_parser::parse_unchecked_source(&source, PySourceType::Python);
        let mut spans = Spans(parsed.errors().len().to_string());
        spans.visit_body(parsed.suite());
        println!("{}", spans.0);
    }
    Ok(())
}
