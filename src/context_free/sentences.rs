//! Derives short sentences that between them use every production.
//!
//! Listing all sentences by length would never get past the first few rules of a real grammar. So
//! each production gets its own shortest phrases, and those go into the shortest sentence around it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::analysis::call_graph;
use super::budget::{Budget, GaveUp};
use super::productions::{Alternative, Productions, Slot, Symbol};
use super::words::{WordId, Words};
use crate::support::graph::{fixpoint, update};

const LONGEST: usize = 100;

/// The order is by length, then by how far the words are from each terminal's plainest.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Phrase {
    length: usize,
    oddness: usize,
    pub(super) words: Vec<WordId>,
}

impl Phrase {
    fn joined(parts: &[&Phrase]) -> Phrase {
        let words: Vec<WordId> = parts.iter().flat_map(|part| &part.words).copied().collect();
        Phrase { length: words.len(), oddness: parts.iter().map(|part| part.oddness).sum(), words }
    }
}

/// Sentences from up to `width` phrases of each production, shortest first. Lookaheads are ignored.
pub(super) fn derive(
    productions: &Productions,
    words: &Words,
    width: usize,
    budget: &mut Budget,
) -> Result<Vec<Phrase>, GaveUp> {
    let phrase = |(oddness, &word): (usize, &WordId)| Phrase { length: 1, oddness, words: vec![word] };
    let mut phrases = Phrases {
        productions,
        width,
        of_terminals: words.of_terminals.iter().map(|words| words.iter().enumerate().map(phrase).collect()).collect(),
        of_nonterminals: vec![Vec::new(); productions.nonterminals.len()],
        only_empty: [Phrase::default()],
    };
    let mut progress = Ok(());
    fixpoint(&call_graph(productions), |id| {
        if progress.is_err() {
            return false;
        }
        match phrases.of_nonterminal(id, budget) {
            Ok(found) => update(&mut phrases.of_nonterminals[id], found),
            Err(reason) => {
                progress = Err(reason);
                false
            }
        }
    });
    progress?;
    phrases.sentences(budget)
}

struct Phrases<'a> {
    productions: &'a Productions,
    width: usize,
    of_terminals: Vec<Vec<Phrase>>,
    /// Each list is sorted.
    of_nonterminals: Vec<Vec<Phrase>>,
    only_empty: [Phrase; 1],
}

impl Phrases<'_> {
    fn of_slot(&self, slot: &Slot) -> &[Phrase] {
        let phrases = match slot.symbol {
            // Those of scannerless rules under a lexer have no words. No entry rule leads to them.
            Symbol::Terminal(id) => self.of_terminals.get(id as usize).map_or(&[][..], Vec::as_slice),
            Symbol::Call(id) | Symbol::Same(id) => &self.of_nonterminals[id as usize],
            Symbol::Never => &[],
            _ => &self.only_empty,
        };
        &phrases[phrases.partition_point(|phrase| slot.must_consume && phrase.length == 0)..]
    }

    /// The shortest of all and the shortest of each alternative, added to those that are known.
    fn of_nonterminal(&self, id: usize, budget: &mut Budget) -> Result<Vec<Phrase>, GaveUp> {
        let (mut shortest, mut leaders) = (self.of_nonterminals[id].clone(), Vec::new());
        for alternative in &self.productions.nonterminals[id].alternatives {
            let phrases = self.of_alternative(alternative, budget)?;
            leaders.extend(phrases.first().cloned());
            shortest.extend(phrases);
        }
        let mut phrases = [least(shortest, self.width), leaders].concat();
        phrases.sort_unstable();
        phrases.dedup();
        Ok(phrases)
    }

    fn of_alternative(&self, alternative: &Alternative, budget: &mut Budget) -> Result<Vec<Phrase>, GaveUp> {
        let mut phrases = vec![Phrase::default()];
        for slot in self.productions.body(alternative) {
            let mut longer = Vec::new();
            for (rank, head) in phrases.iter().enumerate() {
                // Both lists are sorted, so a pair beyond this has `width` better ones.
                for tail in self.of_slot(slot).iter().take(self.width / (rank + 1)) {
                    budget.spend(1 + (head.length + tail.length) / 8)?;
                    longer.extend((head.length + tail.length <= LONGEST).then(|| Phrase::joined(&[head, tail])));
                }
            }
            phrases = least(longer, self.width);
        }
        Ok(phrases)
    }

    /// Reaches each nonterminal by the shortest text around it, as in Dijkstra's algorithm.
    fn sentences(&self, budget: &mut Budget) -> Result<Vec<Phrase>, GaveUp> {
        let mut sentences = Vec::new();
        let mut is_reached = vec![false; self.of_nonterminals.len()];
        let mut pending =
            BinaryHeap::from([Reverse((0, self.productions.entry, Phrase::default(), Phrase::default()))]);
        while let Some(Reverse((_, id, before, after))) = pending.pop() {
            if std::mem::replace(&mut is_reached[id as usize], true) {
                continue;
            }
            for alternative in &self.productions.nonterminal(id).alternatives {
                let phrases = self.of_alternative(alternative, budget)?;
                sentences.extend(phrases.iter().map(|phrase| Phrase::joined(&[&before, phrase, &after])));
                let body = self.productions.body(alternative);
                let shortest: Vec<&Phrase> = body.iter().filter_map(|slot| self.of_slot(slot).first()).collect();
                for (index, slot) in body.iter().enumerate().filter(|_| !phrases.is_empty()) {
                    let left = Phrase::joined(&[&before, &Phrase::joined(&shortest[..index])]);
                    let right = Phrase::joined(&[&Phrase::joined(&shortest[index + 1..]), &after]);
                    let (variants, length) = (self.of_slot(slot), left.length + right.length);
                    budget.spend((1 + variants.len()) * (1 + length / 8))?;
                    // Each alternative of the item, at each place where the item is used.
                    sentences.extend(variants.iter().map(|phrase| Phrase::joined(&[&left, phrase, &right])));
                    if let (Symbol::Call(callee), true) = (slot.symbol, length <= LONGEST) {
                        pending.push(Reverse((length, callee, left, right)));
                    }
                }
            }
        }
        Ok(least(sentences, usize::MAX))
    }
}

fn least(mut phrases: Vec<Phrase>, count: usize) -> Vec<Phrase> {
    phrases.sort_unstable();
    phrases.dedup();
    phrases.truncate(count);
    phrases
}
