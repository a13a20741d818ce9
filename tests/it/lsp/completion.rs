//! Completion in a user's language.

use serde_json::json;

use super::editor::Editor;
use super::language::{editor, editor_for, SHAPES};
use crate::support::project_file;

fn offered(editor: &mut Editor, marked: &str) -> String {
    let found = editor.edit("f.txt", marked).ask("completion", json!({})).unwrap();
    found.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
}

/// The text after the item with this label is taken.
fn taken(editor: &mut Editor, marked: &str, label: &str) -> String {
    let found = editor.edit("f.txt", marked).ask("completion", json!({})).unwrap();
    let item = found.as_array().unwrap().iter().find(|item| item["label"] == label).unwrap();
    editor.after_edits(&json!([item["textEdit"]]), "f.txt")
}

#[test]
fn keywords_and_names_are_offered_where_they_fit() {
    let mut editor = editor(SHAPES);
    assert_eq!(offered(&mut editor, "let a = 1; ‸"), "fn let print maybe");
    assert_eq!(offered(&mut editor, "let a = 1; pr‸ fn f() {}"), "print");
    assert_eq!(offered(&mut editor, "let a = 1; print ‸; fn f() {}"), "a f");
    assert_eq!(offered(&mut editor, "let a = 1; print a ‸"), "");
    assert_eq!(offered(&mut editor, "let a = 1; let b‸ = 2;"), "a");
    assert_eq!(
        taken(&mut editor, "let é😀 = 1; let été = 1; print é‸;", "été"),
        "let é😀 = 1; let été = 1; print été;"
    );
}

#[test]
fn nothing_is_offered_in_a_comment_or_a_string() {
    let mut editor = editor(SHAPES);
    for text in ["let a = 1; # ‸", "let a = 1; # p‸\n", "let a = 'x ‸';", "let a = 1; print 'x ‸"] {
        assert_eq!(offered(&mut editor, text), "", "{text}");
    }
}

#[test]
fn mistakes_before_the_cursor_do_not_matter() {
    let mut editor = editor(SHAPES);
    for before in ["let a = = 1; print 1;", "let a = 1\nprint 1;", "let a = 1; fn f( {\n  print 1;", "let a = 1 + ;"] {
        assert_eq!(offered(&mut editor, &format!("{before} pr‸")), "print", "{before}");
        assert!(offered(&mut editor, &format!("{before} print 1 + ‸")).starts_with('a'), "{before}");
    }
}

#[test]
fn a_name_may_start_before_its_last_word() {
    let mut editor = editor("@define variable set.VAR\nVAR: /\\$[a-z-]*/\nstart: (set | 'get' VAR)*\nset: 'set' VAR");
    assert_eq!(taken(&mut editor, "set $a-bc get $a-b‸", "$a-bc"), "set $a-bc get $a-bc");
}

#[test]
fn a_stream_is_completed_in_its_record() {
    let mut editor = editor("@stream\nline: 'set' NAME ('on' | 'off') NEWLINE");
    assert_eq!(offered(&mut editor, "set a on\nwrong\nset b ‸"), "on off");
    assert_eq!(offered(&mut editor, "set a on\n‸"), "set");
}

#[test]
fn javascript_is_completed_in_a_function_after_a_mistake() {
    let mut editor = editor_for(project_file("grammars/javascript.gram").to_str().unwrap(), &[]);
    let start = "function one(a {\n  return a / 2\n}\nfunction two() {\n  ";
    assert_eq!(offered(&mut editor, &format!("{start}try {{}} fi‸\n}}")), "finally");
    assert_eq!(offered(&mut editor, &format!("{start}while (1) c‸\n}}")), "continue one a two");
    assert_eq!(offered(&mut editor, &format!("{start}`${{ty‸}}`\n}}")), "typeof one a two");
}
