//! Changes the text of nodes, and leaves all other bytes as they are.

use core::fmt;
use core::ops::Range;

use super::{Node, OwnedTree, Store, Tree};
use crate::runtime::{OwnedStr, Str};

/// Changes to a tree's input. The tree stays as it is; parse the new text for a new one.
#[derive(Clone)]
pub struct Edits<'tree> {
    tree: &'tree Store<'tree>,
    /// In the order in which they were made.
    changes: Vec<(Range<usize>, OwnedStr)>,
    has_stranger: bool,
}

/// Why [`Edits`] cannot be applied.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// Two edits are about these bytes, and the second starts inside the first.
    Overlap(Range<usize>, Range<usize>),
    /// A node is not of the tree that is edited.
    OtherTree,
}

impl Tree<'_> {
    /// Starts a list of changes to the input.
    pub fn edits(&self) -> Edits<'_> {
        Edits::of(&self.store)
    }
}

impl OwnedTree {
    /// Starts a list of changes to the input.
    pub fn edits(&self) -> Edits<'_> {
        Edits::of(&self.store)
    }
}

impl<'tree> Edits<'tree> {
    /// Puts `text` in place of the node's own. For a node without text, that is an insertion.
    pub fn replace(&mut self, node: Node<'_>, text: impl Into<OwnedStr>) {
        self.change(node, node.span(), text.into());
    }

    /// Adds `text` where the node starts. Insertions at one place keep the order in which they are made.
    pub fn insert_before(&mut self, node: Node<'_>, text: impl Into<OwnedStr>) {
        self.change(node, node.span().start..node.span().start, text.into());
    }

    /// Adds `text` where the node ends.
    pub fn insert_after(&mut self, node: Node<'_>, text: impl Into<OwnedStr>) {
        self.change(node, node.span().end..node.span().end, text.into());
    }

    /// Takes the node's text out. The blanks and comments around it stay.
    pub fn remove(&mut self, node: Node<'_>) {
        self.change(node, node.span(), <OwnedStr>::new());
    }

    /// The input with all the changes.
    #[inline]
    pub fn apply(&self) -> Result<OwnedStr, EditError> {
        if self.has_stranger {
            return Err(EditError::OtherTree);
        }
        let mut in_order = Vec::from_iter(&self.changes);
        in_order.sort_by_key(|change| (change.0.start, change.0.end));
        let (source, mut last) = (&self.tree.source, 0..0);
        let mut pieces: Vec<&Str> = Vec::new();
        for (span, new) in in_order {
            if span.start < last.end {
                return Err(EditError::Overlap(last, span.clone()));
            }
            pieces.extend([&source[last.end..span.start], new]);
            last = span.clone();
        }
        pieces.push(&source[last.end..]);
        Ok(pieces.concat())
    }

    fn of(tree: &'tree Store<'tree>) -> Self {
        Edits { tree, changes: Vec::new(), has_stranger: false }
    }

    fn change(&mut self, node: Node<'_>, span: Range<usize>, text: OwnedStr) {
        self.has_stranger |= !node.is_in(self.tree);
        self.changes.push((span, text));
    }
}

impl fmt::Debug for Edits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Edits").field(&self.changes).finish()
    }
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            EditError::Overlap(one, other) => write!(f, "the edits of the bytes {one:?} and {other:?} overlap"),
            EditError::OtherTree => f.write_str("an edit names a node of another tree"),
        }
    }
}

impl core::error::Error for EditError {}
