//! The runtime's items, and which of them some code needs.
//!
//! This goes by names alone, so it may keep an item that is not needed, but never drops one that is.

use std::collections::HashSet;

use super::lines::{length_of_element, Line};
use crate::reader::code::{pieces, Dialect, Piece};

const KEYWORDS: [&str; 10] = ["fn", "struct", "enum", "type", "const", "static", "trait", "impl", "use", "mod"];

/// The names that the code so far has used.
#[derive(Default)]
pub(super) struct Mentions {
    plain: HashSet<String>,
    /// Those that are called after a `.`, or follow a `::`.
    members: HashSet<String>,
}

impl Mentions {
    pub(super) fn add_code(&mut self, code: &str) {
        let parts = pieces(code, Dialect::Rust).filter(|piece| !matches!(piece.0, Piece::Space | Piece::Comment));
        self.add(&parts.map(|piece| piece.1).collect::<Vec<_>>());
    }

    fn add(&mut self, code: &[&str]) {
        for (index, &part) in code.iter().enumerate() {
            match (&code[index.saturating_sub(2)..index], code.get(index + 1).copied()) {
                // A format string can name a constant.
                _ if part.starts_with('"') => {
                    part.split(['{', '}', ':']).skip(1).for_each(|name| note(&mut self.plain, name))
                }
                _ if !part.starts_with(|c: char| c.is_ascii_alphabetic()) => {}
                ([.., "fn"], _) => {}
                ([before, "."], Some("(" | ":")) if *before != "." => note(&mut self.members, part),
                ([before, "."], _) if *before != "." => {}
                ([":", ":"], _) => {
                    note(&mut self.members, part);
                    note(&mut self.plain, part);
                }
                _ => note(&mut self.plain, part),
            }
        }
    }
}

fn note(names: &mut HashSet<String>, name: &str) {
    if !names.contains(name) {
        names.insert(name.to_string());
    }
}

pub(super) struct Item {
    keyword: &'static str,
    /// For an `impl`, the name of its type. It is empty for `()`.
    name: &'static str,
    implemented: Option<&'static str>,
    is_public: bool,
    /// For an `impl` or a trait, those up to its brace.
    lines: Vec<Line>,
    members: Option<Vec<Item>>,
    is_kept: bool,
}

pub(super) fn split(mut lines: &[Line]) -> Vec<Item> {
    let mut items = Vec::new();
    while let Some(start) = lines.iter().position(|line| !line.text.trim().is_empty()) {
        let (own, rest) = lines[start..].split_at(length_of_element(&lines[start..]));
        items.push(Item::of(own));
        lines = rest;
    }
    items
}

impl Item {
    fn of(lines: &[Line]) -> Self {
        let preface = lines.iter().take_while(|line| line.is_preface()).count();
        let code = lines.get(preface).map_or(&[][..], |line| &line.code);
        let at =
            (0..code.len()).find(|&at| KEYWORDS.contains(&code[at]) && code.get(at + 1) != Some(&"fn")).unwrap_or(0);
        let (keyword, name) = (code.get(at).copied().unwrap_or(""), code.get(at + 1).copied().unwrap_or(""));
        let is_public = code.first() == Some(&"pub") && code.get(1) != Some(&"(");
        let mut item =
            Item { keyword, name, implemented: None, is_public, lines: lines.to_vec(), members: None, is_kept: false };
        if keyword == "impl" {
            (item.name, item.implemented) = implemented(&code[at + 1..]);
        }
        if let Some(brace) =
            lines.iter().position(|line| line.code.last() == Some(&"{")).filter(|_| matches!(keyword, "impl" | "trait"))
        {
            item.members = Some(split(&lines[brace + 1..lines.len() - 1]));
            item.lines.truncate(brace + 1);
        }
        item
    }

    pub(super) fn is_declaration(&self) -> bool {
        matches!(self.keyword, "use" | "mod")
    }

