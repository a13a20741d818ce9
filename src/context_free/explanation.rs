//! Puts a cause into words: what won, what it hid, and what to change.

use super::cause::{Cause, Decision, Loser};
use super::productions::Construct;
use super::Reading;
use crate::diagnostic::{render_place, Diagnostic};
use crate::notation::Notation;
use crate::runtime::input::{Input, Pos};
use crate::runtime::report::snippet::quote;
use crate::runtime::tree::display::write_json_string;
use crate::source::{Sources, Span};

/// A longer part of the grammar is cut, in a hint.
const EXCERPT_CHARACTERS: usize = 40;

pub(super) struct Explanation {
    winner: (Span, String),
    loser: (Span, String),
    hint: String,
    /// The same for two explanations that call for the same change.
    pub(super) identity: (Span, Option<Span>),
}

impl Explanation {
    pub(super) fn of<'src>(cause: &Cause, reading: &Reading<'_>, input: &mut impl Input<'src>) -> Self {
        let nonterminal = reading.productions.nonterminal(cause.nonterminal);
        let rule = &reading.grammar.rules[nonterminal.rule].name.text;
        let excerpt = |span| excerpt(&reading.grammar.sources, span);
        let mut text = |(start, end): (u32, u32)| {
            let start = input.align(start as Pos).min(end as Pos);
            match input.token_of(start, end as Pos).text {
                "" if start == end as Pos => "the empty text".to_string(),
                "" => "a layout token".to_string(),
                text => quote(text),
            }
        };
        let loser = match (&cause.loser, &cause.decision) {
            (&Loser::Alternative(span, range), Decision::Outgrew(_)) => {
                (span, format!("so this alternative cannot match {}", text(range)))
            }
            (&Loser::Alternative(span, range), _) => {
                (span, format!("so this alternative, which would match {}, is not tried", text(range)))
            }
            (&Loser::Follower(span), Decision::Took(..)) => (span, "so that text is not left for this".to_string()),
            (&Loser::Follower(span), _) => (span, "so this, which would match, is not tried".to_string()),
        };
        let lost = excerpt(loser.0);
        let has_lookaheads = Notation::of(reading.grammar.sources.file(loser.0)).has_lookaheads();
        let (span, what, hint) = match cause.decision {
            Decision::Won(span, range) => {
                let won = excerpt(span);
                // In the other order a shorter match would hide the longer one, and so break inputs that parse now.
                let is_shorter = matches!(cause.loser, Loser::Alternative(_, (_, end)) if end < range.1);
                let hint = match (is_shorter, has_lookaheads) {
                    (true, true) => {
                        format!("if such input is meant to parse, add a lookahead to `{won}` for what must follow it")
                    }
                    (true, false) => format!("if such input is meant to parse, move what must follow `{won}` into it"),
                    (false, true) => format!("put `{lost}` before `{won}`, or tell the two apart with a lookahead"),
                    (false, false) => format!("put `{lost}` before `{won}`"),
                };
                (span, format!("this alternative of `{rule}` matches {} first, and wins", text(range)), hint)
            }
            Decision::Took(span, range) => {
                let taker = match nonterminal.construct {
                    Construct::Optional => "option",
                    Construct::Repeat => "repeat",
                    _ => "left-recursive alternative",
                };
                let (change, taken) = (if has_lookaheads { "add a lookahead to" } else { "rewrite" }, text(range));
                let hint = format!("{change} `{}`, so that it stops where `{lost}` must begin", excerpt(span));
                (span, format!("this {taker} in `{rule}` takes {taken} and never gives it back"), hint)
            }
            Decision::Cut(span) => (
                span,
                format!("this cut commits `{rule}` to an alternative that then fails"),
                format!("remove the cut, move it further right, or put `{lost}` first"),
            ),
            Decision::Halted(span) => (
                span,
                "this `&&` fails and stops the whole parse".to_string(),
                format!("remove the `&&`, or see that `{lost}` is tried before it"),
            ),
            Decision::Outgrew(span) => (
                span,
                format!("the left recursion through `{rule}` grows past the match that is needed, or never gets to it"),
                "let only one rule of the cycle be left-recursive, with its recursive alternatives first".to_string(),
            ),
        };
        let identity = (span, matches!(cause.decision, Decision::Won(..)).then_some(loser.0));
        Explanation { winner: (span, what), loser, hint, identity }
    }

    /// The lines that follow a parse error. They name no place in the input.
    pub(super) fn notes(&self, sources: &Sources) -> String {
        let won = format!("the input fits the grammar, but {}", self.winner.1);
        let winner = render_place(sources, self.winner.0, "note", &won, None);
        let hint = format!("{}; {}", self.hint, other_reading(sources, self.loser.0));
        let loser = render_place(sources, self.loser.0, "note", &self.loser.1, Some(&hint));
        format!("{winner}\n{loser}")
    }

    /// `start` names the entry rule, if the input is not for the usual one.
    pub(super) fn warning(self, sentence: &str, start: Option<&str>) -> Diagnostic {
        let mut quoted = String::new();
        // Unlike `quote`, this shows all of the input. Writing to a string cannot fail.
        let _ = write_json_string(&mut quoted, sentence);
        let from = start.map_or(String::new(), |start| format!(" from `{start}`"));
        let message = format!("the input {quoted} fits the grammar{from} but is rejected: {}", self.winner.1);
        Diagnostic::warning(self.winner.0, message).hint(self.hint).note(self.loser.0, self.loser.1)
    }
}

fn other_reading(sources: &Sources, span: Span) -> &'static str {
    match Notation::of(sources.file(span)) {
        Notation::Gram => "or add `@context_free`, which hides no parse",
        _ => "or pass --context-free (`@context_free` in a .gram file), which hides no parse",
    }
}

fn excerpt(sources: &Sources, span: Span) -> String {
    let file = sources.file(span);
    let text = file.text.get(span.start - file.base..span.end - file.base).unwrap_or("");
    let line = text.lines().map(str::trim).collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(EXCERPT_CHARACTERS) {
        Some((cut, _)) => format!("{}...", &line[..cut]),
        None if line.is_empty() => "''".to_string(),
        None => line,
    }
}
