//! The library's unit tests compare `meta.gram` with the reader.

use super::{Bundled, GRAMMARS};
use crate::support::project_file;

const TINY: Bundled = Bundled("tiny_meta");

fn text_of(name: &str) -> String {
    std::fs::read_to_string(project_file("grammars").join(name)).unwrap()
}

#[test]
fn the_smallest_meta_grammar_finds_alternatives_and_items() {
    TINY.gives(
        "a: b 'c' | d",
        r#"(start (rules (rule "a" ":" (alternatives (alternatives (items (items (item "b")) (item "'c'"))) "|" (items (item "d"))) NEWLINE)))"#,
    );
    TINY.rejects(&["", "a:", "a: b*", "a: b |"]);
}

#[test]
fn the_smallest_meta_grammar_reads_the_toy_grammar_and_itself() {
    let rule_names = |file: &str| {
        let tree = TINY.parse(&text_of(file)).success();
        tree.split("(rule \"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(rule_names("toy.gram"), "start statements statement assignment if_statement sum product atom");
    assert_eq!(rule_names("tiny_meta.gram"), "start rules rule alternatives items item");
}

#[test]
fn the_full_meta_grammar_reads_every_bundled_grammar() {
    for path in GRAMMARS.iter() {
        Bundled("meta").accepts(&[&std::fs::read_to_string(path).unwrap()]);
    }
}
