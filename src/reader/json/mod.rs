//! Reads a `.json` grammar: an object from rule name to a list of alternatives, each a list of strings.
//! It may be written as a Python literal.

mod string;
mod value;

use std::collections::HashSet;

use super::{plain, rule_named};
use crate::diagnostic::{closest, Diagnostic};
use crate::grammar::{Alt, Expr, Name, Rule};
use crate::limits;
use crate::notation::Notation;
use crate::runtime::report::snippet::quote;
use crate::source::SourceFile;
use value::{Kind, Value};

pub(super) fn read(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let members = value::read(file, diagnostics).and_then(|value| match value.kind {
        Kind::Object(members) => Ok(members),
        _ => Err(misshapen(&value, "an object of rules")),
    });
    let Ok(members) = members.map_err(|fault| diagnostics.push(fault)) else { return Vec::new() };
    let keys = members.iter().map(|(key, _)| key.text.as_str()).collect();
    let mut reader = Reader { keys, suggestions: 0, diagnostics };
    members.iter().map(|(key, value)| reader.rule(key, value)).collect()
}

struct Reader<'a> {
    keys: HashSet<&'a str>,
    /// How many strings have been compared with every key, which is slow.
    suggestions: usize,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    fn rule(&mut self, key: &Name, value: &Value) -> Rule {
        let alts = match &value.kind {
            Kind::List(alts) if alts.is_empty() => vec![Alt::of([plain::never(value.span)], value.span)],
            Kind::List(alts) => alts.iter().filter_map(|alt| self.alternative(alt)).collect(),
            _ => {
                self.diagnostics.push(misshapen(value, "a list of alternatives"));
                Vec::new()
            }
        };
        Rule { alts, ..rule_named(self.name(&key.text), key.span) }
    }

    fn alternative(&mut self, value: &Value) -> Option<Alt> {
        let Kind::List(items) = &value.kind else {
            self.diagnostics.push(misshapen(value, "an alternative, which is a list of strings"));
            return None;
        };
        Some(plain::alternative(items.iter().filter_map(|item| self.item(item)).collect(), value.span))
    }

    fn item(&mut self, value: &Value) -> Option<Expr> {
        let Kind::String(text) = &value.kind else {
            self.diagnostics.push(misshapen(value, "a string"));
            return None;
        };
        if self.keys.contains(text.as_str()) {
            return Some(plain::reference(self.name(text), value.span));
        }
        if let Some(name) = in_angles(text).filter(|_| self.suggestions < limits::DIAGNOSTICS) {
            self.suggestions += 1;
            if let Some(meant) = closest(name, self.keys.iter().filter_map(|key| in_angles(key))) {
                let warning =
                    Diagnostic::warning(value.span, format!("`{text}` is no rule's name, so it is a literal"));
                self.diagnostics.push(warning.hint(format!("did you mean `<{meant}>`?")));
            }
        }
        Some(plain::literal(text, value.span))
    }

    /// The key without `<` `>`, unless that is another rule's key.
    fn name<'k>(&self, key: &'k str) -> &'k str {
        in_angles(key).filter(|name| !self.keys.contains(name)).unwrap_or(key)
    }
}

fn in_angles(text: &str) -> Option<&str> {
    text.strip_prefix('<')?.strip_suffix('>').filter(|name| !name.is_empty())
}

fn misshapen(value: &Value, wanted: &str) -> Diagnostic {
    let found = match &value.kind {
        Kind::Object(_) => "an object".to_string(),
        Kind::List(_) => "a list".to_string(),
        Kind::String(_) => "a string".to_string(),
        Kind::Word(word) => quote(word),
    };
    Diagnostic::error(value.span, format!("expected {wanted}, found {found}")).hint(Notation::Json.shape())
}
