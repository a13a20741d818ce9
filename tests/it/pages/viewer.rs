//! The page that `trace --html` writes, and the data in it.

use serde_json::{json, Value};

use super::{assert_self_contained, data_of, pegen, with_grammar, HOSTILE, LEVELS, SUMS};

const ENTER_EVENT: usize = 0;
const TERMINAL_EVENT: usize = 5;
const TOKEN_NODE: usize = 0;
const BUNDLE: usize = 0xffff;
const MIXED: &str = "start: NAME STR+ quoted $\nSTR (scannerless): '<' /[a-z ]*/ '>'\n\
                     quoted (scannerless): '`' !STR word '`'\nword: NAME";

fn trace_data(grammar: &str, options: &str, input: &str) -> Value {
    data_of(&pegen(&with_grammar(grammar), "trace", &format!("--html - {options}"), input).stdout)
}

fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

/// The nodes after `before` up to `last`, as S-expressions with a space before each.
fn nodes_between(data: &Value, last: usize, before: usize) -> String {
    if last == before {
        return String::new();
    }
    let [kind, start, end, previous, last_child, before_children] =
        std::array::from_fn(|field| number(&data["nodes"][last][field]));
    let children = nodes_between(data, last_child, before_children);
    let own = match kind {
        BUNDLE => children,
        TOKEN_NODE => {
            let token = data["input"]["tokens"].get(start);
            let bytes = token.map_or(start..end, |token| number(&token[0])..number(&token[1]));
            format!(" {:?}", &data["input"]["text"].as_str().unwrap()[bytes])
        }
        _ => format!(" ({}{children})", data["nodeNames"][kind].as_str().unwrap()),
    };
    nodes_between(data, previous, before) + &own
}

/// For each step of this kind, the line of the grammar with its item marked.
fn marked_lines(data: &Value, event: usize) -> Vec<String> {
    let mut marked = Vec::new();
    for step in data["steps"].as_array().unwrap().iter().filter(|step| step[0] == event && step[5] != -1) {
        let rule = data["blocks"].as_array().unwrap().iter().rfind(|rule| number(&rule["offset"]) <= number(&step[5]));
        let rule = rule.unwrap();
        let [from, to] = [5, 6].map(|field| number(&step[field]) - number(&rule["offset"]));
        let text = rule["text"].as_str().unwrap();
        let whole = format!("{}«{}»{}", &text[..from], &text[from..to], &text[to..]);
        marked.push(whole.lines().find(|line| line.contains('«')).unwrap().trim().to_string());
    }
    marked
}

#[test]
fn the_last_tree_is_the_one_that_parse_gives() {
    let hidden = "_start: _pair '!' | &_pair _pair empty\n_pair: item item\nitem: atom\natom: NAME\nempty: NUMBER?";
    let mutual = "start: call\ncall: member '(' ')' | NAME\nmember: call '.' NAME | call";
    let repeated = "@scannerless\n@skip / +/\nstart: tag=word /x*/ \\tag ANY\nword: /[a-zé]+/";
    for (grammar, input) in [
        (SUMS, "1 + (2 + 3) + 4"),
        (hidden, "a b"),
        (mutual, "f().g()()"),
        (repeated, " éa éa ?"),
        (MIXED, "a <b c> <> ` d `"),
    ] {
        for options in ["", "--collapse"] {
            let data = trace_data(grammar, options, input);
            let tree = number(&data["steps"].as_array().unwrap().last().unwrap()[7]);
            let parsed = pegen(&with_grammar(grammar), "parse", &format!("--format sexp {options}"), input).success();
            assert_eq!(nodes_between(&data, tree, 0).trim(), parsed.trim());
        }
    }
}

#[test]
fn each_terminal_is_marked_where_it_stands_in_its_rule() {
    let data = trace_data("start: twice<'é'> [NUMBER (NUMBER)]\ntwice<x>: x ','.x+", "", "é é 1 2");
    let expected = [
        "twice<'é'>: «'é'» ','.'é'+",
        "twice<'é'>: 'é' ','.«'é'»+",
        "twice<'é'>: 'é' «','».'é'+",
        "start: twice<'é'> [«NUMBER» (NUMBER)]",
        "start: twice<'é'> [NUMBER («NUMBER»)]",
    ];
    assert_eq!(marked_lines(&data, TERMINAL_EVENT), expected);
    let data = trace_data("start: !'-' ('+' | NAME)", "", "a");
    let expected = ["start: !«'-'» ('+' | NAME)", "start: !'-' («'+'» | NAME)", "start: !'-' ('+' | «NAME»)"];
    assert_eq!(marked_lines(&data, TERMINAL_EVENT), expected);
}

