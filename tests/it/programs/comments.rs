// Compiled and run by `tests/it/growth.rs`.

mod parser;

use std::sync::atomic::Ordering;

use parser::Parser;

fn main() {
    false_openers();
    limit();
    std::thread::Builder::new().stack_size(256 << 10).spawn(stack).unwrap().join().unwrap();
    println!("done");
}

fn nested(depth: usize) -> String {
    "(*".repeat(depth) + &"*)".repeat(depth)
}

fn false_openers() {
    for line in ["x = /(*/\n", "x = /(*/ (* (* a *) *)\n", "x = /{/ x = /(*/\n"] {
        for count in [90, 120, 199, 201, 3_000] {
            let text = line.repeat(count);
            parser::TICKS.store(0, Ordering::Relaxed);
            let tree = Parser::new(&text).max_depth(100).parse().unwrap();
            assert_eq!(tree.comments().count(), text.matches(" a ").count());
            let ticks = parser::TICKS.load(Ordering::Relaxed);
            assert!(ticks < 12 * text.matches("(*").count(), "{ticks} for {count} times {line:?}");
        }
    }
}

fn limit() {
    for before in ["".to_string(), "x = /(*/\n".repeat(500)] {
        for (depth, is_allowed) in [(99, true), (150, false), (1_000, false)] {
            let text = format!("{before} {} x = /a/", nested(depth));
            match Parser::new(&text).max_depth(100).parse() {
                Ok(_) => assert!(is_allowed || !before.is_empty(), "{depth}"),
                Err(error) => assert!(!is_allowed && error.message().contains("limit of 100"), "{depth}: {error}"),
            }
        }
    }
}

/// The lexer meets a comment at every depth, so also where the rule methods have all of their stack in use.
fn stack() {
    for (opener, inside) in [("[".to_string(), nested(5_000)), (format!("[x=/a/{}", nested(300)), String::new())] {
        let depth = if inside.is_empty() { 600 } else { 3_000 };
        let text = format!("{}{inside}{}", opener.repeat(depth), "]".repeat(depth));
        assert!(parser::parse(&text).is_ok());
        assert_eq!(Parser::new(&text[..text.len() - 1]).recover().1.len(), 1);
    }
}
