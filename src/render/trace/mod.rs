//! Follows a parse step by step, for a log, a table or a page.

mod forest;
mod items;
pub(crate) mod log;
mod mistakes;
pub(crate) mod page;
mod places;
mod recorder;
pub(crate) mod repairs;
pub(crate) mod stats;

use std::cell::RefCell;
use std::rc::Rc;

use super::listing::Listing;
use crate::check::Checked;
use crate::grammar::RuleId;
use crate::interpret::{run_job, Job, Sort};
use crate::plan::assemble::tables::Tables;
use crate::plan::assemble::Guards;
use crate::plan::model::Plan;
use crate::plan::traced;
use crate::runtime::engine::Engine;
use crate::runtime::input::{Input, Pos};
use crate::runtime::lex::lexeme::Lexeme;
use crate::runtime::machine::recovery::Recovery;
use crate::runtime::machine::{Machine, Stop, QUIET};
use crate::runtime::program::{Op, ERROR_NODE, TOKEN_NODE};
use crate::runtime::tree::builder::Builder;
use crate::source::Span;
use forest::Forest;
use places::Places;
use recorder::Recorder;
use repairs::Repairs;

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
    /// In the listing: the item that was tried or, for `Leave` and `Grow`, the alternative that matched. There is
    /// none where a rung falls back on the next.
    item: Option<Span>,
    /// Where the lexer's token at `start` ends, if places are byte offsets although there is a lexer.
    token_end: Option<Pos>,
    /// Whether it is inside a `!`, where a failure is no error.
    is_negated: bool,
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
    plan: Plan,
    tables: Tables,
    /// For each op of each function, its item in the listing.
    items: Vec<Vec<Span>>,
    places: Places<'a>,
    max_depth: usize,
}

impl<'a> Tracer<'a> {
    /// Afterwards the spans of the grammar's items no longer point into its files.
    pub(crate) fn new(grammar: &'a mut Checked, source: &'a str, max_depth: usize) -> Self {
        let listing = Listing::relocate(&mut grammar.rules);
        let plan = traced::plan(grammar);
        let tables = Tables::with_guards(grammar, &plan, 0, Guards::None);
        let (items, places) = (items::of_ops(grammar, &plan, &tables), Places::new(source, None));
        let mut tracer = Tracer { grammar, listing, plan, tables, items, places, max_depth };
        tracer.list_tokens();
        tracer
    }

    /// From now on it parses the repaired text, and goes through the `ERROR`s that the repairs have relied on.
    pub(crate) fn turn_to(&mut self, repairs: &'a Repairs) {
        self.places = Places::new(self.places.input, Some(repairs));
        self.list_tokens();
    }

    /// With scannerless rules there is no one list of tokens, so places are byte offsets as they are without a lexer.
    fn list_tokens(&mut self) {
        if self.grammar.lexer.has_tokens() && !self.grammar.has_text_rules() {
            self.places.lexemes = run_job(self.grammar, Lexemes(self));
        }
    }

    /// Parses, and gives the trees of the first `tree_steps` steps.
    fn run(&self, tree_steps: usize, watch: &mut dyn FnMut(&TraceStep<'_>)) -> Forest {
        run_job(self.grammar, Watched { tracer: self, tree_steps, watch })
    }

    /// Where an error would be placed.
    fn farthest_failure(&self) -> Pos {
        run_job(self.grammar, FarthestFailure(self))
    }

    fn engine<S: Sort>(&self) -> Engine<'_, S::Input<'_>, Builder> {
        self.tables.language(self.grammar).engine(self.places.source, |_| None, self.max_depth)
    }

    /// The input, and what `ERROR`s skip in it. Recovery finds that out in many runs, which may cut the tokens anew.
    fn prepared<S: Sort>(&self) -> (S::Input<'_>, Recovery) {
        let (program, mut engine, mut known) = (&self.tables.program, self.engine::<S>(), Recovery::default());
        let has_error_rules = program.functions.iter().flat_map(|it| &it.ops).any(|op| matches!(op, Op::Error(_)));
        if self.places.repairs.is_some() && has_error_rules {
            let mut machine = Machine::new(&mut engine, program, (), self.max_depth);
            machine.find_mistakes(self.entry());
            (known.skips, known.forgiven) = (machine.recovery.skips, machine.recovery.forgiven);
        }
        (engine.input, known)
    }

    fn rule_name(&self, rule: RuleId) -> &str {
        &self.listing.rules[rule].name
    }

    fn entry(&self) -> u32 {
        self.plan.entries[0] as u32
    }
}

struct Watched<'a> {
    tracer: &'a Tracer<'a>,
    tree_steps: usize,
    watch: &'a mut dyn FnMut(&TraceStep<'_>),
}

impl Job for Watched<'_> {
    type Result = Forest;

    fn run<S: Sort>(self) -> Forest {
        let Watched { tracer, tree_steps, watch } = self;
        let (program, forest) = (&tracer.tables.program, Rc::new(RefCell::new(Forest::new(tree_steps))));
        let (input, recovery) = tracer.prepared::<S>();
        let mut engine = Engine::new(input, program, |_| None, tracer.max_depth);
        engine.output = Rc::clone(&forest);
        let mut machine = Machine::new(&mut engine, program, Recorder::new(tracer, &forest, watch), tracer.max_depth);
        // Without reports there is one memo entry for a rule at a place, inside `!` or outside. But only with them does
        // a failed `&&` bar the other alternatives.
        if recovery.forgiven.is_empty() {
            machine.first_mode = QUIET;
        }
        machine.recovery = recovery;
        let stop = machine.run(tracer.entry());
        machine.observer.finish(&stop, &mut machine.engine.input);
        let mut forest = forest.take();
        // The recorder's own nodes have their places already.
        let is_machines = |kind: u16| !matches!(kind, TOKEN_NODE | ERROR_NODE);
        for node in forest.nodes.iter_mut().filter(|node| is_machines(node.kind) && !tracer.places.has_tokens()) {
            let span = engine.input.span(node.start, node.end);
            (node.start, node.end) = (span.start, span.end);
        }
        forest
    }
}

struct Lexemes<'a>(&'a Tracer<'a>);

impl Job for Lexemes<'_> {
    type Result = Vec<Lexeme>;

    fn run<S: Sort>(self) -> Vec<Lexeme> {
        self.0.prepared::<S>().0.cut_tokens().to_vec()
    }
}

struct FarthestFailure<'a>(&'a Tracer<'a>);

impl Job for FarthestFailure<'_> {
    type Result = Pos;

    fn run<S: Sort>(self) -> Pos {
        let (tracer, mut engine) = (self.0, self.0.engine::<S>());
        let mut machine = Machine::new(&mut engine, &tracer.tables.program, (), tracer.max_depth);
        let pos = match machine.run(tracer.entry()) {
            Stop::Halted(pos, _) => pos,
            _ => machine.failures.farthest,
        };
        tracer.places.around(pos, &mut engine.input).1
    }
}
