//! Writes a tree as an S-expression.

use core::fmt;

use super::{Node, OwnedTree, Tree};
use crate::runtime::text::readable;

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut nodes = self.descendants();
        let mut open = 0;
        while let Some(node) = nodes.next() {
            let parents = nodes.depth() - usize::from(!node.is_token());
            (parents..open).try_for_each(|_| f.write_str(")"))?;
            f.write_str(if parents > 0 { " " } else { "" })?;
            open = nodes.depth();
            #[cfg(not(omit = "repair"))]
            if node.is_missing() {
                write_missing(f, node)?;
                f.write_str(if node.is_token() { ")" } else { "" })?;
                continue;
            }
            if node.is_layout() {
                f.write_str(node.name())?;
            } else if node.is_token() {
                write_json_string(f, &readable(node.text()))?;
            } else {
                f.write_str("(")?;
                f.write_str(node.name())?;
            }
        }
        (0..open).try_for_each(|_| f.write_str(")"))
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for OwnedTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for OwnedTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Leaves the closing bracket to the caller. A literal's name is in quotes, with a backslash before its own.
pub(crate) fn write_missing(out: &mut dyn fmt::Write, node: Node<'_>) -> fmt::Result {
    let name = node.name();
    out.write_str("(MISSING ")?;
    match name.strip_prefix(['\'', '"']).and_then(|rest| rest.strip_suffix(['\'', '"'])) {
        Some(text) if name.starts_with('"') => write!(out, "\"{text}\""),
        Some(text) => write!(out, "\"{}\"", text.replace('"', "\\\"")),
        None => out.write_str(name),
    }
}

pub(crate) fn write_json_string(out: &mut dyn fmt::Write, mut text: &str) -> fmt::Result {
    out.write_str("\"")?;
    while let Some(at) = text.bytes().position(|byte| byte < b' ' || byte == b'"' || byte == b'\\') {
        out.write_str(&text[..at])?;
        match text.as_bytes()[at] {
            b'\n' => out.write_str("\\n"),
            b'\r' => out.write_str("\\r"),
            b'\t' => out.write_str("\\t"),
            b'\x08' => out.write_str("\\b"),
            b'\x0c' => out.write_str("\\f"),
            byte @ (b'"' | b'\\') => write!(out, "\\{}", byte as char),
            byte => write!(out, "\\u{byte:04x}"),
        }?;
        text = &text[at + 1..];
    }
    out.write_str(text)?;
    out.write_str("\"")
}
