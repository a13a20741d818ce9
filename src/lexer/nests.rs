//! Builds the table by which the runtime goes on where a token's text nests.

use std::collections::BTreeMap;

use super::dfa::{too_large, Dfa};
use super::nfa::{Calls, Nfa, Node};
use super::pattern::Pattern;
use crate::diagnostic::Diagnostic;
use crate::runtime::lex::nest_table::{Nest, NestStep, NestTable};

/// `rival` gives a pattern's rank, of which the least wins a tie, and the kind of its match.
pub(super) fn table<R: Ord>(
    dfa: &Dfa,
    patterns: &[Pattern],
    rival: &mut dyn FnMut(usize) -> (R, u16),
    kind_at_limit: u16,
) -> Result<NestTable, Diagnostic> {
    let (mut nfa, mut table) = (Nfa::with(Calls::Stacked), NestTable { kind_at_limit, ..NestTable::default() });
    // For each pattern that is added, its index in `nfa` and in `kinds`.
    let (mut indexes, mut kinds) = (BTreeMap::new(), Vec::new());
    for (&state, rivals) in &dfa.nests {
        let mut ranked = BTreeMap::new();
        for &pattern in rivals {
            let (rank, kind) = rival(pattern);
            if *indexes.entry(pattern).or_insert(kinds.len()) == kinds.len() {
                nfa.add(&patterns[pattern]).ok_or_else(|| too_large(&patterns[pattern]))?;
                kinds.push(kind);
            }
            ranked.insert(
                (rank, pattern),
                ((nfa.starts[indexes[&pattern]] as u32, !patterns[pattern].is_exhaustive), kind),
            );
        }
        let (rivals, kinds) = ranked.into_values().unzip();
        table.nests.push(Nest { state, rivals, kinds });
    }
    for (node, &owner) in nfa.nodes.iter().zip(&nfa.owners) {
        let mut ways = |is_lazy: bool, targets: &[usize]| {
            table.ways.push(targets.iter().map(|&target| target as u32).collect());
            NestStep::Ways(is_lazy, table.ways.len() as u32 - 1)
        };
        let step = match *node {
            Node::Consume { set, next } => NestStep::Take(set as u32, next as u32),
            Node::Fork(ref targets) => ways(false, targets),
            Node::Lazy(targets) => ways(true, &targets),
            Node::Call { start, next } => NestStep::Descend(start as u32, next as u32),
            Node::Return => NestStep::Ascend,
            Node::Accept => NestStep::Matched(kinds[owner]),
        };
        table.steps.push(step);
    }
    Ok(NestTable { sets: nfa.sets.values, ..table })
}