#[test]
fn calls_between_ordinary_and_scannerless_rules_are_marked_in_the_caller() {
    let expected = [
        "start: NAME «STR»+ quoted $",
        "start: NAME «STR»+ quoted $",
        "start: NAME STR+ «quoted» $",
        "quoted (scannerless): '`' !«STR» word '`'",
        "quoted (scannerless): '`' !STR «word» '`'",
    ];
    assert_eq!(marked_lines(&trace_data(MIXED, "", "a <b> `d`"), ENTER_EVENT), expected);
}

#[test]
fn a_rule_with_levels_is_listed_once_as_it_is_written() {
    let data = trace_data(LEVELS, "", "-1");
    let text = "e:
    | %right e '=' e -> set
    | %right '-' e
    | %left  e '*' e -> times
    |        NUMBER
    |        e e -> times";
    let groups = json!([["level 1", 1], ["level 2", 1], ["level 3", 1], ["operands", 1], ["level 3", 1]]);
    let [block] = &data["blocks"].as_array().unwrap()[..] else { panic!("{}", data["blocks"]) };
    assert_eq!((&block["text"], &block["groups"]), (&json!(text), &groups));
    let names: Vec<&Value> = data["rules"].as_array().unwrap().iter().map(|rule| &rule["name"]).collect();
    assert_eq!(names, ["e", "e (level 3)", "e (operands)"]);
    let marked = ["| %right «'-'» e", "| %right «'-'» e", "|        «NUMBER»", "| %left  e «'*'» e -> times"];
    assert_eq!(marked_lines(&data, TERMINAL_EVENT)[..4], marked);
}

#[test]
fn the_farthest_failure_is_where_the_error_is() {
    for (grammar, input, place) in [
        (SUMS, "1 +\n (2 3", "2:5"),
        ("start: !(NAME NAME NAME ';') NAME ';'", "a b c d", "1:3"),
        ("start: !long long\nlong: NAME NAME ';'", "a b c", "1:5"),
        ("start: NAME NAME NAME ';' | NAME &&'='", "a b c", "1:3"),
        ("start: NAME &&(NAME ';')", "a b c", "1:3"),
        ("start: NAME NAME ERROR | NUMBER", "a b c", "1:5"),
    ] {
        let output = pegen(&with_grammar(grammar), "trace", "--html -", input);
        assert_eq!(data_of(&output.stdout)["farthest"]["place"], place, "{grammar}");
        assert!(output.stdout.contains(&format!("Rejected at {place}: ")), "{grammar}");
        assert!(output.failure(1).starts_with(&format!("<stdin>:{place}: error: ")));
    }
}

#[test]
fn a_long_trace_is_cut_with_a_note() {
    let (sandbox, input) = (with_grammar("start: NUMBER*"), "1 ".repeat(20_000));
    let page = pegen(&sandbox, "trace", "--html - --max-steps 50", &input).success();
    assert!(page.contains("the page holds the first 50 of 20005 steps"));
    let data = data_of(&page);
    assert_eq!(data["steps"].as_array().unwrap().len(), 50);
    assert_eq!(data["input"]["isCut"], true);
    assert!(page.len() < 100_000, "{} bytes", page.len());
    assert!(!pegen(&sandbox, "trace", "--html - --max-steps 6", "1").success().contains("This trace is cut"));
}

#[test]
fn hostile_text_stays_text() {
    let input = format!("{HOSTILE}<!--");
    let sandbox = with_grammar(&format!("start: '{HOSTILE}' '{HOSTILE}'"));
    assert_eq!(pegen(&sandbox, "trace", "--html page.html", &input).stdout, "");
    let page = sandbox.read("page.html");
    assert_self_contained(&page);
    assert_eq!((page.matches("</script>").count(), page.matches("<!--").count()), (2, 0));
    assert_eq!(data_of(&page)["input"]["text"], input);
}

#[test]
fn the_page_never_replaces_the_grammar_or_the_input() {
    let sandbox = with_grammar(SUMS);
    sandbox.write("input.txt", "1");
    assert!(pegen(&sandbox, "trace", "input.txt --html ./input.txt", "").failure(2).contains("overwrite the input"));
    assert!(pegen(&sandbox, "trace", "input.txt --html g.gram", "").failure(2).contains("overwrite the grammar"));
    assert_eq!((sandbox.read("g.gram").as_str(), sandbox.read("input.txt").as_str()), (SUMS, "1"));
}
