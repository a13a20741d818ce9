//! The text of a node as a reader sees it.

use std::ops::Range;

use crate::runtime::tree::Node;

/// The span of `text`, without the white space at its ends.
pub(super) fn trimmed(span: Range<usize>, text: &str) -> Range<usize> {
    let end = span.start + text.trim_end().len();
    end - text.trim().len()..end
}

pub(super) fn moved(span: Range<usize>, offset: usize) -> Range<usize> {
    offset + span.start..offset + span.end
}

/// Without the layout and white space at its ends. A last DEDENT stands at the next token, beyond any comments.
pub(super) fn visible_span(node: Node<'_>) -> Range<usize> {
    let span = node.span().start..end_of_tokens(node);
    trimmed(span.clone(), &node.text()[..span.len()])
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
