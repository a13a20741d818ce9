//! Goes through a tree with an event on the way into each node, and one on the way out.

use super::builder::BUNDLE;
use super::walk::Siblings;
use super::Node;
use crate::runtime::program::ERROR_NODE;

/// A step of a [`Walk`]. Tokens are entered and left too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event<'tree> {
    /// Its children come next.
    Enter(Node<'tree>),
    /// Its children are done.
    Leave(Node<'tree>),
}

/// See [`Node::walk`].
#[derive(Clone, Debug)]
pub struct Walk<'tree> {
    /// The node to start at, until it is entered.
    top: Option<Node<'tree>>,
    /// The node that the last event has entered, and whether its children are wanted.
    entered: Option<(Node<'tree>, bool)>,
    /// The nodes and bundles around that, with what is left of their children.
    open: Vec<(Node<'tree>, Siblings)>,
}

impl Walk<'_> {
    /// Makes the node that was just entered the next to be left. After any other event it does nothing.
    pub fn skip_children(&mut self) {
        self.entered = self.entered.map(|(node, _)| (node, false));
    }
}

impl<'tree> Iterator for Walk<'tree> {
    type Item = Event<'tree>;

    #[inline]
    fn next(&mut self) -> Option<Event<'tree>> {
        let with_children = |node: Node<'tree>| (node, Siblings::under(node.tree, &node.entry(), true));
        match self.entered.take() {
            Some((node, true)) => self.open.push(with_children(node)),
            Some((node, false)) => return Some(Event::Leave(node)),
            None => {}
        }
        let mut next = self.top.take();
        loop {
            match next {
                Some(bundle) if bundle.kind_number() == BUNDLE => self.open.push(with_children(bundle)),
                Some(stored) => {
                    let node = stored.visible();
                    self.entered = Some((node, !node.is_token()));
                    return Some(Event::Enter(node));
                }
                None => {}
            }
            let (parent, children) = self.open.last_mut()?;
            next = children.next_entry(parent.tree);
            if next.is_none() {
                let (parent, _) = self.open.pop()?;
                if parent.kind_number() != BUNDLE {
                    return Some(Event::Leave(parent));
                }
            }
        }
    }
}

impl<'tree> Node<'tree> {
    /// Enters and leaves this node and everything under it, in order.
    pub fn walk(self) -> Walk<'tree> {
        Walk { top: Some(self), entered: None, open: Vec::new() }
    }

    /// The tokens under this node, or itself if it is one.
    pub fn tokens(self) -> impl Iterator<Item = Node<'tree>> + Clone {
        self.descendants().filter(|node| node.is_token())
    }

    /// Whether this node, or one under it, is an `ERROR` or is missing.
    pub fn has_error(self) -> bool {
        let is_fault = |node: Node<'_>| node.kind_number() == ERROR_NODE || node.is_missing();
        is_fault(self) || (self.tree.is_recovered && self.descendants().any(is_fault))
    }
}
