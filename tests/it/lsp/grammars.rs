//! What the server says of `.gram` files.

use serde_json::{json, Value};

use super::editor::{start, Editor};

const NONE: [&str; 0] = [];

fn each(list: &Value, show: impl Fn(&Value) -> String) -> Vec<String> {
    list.as_array().into_iter().flatten().map(show).collect()
}

#[test]
fn diagnostics_follow_the_text() {
    let mut editor = Editor::new(&[]);
    let problems = editor.edit("g.gram", "start: valeu (\nvalue: NAME c").problems("g.gram");
    assert_eq!(problems, ["0:13 this '(' is never closed", "1:12 `c` is not defined"]);
    let hidden = &editor.edit("g.gram", "start: NAME | NAME '!'").diagnostics("g.gram")[0];
    assert_eq!(hidden["severity"], 2);
    assert_eq!(editor.place(&hidden["relatedInformation"][0]["location"]), "g.gram 0:7");
    editor.close("g.gram");
    assert_eq!(editor.problems("g.gram"), NONE);
}

#[test]
fn unsaved_text_counts_for_imports_too() {
    let mut editor = Editor::new(&[("é x/lib.gram", "old: NAME")]);
    editor.edit("main.gram", "@import 'é x/lib.gram'\nstart: fresh");
    assert_eq!(editor.problems("main.gram"), ["1:7 `fresh` is not defined"]);
    assert_eq!(editor.edit("é x/lib.gram", "fresh: NAME").problems("main.gram"), NONE);
    editor.close("é x/lib.gram");
    assert_eq!(editor.problems("main.gram").len(), 1);
    editor.sandbox.write("é x/lib.gram", "fresh: NAME");
    editor.await_diagnostics("main.gram", 0);
}

#[test]
fn a_missing_or_faulty_import_is_shown_where_it_is_imported() {
    let mut editor = Editor::new(&[("bad.gram", "a: (")]);
    let problems = editor.edit("g.gram", "@import 'new.gram' 'bad.gram'\nstart: a").problems("g.gram");
    assert!(
        problems[0].starts_with("0:8 cannot read") && problems[1].starts_with("0:19 bad.gram has an error"),
        "{problems:?}"
    );
    assert_eq!(editor.problems("bad.gram").len(), 1);
    assert_eq!(editor.edit("new.gram", "@import './g.gram'").edit("bad.gram", "a: NAME").problems("g.gram"), NONE);
}

#[test]
fn an_imported_file_is_checked_as_part_of_its_grammar() {
    let mut editor =
        Editor::new(&[("main.gram", "@import 'parts/lib.gram'\nstart: list\nitem: NAME"), ("parts/lib.gram", "")]);
    editor.edit("parts/lib.gram", "list: ‸item+\nspare: nothing");
    assert_eq!(editor.problems("parts/lib.gram"), ["1:7 `nothing` is not defined"]);
    let target = editor.ask("definition", json!({})).unwrap();
    assert_eq!(editor.place(&target), "main.gram 2:0");
}

#[test]
fn actions_in_python_are_not_checked_as_rust() {
    let grammar = "start: NAME { name.string }";
    assert_eq!(Editor::new(&[]).edit("g.gram", grammar).problems("g.gram").len(), 1);
    assert_eq!(Editor::new(&[]).edit("g.gram", &format!("@header 'import ast'\n{grammar}")).problems("g.gram"), NONE);
    let mut lenient = Editor::start(&[], &["--skip-actions"]).initialize(json!({}));
    assert_eq!(lenient.edit("g.gram", grammar).problems("g.gram"), NONE);
}

