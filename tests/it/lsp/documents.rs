//! One file under several names, and text that does not arrive as the editor has it.

use serde_json::{json, Value};

use super::editor::Editor;

fn format(editor: &mut Editor, name: &str) -> Result<Value, Value> {
    let options = json!({ "tabSize": 4, "insertSpaces": true });
    let params = json!({ "textDocument": { "uri": editor.uri(name) }, "options": options });
    editor.request("textDocument/formatting", params)
}

fn formatted(editor: &mut Editor, name: &str) -> String {
    let edits = format(editor, name).unwrap();
    editor.after_edits(&edits, name)
}

/// `changes` goes into the message as it is.
fn change(editor: &mut Editor, name: &str, changes: &[u8]) {
    let document = json!({ "uri": editor.uri(name), "version": 99 });
    let start = format!(r#"{{"jsonrpc":"2.0","method":"textDocument/didChange","params":{{"textDocument":{document}"#);
    let body = [start.as_bytes(), br#","contentChanges":"#, changes, b"}}"].concat();
    editor.send_bytes(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat());
}

/// The number of diagnostics in an editor that takes all these names for one file.
fn shown(editor: &mut Editor, names: &[&str]) -> usize {
    editor.diagnostics("");
    let is_about_it = |params: &&Value| names.iter().any(|name| params["uri"] == editor.uri(name));
    editor.published.iter().rfind(is_about_it).unwrap()["diagnostics"].as_array().unwrap().len()
}

#[test]
fn diagnostics_survive_another_spelling_of_the_uri() {
    for (plain, escaped) in [("c++/lib.gram", "c%2B%2B/lib.gram"), ("me@corp/lib.gram", "me%40corp/lib.gram")] {
        let mut editor = Editor::new(&[(plain, "a: nothing")]);
        editor.edit("main.gram", &format!("@import '{plain}'\nstart: a"));
        // Often enough that no order of a hash table passes by luck.
        for _ in 0..10 {
            assert_eq!(shown(&mut editor, &[plain, escaped]), 1);
            assert_eq!(shown(editor.edit(plain, "a: no thing"), &[plain, escaped]), 2);
            editor.edit(escaped, "a: no thing").close(escaped);
            assert_eq!(shown(&mut editor, &[plain, escaped]), 2);
            editor.close(plain);
        }
    }
}

#[test]
fn a_later_message_may_spell_the_uri_in_another_way() {
    let mut editor = Editor::start(&[("l.gram", "start: NAME")], &["--grammar", "l.gram"]).initialize(json!({}));
    change(editor.edit("c++/f", "a"), "c%2b%2b/f", br#"[{"text":"1"}]"#);
    assert_eq!(editor.problems("c++/f").len(), 1);
    editor.close("c%2B%2B/f");
    assert!(editor.problems("c++/f").is_empty());

    let mut editor = Editor::new(&[]);
    change(editor.edit("c++/g.gram", "a: b"), "c%2b%2b/g.gram", br#"[{"text":"c:d\n"}]"#);
    assert_eq!(format(&mut editor, "c%2B+/g.gram").unwrap()[0]["newText"], "c: d\n");
}

#[cfg(unix)]
#[test]
fn a_file_and_a_link_to_it_each_keep_their_own_text() {
    for (link, target, twin) in [("link.gram", "real/lib.gram", "link.gram"), ("link", "real", "link/lib.gram")] {
        let mut editor = Editor::new(&[("real/lib.gram", "saved:NAME\n")]);
        std::os::unix::fs::symlink(target, editor.sandbox.path(link)).unwrap();
        editor.edit("main.gram", "@import 'real/lib.gram'\nstart: a");
        editor.edit(twin, "# Other.\nb:nothing\n");
        assert_eq!(formatted(&mut editor, "real/lib.gram"), "saved: NAME\n");

        editor.edit("real/lib.gram", "a:NAME\n").edit(twin, "# Other.\nb:‸nothing\n");
        assert_eq!(formatted(&mut editor, "real/lib.gram"), "a: NAME\n");
        assert_eq!(formatted(&mut editor, twin), "# Other.\nb: nothing\n");
        assert_eq!(editor.problems(twin), ["1:2 `nothing` is not defined"]);
        assert!(editor.problems("real/lib.gram").is_empty() && editor.problems("main.gram").is_empty());

        let renamed = editor.edit(twin, "\n‸a: NUMBER").ask("rename", json!({ "newName": "c" })).unwrap();
        assert_eq!(editor.after(&renamed, twin), "\nc: NUMBER");
        assert_eq!(editor.after(&renamed, "real/lib.gram"), "a:NAME\n");
        editor.close(twin);
        assert_eq!(formatted(&mut editor, "real/lib.gram"), "a: NAME\n");
    }
}

#[test]
fn what_is_not_unicode_keeps_its_columns_and_is_not_overwritten() {
    for odd in [&br"\ud83d"[..], br"\uDE00", b"\xed\xa0\xbd", b"\xff"] {
        let mut editor = Editor::new(&[]);
        // The client's own copy has `?` in that place.
        editor.edit("g.gram", "a:'?'  b\nc:NAME\n");
        change(&mut editor, "g.gram", br#"[{"text":"old:NAME"}]"#);
        change(&mut editor, "g.gram", &[br#"[{"text":"a:'"#, odd, br#"'  b\nc:NAME\n"}]"#].concat());
        assert_eq!(editor.problems("g.gram")[0], "0:7 `b` is not defined");
        assert_eq!(formatted(&mut editor, "g.gram"), "a: '?' b\nc: NAME\n");
    }
}

#[test]
fn a_change_may_cut_a_surrogate_pair() {
    let mut editor = Editor::new(&[]);
    let range = json!({ "start": { "line": 0, "character": 5 }, "end": { "line": 0, "character": 6 } });
    change(
        editor.edit("g.gram", "a: '😀' b"),
        "g.gram",
        json!([{ "range": range, "text": "" }]).to_string().as_bytes(),
    );
    assert_eq!(editor.problems("g.gram"), ["0:7 `b` is not defined"]);
}

#[test]
fn after_a_lost_change_there_are_no_edits_until_the_whole_text_comes() {
    let lost: [(&[u8], bool); 4] = [
        (br#"[{"text":"x"#, false),
        (br#"[{"text":7}]"#, true),
        (br#"[{"range":{"start":{"line":-1}},"text":"x:y"}]"#, true),
        (b"null", true),
    ];
    for (changes, is_json) in lost {
        let mut editor = Editor::new(&[]);
        editor.edit("g.gram", "a:b").edit("other.gram", "‸c:d");
        change(&mut editor, "g.gram", changes);
        if !is_json {
            assert_eq!(editor.response()["error"]["code"], -32700);
        }
        assert_eq!(format(&mut editor, "g.gram").unwrap_err()["code"], -32803);
        assert_eq!(editor.ask("rename", json!({ "newName": "e" })).unwrap_err()["code"], -32803);
        assert_eq!(formatted(&mut editor, "other.gram"), "c: d\n");
        assert_eq!(formatted(editor.edit("g.gram", "a:c"), "g.gram"), "a: c\n");
    }
}
