//! Copies the parts of `src/runtime` that a parser needs into one module's worth of text.

use std::collections::BTreeSet;

use super::Shape;

macro_rules! sources {
    ($($name:literal),*) => { &[$(include_str!(concat!("../runtime/", $name, ".rs"))),*] };
}

const ALWAYS: &[&str] = sources!(
    "error",
    "snippet",
    "input",
    "set",
    "memo",
    "seeds",
    "budget",
    "automaton",
    "runs",
    "program",
    "machine",
    "calls",
    "skipping",
    "failures",
    "recovery"
);
const LEXER: &[&str] = sources!("keywords", "layout", "tokenize", "tokens");
const LEXEMES: &[&str] = sources!("lexeme");
const SCANNERLESS: &[&str] = sources!("characters");
const EXTERNAL: &[&str] = sources!("external");
const TREE: &[&str] = sources!("tree", "builder");
const VALUES: &[&str] = sources!("steps");
const MAIN: &[&str] = sources!("decode", "command");

pub(super) struct RuntimeView {
    /// The `use` lines for `std`.
    pub(super) imports: BTreeSet<&'static str>,
    pub(super) lines: Vec<String>,
}

impl RuntimeView {
    pub(super) fn new(shape: &Shape) -> Self {
        let parts = [
            (TREE, !shape.has_values),
            (VALUES, shape.has_values),
            (ALWAYS, true),
            (LEXEMES, shape.has_lexer || !shape.has_values),
            (LEXER, shape.has_lexer),
            (SCANNERLESS, !shape.has_lexer),
            (EXTERNAL, shape.has_externs),
            (MAIN, shape.has_main),
        ];
        let mut view = RuntimeView { imports: BTreeSet::new(), lines: Vec::new() };
        parts.into_iter().filter(|part| part.1).flat_map(|part| part.0).for_each(|source| view.copy(source));
        view
    }

    /// `lines` also drops the `\r` of a checkout on Windows.
    fn copy(&mut self, source: &'static str) {
        self.blank_line();
        for line in source.lines().take_while(|&line| line != "#[cfg(test)]") {
            match line {
                "" => self.blank_line(),
                _ if line.starts_with("use super::") => {}
                _ if line.starts_with("use ") => drop(self.imports.insert(line)),
                _ => self
                    .lines
                    .push(format!("    {}", line.replacen("//!", "//", 1).replace("pub(crate)", "pub(super)"))),
            }
        }
    }

    fn blank_line(&mut self) {
        if self.lines.last().is_none_or(|line| !line.is_empty()) {
            self.lines.push(String::new());
        }
    }
}
