//! The toy grammar's parser is committed, so this is also the test of a checked-in parser.

#[path = "../../generated/toy.rs"]
mod parser;

use parser::Rule;

#[test]
fn statements_nest_and_sums_group_to_the_left() {
    let tree = parser::parse("x = 1\nif x: y = 8 - 2 - 1 * 3\n").unwrap();
    let texts = |kind| {
        let nodes = tree.root().descendants().filter(|node| node.kind() == kind);
        nodes.map(|node| node.text()).collect::<Vec<_>>()
    };
    assert_eq!(texts(Rule::Statement), ["x = 1", "if x: y = 8 - 2 - 1 * 3", "y = 8 - 2 - 1 * 3"]);
    assert_eq!(texts(Rule::Sum), ["1", "x", "8 - 2 - 1 * 3", "8 - 2", "8"]);
}

#[test]
fn if_is_reserved() {
    let error = parser::parse("x = if").unwrap_err();
    assert_eq!(error.to_string(), "1:5: expected '(', NAME or NUMBER, found 'if'");
}
