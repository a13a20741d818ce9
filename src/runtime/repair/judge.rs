//! All that a repair asks of a parser: how far it gets in a text, and what it wants where it stops.

use core::cell::Cell;
use core::ops::Range;

use super::scene::Scene;
use super::units::{Unit, Units};
use crate::runtime::brackets::Role;
use crate::runtime::engine::{Engine, Method};
use crate::runtime::input::Input;
use crate::runtime::language::{Language, Open};
use crate::runtime::machine::Machine;
use crate::runtime::output::Output;
use crate::runtime::report::mistake::Mistake;
use crate::runtime::search::limits::most_search_ops;
use crate::runtime::text::bom_length;
use crate::runtime::tree::Reading;

/// The quick way to parse has given up, so only the machine can tell.
#[derive(PartialEq)]
pub(crate) struct Unsure;

/// How much is asked about an error.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Detail {
    /// The scene has no units, and the mistakes are of no use.
    Wanted,
    /// The scene has so many units after the error.
    All { ahead: usize },
}

/// One grammar's parser, for texts of any lifetime.
pub(crate) trait Parsers {
    type Input<'a>: Open<'a> + Units;
    type Output: Output + Send + Sync + 'static;

    fn method<'a>(function: u32) -> Option<Method<'a, Self::Input<'a>, Self::Output>>;

    #[cfg(not(omit = "tree"))]
    fn reading(input: Self::Input<'_>) -> Reading;

    /// The farthest offset that the quick way to parse comes to, or `None` if it accepts the text.
    fn quick_reach<'a>(
        &'a self,
        engine: &mut Engine<'a, Self::Input<'a>, Self::Output>,
        entry: u32,
    ) -> Result<Option<usize>, Unsure> {
        if engine.accepts(entry) {
            return Ok(None);
        }
        // The search may come a token farther than the methods.
        #[cfg(not(omit = "search"))]
        if engine.program.forks.is_context_free() {
            return Err(Unsure);
        }
        let reach =
            engine.budget.halted_at.or((!engine.budget.is_spent()).then_some(engine.budget.reach)).ok_or(Unsure)?;
        Ok(Some(engine.input.offset_of_rank(reach)))
    }
}

pub(crate) type EngineOf<'t, P> = Engine<'t, <P as Parsers>::Input<'t>, <P as Parsers>::Output>;

/// A grammar, and how to parse with it.
pub(crate) struct Judge<'a, P> {
    pub(crate) parsers: &'a P,
    pub(crate) language: Language<'a>,
    pub(crate) entry: u32,
    pub(crate) max_depth: usize,
    /// The ops that all searches have taken, and the length of the longest text. A search may take cubic time, so the
    /// bytes that trials read are no measure of it.
    #[cfg(not(omit = "search"))]
    searched_so_far: Cell<(usize, usize)>,
}

impl<'a, P: Parsers> Judge<'a, P> {
    pub(crate) fn new(parsers: &'a P, language: Language<'a>, entry: u32, max_depth: usize) -> Self {
        Judge {
            parsers,
            language,
            entry,
            max_depth,
            // Nothing yet.
            searched_so_far: Cell::new((0, 0)),
        }
    }

