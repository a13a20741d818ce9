//! The servers use only what the client has offered.

use serde_json::{json, Value};

use super::editor::Editor;

fn offering(features: Value) -> Editor {
    Editor::start(&[], &[]).initialize(json!({ "textDocument": features }))
}

#[test]
fn a_rename_is_prepared_only_on_offer() {
    assert_eq!(offering(json!({})).capabilities["renameProvider"], true);
    let prepares = offering(json!({ "rename": { "prepareSupport": true } }));
    assert_eq!(prepares.capabilities["renameProvider"], json!({ "prepareProvider": true }));
}

#[test]
fn a_fix_needs_literals_and_has_only_the_offered_parts() {
    let fixes = |offer: Value, only: Value| {
        let mut editor = offering(json!({ "codeAction": offer }));
        let range = editor.edit("g.gram", "start: valeu\nvalue: NAME").diagnostics("g.gram")[0]["range"].take();
        let found = editor.ask("codeAction", json!({ "range": range, "context": { "diagnostics": [], "only": only } }));
        let parts = |fix: &Value| json!([fix["kind"], fix["isPreferred"]]);
        let parts: Vec<Value> = found.unwrap().as_array().unwrap().iter().map(parts).collect();
        json!([editor.capabilities["codeActionProvider"], parts])
    };
    assert_eq!(fixes(json!({}), Value::Null), json!([false, []]));
    let mut offer = json!({ "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["refactor"] } } });
    assert_eq!(fixes(offer.clone(), Value::Null), json!([{ "codeActionKinds": [] }, [[null, null]]]));
    offer["codeActionLiteralSupport"]["codeActionKind"]["valueSet"][0] = json!("quickfix");
    offer["isPreferredSupport"] = json!(true);
    assert_eq!(fixes(offer.clone(), json!(["quickfix"]))[1], json!([["quickfix", true]]));
    assert_eq!(fixes(offer, json!(["source.fixAll"]))[1], json!([]));
}

#[test]
fn a_hover_is_plain_text_unless_markdown_comes_first() {
    for formats in [Value::Null, json!(["plaintext"]), json!(["plaintext", "markdown"])] {
        let mut editor = offering(json!({ "hover": { "contentFormat": formats } }));
        let mut hover = |text| editor.edit("g.gram", text).ask("hover", json!({})).unwrap()["contents"].take();
        assert_eq!(hover("‸a: '`'"), json!({ "kind": "plaintext", "value": "a: '`'\n\nStarts with: '`'" }));
        assert_eq!(hover("a<p>: ‸p")["value"], "p: a parameter of a");
        assert_eq!(hover("a: ‸x=NAME")["value"], "x=NAME");
    }
}

#[test]
fn related_places_go_into_the_message_unless_offered() {
    let diagnostic = &offering(json!({})).edit("g.gram", "start: NAME\nstart: NUMBER").diagnostics("g.gram")[0];
    assert_eq!(diagnostic.get("relatedInformation"), None);
    assert!(diagnostic["message"].as_str().unwrap().ends_with("\nnote: g.gram:1: the first definition is here"));
}

#[test]
fn kinds_of_completions_are_from_the_offer() {
    let all: Vec<u32> = (1..=25).collect();
    for (offer, expected) in
        [(json!(all), json!([21, 3, 25])), (Value::Null, json!([12, 3, 6])), (json!([3]), json!([null, 3, null]))]
    {
        let mut editor = offering(json!({ "completion": { "completionItemKind": { "valueSet": offer } } }));
        let items = editor.edit("g.gram", "a<p>: p ‸").ask("completion", json!({})).unwrap();
        let kind = |label| &items.as_array().unwrap().iter().find(|item| item["label"] == label).unwrap()["kind"];
        assert_eq!(json!(["NAME", "a", "p"].map(kind)), expected);
    }
}

#[test]
fn kinds_of_symbols_are_from_the_offer() {
    let all: Vec<u32> = (1..=26).collect();
    for (offer, expected) in [(json!(all), [12, 22]), (Value::Null, [12, 8]), (json!([5]), [5, 5])] {
        let symbols = json!({ "hierarchicalDocumentSymbolSupport": true, "symbolKind": { "valueSet": offer } });
        let workspace = json!({ "symbol": { "symbolKind": { "valueSet": [13] } } });
        let offers = json!({ "textDocument": { "documentSymbol": symbols }, "workspace": workspace });
        let mut editor = Editor::start(&[], &[]).initialize(offers);
        let rule = &editor.edit("g.gram", "a: NAME -> n").ask("documentSymbol", json!({})).unwrap()[0];
        assert_eq!([&rule["kind"], &rule["children"][0]["kind"]], expected);
        assert_eq!(editor.request("workspace/symbol", json!({ "query": "" })).unwrap()[0]["kind"], 13);
    }
}

#[test]
fn semantic_tokens_are_from_the_offer() {
    let legend = json!({ "tokenTypes": ["variable", "string"], "tokenModifiers": ["defaultLibrary"] });
    let mut editor = offering(json!({ "semanticTokens": legend }));
    assert_eq!(editor.capabilities["semanticTokensProvider"]["legend"], legend);
    let found = editor.edit("g.gram", "a: NAME | /x/ # c").ask("semanticTokens/full", json!({})).unwrap();
    assert_eq!(found["data"], json!([0, 3, 4, 0, 1, 0, 7, 3, 1, 0]));
}

#[test]
fn the_longest_folds_fill_the_limit() {
    let offers = json!({ "textDocument": { "foldingRange": { "rangeLimit": 2 } } });
    let mut editor = Editor::start(&[("l.gram", "b: '{' b* '}'")], &["--grammar", "l.gram"]).initialize(offers);
    let folds = editor.edit("f", "{\n{\n}\n{\n\n}\n}").ask("foldingRange", json!({})).unwrap();
    assert_eq!(folds, json!([{ "startLine": 0, "endLine": 6 }, { "startLine": 3, "endLine": 5 }]));
}
