//! The walk, the index and edits say what `children()` says, on clean and on repaired trees.

use std::collections::HashSet;

use pegen_rs::{Event, Node, Tree};

use super::recovery::faulty_sample;
use super::{load, seeds};

fn events_of<'tree>(node: Node<'tree>, is_skipped: &dyn Fn(Node) -> bool) -> Vec<Event<'tree>> {
    let inside = node.children().filter(|_| !is_skipped(node)).flat_map(|child| events_of(child, is_skipped));
    [Event::Enter(node)].into_iter().chain(inside).chain([Event::Leave(node)]).collect()
}

fn deepest_at(node: Node<'_>, offset: usize) -> Option<Node<'_>> {
    node.span().contains(&offset).then(|| node.children().find_map(|child| deepest_at(child, offset)).unwrap_or(node))
}

fn check_walk(root: Node<'_>, context: &str) {
    assert_eq!(Vec::from_iter(root.walk()), events_of(root, &|_| false), "{context}");
    let is_skipped = |node: Node| node.span().start % 3 == 1;
    let (mut walk, mut events) = (root.walk(), Vec::new());
    while let Some(event) = walk.next() {
        if !matches!(event, Event::Enter(node) if !is_skipped(node)) {
            walk.skip_children();
        }
        events.push(event);
    }
    assert_eq!(events, events_of(root, &is_skipped), "{context}");
}

fn check_index(tree: &Tree<'_>, context: &str) {
    let (root, index, source) = (tree.root(), tree.index(), tree.source());
    assert_eq!(HashSet::<Node>::from_iter(root.descendants()).len(), root.descendants().count(), "{context}");
    assert_eq!([index.parent(root), index.prev_sibling(root), index.next_sibling(root)], [None; 3], "{context}");
    for node in root.descendants() {
        let children = Vec::from_iter(node.children());
        for (at, &child) in children.iter().enumerate() {
            let wanted = [Some(node), children.get(at.wrapping_sub(1)).copied(), children.get(at + 1).copied()];
            let found = [index.parent(child), index.prev_sibling(child), index.next_sibling(child)];
            let with_field = |node: Option<Node<'_>>| node.map(|node| node.field_name().map(String::from));
            assert_eq!((found, found.map(with_field)), (wanted, wanted.map(with_field)), "{context}");
            assert_eq!(index.ancestors(child).last(), Some(root), "{context}");
        }
        let is_fault = node.name() == "ERROR" || node.is_missing();
        assert_eq!(node.has_error(), is_fault || children.iter().any(|child| child.has_error()), "{context}");
        assert_eq!(index.leading_comments(node).chain(index.trailing_comments(node)).count(), 0, "{context}");
    }
    for offset in 0..source.len() + 2 {
        let wanted = deepest_at(root, offset).filter(|_| source.is_char_boundary(offset));
        assert_eq!(index.node_at(offset), wanted, "offset {offset}, {context}");
    }
}

fn check_edits(tree: &Tree<'_>, context: &str) {
    let mut edits = tree.edits();
    for token in tree.root().tokens().filter(|token| !token.text().is_empty()) {
        edits.insert_before(token, "<");
        edits.replace(token, token.text());
        edits.insert_after(token, ">");
    }
    let marked = edits.apply().unwrap();
    let tokens = marked.split('<').skip(1).map(|rest| rest.split_once('>').unwrap().0);
    assert!(tokens.eq(tree.root().tokens().map(Node::text).filter(|text| !text.is_empty())), "{marked}, {context}");
    assert_eq!(marked.replace(['<', '>'], ""), tree.source(), "{context}");
}

#[test]
fn the_tools_agree_with_children() {
    let (mut repaired, mut with_empty_parents) = (0, 0);
    for seed in seeds(120) {
        let (grammar, inputs) = faulty_sample(seed);
        let grammar = if seed % 3 == 0 { grammar.with_more_labels() } else { grammar };
        let loaded = load(&grammar);
        for input in &inputs {
            let Some(tree) = loaded.recover(input).0 else { continue };
            let context = &format!("seed {seed}, input {input:?}\n{tree}\n{grammar}");
            check_walk(tree.root(), context);
            check_index(&tree, context);
            check_edits(&tree, context);
            let is_empty_parent = |node: Node| node.text().is_empty() && node.children().next().is_some();
            repaired += usize::from(tree.root().has_error());
            with_empty_parents += usize::from(tree.root().descendants().any(is_empty_parent));
        }
    }
    assert!(repaired > 300 && with_empty_parents > 20, "{repaired} repaired, {with_empty_parents} with empty parents");
}

#[test]
fn an_empty_match_that_the_memo_gives_twice_is_two_nodes() {
    let rules: String = (0..6).map(|level| format!("e{level}: e{0} e{0} '!' | e{0} e{0}\n", level + 1)).collect();
    let grammar = pegen_rs::Grammar::from_text("g.gram", &format!("s: (e0 NAME)*\n{rules}e6: '?'?\n")).unwrap();
    let tree = grammar.parse("a b").unwrap();
    assert_eq!(tree.root().descendants().count(), 1 + 2 * 128);
    check_index(&tree, "");
}

#[test]
fn empty_matches_that_double_with_each_rule_do_not_hang_the_parse() {
    let rules: String = (0..60).map(|level| format!("e{level}: e{0} e{0} '!' | e{0} e{0}\n", level + 1)).collect();
    let grammar = pegen_rs::Grammar::from_text("g.gram", &format!("s: (e0 NAME)*\n{rules}e60: '?'?\n")).unwrap();
    assert_eq!(grammar.parse(&"a ".repeat(100)).unwrap().root().children().count(), 200);
}
