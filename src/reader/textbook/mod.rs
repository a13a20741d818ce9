//! Reads PEG and EBNF. Each has a lexer that evens out its dialects, and one parser serves both.
//!
//! A few signs mean different things in different dialects. A file is then read in each way, and the first reading
//! that makes sense of it wins.

pub(super) mod characters;
pub(super) mod ebnf;
mod parser;
pub(super) mod peg;
mod scanner;
mod token;

use std::collections::HashSet;

use crate::diagnostic::Diagnostic;
use crate::grammar::{Argument, Expr, Rule};

/// What one way of reading a file gave.
pub(super) struct Reading {
    rules: Vec<Rule>,
    /// The files that `%import` names.
    pub(super) imports: Vec<Argument>,
    diagnostics: Vec<Diagnostic>,
}

impl Reading {
    pub(super) fn report(self, diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
        diagnostics.extend(self.diagnostics);
        self.rules
    }

    pub(super) fn is_flawless(&self) -> bool {
        self.diagnostics.is_empty() && self.faults() == 0
    }

    /// The first reading without faults, or else the one with the fewest.
    fn best<S>(first: S, others: impl IntoIterator<Item = S>, read: impl Fn(S) -> Reading) -> Reading {
        let mut best = read(first);
        let mut fewest = best.faults();
        for style in others {
            if fewest == 0 {
                break;
            }
            let reading = read(style);
            let faults = reading.faults();
            if faults < fewest {
                (best, fewest) = (reading, faults);
            }
        }
        best
    }

    /// Errors, and names that are not defined.
    fn faults(&self) -> usize {
        let names = self.rules.iter().flat_map(|rule| rule.parameters.iter().chain([&rule.name]));
        let mut known: HashSet<&str> = names.map(|name| name.text.as_str()).chain(["ANY"]).collect();
        let used = self.rules.iter().flat_map(Rule::parts).filter_map(Expr::name);
        self.diagnostics.iter().filter(|one| one.is_error()).count() + used.filter(|name| known.insert(name)).count()
    }
}
