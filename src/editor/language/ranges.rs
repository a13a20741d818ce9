//! Folding and selection ranges, from the tree of any grammar.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use gen_lsp_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange};

use super::kinds::COMMENT;
use super::painter::Paint;
use super::spans::{trimmed, visible_span};
use super::view::View;
use crate::editor::protocol::Text;
use crate::runtime::brackets::CLOSERS;
use crate::runtime::text::margin_before;
use crate::runtime::tree::{Node, OwnedTree};

/// Each range holds its parent, and clients limit how deep JSON may nest.
const LONGEST_CHAIN: usize = 100;

/// Editors fold one range for each line.
pub(super) fn folds(view: &View<'_>) -> Vec<FoldingRange> {
    let mut folds = view.analysis.tree.as_ref().map_or(Vec::new(), |tree| of_constructs(tree, view.text));
    folds.extend(of_comments(&view.analysis.paints, view.text));
    folds.sort_by_key(|fold| (fold.start_line, Reverse(fold.end_line), fold.kind.is_none()));
    folds.dedup_by_key(|fold| fold.start_line);
    if let Some(most) = view.offers.most_folds() {
        // The longest are of most use.
        folds.sort_by_key(|fold| Reverse(fold.end_line - fold.start_line));
        folds.truncate(most);
        folds.sort_by_key(|fold| fold.start_line);
    }
    folds
}

/// A comment of several lines, or a run of comments that each start the next line.
fn of_comments(paints: &[Paint], text: &Text) -> Vec<FoldingRange> {
    let (source, mut folds) = (text.as_str(), Vec::<FoldingRange>::new());
    let mut is_run = false;
    for Paint { span, .. } in paints.iter().filter(|paint| paint.kind == COMMENT) {
        let span = trimmed(span.clone(), &source[span.clone()]);
        let lines = text.range(span.clone());
        let (start_line, end_line, starts_line) =
            (lines.start.line, lines.end.line, margin_before(source, span.start).is_some());
        match folds.last_mut().filter(|last| is_run && starts_line && last.end_line + 1 == start_line) {
            Some(last) => last.end_line = end_line,
            None => folds.push(FoldingRange {
                start_line,
                end_line,
                kind: Some(FoldingRangeKind::Comment),
                ..Default::default()
            }),
        }
        is_run = starts_line && source[span.end..].trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
    }
    folds.retain(|fold| fold.start_line < fold.end_line);
    folds
}

/// For each line, the largest construct there that starts with a token of its own, such as `def` or `{`. Failing that
/// it is the smallest, since the larger ones may be lists that merely start with it.
fn of_constructs(tree: &OwnedTree, text: &Text) -> Vec<FoldingRange> {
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
pub(super) fn selection(view: &View<'_>, position: Position) -> SelectionRange {
    let (text, offset) = (view.text, view.text.offset(position));
    let whole = 0..text.as_str().len();
    let mut spans = vec![whole];
    let mut next = view.analysis.tree.as_ref().map(OwnedTree::root).filter(|&root| touches(root, offset));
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
