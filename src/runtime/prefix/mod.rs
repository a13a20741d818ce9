//! Parses the start of a text, without reading the rest.
//!
//! An attempt has a window of the text. Its result counts if no further text could change it. The rule methods show
//! that by staying clear of the window's end; otherwise the machine finds out, on an input that is watched.
#![cfg(not(omit = "prefix"))]

pub(crate) mod buffer;
pub(crate) mod edges;
pub(crate) mod stream;
pub(crate) mod watched;

use core::ops::Range;

use self::edges::{Edge, Kept};
use self::watched::Watched;
use super::engine::{Engine, Method, Methods};
use super::input::{check_size, Input, Pos, MAX_INPUT};
use super::language::{Extent, Language, Open};
use super::machine::{Machine, Stop};
use super::output::Output;
use super::report::error::ParseError;
use super::report::lines::Place;
use super::report::mistake::Mistake;
use super::text::{bom_length, char_boundary};
use super::Str;

pub(crate) const LEAST_WINDOW: usize = 256;
/// Little of a window is read beyond the match, so a large one costs less than another attempt.
pub(crate) const WINDOW_GROWTH: usize = 32;
/// How far the tokens are cut at first, if nothing says how long the match will be.
pub(crate) const FIRST_CUT: usize = 8;

/// One grammar's parser, for texts of any lifetime.
pub(crate) trait Matcher {
    type Input<'a>: Edge<'a>;
    type Output: Output + Send + Sync + 'static;

    fn method_for<'a>(function: u32) -> Option<Method<'a, Self::Input<'a>, Self::Output>>;

    /// The end of the match, by the quick way to parse.
    #[inline(always)]
    fn quick_end<'a>(&'a self, engine: &mut Engine<'a, Self::Input<'a>, Self::Output>, entry: u32) -> Option<Pos> {
        let origin = engine.origin(engine.program, entry);
        engine.try_method(entry, origin, engine.max_depth)?
    }
}

/// A grammar, and how to parse with it.
pub(crate) struct Prefixes<'a, M> {
    pub(crate) matcher: &'a M,
    pub(crate) language: Language<'a>,
    pub(crate) entry: u32,
    pub(crate) max_depth: usize,
}

/// What is known of the text after a window.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Beyond {
    Nothing,
    /// There may be more, so an attempt that is likely to need it may say so without making sure.
    More,
    /// There is more, but a limit is reached.
    Limit,
}

pub(crate) struct Window<'t> {
    pub(crate) text: &'t Str,
    pub(crate) beyond: Beyond,
    /// About how long the match will be.
    pub(crate) guess: usize,
    pub(crate) allows_empty: bool,
}

pub(crate) enum Verdict<O> {
    Matched(Prefix<O>),
    Failed(Box<Mistake>),
    /// With whether the window matches as it is, and how many of its bytes were passed over without being read.
    NeedsMore {
        matches: bool,
        unread: usize,
    },
}

/// A match that borrows nothing, so that the text may move.
pub(crate) struct Prefix<O> {
    /// Where its last token ends.
    pub(crate) length: usize,
    kept: Kept,
    output: O,
}

impl<'a, M: Matcher> Prefixes<'a, M> {
    /// Gives an input that ends with the match.
    pub(crate) fn parse_start_of(&self, source: &'a Str) -> Result<(M::Input<'a>, M::Output), ParseError> {
        let mut length = LEAST_WINDOW;
        loop {
            let text = &source[..char_boundary(source, length)];
            let beyond = if length < source.len() { Beyond::More } else { Beyond::Nothing };
            match self.attempt(&Window { text, beyond, guess: FIRST_CUT, allows_empty: true }) {
                Verdict::Matched(prefix) => return Ok(self.attach(text, prefix)),
                Verdict::Failed(mistake) => return Err(mistake.worded_alone(text, Place::FIRST)),
                Verdict::NeedsMore { .. } if length == MAX_INPUT => _ = check_size(source)?,
                Verdict::NeedsMore { .. } => length = length.saturating_mul(WINDOW_GROWTH).min(MAX_INPUT),
            }
        }
    }

