//! The grammar as data: the lexer's tables, and the program that explains errors.

use askama::Template;

use super::names::{identifier, Symbols};
use super::runtime::{Part, Parts};
use super::text::{filled, spelled_ranges, Quoted};
use crate::check::Checked;
use crate::lexer::plain::Opening;
use crate::lexer::Lexer;
use crate::plan::assemble::tables::Tables;
use crate::plan::model::Plan;
use crate::runtime::lex::automaton::Automaton;
use crate::runtime::lex::commands::Command;
use crate::runtime::lex::lexeme::LINE_END;
use crate::runtime::lex::terminals::Spelling;
use crate::runtime::program::Term;
use crate::switches::Switch;

/// How many of an automaton's numbers share a line.
const ROW: usize = 48;

#[derive(Template)]
#[template(path = "parser/tables.askama", escape = "none")]
pub(super) struct TablesView<'a> {
    pub(super) parts: &'a Parts,
    pub(super) grammar: &'a Checked,
    pub(super) lexer: &'a Lexer,
    pub(super) careful: &'a Plan,
    pub(super) tables: &'a Tables,
    pub(super) symbols: &'a Symbols,
}

#[derive(Template)]
#[template(path = "parser/automaton.askama", escape = "none")]
struct AutomatonView<'a> {
    automaton: &'a Automaton,
    parts: &'a Parts,
}

impl TablesView<'_> {
    /// The constant and number of each of the grammar's own kinds, and of each field.
    fn constants(&self) -> Vec<(&str, usize)> {
        let kinds = self.symbols.kinds.iter().map(String::as_str).zip(0..).skip(usize::from(LINE_END) + 1);
        let fields = self.symbols.fields.iter().map(String::as_str).zip(0..).filter(|field| field.0 != "OPEN");
        kinds
            .chain(
                fields
                    .filter(|field| self.parts.has(Part::Views) || (field.1 % 2 == 1 && self.parts.has(Part::Fields))),
            )
            .collect()
    }

    fn rule_of(&self, function: &usize) -> String {
        self.careful
            .functions
            .get(*function)
            .map_or("(rounds)".into(), |planned| identifier(&self.grammar.rules[planned.rule].name.text))
    }

    fn automaton<'a>(&'a self, automaton: &'a Automaton) -> AutomatonView<'a> {
        AutomatonView { automaton, parts: self.parts }
    }

    fn commands(&self) -> String {
        let spell = |command: &Command| match command.is_plain() {
            true => "NO_COMMAND".to_string(),
            false => format!("Command {{ fate: {:?}, changes: &{:?} }}", command.fate, command.changes),
        };
        slice(filled(self.lexer.tokens.lexicon.commands.iter().map(spell)))
    }

    fn spelling(&self, spelling: &Spelling) -> String {
        match spelling {
            Spelling::Exact(text) => format!("Exact({})", Quoted(text.clone())),
            Spelling::Pattern(state) => format!("Pattern({state})"),
        }
    }

    fn ranges(&self, bytes: &[u8]) -> String {
        slice(filled(spelled_ranges(bytes).iter().map(|(first, last)| format!("({first}, {last})"))))
    }

    fn openings(&self) -> String {
        let spell = |Opening { bytes, kind, followers }: &Opening| {
            let kind = &self.symbols.kinds[usize::from(*kind)];
            format!("(b\"{}\", {kind}, b\"{}\")", bytes.escape_ascii(), followers.escape_ascii())
        };
        slice(filled(self.tables.plain.openings.iter().map(spell)))
    }

    fn quoted(&self, text: &str) -> Quoted {
        Quoted(text.to_string())
    }

    fn texts(&self, texts: &[String]) -> String {
        slice(filled(texts.iter().cloned().map(Quoted)))
    }

    fn terms(&self) -> String {
        let spell = |(name, text, role): &Term| format!("({}, {}, {role:?})", self.quoted(name), self.quoted(text));
        slice(filled(self.tables.program.terms.iter().map(spell)))
    }

    fn spellings(&self, terminals: &[(String, String, bool)]) -> String {
        let (names, quoted) = (terminals.iter(), |text| self.quoted(text));
        slice(filled(names.map(|(name, text, any_case)| format!("({}, {}, {any_case})", quoted(name), quoted(text)))))
    }

    fn values<T: std::fmt::Debug>(&self, values: &[T]) -> String {
        values_of(values)
    }

    fn lists<T: std::fmt::Debug>(&self, lists: &[Vec<T>]) -> String {
        lists_of(lists)
    }
}

impl AutomatonView<'_> {
    fn values<T: std::fmt::Debug>(&self, values: &[T]) -> String {
        let rows = values
            .chunks(ROW * 2 / size_of::<T>())
            .map(|row| row.iter().map(|value| format!("{value:?},")).collect::<String>());
        slice(rows.collect())
    }
}

fn values_of<T: std::fmt::Debug>(values: &[T]) -> String {
    slice(filled(values.iter().map(|value| format!("{value:?}"))))
}

fn lists_of<T: std::fmt::Debug>(lists: &[Vec<T>]) -> String {
    slice(filled(lists.iter().map(|list| format!("&{list:?}"))))
}

/// A short list stands on the line of its field.
fn slice(lines: Vec<String>) -> String {
    match &lines[..] {
        [] => "&[]".to_string(),
        [only] if only.len() < 80 => format!("&[{}]", only.trim_end_matches(',')),
        _ => format!("&[\n        {}\n    ]", lines.join("\n        ")),
    }
}
