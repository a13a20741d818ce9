//! Finds the comments of a grammar's files, and the definition that each belongs to.

use std::collections::BTreeMap;

use crate::check::Checked;
use crate::grammar::{Atom, Expr, ExprKind, Rule};
use crate::notation::Notation;
use crate::reader::pest;
use crate::source::{SourceFile, Span};

/// As lines of a `.gram` file.
#[derive(Default)]
pub(super) struct Comments {
    heading: String,
    /// Those above a definition, in it and on its last line, by the place of its name.
    by_owner: BTreeMap<Span, String>,
    rest: String,
}

impl Comments {
    pub(super) fn of<'a>(grammar: &Checked, definitions: impl Iterator<Item = &'a Rule>) -> Self {
        let sources = &grammar.sources;
        let mut owners: BTreeMap<usize, Span> = BTreeMap::new();
        for rule in definitions.filter(|rule| !super::tokens::is_implied(rule)) {
            let (name, file) = (rule.name.span, sources.file(rule.name.span));
            let own = rule.written_alts().iter().filter(|alt| sources.file_index(alt.span) == sources.file_index(name));
            let last = own.map(|alt| alt.span).chain([name]).max_by_key(|span| span.end).unwrap_or(name);
            let after = file.around(last).1;
            owners.entry(last.end + after.find('\n').unwrap_or(after.len())).or_insert(name);
        }
        let is_text =
            |expr: &&Expr| matches!(expr.kind, ExprKind::Atom(Atom::Literal(_) | Atom::Pattern(_) | Atom::Prose(_), _));
        let texts = grammar.rules.iter().chain(&grammar.tokens).flat_map(Rule::parts).filter(is_text);
        let texts: BTreeMap<usize, usize> = texts.map(|expr| (expr.span.start, expr.span.end)).collect();
        let first_name = owners.values().min().map_or(0, |name| name.start);
        let mut comments = Comments::default();
        for file in &sources.files {
            for (span, lines) in comments_in(file, &texts) {
                let is_heading = span.start < first_name && lines.ends_with("\n\n") && comments.by_owner.is_empty();
                match owners.range(span.start..).next() {
                    _ if is_heading => comments.heading += &lines,
                    Some((_, &owner)) => *comments.by_owner.entry(owner).or_insert_with(|| "\n".into()) += &lines,
                    None => comments.rest += &lines,
                }
            }
        }
        comments
    }

    pub(super) fn take_heading(&mut self) -> String {
        std::mem::take(&mut self.heading)
    }

    pub(super) fn take_those_of(&mut self, rule: &Rule) -> String {
        self.by_owner.remove(&rule.name.span).unwrap_or_default()
    }

    pub(super) fn take_rest(self) -> String {
        format!("\n{}", self.rest)
    }
}

/// Those on adjacent lines count as one. `texts` has the ends of literals and classes, by their starts.
fn comments_in(file: &SourceFile, texts: &BTreeMap<usize, usize>) -> Vec<(Span, String)> {
    let (notation, offset) = (Notation::of(file), file.span(0..0).start);
    let mut comments: Vec<(Span, String)> = Vec::new();
    let (mut at, mut joins) = (0, false);
    while let Some(c) = file.text[at..].chars().next() {
        let rest = &file.text[at..];
        let text_end = texts.get(&(offset + at)).map(|end| end - offset).filter(|&end| end > at);
        let Some((length, inside)) = comment_at(rest, notation).filter(|_| text_end.is_none()) else {
            at = text_end.unwrap_or(at + quoted_length(rest, notation).unwrap_or(c.len_utf8()));
            joins &= c.is_whitespace();
            continue;
        };
        let mut lines = String::new();
        for line in inside.trim().lines().map(|line| line.trim().trim_start_matches('*').trim_start()) {
            lines += format!("# {line}").trim_end();
            lines.push('\n');
        }
        let gap = &rest[length..rest.len() - rest[length..].trim_start().len()];
        let stands_apart = gap.matches('\n').count() > 1;
        lines += if lines.is_empty() { "#\n" } else { "" };
        lines += if stands_apart { "\n" } else { "" };
        match comments.last_mut().filter(|_| joins) {
            Some((_, earlier)) => *earlier += &lines,
            None => comments.push((file.span(at..at + length), lines)),
        }
        let starts_line = file.text[..at].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n');
        (at, joins) = (at + length, starts_line && !stands_apart);
    }
    comments
}

/// The length of the comment that `text` starts with, and what it says.
fn comment_at(text: &str, notation: Notation) -> Option<(usize, &str)> {
    let marks: &[(&str, &str)] = match notation {
        Notation::Gram | Notation::Json => &[("#", "\n")],
        Notation::Peg => &[("#", "\n"), ("//", "\n"), ("/*", "*/")],
        Notation::Ebnf => &[("#", "\n"), ("//", "\n"), ("--", "\n"), ("/*", "*/"), ("(*", "*)")],
        Notation::Abnf => &[(";", "\n")],
        Notation::Antlr | Notation::Pest => &[("//!", "\n"), ("///", "\n"), ("//", "\n"), ("/*", "*/")],
    };
    let &(opener, closer) = marks.iter().find(|(opener, _)| text.starts_with(opener))?;
    let inside = &text[opener.len()..];
    let (length, closer_length) = match closer {
        "\n" => (inside.find(closer).unwrap_or(inside.len()), 0),
        _ if notation == Notation::Pest => (pest::comment_length(text)? - opener.len() - closer.len(), closer.len()),
        _ => (inside.find(closer)?, closer.len()),
    };
    Some((opener.len() + length + closer_length, &inside[..length]))
}

/// That of quoted text which is no item, such as a key of JSON or a string in an action.
fn quoted_length(text: &str, notation: Notation) -> Option<usize> {
    let inside = text.strip_prefix('"').filter(|_| notation != Notation::Abnf)?;
    inside.find(['"', '\n']).filter(|&end| inside[end..].starts_with('"')).map(|end| end + 2)
}
