//! `lsp --grammar`.

use serde_json::{json, Value};

use super::editor::{offset, Editor};
use crate::support::Sandbox;

const BLOCKS: &str = "\
@import 'value.gram'
start: statement*
statement: NAME '=' value ';' | block ('else' block)? | ERROR ';'
block: '{' statement* '}'
";

/// A language with functions and variables, whose grammar has actions.
pub const SHAPES: &str = "\
@define function function.name
@define parameter function.parameters
@define variable binding.name
start[()]: statement* { () }
statement[()]: function | binding | 'print' expr ';' { () } | \"maybe\" expr ';' { () }
function[()]: 'fn' name=NAME '(' parameters=','.NAME* ')' '{' statement* '}' { drop(name) }
binding[()]: 'let' name=NAME '=' expr ';' { drop(name) }
expr[()]: expr '+' atom | atom
atom: NAME | NUMBER | STRING
";

pub fn editor(grammar: &str) -> Editor {
    editor_for("l.gram", &[("l.gram", grammar), ("value.gram", "value: NUMBER")])
}

pub fn editor_for(grammar: &str, files: &[(&str, &str)]) -> Editor {
    let offers = json!({
        "textDocument": {
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        },
        "workspace": { "semanticTokens": { "refreshSupport": true } },
    });
    Editor::start(files, &["--grammar", grammar]).initialize(offers)
}

fn folds(editor: &mut Editor, text: &str) -> Vec<String> {
    let found = editor.edit("f.txt", text).ask("foldingRange", json!({})).unwrap();
    found.as_array().unwrap().iter().map(|fold| format!("{}-{}", fold["startLine"], fold["endLine"])).collect()
}

#[test]
fn each_error_is_shown_as_one_types() {
    let mut editor = editor(BLOCKS);
    let places = |problems: Vec<String>| problems.iter().map(|it| it[..3].to_string()).collect::<Vec<_>>();
    assert_eq!(places(editor.edit("f.txt", "𝐚 = x;\r\nb = 1;\r\nc 2;").problems("f.txt")), ["0:5", "2:2"]);
    assert!(editor.edit("f.txt", "a = 1;").problems("f.txt").is_empty());
    editor.edit("f.txt", "a").close("f.txt");
    assert!(editor.problems("f.txt").is_empty());
}

#[test]
fn a_grammar_needs_no_error_rule_for_that() {
    let mut editor = editor(&BLOCKS.replace(" | ERROR ';'", ""));
    assert_eq!(folds(&mut editor, "a = 1\n{\n  b = 2;\n  c = = 3;\n  d = 4;\n}\n"), ["1-5"]);
    assert_eq!(editor.problems("f.txt").len(), 2);
}

#[test]
fn a_context_free_grammar_is_read_as_that() {
    let mut editor = editor("@context_free\nstart: line*\nline: NAME* NAME ';' | '{' line* '}'");
    assert!(editor.edit("f.txt", "a b c;").problems("f.txt").is_empty());
    assert_eq!(folds(&mut editor, "a 1 b;\n{\n  c d;\n  e 2 f;\n}\n"), ["1-4"]);
    assert_eq!(editor.problems("f.txt").len(), 2);
}

#[test]
fn constructs_fold_and_bare_lists_do_not() {
    assert_eq!(
        folds(&mut editor(BLOCKS), "a = 1;\n{\n  {\n    b 1;\n  }\n} else {\n  c = 1;\n}\n"),
        ["1-4", "2-4", "5-7"]
    );
    let indented = "start: item+\nitem: NAME NEWLINE body?\nbody: INDENT item+ DEDENT";
    assert_eq!(folds(&mut editor(indented), "a\n  b\n  c\n    d\n\n# e\nf\n"), ["0-3", "2-3"]);
    let functions = "start: function*\nfunction: 'fn' names '{' NAME* '}'\nnames: '(' NAME* ')'";
    assert_eq!(folds(&mut editor(functions), "fn (a\n b) {\n c\n}\n"), ["0-3"]);
}

#[test]
fn long_comments_and_runs_of_them_fold() {
    let mut editor = editor("@skip /\\s+/ /#.*/ /\\/\\*(?s:.)*?\\*\\//\nstart: word*\nword: NAME");
    let text = "# a\n# b\n\n# c\nx # d\ny # e\n/* f\n\n g */\n# h\nz 1\n  # i\r\n  # j\r\n";
    assert_eq!(folds(&mut editor, text), ["0-1", "6-9", "11-12"]);
    assert_eq!(editor.ask("foldingRange", json!({})).unwrap()[0]["kind"], "comment");
}

