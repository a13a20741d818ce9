//! The forms in which `parse` prints a tree. None of them recurses.

use std::fmt::{self, Write};
use std::ops::Range;

use clap::ValueEnum;

use crate::runtime::tree::display::{write_json_string, write_missing};
use crate::runtime::tree::events::Event;
use crate::runtime::tree::{Node, Tree};

/// Deeper nodes are numbered and not indented further, so that a long chain's output stays linear.
const MAX_INDENT: usize = 100;

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Format {
    /// A line for each node, indented
    Tree,
    /// An S-expression on one line
    Sexp,
    /// JSON on one line, with byte spans
    Json,
}

impl Format {
    /// The tree, with a line end after it. Only JSON has a place for comments.
    pub(super) fn render(self, tree: &Tree<'_>, with_comments: bool, spans: impl FnOnce() -> Spans) -> String {
        let mut out = String::new();
        // Writing to a string cannot fail.
        let _ = match self {
            Format::Tree => indented(tree.root(), &mut out),
            Format::Sexp => writeln!(out, "{tree}"),
            Format::Json => json(tree, with_comments, &spans(), &mut out),
        };
        out
    }
}

/// Takes a tree's spans to its file.
pub(super) struct Spans {
    offset: u64,
    /// With `@bytes`, the offsets of the characters that are a byte shorter in the file.
    wide: Vec<usize>,
}

impl Spans {
    /// `source` stands at `offset` of the file.
    pub(super) fn new(source: &str, offset: u64, is_of_bytes: bool) -> Self {
        let wide = source.char_indices().take_while(|_| is_of_bytes).filter(|it| !it.1.is_ascii());
        Spans { offset, wide: wide.map(|it| it.0).collect() }
    }

    fn write(&self, span: Range<usize>, out: &mut String) -> fmt::Result {
        let in_file = |at: usize| self.offset + (at - self.wide.partition_point(|&wide| wide < at)) as u64;
        write!(out, ",\"span\":[{},{}],", in_file(span.start), in_file(span.end))
    }
}

/// Each node with the number of nodes around it.
fn with_depths(root: Node<'_>) -> impl Iterator<Item = (Node<'_>, usize)> {
    let mut nodes = root.descendants();
    std::iter::from_fn(move || nodes.next().map(|node| (node, nodes.depth() - usize::from(!node.is_token()))))
}

fn indented(root: Node<'_>, out: &mut String) -> fmt::Result {
    for (node, depth) in with_depths(root) {
        out.extend(std::iter::repeat_n("  ", depth.min(MAX_INDENT)));
        if depth > MAX_INDENT {
            write!(out, "[{depth}] ")?;
        }
        if let Some(field) = node.field_name() {
            write!(out, "{field}: ")?;
        }
        if node.is_missing() {
            write_missing(out, node)?;
            out.push(')');
        } else if node.is_token() && !node.is_layout() {
            write_json_string(out, node.text())?;
        } else {
            out.push_str(node.name());
        }
        out.push('\n');
    }
    Ok(())
}

fn json(tree: &Tree<'_>, with_comments: bool, spans: &Spans, out: &mut String) -> fmt::Result {
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) => {
                out.push_str(if out.ends_with('}') { "," } else { "" });
                json_head(node, spans, out)?;
            }
            Event::Leave(node) => {
                out.push_str(if node.is_token() { "" } else { "]" });
                if with_comments && node == tree.root() {
                    json_comments(tree, spans, out)?;
                }
                out.push('}');
            }
        }
    }
    out.write_char('\n')
}

/// A node's object, up to its children.
fn json_head(node: Node<'_>, spans: &Spans, out: &mut String) -> fmt::Result {
    out.push_str(if node.is_token() { "{\"token\":" } else { "{\"rule\":" });
    write_json_string(out, node.name())?;
    if let Some(field) = node.field_name() {
        out.push_str(",\"field\":");
        write_json_string(out, field)?;
    }
    out.push_str(if node.is_missing() { ",\"missing\":true" } else { "" });
    spans.write(node.span(), out)?;
    if node.is_token() {
        out.push_str("\"text\":");
        return write_json_string(out, node.text());
    }
    write!(out, "\"alt\":{},\"children\":[", node.alt())
}

fn json_comments(tree: &Tree<'_>, spans: &Spans, out: &mut String) -> fmt::Result {
    out.push_str(",\"comments\":[");
    for (index, comment) in tree.comments().enumerate() {
        out.push_str(if index == 0 { "{\"name\":" } else { ",{\"name\":" });
        write_json_string(out, comment.name())?;
        spans.write(comment.span(), out)?;
        out.push_str("\"text\":");
        write_json_string(out, comment.text())?;
        out.push('}');
    }
    out.write_char(']')
}
