//! Lists a forest's derivations one at a time, as trees of the shape that the PEG builds.
//!
//! A derivation is the list of links that it takes where a node has several. The next one moves on
//! the last choice that can, like an odometer, and takes the first link everywhere after that.

use std::cmp::Reverse;

use super::budget::{Budget, GaveUp, ALL_STEPS};
use super::forest::{Forest, Link, NodeId, NONE, WHOLE};
use super::productions::{Construct, Productions, Symbol};
use crate::check::Checked;
use crate::plan::assemble::NodeKinds;
use crate::runtime::builder::Builder;
use crate::runtime::input::{Input, Output, Pos};

pub(super) struct Derivations<'a> {
    grammar: &'a Checked,
    productions: &'a Productions,
    forest: &'a Forest,
    kinds: NodeKinds,
    /// For each choice of the next derivation, as far as they are fixed: the link taken, and of how many.
    choices: Vec<(usize, usize)>,
    is_exhausted: bool,
}

enum Task {
    Visit(NodeId),
    /// The symbol after this item is a terminal that ends here.
    Leaf(NodeId, u32),
    /// This item finishes a match, which holds everything after the mark.
    Record(NodeId, usize),
}

impl<'a> Derivations<'a> {
    pub(super) fn new(grammar: &'a Checked, productions: &'a Productions, forest: &'a Forest) -> Self {
        let kinds = NodeKinds::of(grammar);
        Derivations { grammar, productions, forest, kinds, choices: Vec::new(), is_exhausted: false }
    }

    pub(super) fn next<'src>(&mut self, input: &mut impl Input<'src>) -> Option<Result<Builder, GaveUp>> {
        if self.is_exhausted {
            return None;
        }
        let built = self.build(input);
        while self.choices.pop_if(|(taken, count)| *taken + 1 == *count).is_some() {}
        match self.choices.last_mut().filter(|_| built.is_ok()) {
            Some((taken, _)) => *taken += 1,
            None => self.is_exhausted = true,
        }
        Some(built)
    }

    fn build<'src, I: Input<'src>>(&mut self, input: &mut I) -> Result<Builder, GaveUp> {
        let mut builder = Builder::new(0);
        // Empty matches are shared, so a derivation can be far larger than its forest.
        let mut budget = Budget::new(ALL_STEPS);
        let mut choices_made = 0;
        let mut tasks = vec![Task::Visit(self.forest.root)];
        while let Some(task) = tasks.pop() {
            budget.spend(1).map_err(|_| GaveUp::TreeSize)?;
            match task {
                Task::Visit(id) => {
                    let Some(link) = self.choose(id, &mut choices_made) else { continue };
                    let node = self.forest.node(id);
                    if node.slot == WHOLE {
                        tasks.push(Task::Record(link.before, builder.mark()));
                    } else if link.last != NONE {
                        tasks.push(Task::Visit(link.last));
                    } else if I::NEEDS_LEAVES && node.end > self.forest.node(link.before).end {
                        tasks.push(Task::Leaf(link.before, node.end));
                    }
                    tasks.push(Task::Visit(link.before));
                }
                Task::Leaf(item, end) => {
                    let item = self.forest.node(item);
                    let terminal = match self.productions.slot(item.slot).symbol {
                        Symbol::Terminal(terminal) => terminal,
                        _ => u32::MAX,
                    };
                    builder.leaf(terminal, input.align(item.end as Pos), end as Pos);
                }
                Task::Record(item, mark) => self.record(item, mark, &mut builder, input),
            }
        }
        Ok(builder)
    }

    fn choose(&mut self, node: NodeId, choices_made: &mut usize) -> Option<Link> {
        let forest = self.forest;
        if forest.links(node).nth(1).is_none() {
            return forest.links(node).next();
        }
        let mut links: Vec<Link> = forest.links(node).collect();
        links.reverse();
        if !forest.has_cycle {
            // Earlier alternatives first, and longer matches for earlier items.
            links.sort_by_key(|link| (forest.node(link.before).slot, Reverse(forest.node(link.before).end)));
        }
        if *choices_made == self.choices.len() {
            self.choices.push((0, links.len()));
        }
        *choices_made += 1;
        Some(links[self.choices[*choices_made - 1].0])
    }

    fn record<'src>(&self, item: NodeId, mark: usize, builder: &mut Builder, input: &mut impl Input<'src>) {
        let (attempt, item) = (self.forest.attempt(item), self.forest.node(item));
        let nonterminal = self.productions.nonterminal(attempt.nonterminal);
        let is_hidden = self.grammar.rules[nonterminal.rule].is_hidden();
        let Symbol::Done(alternative) = self.productions.slot(item.slot).symbol else { return };
        if nonterminal.construct != if is_hidden { Construct::Entry } else { Construct::Rule } {
            return;
        }
        let (kind, end) = (self.kinds.of_rule(nonterminal.rule) as u32, item.end as Pos);
        let start = input.align(attempt.start as Pos).min(end);
        if self.grammar.settings.collapse {
            builder.collapse(kind, alternative as u16, mark, start, end);
        } else {
            builder.record(kind, alternative as u16, mark, start, end);
        }
    }
}
