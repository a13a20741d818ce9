//! Collects what was expected at the farthest failure, and puts it into words.

use super::error::ParseError;
use super::input::Input;
use super::input::Pos;
use super::snippet::line_and_column;
use super::snippet::quote;

/// A longer list of what was expected is cut, in the message.
const LISTED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Expected {
    /// One of the program's texts.
    Text(u32),
    /// The text of an earlier match.
    Same(Pos, Pos),
    End,
    /// A lookahead or a predicate objected.
    SomethingElse,
}

#[derive(Default)]
pub(crate) struct Failures {
    pub(crate) farthest: Pos,
    /// Each with the start of the rule or group that expected it.
    pub(crate) expected: Vec<(Expected, Pos)>,
    /// How many memo entries there were before the parse got this far.
    pub(crate) earlier_entries: usize,
}

impl Failures {
    #[inline]
    pub(crate) fn add(&mut self, pos: Pos, expected: Expected, start: Pos, memo_entries: usize) {
        if pos > self.farthest {
            (self.farthest, self.earlier_entries) = (pos, memo_entries);
            self.expected.clear();
        }
        if pos == self.farthest {
            self.expected.push((expected, start));
        }
    }

    pub(crate) fn error<'src>(&self, texts: &[impl AsRef<str>], input: &mut impl Input<'src>) -> ParseError {
        let mut distinct = self.expected.clone();
        distinct.sort_unstable_by_key(|&(expected, start)| (expected, Pos::MAX - start));
        distinct.dedup_by_key(|entry| entry.0);
        let mut names = Vec::new();
        let mut opened = None;
        for (expected, start) in distinct {
            let name = match expected {
                Expected::Text(text) => texts[text as usize].as_ref().to_string(),
                Expected::Same(start, end) => quote(input.token(start, end).text),
                Expected::End => "end of input".to_string(),
                Expected::SomethingElse => continue,
            };
            opened = opened.max(is_closer(&name).then_some(start));
            names.push(name);
        }
        names.sort_unstable();
        names.dedup();
        let found = input.found(self.farthest, opened);
        let mut message = match &names[..] {
            [] => format!("unexpected {}", found.what.trim_start_matches("an ").trim_start_matches("a ")),
            names => format!("expected {}, found {}", list_expected(names), found.what),
        };
        if let Some(offset) = found.unclosed {
            let (line, column) = line_and_column(input.source(), offset);
            let bracket = &input.source()[offset..=offset];
            message += &format!("; unclosed '{bracket}' opened at line {line}, column {column}");
        }
        ParseError::new(input.source(), found.span, message).expecting(names)
    }
}

fn is_closer(name: &str) -> bool {
    matches!(name, "')'" | "']'" | "'}'")
}

fn list_expected(names: &[String]) -> String {
    let mut shown: Vec<&str> = names.iter().map(String::as_str).collect();
    let rest = format!("one of {} more", names.len().saturating_sub(LISTED - 2));
    if shown.len() > LISTED {
        // What ends or names a construct is likelier to be the missing thing than an operator.
        shown.sort_by_key(|&name| match name {
            _ if is_closer(name) => 0,
            _ if name.starts_with(char::is_alphabetic) => 1,
            "','" | "';'" | "':'" => 2,
            _ => 3,
        });
        shown.truncate(LISTED - 2);
        shown.push(&rest);
    }
    match shown.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => shown.concat(),
    }
}
