//! Turns the parse of an edited text into steps for the actions, over the input.
#![cfg(not(omit = "values"))]

use super::edits::Edited;
use super::judge::{EngineOf, Judge, Parsers};
use super::mender::Mender;
use super::units::Units;
use crate::runtime::input::{byte_offset, IN_TEXT};
use crate::runtime::lex::lexeme::LINK;
use crate::runtime::report::error::ParseError;
use crate::runtime::values::steps::{Step, Steps};

type Parsed<'src, P> = (<P as Parsers>::Input<'src>, Vec<Step>);

impl<'src, P: Parsers<Output = Steps>> Judge<'src, P> {
    /// The input and the steps for the actions, unless a repair has made up a token that they would read.
    pub(crate) fn steps_for(&self, source: &'src str) -> (Option<Parsed<'src, P>>, Vec<ParseError>) {
        let mut engine = self.engine(source);
        if engine.accepts(self.entry) {
            return (Some((engine.input, engine.output.into_order())), Vec::new());
        }
        Mender::new(self, source, engine).finish_with(|draft, edited, parsed| {
            let mut inserted = draft.edits.iter().flat_map(|edit| &edit.inserted);
            let is_whole = inserted.all(|it| it.sample(self.language.samples).is_some_and(|sample| sample.is_literal));
            parsed.filter(|_| is_whole).map(|engine| self.steps_in_input(source, edited, engine))
        })
    }

    fn steps_in_input(&self, source: &'src str, edited: &Edited, mut engine: EngineOf<'_, P>) -> Parsed<'src, P> {
        let mut lexemes = engine.input.swap_lexemes(Vec::new());
        for lexeme in &mut lexemes {
            let start = if lexeme.kind == LINK { lexeme.end } else { lexeme.start } as usize;
            let span = edited.span_in_input(start..lexeme.end as usize);
            (lexeme.start, lexeme.end) = (span.start as u32, span.end as u32);
        }
        let mut steps = engine.output.into_order();
        for step in steps.iter_mut().filter(|step| P::Input::is_offset(step.start as usize)) {
            let span = edited.span_in_input(byte_offset(step.start as usize)..byte_offset(step.end as usize));
            let flag = step.start & IN_TEXT as u32;
            (step.start, step.end) = (span.start as u32 | flag, span.end as u32 | flag);
        }
        let mut input = self.engine(source).input;
        input.swap_lexemes(lexemes);
        (input, steps)
    }
}
