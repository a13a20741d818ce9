//! Real JavaScript programs, against oxc.

use std::cell::RefCell;
use std::hint::black_box;

use anyhow::{ensure, Result};
use oxc_allocator::Allocator;
use oxc_ast::AstKind;
use oxc_ast_visit::Visit;
use oxc_parser::{Parser, ParserReturn};
use oxc_span::SourceType;

use crate::inputs::Lists;
use crate::ours::{self, javascript_by_rules};
use crate::race::{Contender, Race};
use crate::walk::javascript::parse_and_visit;
use crate::walk::Tally;

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    let (mut parsing, mut visiting, mut by_rules) = (Vec::new(), Vec::new(), Vec::new());
    for file in lists.files("javascript")? {
        file.check(agrees_with_oxc)?;
        let race = |work, contenders| Race { is_in_mean: true, ..Race::new(work, file.name(), contenders) };
        let texts = [file.text];
        let parsers = vec![
            Contender::new("pegen-rs", &texts, ours::javascript::parse),
            Contender::new("oxc_parser", &texts, in_reused_arena(|parsed| drop(black_box(parsed)))),
            Contender::new("oxc_parser, in a new arena", &texts, in_new_arena),
        ];
        let visitors = vec![
            Contender::new("pegen-rs", &texts, parse_and_visit),
            Contender::new("oxc_parser", &texts, in_reused_arena(visit)),
        ];
        parsing.push(race("JavaScript", parsers));
        visiting.push(race("JavaScript, every node visited", visitors));
        let others = vec![
            Contender::new("pegen-rs", &texts, javascript_by_rules::parse),
            Contender::new("oxc_parser", &texts, in_reused_arena(|parsed| drop(black_box(parsed)))),
        ];
        by_rules.push(race("JavaScript, from a grammar in another style", others));
    }
    Ok([parsing, visiting, by_rules].into_iter().flatten().collect())
}

pub fn agrees_with_oxc(text: &str) -> Result<()> {
    let arena = Allocator::default();
    let parsed = oxc(&arena, text);
    ensure!(!parsed.panicked && parsed.diagnostics.is_empty(), "oxc rejects it");
    let (returns, by_rules) = (visit(parsed).returns, javascript_by_rules::parse(text)?);
    let is_return = |node: &javascript_by_rules::Node<'_>| node.kind() == javascript_by_rules::Rule::ReturnStatement;
    let ours = [parse_and_visit(text)?.1.returns, by_rules.root().descendants().filter(is_return).count()];
    ensure!(ours == [returns; 2], "oxc finds another number of returns");
    Ok(())
}

/// With the default options, oxc does not parse inside regular expressions, and neither do we.
fn oxc<'a>(arena: &'a Allocator, text: &'a str) -> ParserReturn<'a> {
    Parser::new(arena, text, SourceType::cjs()).parse()
}

/// As in oxc's own benchmark.
fn in_reused_arena<T>(finish: impl Fn(ParserReturn<'_>) -> T) -> impl Fn(&str) -> T {
    let arena = RefCell::new(Allocator::default());
    move |text| {
        let mut arena = arena.borrow_mut();
        arena.reset();
        finish(oxc(&arena, text))
    }
}

/// Gives the arena, so that dropping it is not timed.
pub fn in_new_arena(text: &str) -> Allocator {
    let arena = Allocator::default();
    black_box(oxc(&arena, text));
    arena
}

fn visit(parsed: ParserReturn<'_>) -> Tally {
    let mut tally = Tally::default();
    tally.visit_program(&parsed.program);
    tally
}

impl<'a> Visit<'a> for Tally {
    #[inline]
    fn enter_node(&mut self, node: AstKind<'a>) {
        self.returns += usize::from(matches!(node, AstKind::ReturnStatement(_)));
        self.touch(node);
    }
}