#[test]
fn did_you_mean_is_a_fix() {
    let cases = [
        ("start: lsit<NAME>\nlist<x>: x+", "lsit", "list"),
        ("@colapse\nstart: NAME", "colapse", "collapse"),
        ("@start fiel\nfile: NAME", "fiel", "file"),
        ("start: tag=NAME \\tga", "tga", "tag"),
    ];
    for (text, wrong, right) in cases {
        let mut editor = Editor::new(&[("lib.gram", "# Not empty.")]);
        let text = format!("@import 'lib.gram'\n{text}");
        let range = editor.edit("g.gram", &text).diagnostics("g.gram")[0]["range"].clone();
        let actions = editor.ask("codeAction", json!({ "range": range, "context": { "diagnostics": [] } })).unwrap();
        assert_eq!(editor.after(&actions[0]["edit"], "g.gram"), text.replace(wrong, right));
    }
}

#[test]
fn definitions() {
    let mut editor = Editor::new(&[("lib.gram", "\nlib: NAME\nboth: NAME"), ("o.peg", "\n\nother <- 'x'")]);
    let cases = [
        ("a: ‸b\nb: NAME", "g.gram 2:0"),
        ("a: lib‸", "lib.gram 1:0"),
        ("a: oth‸er", "o.peg 2:0"),
        ("a: ‸both\nboth: NUMBER", "g.gram 2:0"),
        ("a: ) ‸b\nb: (", "g.gram 2:0"),
        ("@skip ‸C\nC: /c/", "g.gram 2:0"),
        ("@start ‸a\na: NAME", "g.gram 2:0"),
        ("@extern X\na: ‸X", "g.gram 1:8"),
        ("a<lib>: ‸lib", "g.gram 1:2"),
        ("a: x=NAME (x=NAME \\‸x)", "g.gram 1:11"),
        ("a[T]: x=NAME { f(‸x) }", "g.gram 1:6"),
        ("@import 'l‸ib.gram'", "lib.gram 0:0"),
    ];
    for (text, place) in cases {
        let target = editor.edit("g.gram", &format!("@import 'lib.gram' 'o.peg'\n{text}")).ask("definition", json!({}));
        assert_eq!(editor.place(&target.unwrap()), place, "{text}");
    }
    assert_eq!(editor.edit("g.gram", "a: ‸NAME").ask("definition", json!({})), Ok(Value::Null));
}

#[test]
fn references_reach_files_that_are_not_open() {
    let mut editor = Editor::new(&[("deep/er/user.gram", "@import '../../g.gram'\nu: a"), ("stranger.gram", "a: a")]);
    editor.edit("g.gram", "@start a\n‸a: 'a' a # a\nb<a>: a");
    for (with_declaration, count) in [(true, 4), (false, 3)] {
        let found = editor.ask("references", json!({ "context": { "includeDeclaration": with_declaration } })).unwrap();
        let places = each(&found, |it| editor.place(it));
        assert_eq!(
            (places.len(), &places[count - 2..]),
            (count, &["g.gram 1:7".into(), "deep/er/user.gram 1:3".into()][..])
        );
    }
    let highlights = editor.ask("documentHighlight", json!({})).unwrap();
    assert_eq!(each(&highlights, |it| start(&it["range"])), ["0:7", "1:0", "1:7"]);
}

#[test]
fn hover_tells_of_a_rule_even_while_another_is_faulty() {
    let mut editor = Editor::new(&[]);
    let mut hover = |text: &str| {
        let found = editor.edit("g.gram", text).ask("hover", json!({})).unwrap();
        found["contents"]["value"].as_str().unwrap().to_string()
    };
    let rules = "# A sum.\nsum: sum '+' term | term # no more\nterm: '-'? (NUMBER | '(' sum ')')\nopt: !'x' ','.term*";
    let expected = "A sum.\n\n```gram\nsum: sum '+' term | term\n```\n\nStarts with: `'('`, `'-'`, `NUMBER`\n\nIt is left-recursive.";
    assert_eq!(hover(&format!("start: ‸sum\n{rules}")), expected);
    assert_eq!(hover(&format!("start: ‸sum | | unknown\n{rules}")), expected);
    assert!(hover(&format!("start: ‸opt\n{rules}")).ends_with("`'('`, `'-'`, `NUMBER`\n\nIt can match nothing."));
    assert!(hover("‸e: %left e '+' e | %right '-' e | NAME").ends_with("`'-'`, `NAME`\n\nIt is left-recursive."));
    assert_eq!(hover("a: ‸INDENT"), "`INDENT`: a step to deeper indentation");
}

