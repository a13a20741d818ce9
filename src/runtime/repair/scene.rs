//! Asks the parser about texts: how far it gets, and what stands around its error.

use core::ops::Range;

use crate::runtime::engine::{Engine, Method};
use crate::runtime::input::characters::Characters;
use crate::runtime::input::mixed::Mixed;
use crate::runtime::input::tokens::Tokens;
use crate::runtime::input::{byte_offset, Input, Pos, IN_TEXT};
use crate::runtime::language::{Language, Open};
use crate::runtime::lex::lexeme::{Lexeme, BAD_DEDENT, DEDENT, LINK};
use crate::runtime::machine::rounds::Wanted;
use crate::runtime::machine::Machine;
use crate::runtime::output::Output;
use crate::runtime::report::mistake::Mistake;
use crate::runtime::text::bom_length;
use crate::runtime::tree::Reading;

/// How many units before an error a repair may lie.
pub(crate) const BEHIND: usize = 96;

/// The quick way to parse has given up, so only the machine can tell.
#[derive(PartialEq)]
pub(crate) struct Unsure;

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
        let reach =
            engine.budget.halted_at.or((!engine.budget.is_spent()).then_some(engine.budget.reach)).ok_or(Unsure)?;
        Ok(Some(engine.input.offset_of_rank(reach)))
    }
}

/// What a repair inserts or deletes as a whole: a token or, without a lexer, the longest terminal.
#[derive(Clone)]
pub(crate) struct Unit {
    pub(crate) span: Range<usize>,
    /// The index of its name.
    pub(crate) kind: u16,
    pub(crate) is_layout: bool,
}

impl Unit {
    fn stray(span: Range<usize>) -> Option<Self> {
        (!span.is_empty()).then_some(Unit { span, kind: u16::MAX, is_layout: false })
    }

    fn of(lexeme: &Lexeme) -> Self {
        let span = lexeme.start as usize..lexeme.end as usize;
        Unit { span, kind: lexeme.kind, is_layout: (BAD_DEDENT..=DEDENT).contains(&lexeme.kind) }
    }
}

pub(crate) trait Units {
    /// Up to `BEHIND` units before `pos`, in order.
    fn units_before(&mut self, pos: Pos) -> Vec<Unit>;
    /// The unit at `pos` and the position after it, unless the input ends there.
    fn unit_at(&mut self, pos: Pos) -> Option<(Unit, Pos)>;
    fn offset_of_rank(&self, rank: usize) -> usize;
    /// Takes the lexemes out, and leaves these.
    fn swap_lexemes(&mut self, lexemes: Vec<Lexeme>) -> Vec<Lexeme>;
    /// Whether an action's position is an offset.
    fn is_offset(pos: Pos) -> bool;
}

impl Units for Tokens<'_> {
    fn units_before(&mut self, pos: Pos) -> Vec<Unit> {
        self.cutter.lexemes[pos.saturating_sub(BEHIND)..pos].iter().map(Unit::of).collect()
    }

    fn unit_at(&mut self, pos: Pos) -> Option<(Unit, Pos)> {
        Some((Unit::of(&self.cutter.lexemes[pos]), self.advance(pos)?))
    }

    fn offset_of_rank(&self, rank: usize) -> usize {
        self.cutter.lexemes[rank].start as usize
    }

    fn swap_lexemes(&mut self, lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
        core::mem::replace(&mut self.cutter.lexemes, lexemes)
    }

    fn is_offset(_pos: Pos) -> bool {
        false
    }
}

impl Units for Mixed<'_> {
    /// The runs that the parser took are not marked, but those cut just before the error's are the likeliest.
    fn units_before(&mut self, pos: Pos) -> Vec<Unit> {
        let (mut units, mut limit) = (Vec::new(), self.gap(pos).start);
        let lexemes = &self.tokens.cutter.lexemes;
        let ends_by = |lexeme: &Lexeme, limit: usize| lexeme.kind != LINK && lexeme.end as usize <= limit;
        // Among characters, the nearest token counts. The last run may be one that only the machine cut, far away.
        let nearest =
            || (0..lexemes.len()).filter(|&at| ends_by(&lexemes[at], limit)).max_by_key(|&at| lexemes[at].end);
        let count = if pos & IN_TEXT == 0 { pos } else { nearest().map_or(0, |at| at + 1) };
        for lexeme in lexemes[..count].iter().rev().take(8 * BEHIND) {
            if ends_by(lexeme, limit) && units.len() < BEHIND {
                units.push(Unit::of(lexeme));
                limit = lexeme.start as usize;
            }
        }
        units.reverse();
        units
    }

    fn unit_at(&mut self, pos: Pos) -> Option<(Unit, Pos)> {
        let pos = if pos & IN_TEXT == 0 { pos } else { self.enter_tokens(pos) };
        Some((Unit::of(&self.tokens.cutter.lexemes[pos]), self.advance(pos)?))
    }

    fn offset_of_rank(&self, rank: usize) -> usize {
        rank / 3
    }

    fn swap_lexemes(&mut self, lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
        self.tokens.swap_lexemes(lexemes)
    }

    fn is_offset(pos: Pos) -> bool {
        pos & IN_TEXT != 0
    }
}

