//! Reads JSON, or a Python literal, with the place of every value, which serde_json does not keep.

use super::string;
use crate::diagnostic::Diagnostic;
use crate::grammar::{is_word_start, Name};
use crate::limits;
use crate::notation::Notation;
use crate::reader::cursor::{invalid_text, is_typographic_quote};
use crate::reader::plain::too_deep;
use crate::runtime::report::snippet::quote;
use crate::source::{SourceFile, Span};

type Read<T> = Result<T, Diagnostic>;

pub(super) struct Value {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

pub(super) enum Kind {
    Object(Vec<(Name, Value)>),
    List(Vec<Value>),
    String(String),
    /// A number or a bare word, none of which has a place in a grammar.
    Word(String),
}

/// Faults that leave the structure clear go to `faults`. Any other ends the reading.
pub(super) fn read(file: &SourceFile, faults: &mut Vec<Diagnostic>) -> Read<Value> {
    let mut reader = Reader { file, at: 0, faults, is_python: false, odd_escapes: Vec::new() };
    reader.skip_assignment();
    let value = reader.value(0)?;
    reader.eat(';');
    if !reader.is_python {
        reader.faults.extend(reader.odd_escapes.iter().copied().map(string::bad_escape));
    }
    match reader.peek() {
        None => Ok(value),
        Some(_) => Err(reader.unexpected("the end of the file")),
    }
}

struct Reader<'a> {
    file: &'a SourceFile,
    at: usize,
    faults: &'a mut Vec<Diagnostic>,
    /// Whether something has shown that this is no JSON.
    is_python: bool,
    /// Backslashes that start no escape. Python keeps them, and in JSON they are faults.
    odd_escapes: Vec<Span>,
}

impl<'a> Reader<'a> {
    fn value(&mut self, depth: usize) -> Read<Value> {
        let (first, start) = (self.peek(), self.at);
        let kind = match first {
            Some('{' | '[' | '(') if depth == limits::NESTING => return Err(too_deep(self.next_character())),
            Some('{') => Kind::Object(self.elements('}', |this| this.member(depth + 1))?),
            Some('[') => Kind::List(self.elements(']', |this| this.value(depth + 1))?),
            Some('(') => return self.tuple(depth),
            _ if string::starts(self.rest()) => {
                let (text, span) = self.string()?;
                return Ok(Value { kind: Kind::String(text), span });
            }
            Some(c) if c.is_ascii_alphanumeric() || c == '-' => {
                let rest = self.rest();
                self.at += rest.find(|c: char| !c.is_ascii_alphanumeric() && !"+-._".contains(c)).unwrap_or(rest.len());
                Kind::Word(self.file.text[start..self.at].to_string())
            }
            _ => return Err(self.unexpected(if depth == 0 { "'{'" } else { "a list or a string" })),
        };
        Ok(Value { kind, span: self.file.span(start..self.at) })
    }

    /// Without a comma, round brackets only group.
    fn tuple(&mut self, depth: usize) -> Read<Value> {
        let start = self.at;
        let mut elements = self.elements(')', |this| this.value(depth + 1))?;
        let span = self.file.span(start..self.at);
        self.is_python = true;
        match &elements[..] {
            [only] if !self.file.slice(Span { start: only.span.end, end: span.end }).contains(',') => {
                Ok(elements.remove(0))
            }
            _ => Ok(Value { kind: Kind::List(elements), span }),
        }
    }

    fn member(&mut self, depth: usize) -> Read<(Name, Value)> {
        if self.peek().is_none() || !string::starts(self.rest()) {
            return Err(self.unexpected("the name of a rule in quotes"));
        }
        let (text, span) = self.string()?;
        if !self.eat(':') {
            return Err(self.unexpected("':'"));
        }
        Ok((Name { text, span }, self.value(depth)?))
    }

    fn elements<T>(&mut self, closer: char, element: impl Fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let opener = self.next_character();
        self.at += 1;
        let mut elements = Vec::new();
        while !self.eat(closer) {
            elements.push(element(self)?);
            if self.peek() != Some(closer) && !self.eat(',') {
                return Err(self.unexpected(&format!("',' or '{closer}'")).note(opener, "the bracket opens here"));
            }
        }
        Ok(elements)
    }

    /// Python joins strings that stand side by side.
    fn string(&mut self) -> Read<(String, Span)> {
        let start = self.at;
        let mut text = String::new();
        loop {
            let string = string::read(self.file, self.at, self.faults)?;
            text += &string.text;
            self.at = string.end;
            self.is_python |= string.is_python;
            self.odd_escapes.extend(string.odd_escapes);
            if self.peek().is_none() || !string::starts(self.rest()) {
                return Ok((text, self.file.span(start..string.end)));
            }
            let message = "this string is read as a part of the one before it, as in Python";
            let warning = Diagnostic::warning(self.next_character(), message);
            self.faults.push(warning.hint("put a comma between two items"));
        }
    }

    /// Takes the `name =` or `name: Type =` before a Python literal.
    fn skip_assignment(&mut self) {
        self.peek();
        let line = self.rest().lines().next().unwrap_or("");
        let target = line.split_once('=').map(|(target, _)| target);
        let is_name = |target: &&str| target.starts_with(is_word_start) && !target.contains(['{', '"', '\'']);
        if let Some(target) = target.filter(is_name) {
            self.at += target.len() + 1;
            self.is_python = true;
        }
    }

    fn unexpected(&mut self, wanted: &str) -> Diagnostic {
        let (found, span) = match (self.peek(), self.next_character()) {
            (Some(c), span) if is_typographic_quote(c) => return invalid_text(&c.to_string(), span),
            (Some(c), span) => (quote(&c.to_string()), span),
            (None, _) => {
                let end = self.file.text.trim_end().len();
                ("the end of the file".to_string(), self.file.span(end..end))
            }
        };
        Diagnostic::error(span, format!("expected {wanted}, found {found}")).hint(Notation::Json.shape())
    }

    fn eat(&mut self, c: char) -> bool {
        let is_there = self.peek() == Some(c);
        self.at += usize::from(is_there);
        is_there
    }

    /// Skips blanks and comments.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.at = self.file.text.len() - self.rest().trim_start_matches([' ', '\t', '\n']).len();
            let rest = self.rest();
            self.at += match rest.as_bytes() {
                [b'#', ..] | [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'\\', b'\n', ..] => 2,
                _ => return rest.chars().next(),
            };
        }
    }

    fn next_character(&self) -> Span {
        self.file.span(self.at..self.at + self.rest().chars().next().map_or(0, char::len_utf8))
    }

    fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }
}
