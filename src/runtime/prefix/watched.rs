//! An input that notices when the machine asks it something that more text could answer otherwise.

use core::ops::Range;

use super::edges::{Edge, Question};
use crate::runtime::input::{Found, Input, Pos};
use crate::runtime::language::{Language, Open};
use crate::runtime::lex::skipper::Skipper;
use crate::runtime::Str;

pub(crate) struct Watched<I> {
    pub(crate) inner: I,
    pub(crate) is_unsure: bool,
}

impl<'src, I: Edge<'src>> Watched<I> {
    /// Passes on the answer to a question.
    fn watch<T>(&mut self, pos: Pos, question: Question, ask: impl FnOnce(&mut I) -> T) -> T {
        let answer = ask(&mut self.inner);
        self.is_unsure = self.is_unsure || self.inner.could_change(pos, question);
        answer
    }
}

impl<'src, I: Edge<'src>> Open<'src> for Watched<I> {
    fn open(source: &'src Str, language: Language<'src>) -> Self {
        Watched { inner: I::open(source, language), is_unsure: false }
    }

    #[cfg(not(omit = "skip_rules"))]
    fn skipper(&mut self) -> &mut Skipper<'src> {
        self.inner.skipper()
    }
}

impl<'src, I: Edge<'src>> Input<'src> for Watched<I> {
    fn symbol_at(&mut self, pos: Pos) -> u16 {
        self.watch(pos, Question::Whatever, |input| input.symbol_at(pos))
    }

    fn terminal(&mut self, pos: Pos, terminal: u32) -> Option<Pos> {
        self.watch(pos, Question::Terminal(terminal), |input| input.terminal(pos, terminal))
    }

    fn same_text(&mut self, pos: Pos, (start, end): (Pos, Pos)) -> Option<Pos> {
        let same = self.inner.same_text(pos, (start, end));
        if self.inner.leaf_kind(pos, 0).is_some() {
            return self.watch(pos, Question::Start, |_| same);
        }
        let (mut pair, length) = (Some((start, pos)), self.length_to(end));
        while let Some((earlier, here)) = pair.filter(|pair| pair.0 != end && self.length_to(pair.0) <= length) {
            pair = self.inner.advance(earlier).zip(self.advance(here));
        }
        same
    }

    fn after_characters(&mut self, pos: Pos, count: usize) -> Result<Pos, Pos> {
        let question = if count == 0 { Question::Gap } else { Question::Start };
        self.watch(pos, question, |input| input.after_characters(pos, count))
    }

    fn at_end(&mut self, pos: Pos) -> bool {
        self.watch(pos, Question::Start, |input| input.at_end(pos))
    }

    fn is_finished(&mut self, pos: Pos) -> bool {
        self.watch(pos, Question::Whatever, |input| input.is_finished(pos))
    }

    fn advance(&mut self, pos: Pos) -> Option<Pos> {
        self.watch(pos, Question::Whatever, |input| input.advance(pos))
    }

    fn has_gap(&mut self, pos: Pos, needs_line_end: bool) -> bool {
        let has_gap = self.inner.has_gap(pos, needs_line_end);
        self.watch(pos, if has_gap { Question::Gap } else { Question::Start }, |_| has_gap)
    }

    fn found(&mut self, pos: Pos, unclosed: Option<Range<usize>>) -> Found {
        self.watch(pos, Question::Whatever, |input| input.found(pos, unclosed))
    }

    fn enter_text(&mut self, pos: Pos) -> Option<Pos> {
        self.watch(pos, Question::Start, |input| input.enter_text(pos))
    }

    fn enter_tokens(&mut self, pos: Pos) -> Pos {
        let start = self.inner.enter_tokens(pos);
        self.watch(start, Question::Start, |input| input.align(start));
        start
    }

    fn source(&self) -> &'src Str {
        self.inner.source()
    }

    fn size(&self) -> usize {
        self.inner.size()
    }

    fn terminal_count(&self) -> usize {
        self.inner.terminal_count()
    }

    fn origin(&mut self) -> Pos {
        self.inner.origin()
    }

    fn span(&self, start: Pos, end: Pos) -> Range<usize> {
        self.inner.span(start, end)
    }

    fn gap(&mut self, pos: Pos) -> Range<usize> {
        self.inner.gap(pos)
    }

    #[cfg(not(omit = "characters"))]
    fn take_end_met(&mut self) -> bool {
        self.inner.take_end_met()
    }

    fn has_unfinished_token(&mut self, pos: Pos, wanted: impl IntoIterator<Item = u32>) -> bool {
        self.inner.has_unfinished_token(pos, wanted)
    }

    fn align(&mut self, pos: Pos) -> Pos {
        self.inner.align(pos)
    }

    fn start_of(&mut self, start: Pos, end: Pos) -> Pos {
        self.inner.start_of(start, end)
    }

    fn rank(&mut self, pos: Pos) -> usize {
        self.inner.rank(pos)
    }

    fn length_to(&mut self, end: Pos) -> usize {
        self.inner.length_to(end)
    }

    fn leaf_kind(&self, pos: Pos, terminal: u32) -> Option<u16> {
        self.inner.leaf_kind(pos, terminal)
    }

    fn is_excluded(&mut self, terminal: u32, earlier: (Pos, Pos)) -> bool {
        self.inner.is_excluded(terminal, earlier)
    }

    fn leave_text(&mut self, pos: Pos, end: Pos, is_listed: bool) -> Pos {
        self.inner.leave_text(pos, end, is_listed)
    }
}
