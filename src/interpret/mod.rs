//! Parses with a grammar as it is, on the machine that generated parsers use for their errors.

#[cfg(feature = "cli")]
mod completion;
mod prefixes;

use std::marker::PhantomData;

use crate::check::Checked;
use crate::diagnostic::{render_all, Diagnostic};
use crate::error::Error;
use crate::grammar::{ExprKind, Rule, Target};
use crate::plan::assemble::tables::Tables;
use crate::plan::assemble::{assemble, Guards};
use crate::plan::Plans;
use crate::runtime::engine::{Engine, Method};
use crate::runtime::input::characters::Characters;
use crate::runtime::input::mixed::Mixed;
use crate::runtime::input::tokens::Tokens;
use crate::runtime::input::{check_size, Input};
use crate::runtime::machine::{Machine, Observer, Stop, QUIET};
use crate::runtime::prefix::edges::Edge;
use crate::runtime::program::{Program, Samples};
use crate::runtime::repair::advice::describe;
use crate::runtime::repair::edits::{Edit, Edited};
use crate::runtime::repair::judge::{Judge, Parsers, Unsure};
use crate::runtime::repair::mender::Mender;
use crate::runtime::repair::units::Units;
use crate::runtime::report::error::ParseError;
use crate::runtime::tree::builder::Builder;
use crate::runtime::tree::{IntoReading, Reading, Tree};
use crate::switches::Switch;
pub(crate) use prefixes::Limits;

pub(crate) struct Interpreter {
    tables: Tables,
    /// The program that stands in for a generated parser's methods. The search needs none.
    fast: Option<Program>,
    entries: Vec<EntryPoint>,
}

/// The functions for one entry rule, and the kind of its node.
#[derive(Clone, Copy)]
struct EntryPoint {
    careful: u32,
    fast: u32,
    root: u16,
}

/// The tree, if there is one, and the errors.
pub(crate) type Parsed<'a> = (Option<Tree<'a>>, Vec<ParseError>);

/// A text that parses, unless not even the empty one does.
pub(crate) struct Repaired {
    pub(crate) edited: Edited,
    /// One for each of its seams, and what a message says of it.
    pub(crate) edits: Vec<(Edit, String)>,
    pub(crate) errors: Vec<ParseError>,
}

/// A sort of input, for texts of any lifetime.
pub(crate) trait Sort {
    type Input<'a>: Edge<'a> + Units + IntoReading;
}

/// Something to do with a grammar's sort of input.
pub(crate) trait Job {
    type Result;

    fn run<S: Sort>(self) -> Self::Result;
}

struct OfTokens;
struct OfCharacters;
struct OfBoth;

impl Sort for OfTokens {
    type Input<'a> = Tokens<'a>;
}

impl Sort for OfCharacters {
    type Input<'a> = Characters<'a>;
}

impl Sort for OfBoth {
    type Input<'a> = Mixed<'a>;
}

pub(crate) fn run_job<J: Job>(grammar: &Checked, job: J) -> J::Result {
    match (grammar.lexer.has_tokens(), grammar.has_text_rules()) {
        (false, _) => job.run::<OfCharacters>(),
        (true, false) => job.run::<OfTokens>(),
        (true, true) => job.run::<OfBoth>(),
    }
}

impl Interpreter {
    /// It ignores actions.
    pub(crate) fn new(grammar: &Checked) -> Result<Self, Error> {
        refuse_predicates(grammar)?;
        let Plans { fast, first, depths, careful, .. } = Plans::new(grammar, false);
        let entry = |(index, &rule): (usize, &usize)| EntryPoint {
            careful: careful.entries[index] as u32,
            fast: fast.entries[index] as u32,
            root: grammar.nodes.named(&grammar.rules[rule].name.text) as u16,
        };
        Ok(Interpreter {
            tables: Tables::new(grammar, &careful, depths.slack),
            fast: (!grammar.is_context_free()).then(|| assemble(&fast, grammar, Guards::Binding(&first)).program),
            entries: grammar.starts.iter().enumerate().map(entry).collect(),
        })
    }