impl Units for Characters<'_> {
    fn units_before(&mut self, pos: Pos) -> Vec<Unit> {
        let (source, end) = (self.source, self.rank(pos));
        let near = (end.saturating_sub(2 * BEHIND)..end).find(|&at| source.is_char_boundary(at)).unwrap_or(end);
        let line = source[near..end].find('\n').filter(|_| near > 0).map_or(near, |length| near + length);
        let (mut units, mut at) = (Vec::new(), line.max(self.origin()));
        while let Some((unit, next)) = self.unit_at(at).filter(|(unit, _)| unit.span.start < end) {
            units.push(Unit { span: unit.span.start..unit.span.end.min(end), ..unit });
            at = next;
        }
        units.split_off(units.len().saturating_sub(BEHIND))
    }

    fn unit_at(&mut self, pos: Pos) -> Option<(Unit, Pos)> {
        let (start, mut end, mut kind) = (self.align(pos), self.advance(pos)?, u16::MAX);
        for terminal in 0..self.terminal_ids() {
            // A pattern for what is inside a string would take in too much.
            let matched = self
                .terminal(pos, terminal)
                .filter(|&matched| matched >= end && !self.token_of(start, matched).text.contains('\n'));
            if let Some(matched) = matched.filter(|&matched| matched > end || kind == u16::MAX) {
                let text = self.token_of(start, matched).text;
                if !text.contains(' ') || text.starts_with(['"', '\'']) {
                    (end, kind) = (matched, terminal as u16);
                }
            }
        }
        if let Some(length) = self.broken_string(byte_offset(start)).filter(|_| end == start + 1) {
            (end, kind) = (start + length, u16::MAX);
        }
        Some((Unit { span: self.span(start, end), kind, is_layout: false }, end))
    }

    fn offset_of_rank(&self, rank: usize) -> usize {
        rank
    }

    fn swap_lexemes(&mut self, lexemes: Vec<Lexeme>) -> Vec<Lexeme> {
        lexemes
    }

    fn is_offset(_pos: Pos) -> bool {
        true
    }
}

/// An error that no `ERROR` of the grammar gets past, and what is around it.
pub(crate) struct Scene {
    pub(crate) offset: usize,
    /// Where the last terminal before it ends.
    pub(crate) gap_start: usize,
    /// Whether a limit was passed, so that no repair can help.
    pub(crate) is_final: bool,
    pub(crate) wanted: Vec<Wanted>,
    /// Where the scannerless rule began that the error is inside of.
    pub(crate) text_start: Option<usize>,
    /// The last is empty, and stands for the end of the input or of the list.
    pub(crate) units: Vec<Unit>,
    /// The index of the unit at the error.
    pub(crate) here: usize,
    /// See `Rounds::before_error`.
    pub(crate) rounds: Vec<(Range<usize>, usize)>,
}

/// A grammar, and how to parse with it.
pub(crate) struct Judge<'a, P> {
    pub(crate) parsers: &'a P,
    pub(crate) language: Language<'a>,
    pub(crate) entry: u32,
    pub(crate) max_depth: usize,
}

impl<'a, P: Parsers> Judge<'a, P> {
    pub(crate) fn engine<'t>(&self, text: &'t str) -> Engine<'t, P::Input<'t>, P::Output>
    where
        'a: 't,
    {
        self.language.engine(text, P::method, self.max_depth)
    }

    pub(crate) fn has_text_entry(&self) -> bool {
        self.language.program.starts_in_text(self.entry)
    }

    /// The offset at which a parse stops, or `None` if it does not. With `recovers`, it goes through `ERROR`s.
    pub(crate) fn reach(&self, text: &str, recovers: bool) -> Option<usize> {
        let mut quick = Err(Unsure);
        if !recovers {
            let mut engine = self.engine(text);
            engine.budget.is_thorough = true;
            quick = self.parsers.quick_reach(&mut engine, self.entry);
        }
        quick.unwrap_or_else(|_| self.examine(text, 0).1.map(|scene| scene.offset))
    }

    /// The errors in `text`, and the scene of the last one if the parse ends there, with `ahead` units after it.
    pub(crate) fn examine(&self, text: &str, ahead: usize) -> (Vec<Mistake>, Option<Scene>) {
        let mut engine = self.engine(text);
        if self.parsers.quick_reach(&mut engine, self.entry) == Ok(None) {
            return (Vec::new(), None);
        }
        examine_failure(&mut engine, self.entry, ahead)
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
        if self.has_text_entry() {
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

/// Like `Judge::examine`, for an engine whose methods have just failed.
pub(crate) fn examine_failure<'t, I, O>(
    engine: &mut Engine<'t, I, O>,
    entry: u32,
    ahead: usize,
) -> (Vec<Mistake>, Option<Scene>)
where
    I: Input<'t> + Units,
    O: Output,
{
    let mut machine = Machine::after_methods(engine);
    let (matched, errors) = machine.parse(entry, true);
    let text_start = machine.failures.start_of_text_rule();
    let (rounds, input) = (machine.rounds, &mut engine.input);
    let Some(error) = rounds.error.as_ref().filter(|_| !matched) else { return (errors, None) };
    let mut units = input.units_before(error.pos);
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
        text_start,
        units,
        here,
        rounds: rounds.before_error(input),
    };
    (errors, Some(scene))
}
