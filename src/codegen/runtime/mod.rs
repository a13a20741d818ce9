//! Copies what a parser needs of `src/runtime` into one module's worth of text.
//!
//! Two things decide that. A part that the grammar does not need takes all code under its `#[cfg]` with it. Of the
//! items that are left, only those that the parser names, directly or through others, are kept.

mod items;
mod lines;
mod parts;

use std::collections::{BTreeSet, HashSet};

use items::{Item, Mentions};
pub(super) use parts::Parts;

macro_rules! sources {
    ($($name:literal)*) => { &[$(include_str!(concat!("../../runtime/", $name, ".rs"))),*] };
}

/// In the order in which they are copied: first what users call.
const SOURCES: &[&str] = sources!(
    "error" "tree/mod" "tree/walk" "tree/comments" "tree/display" "tree/views" "input" "output" "builder" "steps"
    "language" "engine" "methods" "budget" "glance" "set" "memo" "seeds" "terminals" "automaton" "runs" "keywords" "lexeme"
    "blocks" "cutter" "layout" "fstrings" "skipper" "skip_engine" "tokens" "brackets" "found" "unfinished"
    "external" "characters" "mixed" "program" "machine/mod" "machine/calls" "machine/explaining" "machine/failures"
    "machine/incomplete" "machine/remembering" "machine/labels" "machine/naming" "machine/crossing" "machine/probing"
    "machine/recovery" "machine/skipping" "repair/mod" "repair/scene" "repair/rounds" "repair/edits" "repair/trials"
    "repair/side_effects" "repair/balance" "repair/search" "repair/giving_up" "repair/rebuild" "snippet" "decode"
    "command"
);

/// The runtime without the parts that a grammar does not need.
pub(super) struct Runtime {
    files: Vec<File>,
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
        Self::read(&|name| parts.has(name))
    }

    fn read(has_part: &dyn Fn(&str) -> bool) -> Self {
        let read = |source: &&'static str| {
            let lines = lines::selected(source, has_part)?;
            let comment_length = lines.iter().take_while(|line| line.text.starts_with("//!")).count();
            let comment = lines[..comment_length].iter().map(|line| line.text.replacen("//!", "//", 1)).collect();
            let (imports, items): (Vec<Item>, _) =
                items::split(&lines[comment_length..]).into_iter().partition(Item::is_declaration);
            Some(File { comment, imports: imports.iter().flat_map(Item::outside_imports).collect(), items })
        };
        Runtime { files: SOURCES.iter().filter_map(read).collect() }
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
            let mut was_short = false;
            for item in file.items.iter().filter(|item| item.has_text()) {
                copied.text.push_str(if was_short && !item.is_type_or_impl() { "" } else { "\n" });
                item.write(public.contains(item.subject()), &mut copied.text);
                was_short = item.is_short();
            }
        }
        copied
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The files become one module, and only some grammars need both of two that clash.
    #[test]
    fn no_two_items_have_the_same_name() {
        let (runtime, mut seen) = (Runtime::read(&|_| true), HashSet::new());
        let repeated: Vec<&str> = runtime.names().filter(|&name| !seen.insert(name)).collect();
        assert!(repeated.is_empty() && seen.contains("Engine"), "{repeated:?}");
    }
}
