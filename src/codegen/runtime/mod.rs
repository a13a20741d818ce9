//! Copies what a parser needs of `src/runtime` into one module's worth of text.
//!
//! Two things decide that. A part that the grammar does not need takes its code with it. Of the
//! items that are left, only those that the parser names, directly or through others, are kept.

mod items;
mod lines;
mod omitting;
mod parts;
#[cfg(test)]
mod tests;

use std::collections::{BTreeSet, HashSet};

use crate::reader::code::{pieces, Dialect};
use items::{Item, Mentions};
use lines::Line;
pub(super) use parts::{Part, Parts};

macro_rules! sources {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../../runtime/", $name, ".rs")))),*] };
}

/// In the order in which they are copied: first what users call.
const SOURCES: &[(&str, &str)] = sources!(
    "report/error" "tree/mod" "tree/walk" "tree/events" "tree/comments" "tree/index" "tree/attached" "tree/rewrite"
    "tree/display" "tree/views" "tree/builder" "tree/fields" "tree/chains" "output" "values/mod" "values/steps"
    "values/stack" "language" "program" "prefix/mod" "prefix/stream" "prefix/buffer" "prefix/edges" "prefix/watched"
    "engine/mod" "engine/methods" "engine/spelling" "engine/naming" "engine/abandoning" "engine/labels"
    "engine/text_stack" "engine/counting" "engine/crossing" "engine/recall" "engine/budget" "engine/memo" "engine/seeds"
    "lex/set" "lex/glance" "lex/terminals" "lex/automaton" "lex/open_starts" "lex/runs" "lex/keywords" "lex/lexeme"
    "lex/blocks" "lex/cutter" "lex/layout" "lex/line_ends" "lex/fstrings" "lex/nest_table" "lex/nesting" "lex/commands"
    "lex/modes" "lex/skipper" "skip_engine" "input/mod" "input/tokens" "input/unclosed" "input/found" "input/in_modes"
    "input/unfinished" "input/external" "input/characters" "input/gaps" "input/mixed" "input/partial" "machine/takeover"
    "machine/mod" "machine/calls" "machine/explaining" "machine/failures" "machine/incomplete" "machine/looking"
    "machine/remembering" "machine/labels" "machine/stacking" "machine/counting" "machine/naming" "machine/crossing"
    "machine/openers" "machine/probing" "machine/recovery" "machine/skipping" "machine/guards" "machine/rounds"
    "machine/watching" "machine/fast" "machine/following" "engine/doubts" "search/mod" "search/stacks" "search/calls"
    "search/table" "search/states" "search/log" "search/methods" "search/lending" "search/bindings" "search/rounds"
    "search/passes" "search/limits" "search/watching" "repair/mod" "repair/mender" "repair/next_error" "repair/judge"
    "repair/units" "repair/scene" "repair/edits" "repair/draft" "repair/clues" "repair/quotes" "repair/search"
    "repair/candidates" "repair/closings" "repair/deletions" "repair/insertions" "repair/prices" "repair/trials"
    "repair/side_effects" "repair/giving_up" "repair/rebuild" "repair/values" "repair/advice" "repair/beginning"
    "complete" "report/mistake" "report/wording" "report/lines" "report/snippet" "report/failed_read" "brackets"
    "text/mod" "text/utf8" "text/bytes" "decode" "command/mod" "command/records"
);

/// The type of the input, and that of a copy of it.
pub(super) fn text_types(is_utf8: bool) -> [&'static str; 2] {
    if is_utf8 {
        ["str", "String"]
    } else {
        ["[u8]", "Vec<u8>"]
    }
}

/// The runtime without the parts that a grammar does not need.
pub(super) struct Runtime {
    files: Vec<File>,
    /// What `Str` and `OwnedStr` stand for.
    text_types: [&'static str; 2],
}

struct File {
    /// What the file says of itself.
    comment: Vec<String>,
    imports: Vec<String>,
    items: Vec<Item>,
}

/// What goes into the generated file.
#[derive(Default)]
pub(super) struct Copied {
    pub(super) imports: BTreeSet<String>,
    pub(super) text: String,
}

impl Runtime {
    pub(super) fn with(parts: &Parts) -> Self {
        let read = |lines: &Vec<Line>| {
            let comment_length = lines.iter().take_while(|line| line.text.starts_with("//!")).count();
            let comment = lines[..comment_length].iter().map(|line| line.text.replacen("//!", "//", 1)).collect();
            let (imports, items): (Vec<Item>, _) =
                items::split(&lines[comment_length..]).into_iter().partition(Item::is_declaration);
            File { comment, imports: imports.iter().flat_map(Item::outside_imports).collect(), items }
        };
        let is_wanted = |file: &(&str, &str)| file.0 != "text/bytes" || !parts.has(Part::Utf8);
        let sources = Vec::from_iter(SOURCES.iter().copied().filter(is_wanted));
        let files = omitting::omit(&sources, &|name| parts.has_named(name)).iter().map(read).collect();
        Runtime { files, text_types: text_types(parts.has(Part::Utf8)) }
    }

    /// The names that the rest of a parser's module must leave alone.
    pub(super) fn names(&self) -> impl Iterator<Item = &'static str> + '_ {
        self.files.iter().flat_map(|file| &file.items).filter_map(Item::own_name)
    }

    /// The items that `code` needs.
    pub(super) fn needed_by(mut self, code: &[&str]) -> Copied {
        let types: HashSet<String> = self.names().map(String::from).collect();
        let mut mentions = Mentions::default();
        code.iter().for_each(|code| mentions.add_code(code));
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for item in self.files.iter_mut().flat_map(|file| &mut file.items) {
                has_grown |= item.keep_if_needed(&mut mentions, &types);
            }
        }
        let items = self.files.iter().flat_map(|file| &file.items);
        let public: HashSet<&str> = items.filter(|item| item.is_public()).map(Item::subject).collect();
        let mut copied = Copied::default();
        for file in self.files.into_iter().filter(|file| file.items.iter().any(Item::has_text)) {
            copied.imports.extend(file.imports);
            copied.text.extend(["\n", &file.comment.join("\n"), "\n"]);
            let mut previous: Option<&Item> = None;
            for item in file.items.iter().filter(|item| item.has_text()) {
                let is_apart = previous.is_some_and(|previous| previous.is_public() || item.is_public());
                copied.text.push_str(if is_apart { "\n" } else { "" });
                item.write(public.contains(item.subject()), &mut copied.text);
                previous = Some(item);
            }
        }
        let written_out = pieces(&copied.text, Dialect::Rust).map(|(_, piece)| match piece {
            "Str" => self.text_types[0],
            "OwnedStr" => self.text_types[1],
            _ => piece,
        });
        Copied { text: written_out.collect(), imports: copied.imports }
    }
}
