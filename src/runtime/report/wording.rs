//! Puts a mistake into words. That is the last thing that happens to it.

use super::error::{ErrorKind, ParseError, MAX_ERRORS, MAYBE_MISSING};
use super::lines::Lines;
use super::mistake::{Limit, Mistake, Problem, Seen, SeenLayout, Wish};
use super::snippet::{quote, quote_character};

/// A longer list of what was expected is cut, in the message.
const LISTED: usize = 8;

impl Mistake {
    pub(crate) fn worded(self, lines: &Lines<'_>) -> ParseError {
        let kind = match self.problem {
            Problem::Limit(_) | Problem::TooMany => ErrorKind::Limit,
            #[cfg(not(omit = "skip_rules"))]
            Problem::Unexpected(Seen::Comment(_, Some(_))) => ErrorKind::Limit,
            _ => ErrorKind::Syntax,
        };
        let mut message = match (self.problem, &self.expected[..]) {
            (Problem::Unexpected(seen), []) => format!("unexpected {}", seen.words().1),
            (Problem::Unexpected(seen), wishes) => {
                let (article, noun) = seen.words();
                ["expected ", &list_expected(wishes), ", found ", article, &noun].concat()
            }
            (Problem::Limit(Limit::Work(reason)), _) => format!("{reason}: the search passes its limit on work"),
            (Problem::Limit(Limit::Depth(limit)), _) => too_deep(limit),
            (Problem::TooMany, _) => format!("too many errors: recovery stops here, at its limit of {MAX_ERRORS}"),
            (Problem::Own(message), _) => message,
        };
        let mut labels = Vec::new();
        if let Some((name, opener)) = self.unclosed {
            let (line, column) = lines.line_column(opener.start);
            message += &format!("; unclosed {name} opened at line {line}, column {column}");
            labels.push((opener, format!("unclosed {name}")));
        }
        labels.extend(self.earlier_line.map(|end| (end..end, MAYBE_MISSING.to_string())));
        let expected = self.expected.into_iter().map(|wish| wish.name.into_owned()).collect();
        let error = ParseError::placed(kind, lines.place(self.span.start), self.span, message);
        ParseError { expected, is_incomplete: self.is_incomplete, other_places: labels.into(), ..error }
    }
}

impl Seen {
    /// An article or none, and a noun.
    fn words(self) -> (&'static str, String) {
        match self {
            Seen::EndOfInput => ("", "end of input".into()),
            Seen::EndOfLine => ("", "end of line".into()),
            Seen::LineBreak => ("a ", "line break".into()),
            #[cfg(not(omit = "layout"))]
            Seen::Layout(layout) => match layout {
                SeenLayout::Newline => ("", "NEWLINE".into()),
                SeenLayout::Indent => ("", "INDENT (unexpected indentation)".into()),
                SeenLayout::Dedent => ("", "DEDENT (the end of the block)".into()),
                SeenLayout::BadDedent => ("a ", "dedent that matches no outer indentation level".into()),
            },
            Seen::Token(Some(name), text) => ("", [&name, " ", &quote(&text)].concat()),
            Seen::Token(None, text) => ("", quote(&text)),
            Seen::Character(c) => ("", quote_character(c)),
            Seen::Stray(c, None) => ("a ", format!("stray character {}", quote_character(c))),
            Seen::Stray(c, Some(word)) => {
                ("a ", format!("stray character {} in {}", quote(&c.to_string()), quote(&word)))
            }
            Seen::BrokenString(read, None) => ("an ", format!("unclosed string {}", quote(&read))),
            Seen::BrokenString(read, Some(c)) => {
                ("a ", format!("string that cannot go on with {} after {}", quote_character(c), quote(&read)))
            }
            Seen::Unfinished(read) => ("", format!("{}, which is never closed or finished", quote(&read))),
            #[cfg(not(omit = "skip_rules"))]
            Seen::Comment(name, limit) => match limit {
                None => ("an ", format!("unclosed {name}")),
                Some(Limit::Depth(limit)) => ("a ", format!("{name} in which {}", too_deep(limit))),
                Some(Limit::Work(reason)) => ("a ", format!("{name} in which {reason}")),
            },
        }
    }
}

fn too_deep(limit: usize) -> String {
    format!("the input is nested deeper than the limit of {limit} rule calls (max_depth)")
}

fn list_expected(wishes: &[Wish]) -> String {
    let mut shown: Vec<&str> = wishes.iter().map(|wish| &wish.shown[..]).collect();
    let rest;
    if shown.len() > LISTED {
        // What the construct needs, ends it or has a name is likelier to be the missing thing than an operator.
        let is_word = |name: &str| name.trim_start_matches(['\'', '"']).starts_with(char::is_alphabetic);
        let mut ranked: Vec<(bool, u8, &str)> = Vec::new();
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
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => [&others.join(", "), " or ", last].concat(),
        _ => shown.concat(),
    }
}

/// These lists are short, and each use of the library's sort adds 0.1 s to the build.
fn insert_sorted<T: Ord>(list: &mut Vec<T>, item: T) {
    list.insert(list.partition_point(|known| *known < item), item);
}
