//! Names the sets of kinds that rules test.

use std::collections::HashMap;

use askama::Template;

use super::names::{Namer, Symbols};
use super::text::{filled, Byte};
use crate::plan::analysis::first::FirstSets;
use crate::plan::model::Glance;
use crate::support::bitset::BitSet;
use crate::support::ranges::ranges;

/// A larger set of kinds is written as bits, and only once. The SQL dialects have thousands of those.
const MOST_NAMED: usize = 100;

/// A test of the next kind, which is held in a variable or read at a position.
#[derive(Template, Clone)]
#[template(path = "parser/test.askama", escape = "none")]
pub(super) struct Test {
    pub(super) members: Members,
    /// `None` stands for the variable `kind`.
    pub(super) at: Option<&'static str>,
    pub(super) is_negated: bool,
    pub(super) is_of_bytes: bool,
}

#[derive(Clone)]
pub(super) enum Members {
    Kind(String),
    Byte(Byte),
    Set(String),
}

impl Test {
    pub(super) fn negated(self) -> Test {
        Test { is_negated: !self.is_negated, ..self }
    }
}

pub(super) struct SetView {
    pub(super) name: String,
    pub(super) is_of_bytes: bool,
    pub(super) is_in_bits: bool,
    /// Kinds by name or as bits, or ranges of bytes.
    pub(super) lines: Vec<String>,
}

impl SetView {
    /// The members, if they fit on the line of the set's name.
    pub(super) fn short_form(&self) -> Option<&str> {
        self.lines
            .first()
            .filter(|line| self.lines.len() == 1 && line.len() < 60)
            .map(|line| line.trim_end_matches(','))
    }
}

pub(super) struct GlanceView {
    pub(super) name: String,
    /// The fields of a `runtime::glance::Glance`, each with its lines.
    pub(super) lists: [(&'static str, Vec<String>); 3],
}

pub(super) struct Sets<'a> {
    symbols: &'a Symbols,
    first: &'a FirstSets,
    namer: Namer,
    names: HashMap<(BitSet, bool, String), String>,
    pub(super) views: Vec<SetView>,
    pub(super) glances: Vec<GlanceView>,
}

impl<'a> Sets<'a> {
    pub(super) fn new(symbols: &'a Symbols, first: &'a FirstSets, namer: Namer) -> Self {
        Sets { symbols, first, namer, names: HashMap::new(), views: Vec::new(), glances: Vec::new() }
    }

    /// Gives the name of the glance's table.
    pub(super) fn glance(&mut self, glance: &Glance, name: String) -> String {
        let lines = |set: &BitSet| filled(self.first.as_read(set, false).iter().map(|kind| &self.symbols.kinds[kind]));
        let lists =
            [("wanted", lines(&glance.wanted)), ("passed", lines(&glance.passed)), ("unsure", lines(&glance.unsure))];
        if let Some(known) = self.glances.iter().find(|known| known.lists == lists) {
            return known.name.clone();
        }
        let name = self.namer.unique(name);
        self.glances.push(GlanceView { name: name.clone(), lists });
        name
    }

    /// Equal small sets that are asked for under different names stay apart, so that no name misleads.
    pub(super) fn members(&mut self, set: &BitSet, is_of_bytes: bool, name: impl FnOnce() -> String) -> Members {
        let (kinds, set) = (&self.symbols.kinds, self.first.as_read(set, is_of_bytes));
        match set.iter().next().filter(|_| set.len() == 1) {
            Some(only) if !is_of_bytes => return Members::Kind(kinds[only].clone()),
            Some(only) if only < 0x80 => return Members::Byte(Byte(only as u8)),
            _ => {}
        }
        let (wanted, is_in_bits) = (name(), !is_of_bytes && set.len() > MOST_NAMED);
        let key = (set.clone(), is_of_bytes, if is_in_bits { String::new() } else { wanted.clone() });
        let name = self.names.entry(key).or_insert_with(|| {
            let name = self.namer.unique(if is_in_bits { format!("MANY_KINDS_{}", self.views.len()) } else { wanted });
            let lines = match (is_of_bytes, is_in_bits) {
                (true, _) => {
                    filled(ranges(set.iter()).iter().map(|(first, last)| format!("({first:#04x}, {last:#04x})")))
                }
                (_, true) => filled(set.words().iter().take(kinds.len().div_ceil(64)).map(|word| format!("{word:#x}"))),
                _ => filled(set.iter().map(|kind| &kinds[kind])),
            };
            self.views.push(SetView { name: name.clone(), is_of_bytes, is_in_bits, lines });
            name
        });
        Members::Set(name.clone())
    }
}
