//! Lists a forest's derivations one at a time, as trees of the shape that the PEG builds.
//!
//! A derivation is the list of links that it takes where a node has several. The next one moves on
//! the last choice that can, like an odometer, and takes the first link everywhere after that.

use std::cmp::Reverse;

use super::budget::{Budget, GaveUp, ALL_STEPS};
use super::forest::{Forest, Link, NodeId, NONE, WHOLE};
use super::productions::{Construct, Productions, Symbol};
use crate::check::Checked;
use crate::runtime::input::{Input, Pos};
use crate::runtime::output::Output;
use crate::runtime::tree::builder::Builder;

pub(super) struct Derivations<'a> {
    grammar: &'a Checked,
    productions: &'a Productions,
    forest: &'a Forest,
    /// For each choice of the next derivation, as far as they are fixed: the link taken, and of how many.
    choices: Vec<(usize, usize)>,
    is_exhausted: bool,
}

enum Task {
    Visit(NodeId),
    /// The symbol after this item is a terminal that ends here.
    Leaf(NodeId, u32),
    /// The children of a call start here, and end at the `Name` that gives them this field.
    Mark,
    Name(u16),
    /// This item finishes a match, which holds everything after the mark.
    Record(NodeId, usize),
}

impl<'a> Derivations<'a> {
    pub(super) fn new(grammar: &'a Checked, productions: &'a Productions, forest: &'a Forest) -> Self {
        Derivations { grammar, productions, forest, choices: Vec::new(), is_exhausted: false }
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
        let mut builder = Builder::with_capacity(0);
        // Empty matches are shared, so a derivation can be far larger than its forest.
        let mut budget = Budget::new(ALL_STEPS);
        let (mut choices_made, mut marks) = (0, Vec::new());
        let mut tasks = vec![Task::Visit(self.forest.root)];
        while let Some(task) = tasks.pop() {
            budget.spend(1).map_err(|_| GaveUp::TreeSize)?;
            match task {
                Task::Visit(id) => {
                    let Some(link) = self.choose(id, &mut choices_made) else { continue };
                    let node = self.forest.node(id);
                    let field = || self.productions.slot(self.forest.node(link.before).slot).field;
                    if node.slot == WHOLE {
                        tasks.push(Task::Record(link.before, builder.mark()));
                    } else if link.last != NONE && field() != 0 {
                        tasks.extend([Task::Name(field()), Task::Visit(link.last), Task::Mark]);
                    } else if link.last != NONE {
                        tasks.push(Task::Visit(link.last));
                    } else if node.end > self.forest.node(link.before).end {
                        tasks.push(Task::Leaf(link.before, node.end));
                    }
                    tasks.push(Task::Visit(link.before));
                }
                Task::Leaf(item, end) => self.leaf(item, end as Pos, &mut builder, input),
                Task::Mark => marks.push(builder.mark()),
                Task::Name(field) => builder.name_children(field, marks.pop().unwrap_or_default()),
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

    /// With a lexer, only a token that has a field needs an entry.
    fn leaf<'src>(&self, item: NodeId, end: Pos, builder: &mut Builder, input: &mut impl Input<'src>) {
        let item = self.forest.node(item);
        let (slot, gap) = (self.productions.slot(item.slot), item.end as Pos);
        let (kind, start) = match slot.symbol {
            _ if self.grammar.lexer.has_tokens() && slot.field == 0 => return,
            _ if self.grammar.lexer.has_tokens() => (input.symbol_at(gap), gap),
            Symbol::Terminal(terminal) => (terminal as u16, input.align(gap)),
            _ => (u16::MAX, input.align(gap)),
        };
        builder.leaf(kind, builder.mark(), gap, start, end);
        if start != end {
            builder.name_token(slot.field);
        }
    }

    fn record<'src>(&self, item: NodeId, mark: usize, builder: &mut Builder, input: &mut impl Input<'src>) {
        let (attempt, item) = (self.forest.attempt(item), self.forest.node(item));
        let nonterminal = self.productions.nonterminal(attempt.nonterminal);
        let rule = &self.grammar.rules[nonterminal.rule];
        let Symbol::Done(index) = self.productions.slot(item.slot).symbol else { return };
        let collapses = self.grammar.settings.collapse;
        let (name, number, collapses) = match (nonterminal.construct, rule.alts.get(index as usize)) {
            (Construct::Rule, Some(alt)) => {
                (rule.node_of(alt), alt.number.unwrap_or(index as usize), collapses && alt.name.is_none())
            }
            (Construct::Entry, _) => (rule.needs_root().then_some(&rule.name), 0, collapses || rule.makes_nodes()),
            _ => return,
        };
        let Some(name) = name else { return };
        let (kind, end) = (self.grammar.nodes.named(&name.text) as u32, item.end as Pos);
        let start = input.start_of(attempt.start as Pos, end);
        if collapses {
            builder.collapse(kind, number as u16, mark, start, end);
        } else {
            builder.record(kind, number as u16, mark, start, end);
        }
    }
}
