//! Rules as text without their actions, a line for each alternative.

use super::printable;
use crate::grammar::{Expr, Rule};
use crate::source::Span;

const NEXT_ALTERNATIVE: &str = "\n    | ";

/// The text of all rules, in which each item can be marked.
///
/// The grammar's files would not do: actions bury the items, and each use of a parameter has the
/// place of its argument, in some other rule.
pub(super) struct Listing {
    text: String,
    pub(super) rules: Vec<Span>,
}

impl Listing {
    /// Lists the rules, and moves the spans of their alternatives and items into the listing.
    pub(super) fn relocate(rules: &mut [Rule]) -> Self {
        let mut text = String::new();
        let rules = rules.iter_mut().map(|rule| append(rule, &mut text)).collect();
        Listing { text, rules }
    }

    pub(super) fn text(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }
}

fn append(rule: &mut Rule, text: &mut String) -> Span {
    let start = text.len();
    let flag = if rule.is_scannerless { " (scannerless)" } else { "" };
    *text += &format!("{}{flag}:", printable(&rule.full_name()));
    let before_alternative = if rule.alts.len() > 1 { NEXT_ALTERNATIVE } else { " " };
    for alt in &mut rule.alts {
        text.push_str(before_alternative);
        let alt_start = text.len();
        text.push_str(&printable(&alt.to_string()));
        alt.span = Span { start: alt_start, end: text.len() };
        // A rule named `left` must not be found in `%left`.
        let marker_length = alt.marker.map_or(0, |(side, _)| format!("%{} ", side.word()).len());
        let items = Span { start: alt_start + marker_length, end: text.len() };
        locate(alt.items.iter_mut().map(|item| &mut item.expr).collect(), items, text);
    }
    Span { start, end: text.len() }
}

/// Finds `exprs`, in their order, in the text of what they are part of.
fn locate(exprs: Vec<&mut Expr>, whole: Span, text: &str) {
    let mut from = whole.start;
    for expr in exprs {
        let own = printable(&expr.to_string());
        // The group in `[a b]` has no brackets of its own, and so is not found.
        let start = text[from..whole.end].find(&own).map(|at| from + at);
        let span = start.map_or(whole, |start| Span { start, end: start + own.len() });
        (expr.span, from) = (span, span.end);
        locate(expr.children_mut(), span, text);
    }
}
