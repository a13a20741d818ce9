//! All derivations of an input, shared. A node is the sum of its links, and a link the product of its parts.

use super::budget::{Budget, GaveUp};
use super::hashing::Table;
use super::labels::{Scope, NO_LABELS};
use super::ordered::Attempt;
use super::productions::SlotId;

pub(super) type NodeId = u32;
pub(super) type CallId = u32;
pub(super) const NONE: u32 = u32::MAX;
/// As a node's slot: it is a nonterminal's whole match, and not an item.
pub(super) const WHOLE: SlotId = u32::MAX;
/// As a link's `before`: `last` is a match further down a chain of tail calls, whose nodes are yet to be made.
pub(super) const SHORTCUT: NodeId = u32::MAX - 1;

/// A whole match, or an item: the part of a production before `slot`.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) slot: SlotId,
    pub(super) call: CallId,
    pub(super) end: u32,
    pub(super) scope: Scope,
    newest_link: u32,
}

/// One way to derive a node. An item at the start of its production has none.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// The item one slot earlier or, for a whole match, the finished item.
    pub(super) before: NodeId,
    /// The whole match of the symbol between the two items, if that is a nonterminal.
    pub(super) last: NodeId,
    older: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Call {
    pub(super) attempt: Attempt,
    /// The first item that waited for it.
    pub(super) caller: NodeId,
}

#[derive(Default)]
pub(super) struct Forest {
    pub(super) nodes: Vec<Node>,
    pub(super) calls: Vec<Call>,
    links: Vec<Link>,
    pub(super) root: NodeId,
    /// The nodes under the root, each after its parts unless there is a cycle.
    pub(super) order: Vec<NodeId>,
    /// If so, the derivations are endless. Following each node's oldest link always ends.
    pub(super) has_cycle: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    Open,
    Closed,
}

impl Link {
    pub(super) fn parts(self) -> impl Iterator<Item = NodeId> {
        [self.before, self.last].into_iter().filter(|&part| part != NONE)
    }
}

impl Forest {
    pub(super) fn node(&self, id: NodeId) -> Node {
        self.nodes[id as usize]
    }

    pub(super) fn attempt(&self, id: NodeId) -> Attempt {
        self.calls[self.node(id).call as usize].attempt
    }

    /// Newest first.
    pub(super) fn links(&self, id: NodeId) -> impl Iterator<Item = Link> + '_ {
        let link = |index: u32| self.links.get(index as usize).copied();
        std::iter::successors(link(self.node(id).newest_link), move |newer| link(newer.older))
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len() + self.links.len() + 2 * self.calls.len()
    }

    pub(super) fn add_node(&mut self, slot: SlotId, call: CallId, end: u32, scope: Scope) -> NodeId {
        self.nodes.push(Node { slot, call, end, scope, newest_link: NONE });
        self.nodes.len() as NodeId - 1
    }

    pub(super) fn add_link(&mut self, node: NodeId, before: NodeId, last: NodeId) {
        let older = std::mem::replace(&mut self.nodes[node as usize].newest_link, self.links.len() as u32);
        self.links.push(Link { before, last, older });
    }

    /// Fills in the shortcuts under `root`, and puts those nodes in order.
    pub(super) fn finish(&mut self, root: NodeId, budget: &mut Budget) -> Result<(), GaveUp> {
        self.root = root;
        let mut visits = Vec::new();
        let mut pending = vec![(root, false)];
        while let Some((node, is_leaving)) = pending.pop() {
            visits.resize(self.nodes.len(), Visit::New);
            if is_leaving {
                visits[node as usize] = Visit::Closed;
                self.order.push(node);
            } else if visits[node as usize] == Visit::New {
                visits[node as usize] = Visit::Open;
                pending.push((node, true));
                if self.node(node).slot == WHOLE && self.links(node).any(|link| link.before == SHORTCUT) {
                    self.fill_in_shortcuts(node, budget)?;
                }
                let mut closes_cycle = false;
                for part in self.links(node).flat_map(Link::parts) {
                    match visits.get(part as usize) {
                        None | Some(Visit::New) => pending.push((part, false)),
                        Some(Visit::Open) => closes_cycle = true,
                        Some(Visit::Closed) => {}
                    }
                }
                self.has_cycle |= closes_cycle;
            }
        }
        Ok(())
    }

    fn fill_in_shortcuts(&mut self, top: NodeId, budget: &mut Budget) -> Result<(), GaveUp> {
        let links: Vec<Link> = self.links(top).collect();
        self.nodes[top as usize].newest_link = NONE;
        // For each call on the way up: its match, and whether that is linked to its caller yet.
        let lower_ends = links.iter().filter(|link| link.before == SHORTCUT);
        let mut matches: Table<CallId, (NodeId, bool)> =
            lower_ends.map(|link| (self.node(link.last).call, (link.last, false))).collect();
        matches.insert(self.node(top).call, (top, true));
        let end = self.node(top).end;
        for link in links.into_iter().rev() {
            if link.before != SHORTCUT {
                self.add_link(top, link.before, link.last);
                continue;
            }
            let mut call = self.node(link.last).call;
            while let Some((inner, is_linked @ false)) = matches.get_mut(&call) {
                budget.spend(4)?;
                *is_linked = true;
                let caller = self.calls[call as usize].caller;
                let waiting = self.node(caller);
                call = waiting.call;
                let item = self.add_node(waiting.slot + 1, call, end, waiting.scope);
                self.add_link(item, caller, *inner);
                let outer = matches.entry(call).or_insert_with(|| (self.add_node(WHOLE, call, end, NO_LABELS), false));
                self.add_link(outer.0, item, NONE);
            }
        }
        Ok(())
    }
}