#[test]
fn completion_fits_the_place() {
    let mut editor = Editor::new(&[("lib.gram", "lib: NAME")]);
    let mut labels = |text: &str| {
        let found = editor.edit("g.gram", text).ask("completion", json!({})).unwrap();
        each(&found, |it| it["label"].as_str().unwrap().to_string())
    };
    let offered = labels("@import 'lib.gram'\n@extern X\na<p>: (‸\nb: NAME");
    assert!(
        ["lib", "X", "a", "b", "p", "NUMBER"].iter().all(|name| offered.contains(&name.to_string())),
        "{offered:?}"
    );
    assert!(labels("@‸\na: b").contains(&"skip".to_string()) && labels("@sk‸").contains(&"skip".to_string()));
    assert_eq!(labels("a: | %‸"), ["left", "right", "none"]);
    assert_eq!(labels("a (‸): b"), ["memo", "scannerless", "token", "as"]);
    assert_eq!(labels("a: w=b | x=b (y=b) \\‸"), ["x"]);
    assert_eq!(labels("a[T]: x=b b b { ‸ }"), ["span", "x", "b", "b_1"]);
    assert_eq!([labels("a: b # c‸"), labels("a: 'b‸'"), labels("a: 'b‸")], [NONE; 3]);
}

#[test]
fn symbols_are_flat_unless_the_client_nests_them() {
    let text = "@collapse\nINT: /1/\ne[T]:\n  | e '+' -> add\n  | (\nlast: e # c";
    let flat = Editor::new(&[]).edit("g.gram", text).ask("documentSymbol", json!({})).unwrap();
    let brief = |it: &Value| format!("{} {} {}", it["name"], it["kind"], start(&it["location"]["range"]));
    assert_eq!(each(&flat, brief), ["\"INT\" 14 1:0", "\"e\" 12 2:0", "\"last\" 12 5:0"]);
    let nesting = json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
    let mut editor = Editor::start(&[("other.gram", "mint: NAME")], &[]).initialize(nesting);
    let rule = &editor.edit("g.gram", text).ask("documentSymbol", json!({})).unwrap()[1];
    assert_eq!(
        [&rule["detail"], &rule["children"][0]["name"], &rule["range"]["end"]["line"]],
        [&json!("T"), &json!("add"), &json!(4)]
    );
    assert_eq!(editor.request("workspace/symbol", json!({ "query": "int" })).unwrap().as_array().unwrap().len(), 2);
}

#[test]
fn semantic_tokens() {
    let text = "@header '''é\n\n😀'''\nT: /t/ # c\na<p> (memo): %left x=p T NAME a -> n { code }";
    let expected = "@:keyword header:keyword '''é:string 😀''':string T:enumMember /t/:regexp # c:comment a:function \
        p:parameter memo:keyword %:keyword left:keyword x:variable p:parameter T:enumMember NAME:enumMember \
        a:function ->:operator n:struct";
    assert_eq!(Editor::new(&[]).edit("g.gram", text).colours(), expected);
}

#[test]
fn formatting_keeps_line_ends_and_leaves_a_faulty_file_alone() {
    let mut editor = Editor::new(&[]);
    let mut format = |text: &str| {
        let edits = editor
            .edit("g.gram", text)
            .ask("formatting", json!({ "options": { "tabSize": 2, "insertSpaces": false } }));
        editor.after_edits(&edits.unwrap(), "g.gram")
    };
    assert_eq!(format("a: b\r\nb:'😀'\r\n|c\r\nc: a\r\n"), "a: b\r\nb:\r\n    | '😀'\r\n    | c\r\nc: a\r\n");
    assert_eq!(format("\u{feff}a:b"), "\u{feff}a: b\n");
    assert_eq!(format("a:b("), "a:b(");
}
