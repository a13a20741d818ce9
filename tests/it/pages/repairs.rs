//! The trace of an input that `@recover` repairs.

use serde_json::{json, Value};

use super::{assert_self_contained, data_of, pegen, with_grammar, HOSTILE};

const LETS: &str = "@recover\nstart: statement*\nstatement: 'let' NAME '=' &&NUMBER ';' | 'try' ERROR ';'\n";
const THREE_MISTAKES: &str =
    "let a = 1 let b = 2; let x = 0;\nlet c = 3 = ; let y = 0; let z = 0;\nlet = 4; let d = 5;";

fn page(grammar: &str, input: &str) -> String {
    pegen(&with_grammar(grammar), "trace", "--html -", input).stdout
}

/// For each row of the list: the repair and its place, and the place of the error.
fn rows(data: &Value) -> Value {
    let row = |row: &Value| json!([row["repair"]["description"], row["repair"]["place"], row["error"]["place"]]);
    data["mistakes"].as_array().unwrap().iter().map(row).collect()
}

#[test]
fn the_log_lists_the_repairs_and_keeps_the_places_of_the_input() {
    let log = pegen(&with_grammar(LETS), "trace", "--terminals", THREE_MISTAKES).stdout;
    let (before, after) = log.split_once("the repaired text:\n").unwrap();
    let repairs = "rejected\nrepair at 1:10: insert ';'\nrepair at 2:11: remove '='\nrepair at 3:5: insert NAME\n";
    assert!(before.ends_with(repairs), "{before}");
    let numbers = after.lines().filter(|line| line.contains("NUMBER matched"));
    let places: Vec<&str> = numbers.map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(places, ["1:9", "1:19", "1:30", "2:9", "2:23", "2:34", "3:7", "3:18"]);
}

#[test]
fn the_page_has_each_repair_with_its_error_and_no_failure_at_the_end() {
    let page = page(LETS, THREE_MISTAKES);
    let expected =
        json!([["insert ';'", [1, 10], [1, 11]], ["remove '='", [2, 11], [2, 11]], ["insert NAME", [3, 5], [3, 5]]]);
    assert_eq!(rows(&data_of(&page)), expected);
    assert_eq!(data_of(&page)["farthest"], Value::Null);
    assert!(page.contains("Rejected at 1:11: ") && page.contains("Traced with 3 repairs"));
}

#[test]
fn the_repaired_text_is_traced_through_its_error_rules() {
    let forced = "@recover\nstart: line* '.'\nline: NAME '=' &&NUMBER ';' | NAME '=' NAME ';' | ERROR ';'";
    for (grammar, input, skipped) in [(LETS, "try 1 2; let a = 1", "1 2"), (forced, "a = b; c = 1;", "a = b")] {
        let log = pegen(&with_grammar(grammar), "trace", "--terminals", input).stdout;
        assert!(log.contains(&format!("ERROR matched \"{skipped}\"\n")) && log.ends_with("\naccepted\n"), "{log}");
    }
    let expected = json!([[null, null, [1, 5]], ["insert ';'", [1, 19], [1, 19]]]);
    assert_eq!(rows(&data_of(&page(LETS, "try 1 2; let a = 1"))), expected);
}

#[test]
fn a_valid_input_has_no_repairs() {
    let page = page(LETS, "let a = 1;");
    assert_eq!(data_of(&page)["mistakes"], json!([]));
    assert!(!page.contains("Traced with"));
}

#[test]
fn removed_text_stays_text_and_a_long_one_is_abridged() {
    let page = page(LETS, &format!("let a = 1; '{HOSTILE}{}'", "é".repeat(100_000)));
    assert_self_contained(&page);
    let data = data_of(&page);
    assert!(data["mistakes"][0]["repair"]["removed"].as_str().unwrap().starts_with(&format!("'{HOSTILE}éé")));
    assert!(page.len() < 100_000, "{} bytes", page.len());
}
