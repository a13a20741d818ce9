//! What `@define` gives: the outline, definitions and references.

use serde_json::{json, Value};

use super::editor::{offset, start, Editor};
use super::language::{editor, editor_for, SHAPES};
use crate::support::project_file;

fn outline(editor: &mut Editor, text: &str) -> String {
    fn show(symbols: &Value) -> String {
        let one = |it: &Value| match show(&it["children"]) {
            inner if inner.is_empty() => format!("{}:{}", it["name"].as_str().unwrap(), it["kind"]),
            inner => format!("{}:{}({inner})", it["name"].as_str().unwrap(), it["kind"]),
        };
        symbols.as_array().unwrap().iter().map(one).collect::<Vec<_>>().join(" ")
    }
    show(&editor.edit("f.txt", text).ask("documentSymbol", json!({})).unwrap())
}

/// The offset of the definition, and those of all mentions.
fn lookup(editor: &mut Editor, marked: &str) -> Option<(usize, Vec<usize>)> {
    let definition = editor.edit("f.txt", marked).ask("definition", json!({})).unwrap();
    let references = editor.ask("references", json!({ "context": { "includeDeclaration": true } })).unwrap();
    let at = |location: &Value| offset(editor.text(), &location["range"]["start"]);
    let all = references.as_array()?.iter().map(at).collect();
    Some((at(&definition), all))
}

#[test]
fn the_outline_nests() {
    let mut editor = editor(SHAPES);
    assert_eq!(outline(&mut editor, "let a = 1; fn f(p) { fn g() { let b = 2; } }"), "a:13 f:12(p:13 g:12(b:13))");
    let first = editor.ask("documentSymbol", json!({})).unwrap()[1].take();
    assert_eq!((start(&first["range"]), start(&first["selectionRange"])), ("0:11".into(), "0:14".into()));
}

#[test]
fn a_broken_text_has_an_outline_and_no_symbol_without_a_name() {
    let text = "fn f(p {\n  let a = ;\n  print 1;\n}\nlet = 2;\nprint 3;\nfn g() {\n  let b = 1\n";
    assert_eq!(outline(&mut editor(SHAPES), text), "f:12(p:13 a:13) g:12(b:13)");
}

#[test]
fn an_editor_without_nested_symbols_gets_their_containers() {
    let mut editor = Editor::start(&[("l.gram", SHAPES)], &["--grammar", "l.gram"]).initialize(json!({}));
    let found = editor.edit("f.txt", "fn f() { let a = 1; }").ask("documentSymbol", json!({})).unwrap();
    assert_eq!((&found[1]["name"], &found[1]["containerName"]), (&json!("a"), &json!("f")));
}

#[test]
fn a_deep_outline_is_one_that_clients_can_read() {
    let text = "fn f() {".repeat(500) + &"}".repeat(500);
    assert_eq!(outline(&mut editor(SHAPES), &text).matches("f:12").count(), 500);
}

#[test]
fn the_innermost_scope_wins() {
    let mut editor = editor(SHAPES);
    let text =
        |outer: &str, inner: &str| format!("let x = 1; fn f(x) {{ print {inner}x; }} fn g() {{ print x{outer}; }}");
    assert_eq!(lookup(&mut editor, &text("‸", "")), Some((4, vec![4, 47])));
    assert_eq!(lookup(&mut editor, &text("", "‸")), Some((16, vec![16, 27])));
    let uses = editor.ask("references", json!({ "context": { "includeDeclaration": false } })).unwrap();
    assert_eq!(uses.as_array().unwrap().len(), 1);
    assert_eq!(editor.ask("documentHighlight", json!({})).unwrap().as_array().unwrap().len(), 2);
    assert_eq!(lookup(&mut editor, "fn f() { let y = 1; } print ‸y;"), None);
}

#[test]
fn a_use_may_come_first_and_else_means_the_last_definition_before_it() {
    let mut editor = editor(SHAPES);
    assert_eq!(lookup(&mut editor, "print ‸f; fn f() {}"), Some((6 + 6, vec![6, 12])));
    assert_eq!(lookup(&mut editor, "let a = 1; let a = 2; print ‸a + 'a' +; # a"), Some((15, vec![4, 15, 28])));
}

#[test]
fn a_soft_keyword_is_no_use_of_a_name() {
    assert_eq!(lookup(&mut editor(SHAPES), "let ‸maybe = 1; maybe maybe;"), Some((4, vec![4, 21])));
}

#[test]
fn a_gram_file_says_what_a_grammar_of_another_notation_defines() {
    let abnf = "all = *(let-it / \"use \" var-name \";\")\nlet-it = \"let \" var-name \";\"\nvar-name = 1*ALPHA\n";
    let files =
        [("l.gram", "@import 'l.abnf'\n@scannerless\n@start all\n@define variable let_it.var_name"), ("l.abnf", abnf)];
    let mut editor = editor_for("l.gram", &files);
    assert_eq!(lookup(&mut editor, "let a;let ab;use ab;use ‸a;use ba;"), Some((4, vec![4, 24])));
}

#[test]
fn the_bundled_grammars_have_outlines() {
    for (grammar, text, expected) in [
        (
            "javascript",
            "function f(a, {b}, c = 1) { let [d] = a }\nclass K { m() {} }",
            "f:12(a:13 b:13 c:13 d:13) K:5(m:6)",
        ),
        ("rust", "mod m { struct S { x: u8 } fn f() {} }", "m:2(S:13(x:8) f:12)"),
        ("protobuf", "message M { int32 a = 1; enum E { A = 0; } }", "M:13(a:8 E:10(A:8))"),
        ("css", "a >\n b { color: red; .c {} }", "a > b:5(.c:5)"),
        ("toml", "[a.b]\nc = 1\n", "a.b:3"),
        ("sql", "with t as (select 1) select * from t", "t:13"),
        ("blocks", "def f(p):\n    x = p\n", "f:12(p:13 x:13)"),
        ("calc", "x = 1; x", "x:13"),
    ] {
        let path = project_file(&format!("grammars/{grammar}.gram"));
        assert_eq!(outline(&mut editor_for(path.to_str().unwrap(), &[]), text), expected);
    }
}

#[test]
fn a_rename_in_the_grammar_reaches_its_directives() {
    let grammar = "@define variable item.name named.word\nitem: name=NAME | word -> named\nword: NAME";
    for (marked, expected) in [
        ("‸item:", "new.name named.word"),
        ("‸name=", "item.new named.word"),
        ("> ‸named", "item.name new.word"),
        ("‸word:", "item.name named.new"),
    ] {
        let mut editor = Editor::new(&[]);
        editor.edit("g.gram", &grammar.replace(&marked.replace('‸', ""), marked));
        let edit = editor.ask("rename", json!({ "newName": "new" })).unwrap();
        assert_eq!(editor.after(&edit, "g.gram").lines().next().unwrap(), format!("@define variable {expected}"));
    }
}
