//! Renaming keeps what the grammar and its actions mean, or is refused.

use serde_json::json;

use super::editor::Editor;

/// Gives what the server told the user.
#[track_caller]
fn check(text: &str, new_name: &str, expected: &str) -> String {
    let mut editor = Editor::new(&[]);
    let edit = editor.edit("g.gram", text).ask("rename", json!({ "newName": new_name })).unwrap();
    assert_eq!(editor.after(&edit, "g.gram"), expected);
    editor.messages.join(" ")
}

#[track_caller]
fn refused(text: &str, new_name: &str, reason: &str) {
    let mut editor = Editor::new(&[("lib.gram", "lib: NAME"), ("o.peg", "peg <- 'x'")]);
    let error = editor.edit("g.gram", text).ask("rename", json!({ "newName": new_name })).unwrap_err();
    assert!(error["message"].as_str().unwrap().contains(reason), "{error}");
}

#[test]
fn each_kind_of_name() {
    assert_eq!(check("@start a\r\n‸a: '😀a' a # a\r\nb<a>: a", "é", "@start é\r\né: '😀a' é # a\r\nb<a>: a"), "");
    check("@skip C\n‸C: /c/\na: NAME", "NOTE", "@skip NOTE\nNOTE: /c/\na: NAME");
    check("l<‸p>[Vec<p>]: p+ { p }\np: l<p>", "q", "l<q>[Vec<q>]: q+ { q }\np: l<p>");
    check("a[T]: ‸x=b \\x &{ x.ok } { x } | x=b { x }", "y", "a[T]: y=b \\y &{ y.ok } { y } | x=b { x }");
    check("a: b -> ‸n | c -> n", "m", "a: b -> m | c -> m");
    check("a: b ) b\n‸b: (b", "c", "a: c ) c\nc: (c");
}

#[test]
fn across_imports_in_both_directions() {
    let importer = "@import 'lib.gram'\nstart: item own\nown: NAME";
    let mut editor = Editor::new(&[("lib.gram", "item: NAME"), ("é b.gram", importer), ("apart.gram", "item: NAME")]);
    let edit =
        editor.edit("a.gram", &importer.replace("item", "‸item")).ask("rename", json!({ "newName": "x" })).unwrap();
    let texts = ["a.gram", "é b.gram", "lib.gram", "apart.gram"].map(|name| editor.after(&edit, name));
    assert_eq!(texts, [&importer.replace("item", "x"), &importer.replace("item", "x"), "x: NAME", "item: NAME"]);
    let edit =
        editor.edit("a.gram", &importer.replace("own:", "‸own:")).ask("rename", json!({ "newName": "x" })).unwrap();
    assert_eq!(edit["changes"].as_object().unwrap().len(), 1);
    let error = editor.edit("lib.gram", "‸item: NAME").ask("rename", json!({ "newName": "own" })).unwrap_err();
    assert!(error["message"].as_str().unwrap().contains("is taken"), "{error}");
}

#[test]
fn an_edit_names_the_version_that_it_is_for() {
    let mut editor =
        Editor::start(&[], &[]).initialize(json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } }));
    let edit = editor.edit("g.gram", "‸a: NAME").ask("rename", json!({ "newName": "b" })).unwrap();
    assert!(edit["documentChanges"][0]["textDocument"]["version"].is_number());
    assert_eq!(editor.after_edits(&edit["documentChanges"][0]["edits"], "g.gram"), "b: NAME");
}

#[test]
fn actions_follow() {
    check("‸t[T]: t '+' t? { t.t(t_1) } | x=t { t(x) }", "u", "u[T]: u '+' u? { u.t(u_1) } | x=u { t(x) }");
    check("‸INT: /1/\na[T]: INT { format!(\"{int:?}\") }", "NUM", "NUM: /1/\na[T]: NUM { format!(\"{num:?}\") }");
    check("a[T]: ‸x=b b { P { x, y: b } }", "type", "a[T]: type=b b { P { x: type_, y: b } }");
    check("a[T]: b=c b { f(‸b, b_1) }", "x", "a[T]: x=c b { f(x, b) }");
}

#[test]
fn a_label_keeps_the_name_where_the_action_cannot_change() {
    let told = check("‸t[T]: '-' t* { neg(t) }", "neg", "neg[T]: '-' t=neg* { neg(t) }");
    assert!(told.contains("g.gram:1 keep the old name"), "{told}");
}

#[test]
fn what_changes_for_rust_code_is_told() {
    assert!(check("a: ‸x=NAME", "y", "a: y=NAME").contains("The field `x` becomes `y`"));
    assert!(check("@ast\n‸a: NAME", "b", "@ast\nb: NAME").contains("typed views"));
    assert!(check("‸a: NAME", "_a", "_a: NAME").contains("adds no node"));
}

#[test]
fn a_collision_or_a_change_of_meaning_is_refused() {
    refused("‸a: b\nb: NAME", "b", "is taken, at g.gram:2");
    refused("@import 'lib.gram'\n‸a: NAME", "lib", "is taken, at lib.gram:1");
    refused("‸a: NAME -> n", "n", "is taken");
    refused("‸a: NAME", "NAME", "built in");
    refused("a: ‸NAME", "N", "built in");
    refused("‸a: NAME\nl<p>: p a", "p", "is taken");
    refused("a: NAME\nl<‸p>: p a", "a", "is taken");
    refused("a: ‸x=NAME y=NAME", "y", "is taken");
    refused("a: x=NAME (‸y=NAME \\x)", "x", "is taken");
    refused("a[T]: ‸x=NAME { f(x) }", "f", "uses `f` already");
    refused("‸a: NAME", "two words", "not a name");
    refused("‸INT: /1/", "int", "is a token");
    refused("a: RAW\n‸RAW (scannerless): 'r' ANY", "raw", "is a token");
    refused("‸a: NAME", "invalid_a", "only explains errors");
    refused("a: NAME\n‸start: a", "main", "another entry rule");
    refused("‸a[T]: ) a { a }", "b", "after a fault");
    refused("@import 'o.peg'\na: ‸peg", "b", "only .gram files");
}
