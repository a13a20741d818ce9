//! What typed views are made of. A view holds a node as it is stored, which may be one that only views see.
#![cfg(not(omit = "views"))]

use core::fmt;

use super::builder::{BUNDLE, SCANNED};
use super::walk::Entries;
use super::{Node, Store, ABSENT, IMPLIED, MISSING};
use crate::runtime::program::{ERROR_NODE, TOKEN_NODE};
use crate::runtime::{List, Text};

/// `Debug` shows nodes that lie deeper than this as `..`, so that no tree overflows the stack.
const DEBUG_DEPTH: usize = 100;

/// How many children a field has.
#[derive(Clone, Copy)]
pub(crate) enum Count {
    One,
    Optional,
    Many,
}

/// How `Debug` shows a kind of node: its view's name and fields. An enum has no name.
pub(crate) struct Shape(pub(crate) Text, pub(crate) List<(Text, u16, Count)>);

pub(crate) trait View<'tree> {
    /// The view of a node that the grammar has put where one of its type belongs.
    fn wrap(node: Node<'tree>) -> Self;
}

impl<'tree> Node<'tree> {
    /// The first child in a field, whether a label or a rule's name gives the field its name.
    #[inline(always)]
    pub(crate) fn child_in(self, field: u16) -> Option<Node<'tree>> {
        let own = &self.tree.entries[self.index() as usize];
        if self.field_number() == ABSENT || own.first_child == MISSING {
            return None;
        } else if u16::from(own.token.field) / 2 == field {
            let index = (own.start + u32::from(own.token.distance)) | IMPLIED;
            return Some(Node::new(self.tree, index, TOKEN_NODE, own.token.field.into()));
        }
        let mut next = own.first_child;
        while next != 0 {
            let entry = &self.tree.entries[next as usize];
            if entry.kind == BUNDLE {
                return self.child_in_bundle(field);
            } else if entry.field / 2 == field {
                return Some(Node::of_entry(self.tree, next, entry));
            }
            next = entry.next;
        }
        None
    }

    #[inline(never)]
    fn child_in_bundle(self, field: u16) -> Option<Node<'tree>> {
        self.children_in(field).next()
    }

    #[inline(always)]
    pub(crate) fn children_in(self, field: u16) -> impl Iterator<Item = Node<'tree>> + Clone {
        let with_tokens = u16::from(self.entry().token.field) / 2 == field || self.entry().alt & SCANNED != 0;
        let mut entries = Entries::of(self, with_tokens);
        core::iter::from_fn(
            #[inline(always)]
            move || entries.next_in(self.tree, field, with_tokens),
        )
    }

    /// A child that the grammar asks for. Only recovery can have left it out, and then it is missing.
    #[inline(always)]
    pub(crate) fn sure_child_in(self, field: u16, kind: u16) -> Node<'tree> {
        self.child_in(field).unwrap_or_else(|| self.missing(kind))
    }

    #[cold]
    pub(crate) fn missing(self, kind: u16) -> Node<'tree> {
        Node::new(self.tree, self.index(), kind, ABSENT)
    }

    /// What is under the nodes of an enum's own kind.
    #[inline(always)]
    pub(crate) fn inside(mut self, kind: u16) -> Node<'tree> {
        while self.kind_number() == kind {
            let Some(child) = self.only_child() else { break };
            self = child;
        }
        self
    }

    /// A child as it is with and without `@collapse`: without the nodes of enums around it.
    #[inline(always)]
    pub(crate) fn plain(self, shapes: &[Shape]) -> Node<'tree> {
        if self.is_token() {
            return self;
        }
        self.without_enums(shapes)
    }

    fn without_enums(mut self, shapes: &[Shape]) -> Node<'tree> {
        while !self.is_token() && shapes[usize::from(self.kind_number())].0.is_empty() {
            let Some(child) = self.only_child() else { break };
            self = child.in_field(self.field_number());
        }
        self.visible()
    }

    #[inline]
    fn only_child(self) -> Option<Node<'tree>> {
        let mut entries = Entries::of(self, false);
        core::iter::from_fn(|| entries.next_node(self.tree, false)).find(|child| child.kind_number() > ERROR_NODE)
    }
}

impl Entries {
    /// The next child in a field. Most nodes have no bundle, and then following the links is all there is to do.
    #[inline(always)]
    fn next_in<'tree>(&mut self, tree: &'tree Store<'tree>, field: u16, with_tokens: bool) -> Option<Node<'tree>> {
        while !with_tokens && self.depth == 0 && self.current.field == 0 {
            let index = Some(self.current.next).filter(|&index| index != 0)?;
            let entry = &tree.entries[index as usize];
            if entry.kind == BUNDLE {
                break;
            }
            self.current.next = entry.next;
            if entry.field / 2 == field {
                return Some(Node::of_entry(tree, index, entry));
            }
        }
        self.search_bundles(tree, field, with_tokens)
    }

    #[inline(never)]
    fn search_bundles<'tree>(
        &mut self,
        tree: &'tree Store<'tree>,
        field: u16,
        with_tokens: bool,
    ) -> Option<Node<'tree>> {
        core::iter::from_fn(|| self.next_node(tree, with_tokens)).find(|child| child.field_number() / 2 == field)
    }
}

/// A node with the shapes of all kinds, and how deep it lies.
#[derive(Clone, Copy)]
pub(crate) struct Shown<'tree>(pub(crate) Node<'tree>, pub(crate) &'tree [Shape], pub(crate) usize);

impl fmt::Debug for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Shown(node, shapes, depth) = *self;
        let inner = |child| Shown(child, shapes, depth + 1);
        let Shape(name, fields) = &shapes[usize::from(node.kind_number())];
        if node.is_token() || node.is_missing() {
            return fmt::Debug::fmt(&node, f);
        } else if depth > DEBUG_DEPTH {
            return f.write_str("..");
        } else if name.is_empty() {
            return node.only_child().map_or(Ok(()), |child| inner(child).fmt(f));
        }
        let mut shown = f.debug_struct(name);
        for (name, field, count) in fields.iter() {
            let first = node.child_in(*field).map(inner);
            match (count, first) {
                (Count::One, Some(first)) => shown.field(name, &first),
                (Count::Many, _) => shown.field(name, &node.children_in(*field).map(inner).collect::<Vec<_>>()),
                _ => shown.field(name, &first),
            };
        }
        shown.finish()
    }
}
