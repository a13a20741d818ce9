//! The ways up and sideways in a tree, which a parse does not keep.

use super::events::Event;
use super::{Node, OwnedTree, Store, Tree, ABSENT, IMPLIED};
use crate::runtime::program::TOKEN_NODE;
use crate::runtime::text::bom_length;

/// A node's place in the index: that of its entry or, after those, that of its token. 0 is none.
type Slot = u32;

/// Each node's parent and siblings, and the node at each offset. Nodes of another tree have none of these.
#[derive(Clone)]
pub struct TreeIndex<'tree> {
    pub(crate) tree: &'tree Store<'tree>,
    relatives: Vec<Relatives>,
    /// The input in stretches, each with its start and the deepest node that holds it. The last starts at its end.
    pub(crate) stretches: Vec<(u32, Slot)>,
}

#[derive(Clone, Copy, Default)]
struct Relatives {
    parent: Slot,
    previous: Slot,
    next: Slot,
    /// The node's field, which a bundle around it may have given it.
    label: u16,
}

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
        self.in_slot(self.relatives_of(node)?.parent)
    }

    /// The parent, its parent, and so on up to the root.
    pub fn ancestors(&self, node: Node<'_>) -> impl Iterator<Item = Node<'tree>> + Clone + '_ {
        core::iter::successors(self.parent(node), |&node| self.parent(node))
    }

    /// The node or token after this one among its parent's children.
    pub fn next_sibling(&self, node: Node<'_>) -> Option<Node<'tree>> {
        self.in_slot(self.relatives_of(node)?.next)
    }

    /// The node or token before this one among its parent's children.
    pub fn prev_sibling(&self, node: Node<'_>) -> Option<Node<'tree>> {
        self.in_slot(self.relatives_of(node)?.previous)
    }

    /// The deepest node or token whose span holds the byte at `offset`, if a character starts there.
    pub fn node_at(&self, offset: usize) -> Option<Node<'tree>> {
        self.tree.source.get(offset..)?;
        self.in_slot(self.stretches[self.stretches_before(offset + 1).checked_sub(1)?].1)
    }

    #[inline]
    fn of(root: Node<'tree>) -> Self {
        let tree = root.tree;
        let slots = tree.entries.len() + tree.read.lexemes.len();
        let (relatives, stretches) = (vec![Relatives::default(); slots], Vec::with_capacity(slots));
        let mut index = TreeIndex { tree, relatives, stretches };
        index.stretches.push((bom_length(&tree.source) as u32, 0));
        let (mut parent, mut previous) = (0, 0);
        for event in root.walk() {
            let (Event::Enter(node) | Event::Leave(node)) = event;
            let (slot, span) = (index.slot_of(node), node.span());
            let is_entering = matches!(event, Event::Enter(_));
            if is_entering {
                index.relatives[slot as usize] = Relatives { parent, previous, next: 0, label: node.field_number() };
                index.relatives[previous as usize].next = slot;
                (parent, previous) = (slot, 0);
            } else {
                (parent, previous) = (index.relatives[slot as usize].parent, slot);
            }
            if !span.is_empty() {
                index.start_stretch(if is_entering { span.start } else { span.end }, parent);
            }
        }
        index.start_stretch(tree.source.len(), 0);
        index
    }

    #[inline(always)]
    fn start_stretch(&mut self, offset: usize, slot: Slot) {
        match self.stretches.last_mut() {
            Some(last) if last.0 >= offset as u32 => last.1 = slot,
            _ => self.stretches.push((offset as u32, slot)),
        }
    }

    /// How many stretches start before `offset`.
    pub(crate) fn stretches_before(&self, offset: usize) -> usize {
        self.stretches.partition_point(|stretch| (stretch.0 as usize) < offset)
    }

    #[inline(always)]
    fn slot_of(&self, node: Node<'_>) -> Slot {
        match node.index() & IMPLIED {
            0 => node.index(),
            _ => self.tree.entries.len() as u32 + (node.index() & !IMPLIED),
        }
    }

    fn relatives_of(&self, node: Node<'_>) -> Option<Relatives> {
        let is_here = node.is_in(self.tree) && node.field_number() != ABSENT;
        is_here.then(|| self.relatives[self.slot_of(node.visible()) as usize])
    }

    pub(crate) fn in_slot(&self, slot: Slot) -> Option<Node<'tree>> {
        let field = self.relatives[slot as usize].label;
        match slot.checked_sub(self.tree.entries.len() as u32) {
            Some(token) => Some(Node::new(self.tree, token | IMPLIED, TOKEN_NODE, field)),
            None => (slot != 0).then(|| self.tree.node(slot).in_field(field)),
        }
    }
}

impl core::fmt::Debug for TreeIndex<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("TreeIndex").finish_non_exhaustive()
    }
}
