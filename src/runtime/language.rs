//! All the tables of one grammar, and how a text becomes its input.

use core::mem;

use super::characters::Characters;
use super::cutter::Cutter;
use super::engine::{Engine, Methods};
use super::input::{Input, IN_TEXT};
use super::machine::explaining::too_deep;
use super::machine::remembering::Memory;
use super::machine::{Machine, Stop};
use super::mixed::Mixed;
use super::output::Output;
use super::program::{Names, Program, Samples, SkipRule};
use super::skipper::{Skipped, Skipper};
use super::terminals::{Lexicon, Patterns};
use super::tokens::Tokens;

#[derive(Clone, Copy)]
pub(crate) struct Language<'a> {
    pub(crate) names: &'a Names,
    pub(crate) program: &'a Program,
    #[cfg(not(omit = "lexer"))]
    pub(crate) lexicon: &'a Lexicon,
    #[cfg(not(omit = "characters"))]
    pub(crate) patterns: &'a Patterns,
    #[cfg(not(omit = "skip_rules"))]
    pub(crate) skip_rules: &'a [SkipRule],
    #[cfg(not(omit = "repair"))]
    pub(crate) samples: &'a Samples,
}

/// An input that can be made from a text.
pub(crate) trait Open<'src>: Input<'src> + Send + Sync + Sized + 'src {
    fn open(source: &'src str, language: Language<'src>) -> Self;

    #[cfg(not(omit = "skip_rules"))]
    fn skipper(&mut self) -> &mut Skipper<'src>;
}

impl<'src> Open<'src> for Tokens<'src> {
    fn open(source: &'src str, language: Language<'src>) -> Self {
        Tokens::cut_from(Cutter::new(source, language.lexicon), language.names)
    }

    #[cfg(not(omit = "skip_rules"))]
    fn skipper(&mut self) -> &mut Skipper<'src> {
        &mut self.cutter.skipper
    }
}

impl<'src> Open<'src> for Characters<'src> {
    fn open(source: &'src str, language: Language<'src>) -> Self {
        Characters::new(source, language.patterns)
    }

    #[cfg(not(omit = "skip_rules"))]
    fn skipper(&mut self) -> &mut Skipper<'src> {
        &mut self.skipper
    }
}

impl<'src> Open<'src> for Mixed<'src> {
    fn open(source: &'src str, language: Language<'src>) -> Self {
        Mixed::new(Cutter::new(source, language.lexicon), language.names, language.patterns)
    }

    #[cfg(not(omit = "skip_rules"))]
    fn skipper(&mut self) -> &mut Skipper<'src> {
        &mut self.tokens.cutter.skipper
    }
}

impl<'src> Language<'src> {
    pub(crate) fn engine<I, O>(
        self,
        source: &'src str,
        methods: Methods<'src, I, O>,
        max_depth: usize,
    ) -> Engine<'src, I, O>
    where
        I: Open<'src>,
        O: Output + Send + Sync + 'src,
    {
        let mut input = I::open(source, self);
        #[cfg(not(omit = "skip_rules"))]
        if !self.skip_rules.is_empty() {
            *input.skipper() = self.skipper_for(source, methods, max_depth);
        }
        Engine::new(input, self.program, methods, max_depth)
    }

    /// The lexer calls these rules while the parser waits for a token, so they get an engine of their own.
    fn skipper_for<I, O>(self, source: &'src str, methods: Methods<'src, I, O>, max_depth: usize) -> Skipper<'src>
    where
        I: Open<'src>,
        O: Output + Send + Sync + 'src,
    {
        let mut engine = Engine::new(I::open(source, self), self.program, methods, max_depth);
        engine.output = O::with_capacity(0);
        engine.forget();
        let (mut memory, end_rank) = (Memory::default(), engine.input.rank(source.len() | IN_TEXT));
        let call = move |function, start: usize, is_invalid: bool| {
            engine.output.rewind(0);
            if let Some(Some(end)) = engine.try_method(function, start | IN_TEXT, max_depth) {
                return Skipped::To(end & !IN_TEXT);
            }
            // Most often the rule's opener is just not there, and then it does not matter how far it came.
            let harmless = if is_invalid { engine.input.rank(start | IN_TEXT) } else { end_rank - 1 };
            if (engine.methods)(function).is_some()
                && !engine.budget.is_spent()
                && mem::take(&mut engine.budget.reach) <= harmless
            {
                return Skipped::Fails(start);
            }
            let mut machine = Machine::new(&mut engine, self.program, (), max_depth);
            mem::swap(&mut machine.memory, &mut memory);
            let stop = machine.call_alone(function, start | IN_TEXT);
            mem::swap(&mut machine.memory, &mut memory);
            match stop {
                Stop::Matched(end) => Skipped::To(end & !IN_TEXT),
                Stop::TooDeep(_) => Skipped::Refused(too_deep(max_depth)),
                Stop::TooSlow(_, reason) => Skipped::Refused(reason.to_string()),
                _ if machine.failures.rank == end_rank => Skipped::Fails(source.len()),
                _ => Skipped::Fails(start.max(machine.failures.farthest & !IN_TEXT)),
            }
        };
        Skipper::new(self.skip_rules, source, Box::new(call))
    }
}
