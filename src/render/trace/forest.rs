//! Every tree that the parser had along the way. Backtracking deletes nothing, so one number
//! stands for the tree at any step.

use std::cell::RefCell;
use std::rc::Rc;

use crate::runtime::input::{byte_offset, Pos};
use crate::runtime::output::Output;
use crate::runtime::program::TOKEN_NODE;
use crate::runtime::tree::builder::BUNDLE;

/// Links are indexes, and 0 is none.
#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    /// As in `runtime::tree::builder`.
    pub(super) kind: u16,
    pub(super) start: Pos,
    pub(super) end: Pos,
    pub(super) previous: usize,
    /// The children run back from this one to `before_children`, which is not among them.
    pub(super) last_child: usize,
    pub(super) before_children: usize,
}

#[derive(Default)]
pub(super) struct Forest {
    pub(super) nodes: Vec<Node>,
    /// The last of the nodes that have no parent yet.
    pub(super) newest: usize,
    /// Once no further step needs its tree, nothing more is stored.
    pub(super) steps_left: usize,
}

impl Forest {
    pub(super) fn new(steps: usize) -> Self {
        Forest { nodes: vec![Node::default()], newest: 0, steps_left: steps }
    }

    pub(super) fn add_token(&mut self, start: Pos, end: Pos) {
        self.wrap(TOKEN_NODE, self.newest, start, end);
    }

    /// Adds a node whose children are those after `mark`.
    pub(super) fn wrap(&mut self, kind: u16, mark: usize, start: Pos, end: Pos) {
        self.add(Node { kind, start, end, previous: mark, last_child: self.newest, before_children: mark });
    }

    fn add(&mut self, node: Node) {
        if self.steps_left > 0 {
            self.newest = self.nodes.len();
            self.nodes.push(node);
        }
    }

    fn only_node_after(&self, mark: usize) -> Option<&Node> {
        self.nodes.get(self.newest).filter(|node| self.newest != mark && node.previous == mark)
    }
}

/// The machine writes while the recorder reads.
impl Output for Rc<RefCell<Forest>> {
    fn with_capacity(_size: usize) -> Self {
        Rc::default()
    }

    fn record_count(&self) -> usize {
        self.borrow().nodes.len()
    }

    fn mark(&self) -> usize {
        self.borrow().newest
    }

    fn rewind(&mut self, mark: usize) {
        self.borrow_mut().newest = mark;
    }

    fn record(&mut self, kind: u32, _alt: u16, mark: usize, start: Pos, end: Pos) {
        self.borrow_mut().wrap(kind as u16, mark, start, end);
    }

    fn collapse(&mut self, kind: u32, alt: u16, mark: usize, start: Pos, end: Pos) {
        if self.borrow().only_node_after(mark).is_none_or(|child| matches!(child.kind, TOKEN_NODE | BUNDLE)) {
            self.record(kind, alt, mark, start, end);
        }
    }

    /// The recorder adds each terminal. This makes one token of those that an upper-case rule has matched.
    fn leaf(&mut self, _kind: u16, mark: usize, _gap: Pos, start: Pos, end: Pos) {
        let mut forest = self.borrow_mut();
        if forest.newest != mark {
            forest.newest = mark;
            forest.add_token(byte_offset(start), byte_offset(end));
        }
    }

    fn save(&mut self, mark: usize, start: Pos, end: Pos) -> u32 {
        let mut forest = self.borrow_mut();
        if forest.newest == mark {
            return 0;
        }
        if forest.only_node_after(mark).is_none() {
            forest.wrap(BUNDLE, mark, start, end);
        }
        forest.newest as u32
    }

    fn replay(&mut self, saved: u32) {
        let mut forest = self.borrow_mut();
        if saved != 0 {
            let copy = Node { previous: forest.newest, ..forest.nodes[saved as usize] };
            forest.add(copy);
        }
    }
}
