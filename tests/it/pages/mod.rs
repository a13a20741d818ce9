//! `trace` and `diagram`, and the help and colour of every command. `cargo xtask browser` runs the pages' scripts.

mod diagram;
mod log;
mod repairs;
mod terminal;
mod viewer;

use serde_json::Value;

use crate::support::{run, Output, Sandbox};

const SUMS: &str = "start: sum $\nsum: sum '+' term | term\nterm: NUMBER | '(' sum ')'\n";
/// Level 2 has no operator that follows an operand, and level 3 is split by an operand.
const LEVELS: &str = "e: %right e '=' e -> set | %right '-' e | %left e '*' e -> times | NUMBER | e e -> times\n";
const HOSTILE: &str = "</script><img src=x>";

fn with_grammar(grammar: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("g.gram", grammar);
    sandbox
}

/// Runs `pegen-rs COMMAND g.gram OPTIONS` on `input`.
fn pegen(sandbox: &Sandbox, command: &str, options: &str, input: &str) -> Output {
    run(sandbox.pegen_command().args([command, "g.gram"]).args(options.split_whitespace()), input)
}

/// The text between each `before` and the next `after`.
fn between<'a>(text: &'a str, before: &str, after: &str) -> Vec<&'a str> {
    text.split(before).skip(1).map(|rest| rest.split(after).next().unwrap()).collect()
}

/// The data in a trace's page.
fn data_of(page: &str) -> Value {
    serde_json::from_str(between(page, "type=\"application/json\">", "</script>")[0]).unwrap()
}

#[track_caller]
fn assert_self_contained(page: &str) {
    let page = page.replace("\"http://www.w3.org/", "");
    for outside in ["http:", "https:", "<link", "<img", "url(", "@import"] {
        assert!(!page.contains(outside), "the page holds {outside}");
    }
    assert!(page.contains("prefers-color-scheme: dark"));
}
