//! Follows a parse step by step, for a log, a table or a page.

mod forest;
pub(crate) mod log;
pub(crate) mod page;
mod places;
mod recorder;
pub(crate) mod stats;

use std::cell::RefCell;

use super::listing::Listing;
use super::printable;
use crate::check::Checked;
use crate::grammar::RuleId;
use crate::lexer::{Lexer, TokenLexer};
use crate::plan::model::Plan;
use crate::plan::{assemble, traced};
use crate::runtime::characters::Characters;
use crate::runtime::input::{Input, Pos};
use crate::runtime::machine::{Machine, Stop, QUIET};
use crate::runtime::program::{Names, Program};
use crate::runtime::tokens::Tokens;
use crate::source::Span;
use forest::Forest;
use places::Places;
use recorder::Recorder;

/// One thing that the parser did.
struct TraceStep<'a> {
    event: Event,
    /// The rule or the terminal, or for `Finish` what the parse came to.
    name: &'a str,
    /// The rule that is called or, for a terminal, that tries it.
    rule: RuleId,
    /// The start rule is at 1, and its terminals at 2.
    depth: usize,
    /// After any skipped text.
    start: Pos,
    /// Where the match ends, if there is one.
    end: Option<Pos>,
    /// In the listing: the item that was tried or, for `Leave` and `Grow`, the alternative that matched.
    item: Option<Span>,
    /// The tree so far: see `Forest::newest`.
    tree: usize,
}

/// `trace-model.js` lists these in the same order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Event {
    Enter,
    Leave,
    MemoHit,
    /// A left-recursive call, which gets the seed.
    Seed,
    /// The seed grew, and the rule runs again.
    Grow,
    Terminal,
    /// The parse is over. Rules are still open if `&&` or the limit on depth stopped it.
    Finish,
}

/// A grammar and an input, ready to be parsed under watch.
pub(crate) struct Tracer<'a> {
    grammar: &'a Checked,
    listing: Listing,
    rule_names: Vec<String>,
    plan: Plan,
    program: Program,
    /// For each op of each function, its item in the listing.
    items: Vec<Vec<Span>>,
    names: Names,
    places: Places<'a>,
    max_depth: usize,
}

impl<'a> Tracer<'a> {
    /// Afterwards the spans of the grammar's items no longer point into its files.
    pub(crate) fn new(grammar: &'a mut Checked, source: &'a str, max_depth: usize) -> Self {
        let listing = Listing::relocate(&mut grammar.rules);
        let plan = traced::plan(grammar);
        let (program, items) = assemble::assemble(&plan, grammar, None);
        let lexemes = match &grammar.lexer {
            Lexer::Tokens(lexer) => lexer.lexemes(source),
            Lexer::Scannerless(_) => Vec::new(),
        };
        let rule_names = grammar.rules.iter().map(|rule| printable(&rule.full_name())).collect();
        let (names, places) = (assemble::names(grammar), Places::new(source, lexemes));
        Tracer { grammar, listing, rule_names, plan, program, items, names, places, max_depth }
    }

    /// Parses, and gives the trees of the first `tree_steps` steps.
    fn run(&self, tree_steps: usize, watch: &mut dyn FnMut(&TraceStep<'_>)) -> Forest {
        match &self.grammar.lexer {
            Lexer::Tokens(lexer) => self.run_on(self.tokens(lexer), &mut |pos| pos, tree_steps, watch),
            Lexer::Scannerless(patterns) => {
                let mut skipper = Characters::new(self.places.source, patterns);
                let input = Characters::new(self.places.source, patterns);
                self.run_on(input, &mut |pos| skipper.align(pos), tree_steps, watch)
            }
        }
    }

    fn run_on<'src>(
        &self,
        mut input: impl Input<'src>,
        align: &mut dyn FnMut(Pos) -> Pos,
        tree_steps: usize,
        watch: &mut dyn FnMut(&TraceStep<'_>),
    ) -> Forest {
        let forest = RefCell::new(Forest::new(tree_steps));
        let recorder = Recorder::new(self, &forest, align, watch);
        let mut output = &forest;
        let mut machine = Machine::new(&self.program, &mut input, &mut output, recorder, self.max_depth);
        // Without reports there is one memo entry for a rule at a place, inside `!` or outside.
        machine.first_mode = QUIET;
        let stop = machine.run(self.entry());
        machine.observer.finish(&stop);
        forest.take()
    }

    /// Where an error would be placed.
    fn farthest_failure(&self) -> Pos {
        match &self.grammar.lexer {
            Lexer::Tokens(lexer) => self.farthest_failure_in(self.tokens(lexer)),
            Lexer::Scannerless(patterns) => self.farthest_failure_in(Characters::new(self.places.source, patterns)),
        }
    }

    fn farthest_failure_in<'src>(&self, mut input: impl Input<'src>) -> Pos {
        let forest = RefCell::default();
        let mut output = &forest;
        let mut machine = Machine::new(&self.program, &mut input, &mut output, (), self.max_depth);
        match machine.run(self.entry()) {
            Stop::Halted(pos, _) => pos,
            _ => machine.failures.farthest,
        }
    }

    fn tokens<'s>(&'s self, lexer: &'s TokenLexer) -> Tokens<'s> {
        let Places { source, lexemes, .. } = &self.places;
        Tokens { source, lexicon: &lexer.lexicon, names: &self.names, lexemes: lexemes.clone() }
    }

    fn entry(&self) -> u32 {
        self.plan.entries[0] as u32
    }
}
