//! Railroad diagrams.

use super::{assert_self_contained, between, pegen, with_grammar, HOSTILE, LEVELS, SUMS};

fn page(grammar: &str) -> String {
    pegen(&with_grammar(grammar), "diagram", "", "").success()
}

fn picture(grammar: &str) -> String {
    let sandbox = with_grammar(grammar);
    pegen(&sandbox, "diagram", "-o g.SVG", "").success();
    sandbox.read("g.SVG")
}

fn section<'a>(page: &'a str, anchor: &str) -> &'a str {
    between(page, &format!("id=\"{anchor}\""), "</section>")[0]
}

/// The text of each box and note, in the order in which they are drawn.
fn labels(section: &str) -> Vec<String> {
    let label = |element: &str| element.split_once('>').unwrap().1.replace("&#x27;", "'").replace("&gt;", ">");
    between(section, "<text", "</text>").into_iter().map(label).collect()
}

#[test]
fn rules_and_tokens_have_descriptions_links_and_users() {
    let sandbox = with_grammar("@import 'words.gram'\n# All of it.\nstart: list<WORD> list<item>\nitem: WORD WORD");
    sandbox.write("words.gram", "# Letters, as in `abc`.\nWORD: /[a-z]+/\n# One or more.\nlist<x>: x+");
    let page = pegen(&sandbox, "diagram", "", "").success();
    assert_self_contained(&page);
    let anchors = between(&page, "class=\"panel\" id=\"", "\"");
    assert_eq!(anchors, ["rule-start", "rule-item", "rule-list", "rule-list-3", "rule-WORD"]);
    let descriptions = between(&page, "class=\"description\">", "</p>");
    assert_eq!(descriptions, ["All of it.", "One or more.", "One or more.", "Letters, as in <code>abc</code>."]);
    assert_eq!(between(section(&page, "rule-start"), "xlink:href=\"#", "\""), ["rule-list", "rule-list-3"]);
    let users = between(section(&page, "rule-WORD"), "Used by ", "</p>")[0];
    assert_eq!(between(users, "href=\"#", "\""), ["rule-item", "rule-list"]);
    assert!(section(&page, "rule-WORD").contains("words.gram:2"));
}

#[test]
fn every_form_is_drawn_and_no_action_is() {
    let page = page("start[u8]: t=NAME u=NAME ~ &'a' !'b' &&'c' \\t &{ t.len() > 1 } /d/? ERROR '' $ { the_action }");
    let mut labels = labels(section(&page, "rule-start"));
    labels.sort();
    let expected = "'a','b','c',/d/,ERROR,NAME,NAME,cut,end of input,followed by,if { t.len() > 1 },not followed by,\
                    required,same as t,t =";
    assert_eq!(labels.join(","), expected);
    assert!(!page.contains("the_action"));
}

#[test]
fn levels_are_grouped_and_numbered() {
    for output in [page(LEVELS), picture(LEVELS)] {
        let labels = labels(&output);
        let captions = labels.iter().filter(|label| label.starts_with("level") || *label == "operands");
        let expected = ["level 1: %right", "level 2: %right", "level 3: %left", "operands", "level 3, continued"];
        assert_eq!(Vec::from_iter(captions), expected);
        assert!(output.contains("3 levels, from the loosest to the tightest"));
    }
}

#[test]
fn the_index_has_each_name_of_an_alternative_once() {
    let page = page(&format!("{LEVELS}other: e -> _ | NAME -> set"));
    let anchors = between(between(&page, "<nav>", "</nav>")[0], "href=\"#", "\"");
    assert_eq!(anchors, ["rule-e", "rule-e.set", "rule-e.times", "rule-other", "rule-other.set"]);
    assert!(anchors.iter().all(|anchor| page.matches(&format!(" id=\"{anchor}\"")).count() == 1));
}

#[test]
fn a_separator_reads_in_the_direction_of_its_rail() {
    let labels = labels(section(&page("start: ('a' 'b').NAME+"), "rule-start"));
    assert_eq!(labels.iter().filter(|label| *label != "NAME").collect::<Vec<_>>(), ["'b'", "'a'"]);
}

#[test]
fn a_long_sequence_is_folded() {
    let page = page(&format!("start: NAME | [{}]", "'keyword' ".repeat(60)));
    let width: usize = between(&page, "<svg class=\"rails\" width=\"", "\"")[0].parse().unwrap();
    assert!(width <= 960, "{width} pixels");
    assert_eq!(labels(section(&page, "rule-start")).len(), 61);
}

#[test]
fn the_extension_picks_a_picture_with_the_same_links() {
    let picture = picture(SUMS);
    assert!(picture.starts_with("<svg xmlns=\"http://www.w3.org/2000/svg\""));
    assert_self_contained(&picture);
    assert_eq!(between(&picture, "<g id=\"", "\""), ["rule-start", "rule-sum", "rule-term"]);
    let users = between(&picture, "Used by ", "</text>");
    assert_eq!(between(users[0], "href=\"#", "\""), ["rule-start", "rule-sum", "rule-term"]);
}

#[test]
fn hostile_text_stays_text() {
    let odd = "\u{1}\u{1b}\u{202e}\u{ffff}";
    let text = format!("{HOSTILE}{odd}");
    let grammar = format!("# {text}\nstart (as '{text}'): one<'{text}'> T\none<x>: x\n# {text}\nT: /<img{odd}/");
    for output in [page(&grammar), picture(&grammar)] {
        assert_self_contained(&output);
        assert!(!output.contains(|c| odd.contains(c)));
        assert!(output.contains("&lt;/script&gt;&lt;img src=x&gt;\\u{1}\\u{1b}\\u{202e}\\u{ffff}"));
    }
}

#[test]
fn a_long_chain_of_rules_is_drawn() {
    let chain: String = (0..20_000).map(|rule| format!("r{rule}: r{}\n", rule + 1)).collect();
    assert_eq!(page(&(chain + "r20000: NAME")).matches("<section").count(), 20_001);
}

#[test]
fn the_deepest_nesting_is_drawn() {
    let grammar = format!("start: {}NAME{}", "('a' | !'b' ".repeat(100), " 'c')*".repeat(100));
    assert_eq!(labels(section(&page(&grammar), "rule-start")).len(), 401);
}

#[test]
fn a_failure_leaves_the_files_as_they_were() {
    let sandbox = with_grammar("start: missing");
    sandbox.write("old.html", "old");
    assert!(pegen(&sandbox, "diagram", "-o old.html", "").failure(1).contains("`missing` is not defined"));
    sandbox.write("g.gram", SUMS);
    assert!(pegen(&sandbox, "diagram", "-o g.gram", "").failure(2).contains("would overwrite the grammar"));
    assert!(pegen(&sandbox, "diagram", "-o no/folder.html", "").failure(2).contains("cannot write no/folder.html"));
    assert_eq!((sandbox.read("old.html").as_str(), sandbox.read("g.gram").as_str()), ("old", SUMS));
}
