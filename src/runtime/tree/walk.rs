//! Goes through a tree's nodes, without recursion.

use super::builder::{Entry, BUNDLE, SCANNED};
use super::{Node, Store, IMPLIED, MISSING};
use crate::runtime::lex::lexeme::LINK;
use crate::runtime::program::TOKEN_NODE;

/// What is left of one entry's children.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Siblings {
    pub(crate) next: u32,
    /// The tokens that it implies.
    at: u32,
    end: u32,
    /// The field of the bundles around them.
    #[cfg(not(omit = "fields"))]
    pub(crate) field: u16,
    /// The position and the field of the entry's `OwnToken`.
    #[cfg(not(omit = "fields"))]
    token: (u32, u16),
}

impl Siblings {
    #[inline(always)]
    pub(crate) fn under(tree: &Store<'_>, entry: &Entry, with_tokens: bool) -> Self {
        if entry.kind == TOKEN_NODE || entry.first_child == MISSING {
            return Siblings::default();
        }
        let implies_tokens = with_tokens && tree.read.counts_tokens(entry) && entry.alt & SCANNED == 0;
        Siblings {
            next: entry.first_child,
            at: if implies_tokens { entry.start } else { entry.end },
            end: entry.end,
            field: if entry.kind == BUNDLE { entry.field } else { 0 },
            token: (entry.start + u32::from(entry.token.distance), entry.token.field.into()),
        }
    }

    #[inline(always)]
    fn is_over(&self) -> bool {
        self.next == 0 && self.at == self.end
    }

    /// The next one as it is stored, even if it is a bundle.
    #[inline(always)]
    pub(crate) fn next_entry<'tree>(&mut self, tree: &'tree Store<'tree>) -> Option<Node<'tree>> {
        let (index, mut entry) = (self.next, tree.entries[self.next as usize]);
        if index != 0 && (self.at == self.end || entry.start == self.at) {
            (self.next, self.at) = (entry.next, if self.at == self.end { self.at } else { entry.end });
            #[cfg(not(omit = "fields"))]
            if self.field != 0 {
                entry.take_field(self.field);
            }
            return Some(Node::of_entry(tree, index, &entry));
        }
        self.next_token(tree, self.end)
    }

    /// Where the implied tokens before the next entry end.
    #[inline(always)]
    pub(crate) fn end_of_tokens(&self, tree: &Store<'_>) -> u32 {
        let next_start = tree.entries[self.next as usize].start;
        if self.next == 0 || self.at == self.end {
            self.end
        } else {
            next_start
        }
    }

    /// The next implied token, unless they end here.
    #[inline(always)]
    pub(crate) fn next_token<'tree>(&mut self, tree: &'tree Store<'tree>, end: u32) -> Option<Node<'tree>> {
        if self.at == end || self.at == self.end {
            return None;
        }
        let start = self.at as usize;
        self.at += 1;
        #[cfg(not(omit = "mixed"))]
        if let Some(link) = tree.read.lexemes.get(start + 1).filter(|lexeme| lexeme.kind == LINK) {
            self.at = link.start;
        }
        let token = Node::new(tree, start as u32 | IMPLIED, TOKEN_NODE, 0);
        #[cfg(not(omit = "fields"))]
        if start == self.token.0 as usize {
            return Some(token.in_field(self.token.1));
        }
        Some(token)
    }
}

/// A node's children as they are stored, with bundles opened.
#[derive(Clone, Debug)]
pub(crate) struct Entries {
    pub(crate) current: Siblings,
    /// What comes after the open bundles. Few nest deeper than the array is long, so walking seldom allocates.
    outer: [Siblings; 2],
    pub(crate) depth: usize,
    deeper: Vec<Siblings>,
}

impl Entries {
    #[inline(always)]
    pub(crate) fn of(node: Node<'_>, with_tokens: bool) -> Self {
        Entries::under(node.tree, &node.entry(), with_tokens)
    }

    #[inline(always)]
    pub(crate) fn under(tree: &Store<'_>, entry: &Entry, with_tokens: bool) -> Self {
        let current = Siblings::under(tree, entry, with_tokens);
        Entries { current, outer: Default::default(), depth: 0, deeper: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn next_node<'tree>(&mut self, tree: &'tree Store<'tree>, with_tokens: bool) -> Option<Node<'tree>> {
        loop {
            match self.current.next_entry(tree) {
                Some(node) if node.kind_number() == BUNDLE => {
                    self.open(Siblings::under(tree, &node.entry(), with_tokens))
                }
                Some(node) => return Some(node),
                None => {
                    self.depth = self.depth.checked_sub(1)?;
                    self.current = self.outer.get(self.depth).copied().or_else(|| self.deeper.pop())?;
                }
            }
        }
    }

    #[cold]
    fn open(&mut self, inner: Siblings) {
        if !self.current.is_over() {
            match self.outer.get_mut(self.depth) {
                Some(place) => *place = self.current,
                None => self.deeper.push(self.current),
            }
            self.depth += 1;
        }
        self.current = inner;
    }
}

/// See [`Node::children`].
#[derive(Clone, Debug)]
pub struct Children<'tree> {
    parent: Node<'tree>,
    entries: Entries,
}

impl<'tree> Children<'tree> {
    #[inline(always)]
    pub(crate) fn of(parent: Node<'tree>) -> Self {
        Children { parent, entries: Entries::of(parent, true) }
    }
}

impl<'tree> Iterator for Children<'tree> {
    type Item = Node<'tree>;

    #[inline]
    fn next(&mut self) -> Option<Node<'tree>> {
        self.entries.next_node(self.parent.tree, true).map(Node::visible)
    }
}

/// See [`Node::descendants`].
#[derive(Clone, Debug)]
pub struct Descendants<'tree> {
    top: Node<'tree>,
    is_fresh: bool,
    /// The nodes and bundles that are open, each with how many of them up to it are nodes.
    open: Vec<(Siblings, usize)>,
}

impl<'tree> Descendants<'tree> {
    pub(crate) fn of(top: Node<'tree>) -> Self {
        Descendants { top, is_fresh: true, open: Vec::new() }
    }

    /// How many rule nodes are open: the one last given, if it is one, and those around it.
    pub(crate) fn depth(&self) -> usize {
        self.open.last().map_or(0, |open| open.1)
    }
}

impl<'tree> Iterator for Descendants<'tree> {
    type Item = Node<'tree>;

    #[inline(always)]
    fn next(&mut self) -> Option<Node<'tree>> {
        let tree = self.top.tree;
        loop {
            let next = if self.is_fresh { Some(self.top) } else { self.open.last_mut()?.0.next_entry(tree) };
            self.is_fresh = false;
            let Some(stored) = next else {
                self.open.pop();
                continue;
            };
            let (node, is_bundle) = (stored.visible(), stored.kind_number() == BUNDLE);
            if !node.is_token() {
                self.open.push((Siblings::under(tree, &node.entry(), true), self.depth() + usize::from(!is_bundle)));
            }
            if !is_bundle {
                return Some(node);
            }
        }
    }
}