    /// With `recover` it goes on after errors, as far as the grammar's `ERROR`s and `@recover` let it.
    pub(crate) fn parse<'a>(
        &'a self,
        grammar: &'a Checked,
        source: &'a str,
        max_depth: usize,
        recover: bool,
    ) -> Parsed<'a> {
        self.parse_from(0, grammar, source, max_depth, recover)
    }

    /// `start` is an index among the entry rules.
    pub(crate) fn parse_from<'a>(
        &'a self,
        start: usize,
        grammar: &'a Checked,
        source: &'a str,
        max_depth: usize,
        recover: bool,
    ) -> Parsed<'a> {
        let entry = self.entries[start];
        let parse = Parse { interpreter: self, entry, grammar, source, max_depth, recover };
        if grammar.settings.prefix.is_some() {
            let can_go_on = || {
                grammar.settings.recover.is_some()
                    || grammar.rules.iter().flat_map(Rule::targets).any(|it| it == Target::Error)
            };
            match run_job(grammar, prefixes::ParsePrefix(&parse)) {
                Ok(tree) => return (Some(tree), Vec::new()),
                Err(error) if !(recover && can_go_on()) => return (None, vec![error]),
                Err(_) => {}
            }
        }
        match check_size(source) {
            Ok(_) => run_job(grammar, parse),
            Err(error) => (None, vec![error]),
        }
    }

    /// What `@recover` makes of a text.
    pub(crate) fn repair(&self, grammar: &Checked, source: &str, max_depth: usize) -> Option<Repaired> {
        grammar.settings.recover?;
        let entry = self.entries[0];
        run_job(grammar, Repair(Parse { interpreter: self, entry, grammar, source, max_depth, recover: true }))
    }

    pub(crate) fn samples(&self) -> &Samples {
        &self.tables.samples
    }

    /// Near the limit on depth only the careful run decides, as it does in a generated parser.
    fn run_fast<'a, I: Input<'a>>(
        &'a self,
        entry: EntryPoint,
        engine: &mut Engine<'a, I, Builder>,
        observer: impl Observer,
    ) -> Stop {
        let (program, entry, max_depth) = match &self.fast {
            Some(fast) => (fast, entry.fast, engine.max_depth.saturating_sub(self.tables.program.depth_slack)),
            None => (&self.tables.program, entry.careful, engine.max_depth),
        };
        let mut machine = Machine::new(engine, program, observer, max_depth);
        machine.first_mode = QUIET;
        machine.run(entry)
    }
}

struct Parse<'a> {
    interpreter: &'a Interpreter,
    entry: EntryPoint,
    grammar: &'a Checked,
    source: &'a str,
    max_depth: usize,
    recover: bool,
}

impl<'a> Parse<'a> {
    fn judge<'j, S: Sort>(&'j self, parsers: &'j FastProgram<'a, S>) -> Judge<'j, FastProgram<'a, S>> {
        let Parse { interpreter, grammar, max_depth, .. } = *self;
        Judge::new(parsers, interpreter.tables.language(grammar), self.entry.careful, max_depth)
    }
}

impl<'a> Job for Parse<'a> {
    type Result = Parsed<'a>;

