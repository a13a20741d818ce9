//! Makes a pattern of each way in which a grammar can define one.

use std::rc::Rc;

use super::pattern::{self, Body, Pattern};
use super::token_rules::{Piece, TokenRules};
use super::{Request, SkipPattern, Terminal};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

pub(super) struct Patterner<'a> {
    rules: Rc<TokenRules>,
    is_of_bytes: &'a dyn Fn(Span) -> bool,
}

impl<'a> Patterner<'a> {
    pub(super) fn new(request: &Request<'a>, report: &mut Vec<Diagnostic>) -> Self {
        Patterner { rules: Rc::new(TokenRules::of(request, report)), is_of_bytes: request.is_of_bytes }
    }

    pub(super) fn regex(&self, text: &str, span: Span, report: &mut Vec<Diagnostic>) -> Pattern {
        Pattern::regex(pattern::read(text, span, (self.is_of_bytes)(span), report), span)
    }

    pub(super) fn skipped(&self, skipped: &SkipPattern, report: &mut Vec<Diagnostic>) -> Pattern {
        let pattern = match &skipped.text {
            Some(text) => self.regex(text, skipped.span, report),
            None => self.rule(skipped.name.as_deref().unwrap_or_default(), skipped.span),
        };
        report.extend(pattern.empty_error("this `@skip` pattern"));
        pattern
    }

    /// ANTLR allows a token to be empty, but would give it for ever unless it leaves the mode.
    pub(super) fn token_rule(&self, terminal: &Terminal) -> Pattern {
        let must_consume = terminal.lexing().is_some_and(|lexing| lexing.mode_commands.is_empty());
        Pattern { must_consume, ..self.rule(&terminal.name, terminal.span) }
    }

    /// The error for a token rule that is matched against characters, if it needs the lexer.
    pub(super) fn refusal_in_text(&self, name: &str, span: Span) -> Option<Diagnostic> {
        let rule = self.rules.index_of(name);
        let what = match (self.rules.are_recursive[rule], self.rules.see_end[rule]) {
            (true, _) => "calls itself",
            (_, true) => "looks for the end of the input",
            _ => return None,
        };
        let error = Diagnostic::error(span, format!("`{name}` {what}, which a token rule can do only in the lexer"));
        Some(error.hint("flag it `scannerless` in place of `token`"))
    }

    fn rule(&self, name: &str, span: Span) -> Pattern {
        let body = Body::Piece(self.rules.clone(), Piece::Call(self.rules.index_of(name)));
        Pattern { may_give_up: true, ..Pattern::exhaustive(body, span) }
    }
}