    /// The line of a `use` of something outside the runtime.
    pub(super) fn outside_imports(&self) -> Option<String> {
        let is_outside = self.keyword == "use" && matches!(self.name, "core" | "alloc" | "std");
        is_outside.then(|| self.lines[0].text.replace("use alloc", "use self::alloc"))
    }

    pub(super) fn own_name(&self) -> Option<&'static str> {
        (self.keyword != "impl").then_some(self.name)
    }

    /// Gives whether more is kept than before. `own` has the names of all the runtime's items.
    pub(super) fn keep_if_needed(&mut self, mentions: &mut Mentions, own: &HashSet<String>) -> bool {
        let own_trait = self.implemented.filter(|&name| own.contains(name));
        let has_type =
            matches!(self.name, "" | "u8") || (own.contains(self.name) && mentions.plain.contains(self.name));
        if !has_type || own_trait.is_some_and(|name| !mentions.plain.contains(name)) {
            return false;
        }
        let is_whole = self.implemented.is_some() && own_trait.is_none();
        let mut has_grown = false;
        for member in self.members.iter_mut().flatten() {
            if is_whole || member.is_public || member.keyword == "type" || mentions.members.contains(member.name) {
                has_grown |= member.keep(mentions);
            }
        }
        let is_empty_impl = self.keyword == "impl" && self.implemented.is_none() && !has_grown;
        has_grown | (!is_empty_impl && self.keep(mentions))
    }

    fn keep(&mut self, mentions: &mut Mentions) -> bool {
        if !self.is_kept {
            // Users get the documentation of what they can name. The rest of it is for work on the runtime.
            self.lines.retain(|line| self.is_public || !line.text.trim_start().starts_with("///"));
            // The copy is skipped as a whole.
            self.lines.retain(|line| line.text.trim() != "#[rustfmt::skip]");
            mentions.add(&self.lines.iter().flat_map(|line| &line.code).copied().collect::<Vec<_>>());
        }
        !std::mem::replace(&mut self.is_kept, true)
    }

    pub(super) fn has_text(&self) -> bool {
        self.is_kept
    }

    pub(super) fn is_public(&self) -> bool {
        self.is_public
    }

    /// The name of the type that it is, or gives methods to.
    pub(super) fn subject(&self) -> &'static str {
        self.name
    }

    /// What users cannot name needs no more than `pub` on its fields and methods.
    pub(super) fn write(&self, is_of_public_type: bool, text: &mut String) {
        let mut own = String::new();
        self.write_as_it_is(&mut own);
        let (head, body) = own.split_at(own.find('{').unwrap_or(own.len()));
        let inner = if is_of_public_type { "pub(super)" } else { "pub" };
        text.extend([head.replace("pub(crate)", "pub(super)"), body.replace("pub(crate)", inner)]);
    }

    fn write_as_it_is(&self, text: &mut String) {
        self.lines.iter().for_each(|line| text.extend([&line.text, "\n"]));
        let Some(members) = &self.members else { return };
        for (index, member) in members.iter().filter(|member| member.is_kept).enumerate() {
            text.push_str(if member.is_public && index > 0 { "\n" } else { "" });
            member.write_as_it_is(text);
        }
        text.push_str("}\n");
    }
}

/// The type and the trait in what follows an `impl`.
fn implemented(code: &[&'static str]) -> (&'static str, Option<&'static str>) {
    let (mut depth, mut names) = (0, vec![""]);
    for &part in code.iter().take_while(|&&part| part != "{") {
        match (part, depth, names.last_mut()) {
            ("<", ..) => depth += 1,
            (">", ..) => depth -= 1,
            ("for", 0, _) => names.push(""),
            (_, 0, Some(name)) if part.starts_with(char::is_alphabetic) => *name = part,
            _ => {}
        }
    }
    (names[names.len() - 1], (names.len() > 1).then_some(names[0]))
}
