//! Gives a colour to each token and comment of a tree, whatever the names in it mean.

use std::ops::Range;

use super::guide::{kind_of, Guide, TokenGuide};
use super::kinds::{COMMENT, KEYWORD, NUMBER, OPERATOR, STRING};
use super::spans::trimmed;
use crate::grammar::is_word_part;
use crate::grammar::kinds::Kind;
use crate::runtime::brackets::{CLOSERS, OPENERS};
use crate::runtime::text::is_quote;
use crate::runtime::tree::events::Event;
use crate::runtime::tree::{Node, Tree};

/// As in `br"…"`.
const LONGEST_STRING_PREFIX: usize = 3;

#[derive(Clone)]
pub(super) struct Paint {
    pub(super) span: Range<usize>,
    pub(super) kind: Kind,
    /// Whether `@highlight` names its node or its field. It then keeps its colour even if it is a defined name.
    pub(super) is_fixed: bool,
}

/// In order.
pub(super) fn paint(tree: &Tree<'_>, guide: &Guide) -> Vec<Paint> {
    let (source, open, strings, paints) = (tree.source(), Vec::new(), Vec::new(), Vec::new());
    let mut painter = Painter { guide, source, open, strings, is_escaped: false, paints };
    for event in tree.root().walk() {
        match event {
            Event::Enter(token) if token.is_token() => painter.add_token(token),
            Event::Enter(node) => painter.open.push((node, painter.fixed_colour(node))),
            Event::Leave(token) if token.is_token() => {}
            Event::Leave(_) => {
                painter.open.pop();
                painter.strings.pop_if(|string| string.depth > painter.open.len());
            }
        }
    }
    let mut paints = painter.paints;
    for comment in tree.comments() {
        let span = trimmed(comment.span(), comment.text());
        paints.extend((!span.is_empty()).then(|| Paint {
            span,
            kind: guide.of_comment(comment.name()),
            is_fixed: true,
        }));
    }
    paints.sort_by_key(|paint| paint.span.start);
    paints
}

struct Painter<'a> {
    guide: &'a Guide,
    source: &'a str,
    /// The nodes around the next token, each with the colour of all that is in it.
    open: Vec<(Node<'a>, Option<Kind>)>,
    strings: Vec<OpenString<'a>>,
    /// Whether the last token was a backslash that escapes the next.
    is_escaped: bool,
    paints: Vec<Paint>,
}

/// A string whose quotes are tokens of their own.
struct OpenString<'a> {
    quote: &'a str,
    /// How many nodes are open, up to the one that holds it.
    depth: usize,
}

impl<'a> Painter<'a> {
    fn fixed_colour(&self, node: Node<'_>) -> Option<Kind> {
        let own = self.guide.of_node(node).colour;
        let Some(&(parent, inherited)) = self.open.last() else { return own };
        kind_of(node, &self.guide.of_node(parent).highlighted).or(own).or(inherited)
    }

    fn add_token(&mut self, token: Node<'a>) {
        let (span, mut guide) = (token.span(), self.guide.of_token(token));
        // Such as ABNF's `DIGIT`.
        guide.is_piece |= guide.is_in_text && span.len() == 1;
        if span.is_empty() || token.is_layout() {
            return;
        }
        if guide.is_gap {
            // Some languages count a comma as white space.
            let has_comment = token.text().contains(|c: char| !c.is_whitespace() && c != ',');
            let span = trimmed(span, token.text());
            return self.paints.extend(has_comment.then_some(Paint { span, kind: COMMENT, is_fixed: true }));
        }
        let fixed = self.fixed_colour(token);
        let is_in_string = fixed.is_none() && self.follow_strings(span.clone(), guide);
        let Some(kind) =
            fixed.or(guide.colour).or(is_in_string.then_some(STRING)).or_else(|| self.by_text(&span, guide))
        else {
            return;
        };
        let is_joined = is_in_string || guide.is_piece;
        match self.paints.last_mut() {
            Some(last) if is_joined && last.span.end == span.start && last.kind == kind => last.span.end = span.end,
            _ if self.source[span.clone()].trim().is_empty() && kind != COMMENT && kind != STRING => {}
            _ => self.paints.push(Paint { span, kind, is_fixed: fixed.is_some() }),
        }
    }

    /// Gives whether the token is a part of a string. The lexer's tokens deeper in one are code, as in `${a}`.
    fn follow_strings(&mut self, span: Range<usize>, guide: TokenGuide) -> bool {
        let (text, was_escaped) = (&self.source[span.clone()], self.is_escaped);
        self.is_escaped = text == "\\" && !was_escaped;
        let is_inside = self.strings.last().is_some_and(|open| guide.is_in_text || open.depth == self.open.len());
        // Two quotes are an empty string.
        if was_escaped || !text.chars().all(is_quote) || !matches!(text.len(), 1 | 3) {
            return is_inside;
        }
        let Some(holder) = self.open.iter().rposition(|(node, _)| node.span() != span) else { return is_inside };
        match self.strings.last().filter(|open| open.depth == holder + 1) {
            Some(open) if open.quote == text => drop(self.strings.pop()),
            Some(_) => {}
            None if self.source[span.end..self.open[holder].0.span().end.max(span.end)].contains(text) => {
                self.strings.push(OpenString { quote: text, depth: holder + 1 });
            }
            None => return is_inside,
        }
        true
    }

    fn by_text(&self, span: &Range<usize>, guide: TokenGuide) -> Option<Kind> {
        let text = &self.source[span.clone()];
        if guide.is_piece && text.starts_with(is_word_part) && self.source[..span.start].ends_with(is_word_part) {
            return self
                .paints
                .last()
                .filter(|last| last.kind == NUMBER && last.span.end == span.start)
                .map(|_| NUMBER);
        }
        let after_prefix = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let is_string = after_prefix.starts_with(is_quote) && text.len() - after_prefix.len() <= LONGEST_STRING_PREFIX;
        if is_string && (after_prefix == text || text.ends_with(is_quote)) {
            Some(STRING)
        } else if text.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit()) {
            Some(NUMBER)
        } else if text.contains(is_word_part) {
            self.is_keyword(span, guide).then_some(KEYWORD)
        } else {
            let is_punctuation =
                guide.is_punctuation || [OPENERS, CLOSERS, [",", ";", ":"]].as_flattened().contains(&text);
            (!is_punctuation && !text.contains(char::is_whitespace)).then_some(OPERATOR)
        }
    }

    fn is_keyword(&self, span: &Range<usize>, guide: TokenGuide) -> bool {
        let Some(literal) = guide.literal else { return false };
        if guide.is_piece {
            return span.len() > 1 && !self.source[span.end..].starts_with(is_word_part);
        }
        !guide.is_soft
            || self.open.last().is_some_and(|&(node, _)| self.guide.of_node(node).literals.contains(&literal))
    }
}
