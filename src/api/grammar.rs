//! Grammars that are loaded while the program runs.

use std::fmt;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;

use crate::check::load::{self, Loaded};
use crate::check::{check, Checked, Options};
use crate::codegen::generate;
use crate::error::Error;
use crate::interpret::{Interpreter, Limits, Parsed};
use crate::plan::Plans;
use crate::runtime::input::DEFAULT_MAX_DEPTH;
use crate::runtime::report::error::{ErrorKind, ParseError};
use crate::runtime::tree::Tree;
use crate::switches::{Switch, Switches};

/// A checked grammar that parses without being compiled. It gives the same trees and errors as a
/// generated parser, and ignores actions. With `@bytes`, the character U+00NN of a source stands for the byte `NN`.
///
/// ```
/// let grammar = pegen_rs::Grammar::from_text("sum.gram", "sum: sum '+' NUMBER | NUMBER")?;
/// assert_eq!(grammar.parse("1 + 2")?.to_string(), r#"(sum (sum "1") "+" "2")"#);
/// assert_eq!(grammar.parse("1 +").unwrap_err().to_string(), "1:4: expected NUMBER, found end of input");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Grammar {
    checked: Checked,
    interpreter: Interpreter,
    max_depth: usize,
}

impl Grammar {
    /// Reads a grammar from `text`. Messages call it `file_name`, whose extension picks the notation.
    pub fn from_text(file_name: &str, text: &str) -> Result<Self, Error> {
        Grammar::without(&[], file_name, text)
    }

    #[doc(hidden)]
    pub fn without(switches: &[Switch], file_name: &str, text: &str) -> Result<Self, Error> {
        Grammar::new(load::from_text(file_name, text)?, Switches::without(switches))
    }

    /// Reads a grammar from a file.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Grammar::new(load::from_file(path.as_ref())?, Switches::default())
    }

    /// Sets how many rule calls may be open at once. Deeper input is an error. The default is 10,000.
    #[must_use]
    pub fn max_depth(self, max_depth: usize) -> Self {
        Grammar { max_depth, ..self }
    }

    /// Parses `source` from the grammar's first entry rule.
    pub fn parse<'a>(&'a self, source: &'a str) -> Result<Tree<'a>, ParseError> {
        EntryRule { grammar: self, index: 0 }.parse(source)
    }

    /// Parses `source`, and goes on after errors as far as the grammar's `ERROR`s and `@recover` let it.
    ///
    /// ```
    /// let grammar = pegen_rs::Grammar::from_text("list.gram", "list: (NUMBER ';' | ERROR ';')*")?;
    /// let (tree, errors) = grammar.recover("1; x; 3;");
    /// assert_eq!(tree.unwrap().to_string(), r#"(list "1" ";" (ERROR "x") ";" "3" ";")"#);
    /// assert_eq!(errors[0].column(), 4);
    /// # Ok::<(), pegen_rs::Error>(())
    /// ```
    pub fn recover<'a>(&'a self, source: &'a str) -> (Option<Tree<'a>>, Vec<ParseError>) {
        EntryRule { grammar: self, index: 0 }.recover(source)
    }

    /// The rule of `@start` with this name, to parse from.
    ///
    /// ```
    /// let grammar = pegen_rs::Grammar::from_text("list.gram", "@recover\n@start list item\nlist: item*\nitem: NAME ';'")?;
    /// let (tree, _) = grammar.entry("item").unwrap().recover("a");
    /// assert_eq!(tree.unwrap().to_string(), r#"(item "a" (MISSING ";"))"#);
    /// # Ok::<(), pegen_rs::Error>(())
    /// ```
    pub fn entry(&self, name: &str) -> Option<EntryRule<'_>> {
        let index = self.checked.starts.iter().position(|&rule| self.checked.rules[rule].name.text == name)?;
        Some(EntryRule { grammar: self, index })
    }

    /// For the tests of pegen-rs: `take` gets each record of a grammar with `@stream`, and its offset.
    #[doc(hidden)]
    pub fn read_records(
        &self,
        reader: impl Read,
        max_record: usize,
        mut take: impl FnMut(Result<Tree<'_>, ParseError>, u64),
    ) {
        let limits = Limits { max_depth: self.max_depth, max_record };
        self.interpreter.read_records(&self.checked, reader, limits, &mut |record, offset| {
            take(record.map_err(|(error, _)| error), offset);
            ControlFlow::Continue(())
        });
    }

    /// The text of a standalone parser that builds the same trees. For one that runs actions, use a
    /// [`Builder`](crate::Builder).
    pub fn generate(&self) -> String {
        generate(&self.checked, &Plans::new(&self.checked, false), false)
    }

    /// What `pegen-rs lint` says about the grammar.
    pub fn warnings(&self) -> Vec<String> {
        self.checked.rendered_warnings()
    }

    fn new(loaded: Loaded, switches: Switches) -> Result<Self, Error> {
        let checked = check(loaded, &Options { skip_actions: true, switches, ..Options::default() })?;
        Ok(Grammar { interpreter: Interpreter::new(&checked)?, checked, max_depth: DEFAULT_MAX_DEPTH })
    }
}

/// One of a [`Grammar`]'s entry rules. It stands for a generated parser's `parse_…` and `recover_…`.
#[derive(Clone, Copy, Debug)]
pub struct EntryRule<'a> {
    grammar: &'a Grammar,
    index: usize,
}

impl<'a> EntryRule<'a> {
    /// Like [`Grammar::parse`], from this rule.
    pub fn parse(self, source: &'a str) -> Result<Tree<'a>, ParseError> {
        let (tree, mut errors) = self.run(source, false);
        tree.ok_or_else(|| errors.remove(0))
    }

    /// Like [`Grammar::recover`], from this rule.
    pub fn recover(self, source: &'a str) -> (Option<Tree<'a>>, Vec<ParseError>) {
        self.run(source, true)
    }

    fn run(self, source: &'a str, recover: bool) -> Parsed<'a> {
        let Grammar { checked, interpreter, max_depth } = self.grammar;
        if let Some((at, c)) = checked.settings.bytes.and_then(|_| source.char_indices().find(|it| it.1 > '\u{ff}')) {
            let error = ParseError::at(
                source,
                at..at + c.len_utf8(),
                "with `@bytes`, each character stands for a byte, so none may come after U+00FF",
            );
            return (None, vec![ParseError { kind: ErrorKind::Input, ..error }]);
        }
        interpreter.parse_from(self.index, checked, source, *max_depth, recover)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("name", &self.checked.sources.files[0].name).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_is_what_its_flags_say_whatever_its_name() {
        let text = "s: _a invalid_b C d\n_a: NAME\ninvalid_b: NAME\nC: /[0-9]/\nd: NAME";
        let mut loaded = load::from_text("g.gram", text).unwrap();
        for rule in &mut loaded.rules {
            (rule.is_hidden, rule.is_invalid, rule.may_be_token) = (rule.name.text == "d", false, false);
        }
        let grammar = Grammar::new(loaded, Switches::default()).unwrap();
        assert_eq!(grammar.parse("x y 1 z").unwrap().to_string(), r#"(s (_a "x") (invalid_b "y") (C "1") "z")"#);
    }
}
