//! Python's standard library, against ruff.

use std::hint::black_box;

use anyhow::{ensure, Context, Result};
use ruff_python_ast::visitor::source_order::{SourceOrderVisitor, TraversalSignal};
use ruff_python_ast::{AnyNodeRef, ModModule};
use ruff_python_parser::{parse_module, Parsed};

use crate::inputs::{texts, File, Lists};
use crate::ours::python::{parse, Rule, Tree};
use crate::race::{Contender, Race};

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    let files = lists.files("python")?;
    for file in &files {
        file.check(agrees_with_ruff)?;
    }
    let token_count = |file: &&File| parse_module(file.text).map_or(0, |parsed| parsed.tokens().len());
    let largest = files.iter().max_by_key(|file| file.text.len()).context("there are no Python files")?;
    let densest = files.iter().max_by_key(token_count).unwrap_or(largest);
    let visitors = vec![
        Contender::new("pegen-rs", &texts(&files), parse_and_visit),
        Contender::new("ruff_python_parser", &texts(&files), visit_with_ruff),
    ];
    Ok(vec![
        race("Python", format!("{} files", files.len()), &texts(&files)),
        Race::new("Python, every node visited", format!("{} files", files.len()), visitors),
        race("one Python file", format!("{}, the largest", largest.name()), &[largest.text]),
        race("one Python file", format!("{}, with most tokens", densest.name()), &[densest.text]),
    ])
}

fn race(work: &'static str, input: String, texts: &[&'static str]) -> Race {
    let contenders =
        vec![Contender::new("pegen-rs", texts, parse), Contender::new("ruff_python_parser", texts, parse_module)];
    Race::new(work, input, contenders)
}

/// pegen's grammar has no typed views, so this walks the tree itself, with all its tokens.
fn parse_and_visit(text: &str) -> Option<Tree<'_>> {
    let tree = parse(text).ok()?;
    for node in tree.root().descendants() {
        black_box(node);
    }
    Some(tree)
}

fn visit_with_ruff(text: &str) -> Option<Parsed<ModModule>> {
    let parsed = parse_module(text).ok()?;
    Toucher.visit_body(parsed.suite());
    Some(parsed)
}

struct Toucher;

impl<'a> SourceOrderVisitor<'a> for Toucher {
    fn enter_node(&mut self, node: AnyNodeRef<'a>) -> TraversalSignal {
        black_box(node);
        TraversalSignal::Traverse
    }
}

pub fn agrees_with_ruff(text: &str) -> Result<()> {
    let statements = parse(text)?.root().descendants().filter(|node| node.kind() == Rule::ReturnStmt).count();
    let parsed = parse_module(text)?;
    let returns =
        parsed.tokens().iter().filter(|token| text[token.as_tuple().1] == *"return" && token.kind().is_keyword());
    ensure!(statements == returns.count(), "ruff finds another number of return statements");
    Ok(())
}
