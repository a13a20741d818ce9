//! Reads JSON with the place of every value, which serde_json does not keep.

use crate::diagnostic::Diagnostic;
use crate::grammar::Name;
use crate::limits;
use crate::reader::cursor::{invalid_text, is_typographic_quote};
use crate::reader::plain::too_deep;
use crate::runtime::snippet::quote;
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
    let mut reader = Reader { file, at: 0, faults };
    let value = reader.value(0)?;
    match reader.peek() {
        None => Ok(value),
        Some(_) => Err(reader.unexpected("the end of the file")),
    }
}

struct Reader<'a> {
    file: &'a SourceFile,
    at: usize,
    faults: &'a mut Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn value(&mut self, depth: usize) -> Read<Value> {
        let (first, start) = (self.peek(), self.at);
        let kind = match first {
            Some('{' | '[') if depth == limits::NESTING => return Err(too_deep(self.next_character())),
            Some('{') => Kind::Object(self.elements('}', |this| this.member(depth + 1))?),
            Some('[') => Kind::List(self.elements(']', |this| this.value(depth + 1))?),
            Some('"') => Kind::String(self.string()?),
            Some(c) if c.is_ascii_alphanumeric() || c == '-' => {
                let rest = self.rest();
                self.at += rest.find(|c: char| !c.is_ascii_alphanumeric() && !"+-._".contains(c)).unwrap_or(rest.len());
                Kind::Word(self.file.text[start..self.at].to_string())
            }
            _ => return Err(self.unexpected(if depth == 0 { "'{'" } else { "a list or a string" })),
        };
        Ok(Value { kind, span: self.file.span(start..self.at) })
    }

    fn member(&mut self, depth: usize) -> Read<(Name, Value)> {
        if self.peek() != Some('"') {
            return Err(self.unexpected("the name of a rule in double quotes"));
        }
        let start = self.at;
        let name = Name { text: self.string()?, span: self.file.span(start..self.at) };
        if !self.eat(':') {
            return Err(self.unexpected("':'"));
        }
        Ok((name, self.value(depth)?))
    }

    fn elements<T>(&mut self, closer: char, element: impl Fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let opener = self.next_character();
        self.at += 1;
        let mut elements = Vec::new();
        while !self.eat(closer) {
            elements.push(element(self)?);
            let (next, place) = (self.peek(), self.next_character());
            if next != Some(closer) && !self.eat(',') {
                return Err(self.unexpected(&format!("',' or '{closer}'")).note(opener, "the bracket opens here"));
            } else if next == Some(',') && self.peek() == Some(closer) {
                self.faults
                    .push(Diagnostic::error(place, "JSON allows no comma after the last element").hint("remove it"));
            }
        }
        Ok(elements)
    }

    fn string(&mut self) -> Read<String> {
        let opener = self.next_character();
        self.at += 1;
        let mut text = String::new();
        loop {
            let start = self.at;
            let c = self.rest().chars().next().filter(|&c| c != '\n').ok_or_else(|| invalid_text("\"", opener))?;
            self.at += c.len_utf8();
            match c {
                '"' => return Ok(text),
                '\\' => match self.escape() {
                    Some(c) => text.push(c),
                    None => self.faults.push(
                        Diagnostic::error(
                            self.file.span(start..self.at),
                            "this escape stands for no character in JSON",
                        )
                        .hint(r#"escapes look like \n, \" or \u00e9; write \\ for a backslash"#),
                    ),
                },
                _ => text.push(c),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        const SIMPLE: [(char, char); 8] =
            [('"', '"'), ('\\', '\\'), ('/', '/'), ('b', '\x08'), ('f', '\x0c'), ('n', '\n'), ('r', '\r'), ('t', '\t')];
        if let Some(&(_, c)) = SIMPLE.iter().find(|pair| self.rest().starts_with(pair.0)) {
            self.at += 1;
            return Some(c);
        }
        let first = self.code_unit("u")?;
        let second = if (0xd800..0xdc00).contains(&first) { Some(self.code_unit("\\u")?) } else { None };
        char::decode_utf16([first].into_iter().chain(second)).next()?.ok()
    }

    fn code_unit(&mut self, prefix: &str) -> Option<u16> {
        let digits = self.rest().strip_prefix(prefix)?.get(..4).filter(|digits| !digits.starts_with('+'))?;
        let unit = u16::from_str_radix(digits, 16).ok()?;
        self.at += prefix.len() + 4;
        Some(unit)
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
        let hint = match self.peek() {
            Some('\'') => "JSON has only double quotes",
            Some('#' | '/') => "JSON has no comments",
            _ => super::SHAPE,
        };
        Diagnostic::error(span, format!("expected {wanted}, found {found}")).hint(hint)
    }

    fn eat(&mut self, c: char) -> bool {
        let is_there = self.peek() == Some(c);
        self.at += usize::from(is_there);
        is_there
    }

    /// Skips blanks.
    fn peek(&mut self) -> Option<char> {
        self.at = self.file.text.len() - self.rest().trim_start_matches([' ', '\t', '\n']).len();
        self.rest().chars().next()
    }

    fn next_character(&self) -> Span {
        self.file.span(self.at..self.at + self.rest().chars().next().map_or(0, char::len_utf8))
    }

    fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }
}
