//! The ways up and sideways in a tree, which a parse does not keep.

use core::fmt;
use core::mem;

use super::builder::BUNDLE;
use super::walk::Siblings;
use super::{Node, OwnedTree, Store, Tree, ABSENT, IMPLIED};
use crate::runtime::program::TOKEN_NODE;

/// A node's place in the index: that of its entry or, after those, that of its token. 0 is none.
type Slot = u32;

/// Each node's parent and siblings, and the node at each offset. Nodes of another tree have none of these.
#[derive(Clone)]
pub struct TreeIndex<'tree> {
    pub(crate) tree: &'tree Store<'tree>,
    relatives: Vec<[Slot; 3]>,
    /// Each node's field, which a bundle around it may have given it.
    node_fields: Vec<u16>,
    /// The tokens in order, and the empty nodes up to which a repair has stretched a span.
    /// Each has the outermost node that holds it but not the one before.
    leaves: Vec<(Slot, Slot)>,
}

/// Where a node's parent and siblings are among its relatives.
const PARENT: usize = 0;
const PREVIOUS: usize = 1;
const NEXT: usize = 2;

impl Tree<'_> {
    /// Reads the whole tree once, for questions about parents, siblings, offsets and comments.
    pub fn index(&self) -> TreeIndex<'_> {
        TreeIndex::of(self.root())
    }
}

impl OwnedTree {
    /// Reads the whole tree once, for questions about parents, siblings, offsets and comments.
    pub fn index(&self) -> TreeIndex<'_> {
        TreeIndex::of(self.root())
    }
}

impl<'tree> TreeIndex<'tree> {
    /// The node that has this one among its children.
    pub fn parent(&self, node: Node<'_>) -> Option<Node<'tree>> {
        self.relative(node, PARENT)
    }

    /// The parent, its parent, and so on up to the root.
    pub fn ancestors(&self, node: Node<'_>) -> impl Iterator<Item = Node<'tree>> + Clone + '_ {
        core::iter::successors(self.parent(node), |&node| self.parent(node))
    }

    /// The node or token after this one among its parent's children.
    pub fn next_sibling(&self, node: Node<'_>) -> Option<Node<'tree>> {
        self.relative(node, NEXT)
    }

    /// The node or token before this one among its parent's children.
    pub fn prev_sibling(&self, node: Node<'_>) -> Option<Node<'tree>> {
        self.relative(node, PREVIOUS)
    }

    /// The deepest node or token whose span holds the byte at `offset`, if a character starts there.
    pub fn node_at(&self, offset: usize) -> Option<Node<'tree>> {
        self.tree.source.get(offset..)?;
        let after = self.leaves_before(offset + 1);
        let holds = |node: &Node<'_>| node.span().contains(&offset);
        self.leaf(after.wrapping_sub(1)).filter(holds).or_else(|| {
            // Only a scannerless rule that starts with an ordinary one holds the text before its first leaf.
            let outermost = self.in_slot(self.leaves.get(after)?.1)?;
            self.ancestors(if holds(&outermost) { self.leaf(after)? } else { outermost }).find(holds)
        })
    }

    /// This is `Node::walk` without its events, which would double the time.
    #[inline]
    fn of(root: Node<'tree>) -> Self {
        let tree = root.tree;
        let slots = tree.entries.len() + tree.read.lexemes.len();
        let (relatives, node_fields) = (vec![[0; 3]; slots], vec![0; slots]);
        let mut index = TreeIndex { tree, relatives, node_fields, leaves: Vec::with_capacity(slots) };
        // For each open node or bundle, its parent and the children after it.
        let mut open: Vec<(Slot, Siblings)> = Vec::new();
        let (mut children, mut next) = (Siblings::default(), Some(root));
        // `around` is the innermost open node that has a leaf so far, and `outermost` its latest child.
        let (mut parent, mut previous, mut around, mut outermost) = (0, 0, 0, 0);
        loop {
            if let Some(node) = next.map(Node::visible) {
                let entry = node.entry();
                open.push((parent, mem::replace(&mut children, Siblings::under(tree, &entry, true))));
                if entry.kind != BUNDLE {
                    let slot = index.link(node, parent, previous);
                    outermost = if around == parent { slot } else { outermost };
                    (parent, previous) = (slot, 0);
                }
                if entry.kind == TOKEN_NODE || (tree.is_recovered && index.stretches_parent(node)) {
                    index.leaves.push((parent, outermost));
                    around = parent;
                }
            } else {
                let Some((outer, rest)) = open.pop() else { return index };
                previous = if outer == parent { previous } else { parent };
                around = if around == parent { outer } else { around };
                (parent, children) = (outer, rest);
            }
            let end = children.end_of_tokens(tree);
            while let Some(token) = children.next_token(tree, end) {
                previous = index.link(token, parent, previous);
                index.leaves.push((previous, if around == parent { previous } else { outermost }));
                around = parent;
            }
            next = children.next_entry(tree);
        }
    }

    fn stretches_parent(&self, node: Node<'_>) -> bool {
        let ends_there = |parent: Node<'_>| !parent.span().is_empty() && parent.span().end == node.span().end;
        node.is_missing() || (node.span().is_empty() && self.parent(node).is_some_and(ends_there))
    }

    #[inline(always)]
    fn link(&mut self, node: Node<'_>, parent: Slot, previous: Slot) -> Slot {
        let slot = self.slot_of(node);
        self.relatives[slot as usize] = [parent, previous, 0];
        self.relatives[previous as usize][NEXT] = slot;
        self.node_fields[slot as usize] = node.field_number();
        slot
    }

    /// How many leaves start before `offset`.
    pub(crate) fn leaves_before(&self, offset: usize) -> usize {
        self.leaves.partition_point(|leaf| self.in_slot(leaf.0).is_some_and(|leaf| leaf.span().start < offset))
    }

    pub(crate) fn leaf(&self, number: usize) -> Option<Node<'tree>> {
        self.in_slot(self.leaves.get(number)?.0)
    }

    #[inline(always)]
    fn slot_of(&self, node: Node<'_>) -> Slot {
        match node.index() & IMPLIED {
            0 => node.index(),
            _ => self.tree.entries.len() as u32 + (node.index() & !IMPLIED),
        }
    }

    fn relative(&self, node: Node<'_>, which: usize) -> Option<Node<'tree>> {
        let is_here = node.is_in(self.tree) && node.field_number() != ABSENT;
        is_here.then(|| self.in_slot(self.relatives[self.slot_of(node.visible()) as usize][which]))?
    }

    fn in_slot(&self, slot: Slot) -> Option<Node<'tree>> {
        let field = self.node_fields[slot as usize];
        match slot.checked_sub(self.tree.entries.len() as u32) {
            Some(token) => Some(Node::new(self.tree, token | IMPLIED, TOKEN_NODE, field)),
            None => (slot != 0).then(|| self.tree.node(slot).in_field(field)),
        }
    }
}

impl fmt::Debug for TreeIndex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TreeIndex").finish_non_exhaustive()
    }
}
