//! The forms in which `parse` prints a tree. None of them recurses.

use std::fmt::{self, Write};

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
    pub(super) fn render(self, tree: &Tree<'_>, with_comments: bool) -> String {
        let mut out = String::new();
        // Writing to a string cannot fail.
        let _ = match self {
            Format::Tree => indented(tree.root(), &mut out),
            Format::Sexp => writeln!(out, "{tree}"),
            Format::Json => json(tree, with_comments, &mut out),
        };
        out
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

fn json(tree: &Tree<'_>, with_comments: bool, out: &mut String) -> fmt::Result {
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) => {
                out.push_str(if out.ends_with('}') { "," } else { "" });
                json_head(node, out)?;
            }
            Event::Leave(node) => {
                out.push_str(if node.is_token() { "" } else { "]" });
                if with_comments && node == tree.root() {
                    json_comments(tree, out)?;
                }
                out.push('}');
            }
        }
    }
    out.write_char('\n')
}

/// A node's object, up to its children.
fn json_head(node: Node<'_>, out: &mut String) -> fmt::Result {
    out.push_str(if node.is_token() { "{\"token\":" } else { "{\"rule\":" });
    write_json_string(out, node.name())?;
    if let Some(field) = node.field_name() {
        out.push_str(",\"field\":");
        write_json_string(out, field)?;
    }
    out.push_str(if node.is_missing() { ",\"missing\":true" } else { "" });
    write!(out, ",\"span\":[{},{}],", node.span().start, node.span().end)?;
    if node.is_token() {
        out.push_str("\"text\":");
        return write_json_string(out, node.text());
    }
    write!(out, "\"alt\":{},\"children\":[", node.alt())
}

fn json_comments(tree: &Tree<'_>, out: &mut String) -> fmt::Result {
    out.push_str(",\"comments\":[");
    for (index, comment) in tree.comments().enumerate() {
        out.push_str(if index == 0 { "{\"name\":" } else { ",{\"name\":" });
        write_json_string(out, comment.name())?;
        write!(out, ",\"span\":[{},{}],\"text\":", comment.span().start, comment.span().end)?;
        write_json_string(out, comment.text())?;
        out.push('}');
    }
    out.write_char(']')
}