    /// `text` starts with the match.
    #[inline(always)]
    pub(crate) fn attach<'t>(&self, text: &'t Str, prefix: Prefix<M::Output>) -> (M::Input<'t>, M::Output)
    where
        'a: 't,
    {
        (Edge::with_kept(&text[..prefix.length], self.language, prefix.kept), prefix.output)
    }

    /// A match that is not empty, if the rule methods find one without coming near the end of `text`.
    #[inline(always)]
    pub(crate) fn sure_match(&self, text: &Str, guess: usize) -> Option<Prefix<M::Output>> {
        let mut engine = self.engine(text, guess, M::method_for);
        let length = self.quick_length(&mut engine)?;
        let is_sure = length > bom_length(text) && !engine.input.has_seen_end();
        is_sure.then(|| Prefix { length, kept: engine.input.take_kept(length), output: engine.output })
    }

    #[inline(always)]
    fn quick_length<'t>(&self, engine: &mut Engine<'t, M::Input<'t>, M::Output>) -> Option<usize>
    where
        'a: 't,
    {
        engine.budget.allow_rounds(engine.input.source().len(), engine.program.depth_slack);
        self.matcher.quick_end(engine, self.entry).map(|end| engine.input.offset_after(end))
    }

    #[inline(always)]
    pub(crate) fn attempt(&self, window: &Window<'_>) -> Verdict<M::Output> {
        let mut engine = self.engine(window.text, window.guess, M::method_for);
        let (length, input) = (self.quick_length(&mut engine), &mut engine.input);
        match length {
            Some(length) if length <= bom_length(window.text) && !window.allows_empty => {}
            Some(length) if window.beyond == Beyond::Nothing || !input.has_seen_end() => {
                return Verdict::Matched(Prefix { length, kept: input.take_kept(length), output: engine.output });
            }
            None if window.beyond == Beyond::More && input.has_failed_at_end(engine.budget.reach) => {
                return Verdict::NeedsMore { matches: false, unread: input.unread() };
            }
            _ => {}
        }
        self.attempt_watched(window)
    }

    #[cold]
    #[inline(never)]
    fn attempt_watched(&self, window: &Window<'_>) -> Verdict<M::Output> {
        let mut engine: Engine<'_, Watched<M::Input<'_>>, M::Output> = self.engine(window.text, usize::MAX, |_| None);
        let mut machine = Machine::new(&mut engine, self.language.program, (), self.max_depth);
        let stop = machine.run(self.entry);
        let length =
            if let Stop::Matched(end) = stop { Some(machine.engine.input.inner.offset_after(end)) } else { None };
        let length = length.filter(|&length| length > bom_length(window.text) || window.allows_empty);
        let mistake = length.is_none().then(|| machine.mistake_for(stop).unwrap_or_else(|| machine.syntax_mistake()));
        let Watched { inner: mut input, is_unsure } = engine.input;
        match (mistake, length.unwrap_or(0)) {
            _ if is_unsure && window.beyond != Beyond::Nothing => {
                Verdict::NeedsMore { matches: length.is_some(), unread: input.unread() }
            }
            (None, length) => Verdict::Matched(Prefix { length, kept: input.take_kept(length), output: engine.output }),
            (Some(mistake), _) if is_unsure => Verdict::Failed(Box::new(mistake)),
            // Whether a bracket is ever closed depends on the text that is not read.
            (Some(mistake), _) => {
                Verdict::Failed(Box::new(Mistake { unclosed: None, is_incomplete: false, ..mistake }))
            }
        }
    }

    /// The bytes before the first token, of which more text could change those in the range.
    #[cold]
    pub(crate) fn leading_gap(&self, text: &Str) -> Range<usize> {
        let mut engine: Engine<'_, M::Input<'_>, M::Output> = self.engine(text, 0, |_| None);
        let origin = engine.origin(engine.program, self.entry);
        let end = engine.input.gap(origin).end;
        engine.input.first_open(origin, 0..=end).unwrap_or(end)..end
    }

    #[inline(always)]
    fn engine<'t, I: Open<'t>>(
        &self,
        text: &'t Str,
        first_cut: usize,
        methods: Methods<'t, I, M::Output>,
    ) -> Engine<'t, I, M::Output>
    where
        'a: 't,
    {
        Language { extent: Extent::Prefix(first_cut), ..self.language }.engine(text, methods, self.max_depth)
    }
}
