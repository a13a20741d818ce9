//! Broken and unfinished text in the bundled languages.

use pegen_rs::{Grammar, Switch};

use super::example;
use crate::support::project_file;

fn recovering(name: &str) -> Grammar {
    let path = project_file(&format!("grammars/{name}.gram"));
    let text = std::fs::read_to_string(&path).unwrap();
    Grammar::without(&[Switch::SecondChance], path.to_str().unwrap(), &format!("@recover\n{text}")).unwrap()
}

#[test]
fn no_repair_starts_a_comment() {
    let samples = [
        ("javascript", "r = a / b c d e;", r#"(ERROR "c" "d" "e") ";")"#),
        ("rust", "fn f() { r = a / b c d e; }", r#"(ERROR "c" "d" "e") ";")"#),
        ("toml", "b = \"x", r#"(pair (key "b") " " "=" " " (ERROR "\"x") (MISSING string))"#),
    ];
    for (name, input, part) in samples {
        let grammar = recovering(name);
        let (tree, errors) = grammar.recover(input);
        let tree = tree.unwrap().to_string();
        assert!(tree.contains(part), "{tree}");
        assert!(errors.len() == 1 && !errors[0].message().contains('/'), "{errors:?}");
    }
}

#[test]
fn each_start_of_an_example_is_valid_or_incomplete() {
    for name in ["blocks", "javascript", "json", "rust", "sql", "toml"] {
        let (grammar, text) = (recovering(name), example(name));
        for (end, _) in text.char_indices() {
            let error = grammar.parse(&text[..end]).err();
            assert!(error.as_ref().is_none_or(|error| error.is_incomplete()), "{error:?} in {:?}", &text[..end]);
        }
    }
}
