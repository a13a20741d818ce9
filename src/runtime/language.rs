//! All the tables of one grammar, and how a text becomes its input.

use super::engine::{Engine, Methods};
use super::input::characters::Characters;
use super::input::mixed::Mixed;
use super::input::tokens::Tokens;
use super::input::Input;
use super::lex::cutter::Cutter;
use super::lex::skipper::Skipper;
use super::lex::terminals::{Lexicon, Patterns, SkipRule};
use super::output::Output;
use super::program::{Names, Program, Samples};
use super::skip_engine::SkipEngine;
use crate::runtime::Str;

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
    #[cfg(not(omit = "prefix"))]
    pub(crate) extent: Extent,
}

/// How much of a text a parse needs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Whole,
    /// The tokens are cut up to this offset at first, and further when they are needed.
    Prefix(usize),
}

/// An input that can be made from a text.
pub(crate) trait Open<'src>: Input<'src> + Send + Sync + Sized + 'src {
    fn open(source: &'src Str, language: Language<'src>) -> Self;

    #[cfg(not(omit = "skip_rules"))]
    fn skipper(&mut self) -> &mut Skipper<'src>;
}

impl<'src> Open<'src> for Tokens<'src> {
    #[inline(always)]
    fn open(source: &'src Str, language: Language<'src>) -> Self {
        #[cfg(not(omit = "prefix"))]
        if let Extent::Prefix(first_cut) = language.extent {
            return Tokens::cut_lazily(Cutter::new(source, language.lexicon), language.names, first_cut);
        }
        Tokens::cut_from(Cutter::new(source, language.lexicon), language.names)
    }

    #[cfg(not(omit = "skip_rules"))]
    fn skipper(&mut self) -> &mut Skipper<'src> {
        &mut self.cutter.skipper
    }
}

impl<'src> Open<'src> for Characters<'src> {
    fn open(source: &'src Str, language: Language<'src>) -> Self {
        Characters::new(source, language.patterns)
    }

    #[cfg(not(omit = "skip_rules"))]
    fn skipper(&mut self) -> &mut Skipper<'src> {
        &mut self.skipper
    }
}

impl<'src> Open<'src> for Mixed<'src> {
    fn open(source: &'src Str, language: Language<'src>) -> Self {
        Mixed::new(Cutter::new(source, language.lexicon), language.names, language.patterns)
    }

    #[cfg(not(omit = "skip_rules"))]
    fn skipper(&mut self) -> &mut Skipper<'src> {
        &mut self.tokens.cutter.skipper
    }
}

impl<'src> Language<'src> {
    #[inline(always)]
    pub(crate) fn engine<I: Open<'src>, O: Output + Send + Sync + 'src>(
        self,
        source: &'src Str,
        methods: Methods<'src, I, O>,
        max_depth: usize,
    ) -> Engine<'src, I, O> {
        let mut input = I::open(source, self);
        #[cfg(not(omit = "skip_rules"))]
        if !self.skip_rules.is_empty() {
            *input.skipper() = self.skipper_for(source, methods, max_depth);
        }
        #[cfg(not(omit = "prefix"))]
        if self.extent != Extent::Whole {
            let mut engine = Engine::new(input, self.program, methods, max_depth);
            engine.takes_prefix = true;
            return engine;
        }
        Engine::new(input, self.program, methods, max_depth)
    }

    #[cfg(not(omit = "skip_rules"))]
    pub(crate) fn skipper_for<I: Open<'src>, O: Output + Send + Sync + 'src>(
        self,
        source: &'src Str,
        methods: Methods<'src, I, O>,
        max_depth: usize,
    ) -> Skipper<'src> {
        let mut own = SkipEngine::new(Engine::new(I::open(source, self), self.program, methods, max_depth));
        let call = move |function, start, is_invalid| own.call(function, start, is_invalid);
        Skipper::new(self.skip_rules, source, Box::new(call))
    }
}
