//! EBNF as ISO 14977, the W3C, Wirth and Go write it. Files mix these, so each form is judged where it stands.

mod brackets;
mod class;
mod exceptions;
mod lexer;
mod names;
mod operators;
mod regular;
mod terminals;

pub(in crate::reader) use terminals::grammar;

use std::collections::HashSet;

use super::token::defined_names;
use super::{parser, Reading};
use crate::source::{SourceFile, Span};

/// The choices that a file's own text does not settle.
#[derive(Clone, Copy)]
struct Style {
    /// The standards have no escapes in literals, but most files do.
    has_escapes: bool,
    /// Whether `["a]` is a class, even though another quote follows on the line.
    has_quotes_in_classes: bool,
}

/// What a look at the whole file shows. It decides the forms that could be read two ways.
#[derive(Default)]
struct Survey {
    /// The rules' names, and the words of those with spaces.
    names: HashSet<String>,
    /// The sign of the first rule.
    definer: Option<&'static str>,
    has_rule_numbers: bool,
    has_code_points: bool,
    /// Some `[ ]` can only be a class.
    has_classes: bool,
    /// Some `[ ]` can only be an option, or there is a `{ }`.
    has_options: bool,
    /// Some `[ ]` was taken for an option, however surely.
    has_likely_options: bool,
    has_commas: bool,
    has_bars: bool,
    has_full_stops: bool,
    /// The first `@terminals`.
    terminals_heading: Option<Span>,
}

impl Survey {
    fn of(file: &SourceFile, style: Style) -> Survey {
        // Brackets are judged by the names that are defined, so the first look is only for those.
        let mut survey = Survey::default();
        for _ in 0..2 {
            let lexed = lexer::tokens(file, style, &survey);
            let mut names: HashSet<String> = defined_names(&lexed.tokens).map(str::to_string).collect();
            names.extend(names::words_of_spaced_names(&lexed.tokens, file));
            survey = Survey { names, ..lexed.seen };
        }
        survey
    }

    fn is_w3c(&self) -> bool {
        self.has_rule_numbers || self.has_code_points
    }
}

pub(in crate::reader) fn read(file: &SourceFile) -> Reading {
    let style = |has_escapes, has_quotes_in_classes| Style { has_escapes, has_quotes_in_classes };
    let others = [style(true, true), style(false, false), style(false, true)];
    let mut reading = Reading::best(style(true, false), others, |style| read_in(file, style));
    exceptions::resolve(&mut reading.rules, &mut reading.diagnostics);
    reading
}

fn read_in(file: &SourceFile, style: Style) -> Reading {
    let survey = Survey::of(file, style);
    let lexer::Lexed { tokens, mut scanner, .. } = lexer::tokens(file, style, &survey);
    let tokens = names::join_and_split(&tokens, &survey, &mut scanner);
    let tokens = operators::settle(&tokens, &survey, &mut scanner);
    let mut reading = parser::parse(file, &tokens, scanner.diagnostics);
    terminals::mark(&mut reading.rules, survey.terminals_heading, &mut reading.diagnostics);
    reading
}
