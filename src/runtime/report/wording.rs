//! Puts a mistake into words. That is the last thing that happens to it.

use super::error::{ErrorKind, ParseError, MAX_ERRORS, MAYBE_MISSING};
use super::lines::Place;
use super::mistake::{Limit, Mistake, Problem, Seen, SeenLayout, Wish};
use super::snippet::{with_character, with_quote};
use crate::runtime::Str;

/// A longer list of what was expected is cut, in the message.
const LISTED: usize = 8;
/// Most messages are no longer, and so need one allocation.
const MESSAGE_ROOM: usize = 128;

impl Mistake {
    /// For the only mistake in `source`, which starts at `first`. An index of its lines would not pay.
    pub(crate) fn worded_alone(self, source: &Str, first: Place) -> ParseError {
        self.worded(&|offset| first.moved_to(source, offset))
    }

    pub(crate) fn worded(self, place_of: &dyn Fn(usize) -> Place) -> ParseError {
        let kind = match self.problem {
            Problem::Limit(_) | Problem::TooMany => ErrorKind::Limit,
            Problem::Unexpected(Seen::Comment(_, Some(_))) => ErrorKind::Limit,
            _ => ErrorKind::Syntax,
        };
        let mut message = match (self.problem, &self.expected[..]) {
            (Problem::Unexpected(seen), []) => seen.after("unexpected ".into(), ["", ""]),
            (Problem::Unexpected(seen), wishes) => seen.after(list_expected(wishes) + ", found ", ["a ", "an "]),
            (Problem::Limit(Limit::Work(reason)), _) => format!("{reason}: the search passes its limit on work"),
            (Problem::Limit(Limit::Depth(limit)), _) => too_deep(limit),
            (Problem::TooMany, _) => format!("too many errors: recovery stops here, at its limit of {MAX_ERRORS}"),
            (Problem::Own(message), _) => message,
        };
        let mut labels = Vec::new();
        if let Some((name, opener)) = self.unclosed {
            let Place { line, column, .. } = place_of(opener.start);
            message += &format!("; unclosed {name} opened at line {line}, column {column}");
            labels.push((opener, format!("unclosed {name}")));
        }
        labels.extend(self.earlier_line.map(|end| (end..end, MAYBE_MISSING.to_string())));
        let expected = self.expected.into_iter().map(|wish| wish.name.into_owned()).collect();
        let error = ParseError::placed(kind, place_of(self.span.start), self.span, message);
        ParseError { expected, is_incomplete: self.is_incomplete, other_places: labels.into(), ..error }
    }
}

impl Seen {
    /// Adds its words to `text`, with these articles.
    fn after(self, text: String, [a, an]: [&str; 2]) -> String {
        match self {
            Seen::EndOfInput => text + "end of input",
            Seen::EndOfLine => text + "end of line",
            Seen::LineBreak => text + a + "line break",
            Seen::Layout(layout) => match layout {
                SeenLayout::Newline => text + "NEWLINE",
                SeenLayout::Indent => text + "INDENT (unexpected indentation)",
                SeenLayout::Dedent => text + "DEDENT (the end of the block)",
                SeenLayout::BadDedent => text + a + "dedent that matches no outer indentation level",
            },
            Seen::Token(Some(name), token) => with_quote(text + &name[..] + " ", &token),
            Seen::Token(None, token) => with_quote(text, &token),
            Seen::Character(c) => with_character(text, c),
            Seen::Stray(c, None) => with_character(text + a + "stray character ", c),
            Seen::Stray(c, Some(word)) => {
                with_quote(with_quote(text + a + "stray character ", &c.to_string()) + " in ", &word)
            }
            Seen::BrokenString(read, None) => with_quote(text + an + "unclosed string ", &read),
            Seen::BrokenString(read, Some(c)) => {
                with_quote(with_character(text + a + "string that cannot go on with ", c) + " after ", &read)
            }
            Seen::Unfinished(read) => with_quote(text, &read) + ", which is never closed or finished",
            Seen::Comment(name, limit) => match limit {
                None => format!("{text}{an}unclosed {name}"),
                Some(Limit::Depth(limit)) => format!("{text}{a}{name} in which {}", too_deep(limit)),
                Some(Limit::Work(reason)) => format!("{text}{a}{name} in which {reason}"),
            },
        }
    }
}

fn too_deep(limit: usize) -> String {
    format!("the input is nested deeper than the limit of {limit} rule calls (max_depth)")
}

/// `wishes` is not empty.
fn list_expected(wishes: &[Wish]) -> String {
    let mut shown: Vec<&str> = wishes.iter().map(|wish| &wish.shown[..]).collect();
    let rest;
    if shown.len() > LISTED {
        // What the construct needs, ends it or has a name is likelier to be the missing thing than an operator.
        let is_word = |name: &str| name.trim_start_matches(['\'', '"']).starts_with(char::is_alphabetic);
        let mut ranked: Vec<(bool, u8, &str)> = Vec::with_capacity(wishes.len());
        for Wish { name, shown, is_optional, ends_part } in wishes {
            let order = [*ends_part, name.starts_with(char::is_alphabetic), is_word(name), true];
            insert_sorted(&mut ranked, (*is_optional, order.iter().take_while(|holds| !**holds).count() as u8, shown));
        }
        let needed = ranked.iter().take_while(|(is_optional, order, _)| !is_optional || *order == 0).count();
        let operators = ranked[needed..].iter().filter(|(_, order, _)| *order == 3).count();
        let is_after_operand = (1..LISTED).contains(&needed) && 3 * operators >= 2 * (ranked.len() - needed);
        shown = ranked.iter().take(if is_after_operand { needed } else { LISTED - 2 }).map(|one| one.2).collect();
        rest = format!("one of {} more", wishes.len() - (LISTED - 2));
        shown.push(if is_after_operand { "an operator" } else { &rest });
    }
    shown.dedup();
    let mut text = String::with_capacity(MESSAGE_ROOM) + "expected " + shown[0];
    for (index, name) in shown.iter().enumerate().skip(1) {
        text = text + if index + 1 < shown.len() { ", " } else { " or " } + name;
    }
    text
}

/// These lists are short, and each use of the library's sort adds 0.1 s to the build.
fn insert_sorted<T: Ord>(list: &mut Vec<T>, item: T) {
    list.insert(list.partition_point(|known| *known < item), item);
}
