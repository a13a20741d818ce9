//! The crate compiles the runtime only with all of its parts. These tests look at it without them.

use std::collections::HashSet;
use std::process::Command;

use super::parts::PARTS;
use super::*;

/// What a generated parser has of its own.
const SURROUNDINGS: &str = "#![allow(warnings)]
extern crate alloc;
type List<T> = &'static [T];
type Text = &'static str;
const MEMO_SLOTS: usize = 1;
const STACK_SLOTS: &[usize] = &[];
const ACTIONS_NEED_INPUT: bool = true;
const NOTES_ABANDONED: bool = true;
const REPEATS_ROUNDS: bool = true;
const RESCANS_LAST_TOKEN: bool = true;
const CUTS_IN_RUNS: bool = true;
static FIRST_BYTES: [u16; 256] = [0; 256];
use self::{by_tables as quick_skip, by_tables as quick_token};
fn quick_in_mode(_: u16, text: &[u8], at: usize) -> (u16, usize) { by_tables(text, at) }
fn run_predicate(_: u32, _: &[Token<'_>]) -> bool { true }
fn as_constant(lexicon: &Lexicon) -> &Lexicon { lexicon }
";

/// All but this part, and those that never come without it.
fn all_but(omitted: Part) -> Parts {
    let mut parts = Vec::from_iter(PARTS.iter().map(|known| known.0).filter(|&part| part != omitted));
    for _ in PARTS {
        let is_whole =
            |known: &&(Part, &str, &[Part])| [&[known.0], known.2].concat().iter().all(|it| parts.contains(it));
        parts = PARTS.iter().filter(is_whole).map(|known| known.0).collect();
    }
    Parts(parts)
}

/// Every item is kept, since the names in a user's grammar can make any of them look needed.
fn compiler_errors(parts: &Parts) -> String {
    let runtime = Runtime::with(parts);
    let mut names = Vec::from_iter(runtime.names().map(String::from));
    for (_, text) in SOURCES {
        let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
        names.extend(words.collect::<HashSet<_>>().into_iter().map(|word| format!("a::{word}")));
    }
    let Copied { imports, text } = runtime.needed_by(&[&names.join(" ")]);
    let (folder, imports) = (tempfile::tempdir().unwrap(), Vec::from_iter(imports).join("\n"));
    std::fs::write(folder.path().join("lib.rs"), format!("mod pegen {{ {SURROUNDINGS}{imports}{text} }}")).unwrap();
    let arguments = ["--edition=2021", "--crate-type=lib", "--emit=metadata", "--error-format=short", "lib.rs"];
    let output = Command::new("rustc").args(arguments).current_dir(&folder).output().unwrap();
    String::from_utf8(output.stderr).unwrap()
}

/// Unless `COMPILE_ALL` is set, only the three that most others depend on.
#[test]
fn the_runtime_compiles_without_each_part() {
    let is_checked =
        |part| matches!(part, Part::Lexer | Part::Memo | Part::Utf8) || std::env::var_os("COMPILE_ALL").is_some();
    let checked = PARTS.iter().filter(|known| is_checked(known.0));
    let mut errors = Vec::from_iter(checked.map(|&(part, name, _)| (name, compiler_errors(&all_but(part)))));
    errors.retain(|(_, errors)| !errors.is_empty());
    assert!(errors.is_empty(), "{errors:#?}");
}

#[test]
fn the_switches_are_few_and_name_parts() {
    let named = SOURCES.iter().flat_map(|file| file.1.split("(omit = \"").skip(1));
    let named = Vec::from_iter(named.filter_map(|rest| rest.split('"').next()));
    assert_eq!(HashSet::<&str>::from_iter(named.clone()), PARTS.iter().map(|known| known.1).collect());
    assert!(named.len() <= 351 && PARTS.len() <= 42, "{} switches", named.len());
}

/// The files become one module, and only some grammars need both of two that clash.
#[test]
fn no_two_items_have_the_same_name() {
    let (runtime, mut seen) = (Runtime::with(&Parts(PARTS.iter().map(|known| known.0).collect())), HashSet::new());
    let repeated: Vec<&str> = runtime.names().filter(|&name| !seen.insert(name)).collect();
    assert!(repeated.is_empty() && seen.contains("Engine"), "{repeated:?}");
}
