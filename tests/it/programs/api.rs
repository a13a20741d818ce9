// Compiled and run by `tests/it/generated_api.rs`.

#![deny(missing_debug_implementations)]

mod tree;
mod typed {
    include!("typed.rs");
}

mod ast {
    #[derive(Debug, PartialEq)]
    pub enum Token {
        Word(String),
    }
}

use tree::{Node, Rule};

fn main() {
    nodes();
    errors();
    values();
    println!("done");
}

fn nodes() {
    fn is_shareable(_: &(impl Send + Sync)) {}
    let source = " a = 1 + b  # c\n";
    let tree = tree::parse(source).unwrap();
    is_shareable(&tree);
    let root: Node<'_> = tree.root();
    assert_eq!((root.kind(), root.alt(), root.text(), root.span()), (Rule::Assignment, 0, "a = 1 + b", 1..10));
    let children: Vec<_> = root.children().map(|child| (child.kind(), child.name(), child.text())).collect();
    assert_eq!(children, [(Rule::TOKEN, "NAME", "a"), (Rule::TOKEN, "'='", "="), (Rule::Sum, "sum", "1 + b")]);
    let rules: Vec<_> = root.descendants().filter(|node| !node.is_token()).map(|node| (node.kind(), node.alt())).collect();
    assert_eq!(rules, [(Rule::Assignment, 0), (Rule::Sum, 0), (Rule::Sum, 1), (Rule::Token, 1), (Rule::Token, 0)]);
    assert_eq!(tree::Machine::new("1").parse_sum().unwrap().to_string(), r#"(sum (token "1"))"#);
}

fn errors() {
    let source = "a =\n\té +";
    let error = tree::parse(source).unwrap_err();
    assert_eq!((error.line(), error.column(), error.span()), (2, 5, 9..9));
    assert_eq!(error.expected(), ["NAME", "NUMBER"]);
    assert_eq!(error.render("f", source), "f:2:5: error: expected NAME or NUMBER, found end of input\n 2 |     é +\n   |        ^");
    assert_eq!(Box::<dyn std::error::Error>::from(error).to_string(), "2:5: expected NAME or NUMBER, found end of input");
    let (tree, errors) = tree::Machine::new("a = = 1").recover();
    assert_eq!((tree.is_none(), errors.len()), (true, 1));
}

fn values() {
    let mut log = Vec::new();
    assert_eq!(typed::parse("a b!", &mut log), Ok(vec![ast::Token::Word("a".into()), ast::Token::Word("b".into())]));
    assert_eq!(log, ["a", "b", "!"]);
    assert_eq!(typed::Parser::new("7").parse_byte(&mut log), Ok(7));
    let error = typed::Parser::new(" 256").parse_byte(&mut log).unwrap_err();
    assert_eq!((error.span(), error.message()), (1..4, "number too large to fit in target type"));
}