    pub(crate) fn engine<'t>(&self, text: &'t str) -> EngineOf<'t, P>
    where
        'a: 't,
    {
        let mut engine = self.language.engine(text, P::method, self.max_depth);
        engine.doubts.is_sparing = self.has_searched_enough();
        engine
    }

    #[cfg(not(omit = "search"))]
    pub(crate) fn has_searched_enough(&self) -> bool {
        let (ops, length) = self.searched_so_far.get();
        ops > most_search_ops(length, false)
    }

    #[cfg(not(omit = "search"))]
    fn count_search(&self, engine: &mut EngineOf<'_, P>) {
        let ((ops, length), own_ops) = (self.searched_so_far.get(), core::mem::take(&mut engine.doubts.searched_ops));
        self.searched_so_far.set((ops.saturating_add(own_ops), length.max(engine.input.source().len())));
    }

    /// See `Parsers::quick_reach`.
    pub(crate) fn first_reach<'t>(&self, engine: &mut EngineOf<'t, P>) -> Result<Option<usize>, Unsure>
    where
        'a: 't,
    {
        let reach = self.parsers.quick_reach(engine, self.entry);
        self.count_search(engine);
        reach
    }

    pub(crate) fn role_of(&self, unit: &Unit) -> Role {
        self.language.names.roles.get(usize::from(unit.kind)).copied().unwrap_or(Role::Plain)
    }

    /// The offset at which a parse stops, or `None` if it does not. The machine goes through `ERROR`s.
    pub(crate) fn reach(&self, text: &str, asks_machine: bool) -> Option<usize> {
        let mut quick = Err(Unsure);
        if !asks_machine {
            let mut engine = self.engine(text);
            engine.budget.is_thorough = true;
            quick = self.first_reach(&mut engine);
        }
        quick.unwrap_or_else(|_| self.scene_of(text).map(|scene| scene.offset))
    }

    /// Where a parse of `text` ends, and what it wants there.
    pub(crate) fn scene_of(&self, text: &str) -> Option<Scene> {
        self.examine(text, Detail::Wanted).1
    }

    /// The errors in `text`, and the scene of the last one if the parse ends there.
    pub(crate) fn examine(&self, text: &str, detail: Detail) -> (Vec<Mistake>, Option<Scene>) {
        let mut engine = self.engine(text);
        if self.first_reach(&mut engine) == Ok(None) {
            return (Vec::new(), None);
        }
        self.examine_failure(&mut engine, detail)
    }

    /// The same for an engine whose methods have just failed.
    pub(crate) fn examine_failure(
        &self,
        engine: &mut EngineOf<'_, P>,
        detail: Detail,
    ) -> (Vec<Mistake>, Option<Scene>) {
        let found = errors_and_scene(engine, self.entry, detail);
        self.count_search(engine);
        found
    }

    /// The units of a part of `text` that is read by itself.
    pub(crate) fn units_in<'t>(&self, text: &'t str, part: Range<usize>) -> impl Iterator<Item = Unit> + 't
    where
        'a: 't,
        P: 't,
    {
        let mut input = self.engine(&text[part.clone()]).input;
        let mut at = input.origin();
        let units = core::iter::from_fn(move || {
            let (unit, next) = input.unit_at(at)?;
            at = next;
            Some(Unit { span: part.start + unit.span.start..part.start + unit.span.end, ..unit })
        });
        units.filter(|unit| !unit.span.is_empty())
    }

    /// Like `units_in`, but only the first character of all is a byte-order mark.
    pub(crate) fn all_units(&self, text: &str, part: Range<usize>) -> Vec<Unit> {
        let part = part.start.max(bom_length(text)).min(part.end)..part.end;
        let mark = Unit::stray(part.start..part.start + bom_length(&text[part.clone()]));
        mark.into_iter().chain(self.units_in(text, part)).collect()
    }

    /// The units from `start` on, where the parse gives up.
    pub(crate) fn last_units(&self, text: &str, start: usize) -> Vec<Unit> {
        let units = self.all_units(text, start..text.len());
        if self.language.program.starts_in_text(self.entry) {
            return with_gaps(units, text, start.max(bom_length(text)));
        }
        units
    }
}

/// A scannerless entry rule knows no comments, so what lies between the units is text too. Blanks count only alone.
fn with_gaps(units: Vec<Unit>, text: &str, mut from: usize) -> Vec<Unit> {
    if units.is_empty() {
        return Vec::from_iter(Unit::stray(from..text.len()));
    }
    let stray = |gap: Range<usize>| Unit::stray(gap.clone()).filter(|_| !text[gap].trim().is_empty());
    let mut all = Vec::new();
    for unit in units {
        all.extend(stray(from..unit.span.start));
        from = unit.span.end;
        all.push(unit);
    }
    all.extend(stray(from..text.len()));
    all
}

fn errors_and_scene<'t, I, O>(
    engine: &mut Engine<'t, I, O>,
    entry: u32,
    detail: Detail,
) -> (Vec<Mistake>, Option<Scene>)
where
    I: Input<'t> + Units,
    O: Output,
{
    let mut machine = Machine::after_methods(engine);
    machine.rounds.is_trial = detail == Detail::Wanted;
    let (matched, errors) = machine.find_mistakes(entry);
    let (rounds, input) = (machine.rounds, &mut engine.input);
    let Some(error) = rounds.error.as_ref().filter(|_| !matched) else { return (errors, None) };
    let (mut units, ahead) = match detail {
        Detail::Wanted => (Vec::new(), 0),
        Detail::All { ahead } => (input.units_before(error.pos), ahead),
    };
    let (here, mut at) = (units.len(), error.pos);
    while let Some((unit, next)) = input.unit_at(at).filter(|_| units.len() < here + ahead) {
        units.push(unit);
        at = next;
    }
    let (end, Range { start: gap_start, end: offset }) = (input.gap(at).end, input.gap(error.pos));
    units.push(Unit { span: end..end, kind: 0, is_layout: false });
    let scene = Scene {
        offset,
        gap_start,
        is_final: error.is_final,
        wanted: error.wanted.clone(),
        repetition: error.repetition.map(|(start, end)| input.token_of(start, end).text.to_string()),
        units,
        here,
        rounds: rounds.before_error(input),
    };
    (errors, Some(scene))
}
