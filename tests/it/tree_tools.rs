//! The comments of a node, and what the index and edits refuse.

use pegen_rs::{EditError, Grammar, Node, Tree};

const LISTS: &str = r"@skip /\s+/ LINE BLOCK
LINE: /\/\/[^\r\n]*/
BLOCK: /\/\*(?s:.)*?\*\//
list: '[' ','.(list | NAME)* ','? ']' ';'?
";

fn named<'tree>(tree: &'tree Tree<'_>, name: &str, start: &str) -> Node<'tree> {
    tree.root().descendants().find(|node| node.name() == name && node.text().starts_with(start)).unwrap()
}

/// The leading and the trailing comments of the first node of this name that starts so, whatever the line ends.
#[track_caller]
fn has_comments(grammar: &str, text: &str, (name, start): (&str, &str), wanted: [&str; 2]) {
    let grammar = Grammar::from_text("g.gram", grammar).unwrap();
    for text in [text.to_string(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
        let tree = grammar.recover(&text).0.unwrap();
        let (index, node) = (tree.index(), named(&tree, name, start));
        let found = [Vec::from_iter(index.leading_comments(node)), Vec::from_iter(index.trailing_comments(node))];
        let joined = found.map(|all| Vec::from_iter(all.iter().map(|comment| comment.text().trim())).join(" "));
        assert_eq!(joined, wanted, "in {text:?}");
    }
}

#[test]
fn a_comment_belongs_to_the_line_that_it_ends_or_to_the_node_below() {
    let text = "// top\n[ // open\n// loose\n\n// one\n/* two */ a /* mine */ , // too\n// of b\nb, c /* c */ ] ; // end\n// last";
    for grammar in [LISTS.to_string(), format!("@scannerless\n{LISTS}NAME: /\\w+/\n")] {
        has_comments(&grammar, text, ("list", "["), ["// top", "// end"]);
        has_comments(&grammar, text, ("'['", "["), ["// top", "// open"]);
        has_comments(&grammar, text, ("NAME", "a"), ["// one /* two */", "/* mine */ // too"]);
        has_comments(&grammar, text, ("NAME", "b"), ["// of b", ""]);
        has_comments(&grammar, text, ("NAME", "c"), ["", "/* c */"]);
        has_comments(&grammar, "[a, /* 1 */ /* 2 */\n b // 3\n , // 4\n]", ("NAME", "b"), ["", "// 3"]);
        has_comments(&grammar, "[\n// far\n\n a]", ("NAME", "a"), ["", ""]);
    }
}

#[test]
fn line_ends_that_are_tokens_are_no_code() {
    let layout = "file: stmt*\nstmt: NAME NEWLINE | NAME ':' NEWLINE INDENT stmt+ DEDENT\n";
    let text = "a: # head\n  # of b\n  b # tail\n# of c\nc # last";
    has_comments(layout, text, ("stmt", "a"), ["", "# tail"]);
    has_comments(layout, text, ("stmt", "b"), ["# of b", "# tail"]);
    has_comments(layout, text, ("stmt", "c"), ["# of c", "# last"]);
    let own = "@skip / +/ NOTE\nNOTE: /#[^\\r\\n]*/\nEOL: /\\r?\\n/\nfile: (line | EOL)*\nline: NAME EOL\n";
    has_comments(own, "# far\n\n# 1\n# 2\na # 3\n# 4\n", ("line", "a"), ["# 1 # 2", "# 3"]);
    has_comments("file: LINE*\nLINE: /\\w+\\r?\\n/\n", "a\n# 1\nb\n# 2\n", ("LINE", "b"), ["# 1", ""]);
    let greedy = "@skip /\\s+/ NOTE\nNOTE: /#[^\\n]*\\n/\nfile: NAME*\n";
    has_comments(greedy, "a # 1\n# far\n\n# 2\nb # 3\n# 4\n", ("NAME", "b"), ["# 2", "# 3"]);
}

#[test]
fn a_repair_leaves_the_comments_with_their_nodes() {
    let grammar = "@recover\nfile: item*\nitem: NAME '=' NUMBER ';'\n";
    let text = "a = 1 # of a\n# of b\nb = 2;";
    has_comments(grammar, text, ("item", "a"), ["", "# of a"]);
    has_comments(grammar, text, ("item", "b"), ["# of b", ""]);
}

#[test]
fn a_node_of_another_tree_is_refused() {
    let grammar = Grammar::from_text("g.gram", LISTS).unwrap();
    let (small, large) = (grammar.parse("[é]").unwrap(), grammar.parse("[a, /* 1 */ [b], c] // 2").unwrap());
    let (index, stranger) = (small.index(), named(&large, "NAME", "c"));
    assert_eq!([index.parent(stranger), index.prev_sibling(stranger), index.next_sibling(stranger)], [None; 3]);
    assert_eq!(index.leading_comments(stranger).chain(index.trailing_comments(large.root())).count(), 0);
    assert_eq!(
        [1, 2, 4, usize::MAX].map(|offset| index.node_at(offset).map(Node::text)),
        [Some("é"), None, None, None]
    );
    assert_ne!(small.clone().root(), small.root());
    let mut edits = small.edits();
    edits.remove(stranger);
    assert_eq!(edits.apply(), Err(EditError::OtherTree));
}

#[test]
fn edits_may_touch_but_not_overlap() {
    let grammar = Grammar::from_text("g.gram", LISTS).unwrap();
    let tree = grammar.parse("[[a],b]").unwrap().into_owned();
    let (inner, comma) =
        (tree.index().node_at(1).and_then(|it| tree.index().parent(it)).unwrap(), tree.index().node_at(4).unwrap());
    let mut edits = tree.edits();
    edits.replace(comma, ";");
    edits.insert_before(comma, "1");
    edits.insert_after(inner, "2");
    edits.remove(inner);
    edits.insert_before(comma, "3");
    assert_eq!(edits.apply().unwrap(), "[123;b]");
    let mut twice = edits.clone();
    twice.remove(comma);
    assert_eq!(twice.apply(), Err(EditError::Overlap(4..5, 4..5)));
    edits.insert_after(inner.tokens().nth(1).unwrap(), "!");
    assert_eq!(edits.apply().unwrap_err().to_string(), "the edits of the bytes 1..4 and 3..3 overlap");
}

#[test]
fn nothing_recurses_on_a_deep_tree() {
    let grammar = Grammar::from_text("g.gram", "sum: sum '+' NAME | NAME").unwrap();
    let text = format!("a{}", "+a".repeat(100_000));
    let tree = grammar.parse(&text).unwrap();
    let index = tree.index();
    assert_eq!(index.ancestors(index.node_at(0).unwrap()).count(), 100_001);
    assert_eq!(tree.root().walk().count(), 2 * 300_002);
    assert!(tree.root().descendants().all(|node| !node.has_error() && index.leading_comments(node).count() == 0));
}
