//! The tree that a parse gives.

use super::builder::Builder;
use super::builder::Entry;
use super::builder::BUNDLE;
use super::builder::TOKEN_NODE;
use super::lexeme::span_of;
use super::lexeme::Lexeme;
use super::lexeme::BAD_DEDENT;
use super::lexeme::DEDENT;
use super::program::Names;
use std::fmt;
use std::ops::Range;

/// A parsed input. Its `Display` form is an S-expression on one line.
#[derive(Clone)]
pub struct Tree<'src> {
    source: &'src str,
    names: &'src Names,
    /// Empty without a lexer: entries then hold byte offsets, and tokens have entries too.
    lexemes: Vec<Lexeme>,
    entries: Vec<Entry>,
    root: usize,
}

impl<'src> Tree<'src> {
    /// The node of the start rule.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, entry: self.entries[self.root] }
    }

    /// The whole input, skipped text included.
    pub fn source(&self) -> &'src str {
        self.source
    }

    pub(crate) fn new(source: &'src str, names: &'src Names, lexemes: Vec<Lexeme>, builder: Builder) -> Self {
        Tree { source, names, lexemes, root: builder.last, entries: builder.entries }
    }
}

/// A rule's match, or a token.
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    tree: &'tree Tree<'tree>,
    pub(crate) entry: Entry,
}

impl<'tree> Node<'tree> {
    /// The rule's name, or for a token its name or its literal in quotes.
    pub fn name(self) -> &'tree str {
        let names = self.tree.names;
        if self.is_token() {
            names.tokens.get(self.entry.alt as usize).map_or("", |name| name)
        } else {
            &names.rules[self.entry.kind as usize]
        }
    }

    /// Whether this is a token and not a rule's match.
    pub fn is_token(self) -> bool {
        self.entry.kind == TOKEN_NODE
    }

    /// Which of the rule's alternatives matched, from 0.
    pub fn alt(self) -> usize {
        if self.is_token() {
            0
        } else {
            self.entry.alt as usize
        }
    }

    /// The input from the first token to the last.
    pub fn text(self) -> &'tree str {
        &self.tree.source[self.span()]
    }

    /// Where `text` is, in bytes.
    pub fn span(self) -> Range<usize> {
        let (start, end) = (self.entry.start as usize, self.entry.end as usize);
        if self.tree.lexemes.is_empty() {
            start..end
        } else {
            span_of(&self.tree.lexemes, start, end)
        }
    }

    /// The nodes and tokens directly under this one, in order.
    pub fn children(self) -> Children<'tree> {
        let has_gaps = !self.is_token() && !self.tree.lexemes.is_empty();
        let tokens = if has_gaps { self.entry.start..self.entry.end } else { 0..0 };
        Children { tree: self.tree, tokens, next: self.entry.first_child, after_bundles: Vec::new() }
    }

    /// This node and everything under it, parents first.
    pub fn descendants(self) -> Descendants<'tree> {
        Descendants { first: Some(self), open: Vec::new() }
    }

    /// Whether this is a NEWLINE, INDENT or DEDENT token.
    pub(crate) fn is_layout(self) -> bool {
        self.is_token() && !self.tree.lexemes.is_empty() && (BAD_DEDENT..=DEDENT).contains(&self.entry.alt)
    }
}

/// See [`Node::children`].
#[derive(Clone, Debug)]
pub struct Children<'tree> {
    tree: &'tree Tree<'tree>,
    tokens: Range<u32>,
    next: u32,
    after_bundles: Vec<u32>,
}

impl<'tree> Iterator for Children<'tree> {
    type Item = Node<'tree>;

    fn next(&mut self) -> Option<Node<'tree>> {
        let tree = self.tree;
        while self.next != 0 || !self.after_bundles.is_empty() {
            let entry = tree.entries[self.next as usize];
            if self.next == 0 {
                self.next = self.after_bundles.pop()?;
            } else if entry.kind == BUNDLE {
                self.after_bundles.push(entry.next);
                self.next = entry.first_child;
            } else if self.tokens.is_empty() || entry.start == self.tokens.start {
                (self.next, self.tokens.start) = (entry.next, entry.end);
                return Some(Node { tree, entry });
            } else {
                break;
            }
        }
        let start = self.tokens.next()?;
        let alt = tree.lexemes[start as usize].kind;
        Some(Node { tree, entry: Entry { kind: TOKEN_NODE, alt, start, end: start + 1, first_child: 0, next: 0 } })
    }
}

/// See [`Node::descendants`].
#[derive(Clone, Debug)]
pub struct Descendants<'tree> {
    first: Option<Node<'tree>>,
    open: Vec<Children<'tree>>,
}

impl Descendants<'_> {
    /// How many rule nodes are open: the one last given, if it is one, and those around it.
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }
}

impl<'tree> Iterator for Descendants<'tree> {
    type Item = Node<'tree>;

    fn next(&mut self) -> Option<Node<'tree>> {
        loop {
            let Some(node) = self.first.take().or_else(|| self.open.last_mut()?.next()) else {
                self.open.pop()?;
                continue;
            };
            if !node.is_token() {
                self.open.push(node.children());
            }
            return Some(node);
        }
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut nodes = self.descendants();
        let mut open = 0;
        while let Some(node) = nodes.next() {
            let parents = nodes.depth() - usize::from(!node.is_token());
            (parents..open).try_for_each(|_| f.write_str(")"))?;
            f.write_str(if parents > 0 { " " } else { "" })?;
            open = nodes.depth();
            if node.is_layout() {
                f.write_str(node.name())?;
            } else if node.is_token() {
                write_json_string(f, node.text())?;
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