    fn run<S: Sort>(self) -> Parsed<'a> {
        let Parse { interpreter, grammar, source, .. } = self;
        let names = &interpreter.tables.names;
        let mut engine: Engine<'a, S::Input<'a>, Builder> =
            interpreter.tables.language(grammar).engine(source, |_| None, self.max_depth);
        let tree_of = |engine: Engine<'a, S::Input<'a>, Builder>| {
            Tree::new(source, names, engine.input.into_reading(), engine.output)
        };
        let stop = interpreter.run_fast(self.entry, &mut engine, Quiet);
        let (tree, errors) = match stop {
            Stop::Matched(_) => (Some(tree_of(engine)), Vec::new()),
            _ if self.recover && grammar.settings.recover.is_some() => {
                let parsers = FastProgram::<S>(interpreter, self.entry, PhantomData);
                let (tree, errors) = self.judge(&parsers).tree_for(source, names, self.entry.root);
                (Some(tree), errors)
            }
            _ => {
                let mut errors = Vec::new();
                let result = engine.explain(self.entry.careful, self.recover.then_some(&mut errors));
                (result.map_err(|last| errors.push(last)).ok().map(|()| tree_of(engine)), errors)
            }
        };
        let is_second_chance = matches!(stop, Stop::Failed | Stop::Halted(..)) && errors.is_empty();
        assert!(!is_second_chance || grammar.uses(Switch::SecondChance), "the fast plan has rejected a valid input");
        (tree, errors)
    }
}

struct Repair<'a>(Parse<'a>);

impl Job for Repair<'_> {
    type Result = Option<Repaired>;

    fn run<S: Sort>(self) -> Option<Repaired> {
        let parsers = FastProgram::<S>(self.0.interpreter, self.0.entry, PhantomData);
        let judge = self.0.judge(&parsers);
        let mut engine = judge.engine(self.0.source);
        if judge.first_reach(&mut engine) == Ok(None) {
            return None;
        }
        let with_words = |edit: &Edit| (edit.clone(), describe(edit, self.0.source, judge.language));
        let ((edited, edits), errors) = Mender::new(&judge, self.0.source, engine)
            .finish_with(|draft, edited, _| (edited.clone(), draft.edits.iter().map(with_words).collect()));
        Some(Repaired { edited, edits, errors })
    }
}

/// Judges repairs as the rule methods would, from this entry point.
struct FastProgram<'a, S>(&'a Interpreter, EntryPoint, PhantomData<S>);

/// For a run whose failures nobody reads.
struct Quiet;

impl Observer for Quiet {
    const IS_QUIET: bool = true;
}

struct TracksReach;

impl Observer for TracksReach {
    const TRACKS_REACH: bool = true;
    const IS_QUIET: bool = true;
}

impl<S: Sort> Parsers for FastProgram<'_, S> {
    type Input<'a> = S::Input<'a>;
    type Output = Builder;

    fn method<'a>(_function: u32) -> Option<Method<'a, S::Input<'a>, Builder>> {
        None
    }

    fn reading(input: S::Input<'_>) -> Reading {
        input.into_reading()
    }

    fn quick_reach<'a>(
        &'a self,
        engine: &mut Engine<'a, S::Input<'a>, Builder>,
        _entry: u32,
    ) -> Result<Option<usize>, Unsure> {
        let rank = match self.0.run_fast(self.1, engine, TracksReach) {
            Stop::Matched(_) => return Ok(None),
            Stop::Failed if self.0.fast.is_some() => engine.budget.reach,
            Stop::Halted(pos, _) => engine.input.rank(pos).max(engine.budget.reach),
            _ => return Err(Unsure),
        };
        Ok(Some(engine.input.offset_of_rank(rank)))
    }
}

pub(crate) fn refuse_predicates(grammar: &Checked) -> Result<(), Error> {
    let mut errors = Vec::new();
    for rule in &grammar.rules {
        for expr in rule.parts() {
            if let ExprKind::Predicate { .. } = expr.kind {
                let error = Diagnostic::error(
                    expr.span,
                    "this predicate is Rust code, which cannot run without being compiled",
                );
                errors.push(
                    error.hint("generate a parser with `pegen-rs GRAMMAR --main -o parser.rs`, and compile that"),
                );
            }
        }
    }
    if errors.is_empty() {
        Ok(())
    } else {
        Err(Error::Grammar(render_all(&errors, &grammar.sources).join("\n\n")))
    }
}

#[cfg(test)]
mod tests;
