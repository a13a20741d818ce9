//! Folding and selection ranges, from the tree of any grammar.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use gen_lsp_types::{FoldingRange, Position, SelectionRange};

use crate::editor::protocol::Text;
use crate::runtime::brackets::CLOSERS;
use crate::runtime::tree::{Node, Tree};

/// Each range holds its parent, and clients limit how deep JSON may nest.
const LONGEST_CHAIN: usize = 100;

/// Editors fold one range for each line. That is the largest construct there that starts with a token of its own, such
/// as `def` or `{`. Failing that it is the smallest, since the larger ones may be lists that merely start with it.
pub(super) fn folds(tree: &Tree<'_>, text: &Text, most: Option<usize>) -> Vec<FoldingRange> {
    let (mut last_lines, mut settled) = (BTreeMap::new(), HashSet::new());
    for (index, node) in tree.root().descendants().enumerate() {
        let whole = text.range(node.span());
        if whole.start.line == whole.end.line {
            continue;
        }
        let lines = text.range(visible_span(node));
        if lines.start.line == lines.end.line || settled.contains(&lines.start.line) {
            continue;
        }
        // Parents come first.
        if visible_children(node).next().map_or(node.is_token(), Node::is_token) {
            settled.insert(lines.start.line);
        } else if is_bare_list(node, index == 0) {
            continue;
        }
        last_lines.insert(lines.start.line, lines.end.line);
    }
    let mut folds = Vec::new();
    for (&start_line, &last) in &last_lines {
        // In `} else {` the line belongs to the next fold.
        let end_line = last - u32::from(last_lines.contains_key(&last));
        if start_line < end_line {
            folds.push(FoldingRange { start_line, end_line, ..FoldingRange::default() });
        }
    }
    if let Some(most) = most {
        // The longest are of most use.
        folds.sort_by_key(|fold| Reverse(fold.end_line - fold.start_line));
        folds.truncate(most);
        folds.sort_by_key(|fold| fold.start_line);
    }
    folds
}

/// A bare list, such as the statements of a block, has no first line that could stand for it.
fn is_bare_list(node: Node<'_>, is_root: bool) -> bool {
    let mut parts = visible_children(node);
    let Some(first) = parts.next() else { return true };
    let is_list = first.name() == node.name() || parts.all(|part| part.is_token() || part.name() == first.name());
    (is_root || is_list) && !visible_children(node).last().is_some_and(is_closing_bracket)
}

fn visible_children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.children().filter(|child| !child.text().trim().is_empty())
}

fn is_closing_bracket(node: Node<'_>) -> bool {
    node.is_token() && CLOSERS.contains(&node.text())
}

/// The nodes around `position`, from the innermost.
pub(super) fn selection(tree: Option<&Tree<'_>>, text: &Text, position: Position) -> SelectionRange {
    let offset = text.offset(position);
    let whole = 0..text.as_str().len();
    let mut spans = vec![whole];
    let mut next = tree.map(Tree::root).filter(|&root| touches(root, offset));
    while let Some(node) = next {
        spans.push(visible_span(node));
        // Between two tokens, the one after the position counts.
        let around = node.children().take_while(|child| child.span().start <= offset);
        next = around.filter(|&child| touches(child, offset)).last();
    }
    spans.dedup();
    spans.drain(1..spans.len().saturating_sub(LONGEST_CHAIN).max(1));
    let mut selection = SelectionRange { range: text.range(spans[0].clone()), parent: None };
    for span in spans.into_iter().skip(1) {
        selection = SelectionRange { range: text.range(span), parent: Some(Box::new(selection)) };
    }
    selection
}

fn touches(node: Node<'_>, offset: usize) -> bool {
    let span = visible_span(node);
    !span.is_empty() && span.start <= offset && offset <= span.end
}

/// Without the layout and white space at its ends. A last DEDENT stands at the next token, beyond any comments.
fn visible_span(node: Node<'_>) -> Range<usize> {
    let source = node.text();
    let start = node.span().start;
    let kept = source[..end_of_tokens(node) - start].trim_end();
    start + kept.len() - kept.trim_start().len()..start + kept.len()
}

fn end_of_tokens(node: Node<'_>) -> usize {
    let mut pending = vec![node];
    while let Some(last) = pending.pop() {
        if !last.is_token() {
            pending.extend(last.children());
        } else if !last.is_layout() && !last.span().is_empty() {
            return last.span().end;
        }
    }
    node.span().start
}