#[test]
fn a_repair_is_a_quick_fix() {
    let mut editor = editor(SHAPES);
    for (text, title, fixed) in [
        ("let é = 1\nprint é;", "Insert ';'", "let é = 1;\nprint é;"),
        ("let a = = 1;", "Remove '='", "let a = 1;"),
        ("fn f(a] {}", "Replace ']' with ')'", "fn f(a) {}"),
    ] {
        let range = editor.edit("f.txt", text).diagnostics("f.txt")[0]["range"].take();
        let found = editor.ask("codeAction", json!({ "range": range, "context": { "diagnostics": [] } })).unwrap();
        assert_eq!((&found[0]["title"], &found[0]["kind"]), (&json!(title), &json!("quickfix")));
        assert_eq!(editor.after(&found[0]["edit"], "f.txt").replace("  ", " "), fixed);
    }
    let start = json!({ "line": 0, "character": 0 });
    let elsewhere = json!({ "range": { "start": start, "end": start }, "context": { "diagnostics": [] } });
    assert_eq!(editor.ask("codeAction", elsewhere).unwrap(), json!([]));
}

#[test]
fn a_missing_grammar_is_told_and_counts_once_it_is_there() {
    let mut editor = editor_for("late.gram", &[]);
    assert!(editor.edit("f.txt", "go 1 1").problems("f.txt").is_empty());
    assert!(editor.messages[0].contains("cannot read") && editor.messages[0].contains("late.gram"));
    assert_eq!(editor.ask("semanticTokens/full", json!({})).unwrap(), Value::Null);
    editor.sandbox.write("late.gram", "start: 'go' NUMBER");
    editor.await_diagnostics("f.txt", 1);
    assert_eq!((editor.colours().as_str(), editor.refreshes), ("go:keyword 1:number 1:number", 1));
}

#[test]
fn a_selection_grows_through_the_tree() {
    let text = "a = 1; { b = 22; } ";
    let positions = json!({ "positions": [{ "line": 0, "character": 14 }, { "line": 7, "character": 0 }] });
    let found = editor(BLOCKS).edit("f.txt", text).ask("selectionRange", positions).unwrap();
    let texts = |innermost: &Value| {
        let chain = std::iter::successors(Some(innermost), |it| it.get("parent"));
        chain
            .map(|it| &text[offset(text, &it["range"]["start"])..offset(text, &it["range"]["end"])])
            .collect::<Vec<_>>()
    };
    assert_eq!(texts(&found[0]), ["22", "b = 22;", "{ b = 22; }", text.trim(), text]);
    assert_eq!(texts(&found[1]), [text]);
}

#[test]
fn a_long_chain_gives_a_selection_that_clients_can_read() {
    let mut editor = editor("sum: sum '+' NUMBER | NUMBER");
    editor.edit("f.txt", &["1"; 20_000].join("+"));
    let found = editor.ask("selectionRange", json!({ "positions": [{ "line": 0, "character": 0 }] })).unwrap();
    assert_eq!(found[0]["parent"]["range"]["end"]["character"], 3);
}

#[test]
fn a_saved_change_to_the_grammar_or_an_import_shows_by_itself() {
    let mut editor = editor(BLOCKS);
    assert_eq!(editor.edit("f.txt", "a = b;").problems("f.txt").len(), 1);
    editor.sandbox.write("value.gram", "value: NAME");
    editor.await_diagnostics("f.txt", 0);

    editor.sandbox.write("l.gram", "start: (");
    editor.await_diagnostics("l.gram", 1);
    assert_eq!(editor.edit("f.txt", "a = 1;").problems("f.txt").len(), 1);
    assert!(editor.messages.last().unwrap().contains("last sound form stays in use"), "{:?}", editor.messages);

    editor.sandbox.write("l.gram", "start: NAME '=' NUMBER ';'");
    editor.await_diagnostics("f.txt", 0);
    assert!(editor.problems("l.gram").is_empty());
}

#[test]
fn the_grammar_may_lie_in_a_folder_above_and_the_nearest_counts() {
    let files = [("l.gram", "start: NAME"), ("a/l.gram", "start: NUMBER"), ("a/b/c/f.txt", "")];
    let mut editor = Editor::start_in("a/b/c", &files, &["--grammar", "l.gram"]).initialize(json!({}));
    assert!(editor.edit("f.txt", "1").problems("f.txt").is_empty());
    assert_eq!(editor.edit("f.txt", "x").problems("f.txt").len(), 1);
}

#[test]
fn a_grammar_that_cannot_be_used_is_named() {
    let mut editor = editor("start: NAME &{ true }");
    assert!(editor.edit("f.txt", "1").problems("f.txt").is_empty());
    assert!(editor.messages[0].contains("no file is checked") && editor.messages[0].contains("predicate"));
    assert!(Sandbox::new().pegen(&["lsp", "--grammar", "no.gram"]).failure(2).contains("cannot read no.gram"));
}
