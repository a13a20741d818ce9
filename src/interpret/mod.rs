//! Parses with a grammar as it is, on the machine that generated parsers use for their errors.

use std::marker::PhantomData;

use crate::check::Checked;
use crate::diagnostic::{render_all, Diagnostic};
use crate::error::Error;
use crate::grammar::ExprKind;
use crate::plan::assemble::assemble;
use crate::plan::assemble::tables::Tables;
use crate::plan::Plans;
use crate::runtime::engine::{Engine, Method};
use crate::runtime::input::characters::Characters;
use crate::runtime::input::mixed::Mixed;
use crate::runtime::input::tokens::Tokens;
use crate::runtime::input::{check_size, Input};
use crate::runtime::language::Open;
use crate::runtime::machine::{Machine, Observer, Stop, QUIET};
use crate::runtime::program::{Program, Sample};
use crate::runtime::repair::scene::{Judge, Parsers, Units, Unsure};
use crate::runtime::repair::Repaired;
use crate::runtime::report::error::ParseError;
use crate::runtime::tree::builder::Builder;
use crate::runtime::tree::{IntoReading, Reading, Tree};
use crate::switches::Switch;

pub(crate) struct Interpreter {
    tables: Tables,
    entry: u32,
    /// The program that stands in for a generated parser's methods, and its entry point.
    fast: (Program, u32),
}

/// The tree, if there is one, and the errors.
pub(crate) type Parsed<'a> = (Option<Tree<'a>>, Vec<ParseError>);

/// A sort of input, for texts of any lifetime.
pub(crate) trait Sort {
    type Input<'a>: Open<'a> + Units + IntoReading;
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
    /// Starts from the grammar's first entry rule, and ignores actions.
    pub(crate) fn new(grammar: &Checked) -> Result<Self, Error> {
        refuse_predicates(grammar)?;
        let Plans { fast, first, depths, careful, .. } = Plans::new(grammar, false);
        Ok(Interpreter {
            tables: Tables::new(grammar, &careful, depths.slack),
            entry: careful.entries[0] as u32,
            fast: (assemble(&fast, grammar, Some(&first)).0, fast.entries[0] as u32),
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
        match check_size(source) {
            Ok(_) => run_job(grammar, Parse { interpreter: self, grammar, source, max_depth, recover }),
            Err(error) => (None, vec![error]),
        }
    }

    /// What `@recover` makes of a text.
    pub(crate) fn repair(&self, grammar: &Checked, source: &str, max_depth: usize) -> Option<Repaired> {
        grammar.settings.recover?;
        run_job(grammar, Repair(Parse { interpreter: self, grammar, source, max_depth, recover: true }))
    }

    /// What `Edit::inserted` holds indexes of.
    pub(crate) fn samples(&self) -> &[Sample] {
        &self.tables.samples.all
    }

    /// Near the limit on depth only the careful run decides, as it does in a generated parser.
    fn run_fast<'a, I: Input<'a>>(&'a self, engine: &mut Engine<'a, I, Builder>, observer: impl Observer) -> Stop {
        let max_depth = engine.max_depth.saturating_sub(self.tables.program.depth_slack);
        let mut machine = Machine::new(engine, &self.fast.0, observer, max_depth);
        machine.first_mode = QUIET;
        machine.run(self.fast.1)
    }
}

struct Parse<'a> {
    interpreter: &'a Interpreter,
    grammar: &'a Checked,
    source: &'a str,
    max_depth: usize,
    recover: bool,
}

impl<'a> Parse<'a> {
    fn judge<'j, S: Sort>(&'j self, parsers: &'j FastProgram<'a, S>) -> Judge<'j, FastProgram<'a, S>> {
        let Parse { interpreter, grammar, max_depth, .. } = *self;
        Judge { parsers, language: interpreter.tables.language(grammar), entry: interpreter.entry, max_depth }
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
        let stop = interpreter.run_fast(&mut engine, ());
        let (tree, errors) = match stop {
            Stop::Matched(_) => (Some(tree_of(engine)), Vec::new()),
            _ if self.recover && grammar.settings.recover.is_some() => {
                let root = grammar.nodes.named(&grammar.rules[grammar.starts[0]].name.text) as u16;
                let parsers = FastProgram::<S>(interpreter, PhantomData);
                let (tree, errors) = self.judge(&parsers).tree_for(source, names, root);
                (Some(tree), errors)
            }
            _ => {
                let (matched, errors) = engine.explain(interpreter.entry, self.recover);
                (matched.then(|| tree_of(engine)), errors)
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
        let parsers = FastProgram::<S>(self.0.interpreter, PhantomData);
        let judge = self.0.judge(&parsers);
        let mut engine = judge.engine(self.0.source);
        (parsers.quick_reach(&mut engine, judge.entry) != Ok(None)).then(|| judge.repair(self.0.source, engine))
    }
}

/// Judges repairs as the rule methods would.
struct FastProgram<'a, S>(&'a Interpreter, PhantomData<S>);

struct TracksReach;

impl Observer for TracksReach {
    const TRACKS_REACH: bool = true;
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
        let rank = match self.0.run_fast(engine, TracksReach) {
            Stop::Matched(_) => return Ok(None),
            Stop::Failed => std::mem::take(&mut engine.budget.reach),
            Stop::Halted(pos, _) => engine.input.rank(pos).max(std::mem::take(&mut engine.budget.reach)),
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
