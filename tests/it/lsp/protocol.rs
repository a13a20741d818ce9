//! The life cycle, positions and bad messages.

use serde_json::{json, Value};

use super::editor::Editor;

#[test]
fn the_life_cycle() {
    let mut editor = Editor::start(&[], &["--stdio"]);
    assert_eq!(editor.request("textDocument/hover", json!({})).unwrap_err()["code"], -32002);
    let mut editor = editor.initialize(json!({}));
    assert_eq!(editor.request("initialize", json!({})).unwrap_err()["code"], -32600);
    assert_eq!(editor.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(editor.request("textDocument/hover", json!({})).unwrap_err()["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_code(), Some(0));
    // Waiting closes its input.
    assert_eq!(Editor::new(&[]).exit_code(), Some(1));
}

#[test]
fn the_arguments_that_vs_code_adds_are_taken() {
    let id = std::process::id().to_string();
    let joined = format!("--clientProcessId={id}");
    for arguments in [&["--stdio", &joined][..], &["--clientProcessId", &id, "--grammar", "g.gram"]] {
        let editor = Editor::start(&[("g.gram", "a: NAME")], arguments).initialize(json!({}));
        assert_eq!(editor.capabilities["positionEncoding"], "utf-16");
    }
}

#[test]
fn no_bad_message_ends_the_server() {
    let mut editor = Editor::new(&[]);
    assert_eq!(editor.request("no/such", json!({})).unwrap_err()["code"], -32601);
    assert_eq!(editor.request("textDocument/hover", json!({ "position": 1 })).unwrap_err()["code"], -32602);
    let bad: [(&[u8], i32); 7] = [
        (b"Content-Length: 5\r\n\r\n{nope", -32700),
        (b"Content-Length: 2\r\n\r\n\xff\xfe", -32700),
        (b"Content-Length: 2\r\n\r\n[]", -32600),
        (b"Content-Length: 8\r\n\r\n{\"id\":1}", -32600),
        (b"Content-Length: many\r\n\r\n{}", -32700),
        (b"Content-Length: 99999999999999\r\n\r\n{}", -32700),
        (b"hello\r\n\r\n", -32700),
    ];
    for (bytes, code) in bad {
        editor.send_bytes(bytes);
        assert_eq!(editor.response()["error"]["code"], code, "{}", bytes.escape_ascii());
    }
    editor.notify("textDocument/didOpen", json!({ "textDocument": 7 }));
    editor.notify(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": "x:", "version": 1 }, "contentChanges": [] }),
    );
    editor.send(r#"{"jsonrpc":"2.0","id":3,"result":null}"#);
    assert_eq!(editor.edit("g.gram", "a: b").problems("g.gram"), ["0:3 `b` is not defined"]);
}

#[test]
fn columns_count_in_utf16_unless_the_client_offers_more() {
    for (offer, agreed, column) in
        [(json!([]), "utf-16", 9), (json!(["x", "utf-8"]), "utf-8", 12), (json!(["utf-32"]), "utf-32", 8)]
    {
        let mut editor = Editor::start(&[], &[]).initialize(json!({ "general": { "positionEncodings": offer } }));
        assert_eq!(editor.capabilities["positionEncoding"], agreed);
        let problems = editor.edit("g.gram", "# é\r\na: 'é😀' b\r\n").problems("g.gram");
        assert_eq!(problems, [format!("1:{column} `b` is not defined")]);
    }
    assert_eq!(Editor::new(&[]).edit("g.gram", "\u{feff}a: b").problems("g.gram"), ["0:4 `b` is not defined"]);
}

#[test]
fn a_change_may_give_a_range_even_one_past_the_end() {
    let mut editor = Editor::new(&[]);
    let uri = editor.edit("g.gram", "a: '😀' b\r\n").uri("g.gram");
    let change = |line, from, to, text| json!({ "range": { "start": { "line": line, "character": from }, "end": { "line": line, "character": to } }, "text": text });
    let changes = [change(0, 8, 99, "c d"), change(9, 0, 0, "c: 'x'")];
    editor.notify(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": uri, "version": 9 }, "contentChanges": changes }),
    );
    assert_eq!(editor.problems("g.gram"), ["0:10 `d` is not defined"]);
}

#[test]
fn every_request_is_answered_at_every_stage_of_typing() {
    const TEXT: &str =
        "@import 'no.gram'\n@start é\né<p>[V<p>] (memo): %left x=é<p> &{ x } \\x -> n { f(x) } # c\n  | [/a/ 'b'i]";
    const REQUESTS: &str = "codeAction completion definition documentHighlight documentSymbol formatting hover \
        prepareRename references rename semanticTokens/full";
    let far = json!({ "line": 99, "character": 99 });
    let more = json!({
        "newName": "y",
        "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
        "options": { "tabSize": 4, "insertSpaces": true },
        "range": { "start": far, "end": far },
    });
    let mut editor = Editor::new(&[]);
    for (at, c) in TEXT.char_indices() {
        for rest in ["", &TEXT[at + c.len_utf8()..]] {
            editor.edit("g.gram", &format!("{}‸{rest}", &TEXT[..at]));
            for request in REQUESTS.split(' ') {
                let answer = editor.ask(request, more.clone());
                assert!(
                    answer.as_ref().err().is_none_or(|error| error["code"] == -32803),
                    "{request} at {at}: {answer:?}"
                );
            }
        }
    }
    assert_eq!(
        editor.ask("hover", json!({ "textDocument": { "uri": "untitled:1" }, "position": far })),
        Ok(Value::Null)
    );
}
