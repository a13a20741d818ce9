//! What a tree's index costs: to build, and to ask.

use anyhow::{ensure, Result};

use crate::inputs::Lists;
use crate::ours::javascript::{parse, Tree, TreeIndex};
use crate::race::{Contender, Race};

pub fn races(lists: &Lists) -> Result<Vec<Race>> {
    let file = lists.file(("javascript", "typescript.js"))?;
    let tree: &Tree<'_> = Box::leak(Box::new(parse(file.text)?));
    let building = vec![
        Contender::new("the parse", &[file.text], parse),
        Contender::new("the index", &[file.text], |_| tree.index()),
    ];
    Ok(vec![
        Race::new("building the index", file.name(), building),
        asking("a flat list", |length| format!("[{}]", "a, // note\n".repeat(length)))?,
        asking("a left-recursive sum", |length| format!("{}a", "a // note\n+ ".repeat(length)))?,
    ])
}

fn asking(input: &str, make: fn(usize) -> String) -> Result<Race> {
    let mut contenders = Vec::new();
    for (name, length) in [("100,000 elements", 100_000), ("1,000,000 elements", 1_000_000)] {
        let text = &*make(length).leak();
        let tree: &Tree<'_> = Box::leak(Box::new(parse(text)?));
        let index: &TreeIndex<'_> = Box::leak(Box::new(tree.index()));
        ensure!(ask_all(tree, index) > 4 * length, "{input}: too few answers");
        contenders.push(Contender::new(name, &[text], move |_| ask_all(tree, index)));
    }
    Ok(Race::new("every question for every node", input, contenders))
}

/// Counts the answers.
fn ask_all(tree: &Tree<'_>, index: &TreeIndex<'_>) -> usize {
    let mut answers = 0;
    for node in tree.root().descendants() {
        let nodes =
            [index.parent(node), index.prev_sibling(node), index.next_sibling(node), index.node_at(node.span().start)];
        answers += nodes.iter().flatten().count() + usize::from(node.has_error());
        answers += index.leading_comments(node).count() + index.trailing_comments(node).count();
    }
    answers
}
