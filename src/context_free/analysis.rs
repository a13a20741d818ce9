//! Works out what each nonterminal starts with, and which groups and repeats lie on a rule's left-recursive cycle.
//!
//! Which can be empty is known by now: `check::properties` says it of the rules, and the rest are made of those.

use super::productions::{Alternative, Construct, Nonterminal, Productions, Slot, Symbol};
use crate::lexer::Lexer;
use crate::support::bitset::BitSet;
use crate::support::graph::{cycles, fixpoint, leading, reachable, reversed, update};

pub(super) fn complete(productions: &mut Productions, lexer: &Lexer) {
    let leading: Vec<Vec<usize>> = productions.nonterminals.iter().map(|it| leading_slots(productions, it)).collect();
    fixpoint(&call_graph(productions), |id| {
        let starts = starts(productions, &leading[id], lexer);
        update(&mut productions.nonterminals[id].starts, starts)
    });
    let subjects = |slots: &Vec<usize>| slots.iter().filter_map(|&slot| subject(&productions.slots[slot])).collect();
    let left_calls: Vec<Vec<usize>> = leading.iter().map(subjects).collect();
    mark_halts(productions, &leading, &left_calls);
    mark_cycles(productions, &leading, left_calls);
}

/// For each nonterminal, those whose text is part of its own.
pub(super) fn call_graph(productions: &Productions) -> Vec<Vec<usize>> {
    graph(productions, |slot| match slot.symbol {
        Symbol::Call(id) | Symbol::Same(id) => Some(id as usize),
        _ => None,
    })
}

fn graph(productions: &Productions, callee: fn(&Slot) -> Option<usize>) -> Vec<Vec<usize>> {
    let callees =
        |it: &Nonterminal| it.alternatives.iter().flat_map(|it| productions.body(it)).filter_map(callee).collect();
    productions.nonterminals.iter().map(callees).collect()
}

/// The slots of a nonterminal that can be reached before anything is consumed.
fn leading_slots(productions: &Productions, nonterminal: &Nonterminal) -> Vec<usize> {
    let of = |alternative: &Alternative| {
        let slots = (alternative.first as usize..).take(productions.body(alternative).len());
        leading(slots, |slot| productions.can_be_empty(&productions.slots[slot]))
    };
    nonterminal.alternatives.iter().flat_map(of).collect()
}

fn starts(productions: &Productions, leading: &[usize], lexer: &Lexer) -> BitSet {
    let mut starts = BitSet::empty(lexer.kind_count());
    for &slot in leading {
        match productions.slots[slot].symbol {
            Symbol::Terminal(id) => lexer.first_kinds(id as usize).iter().for_each(|&kind| starts.insert(kind)),
            Symbol::Call(id) => starts.add(&productions.nonterminal(id).starts),
            Symbol::Same(_) => return BitSet::full(lexer.kind_count()),
            _ => {}
        }
    }
    starts
}

fn subject(slot: &Slot) -> Option<usize> {
    match slot.symbol {
        Symbol::Call(id) | Symbol::Test { subject: id, .. } => Some(id as usize),
        _ => None,
    }
}

fn mark_halts(productions: &mut Productions, leading: &[Vec<usize>], left_calls: &[Vec<usize>]) {
    let (all, slots) = (&productions.nonterminals, &productions.slots);
    let is_forced = |id: usize| all[id].construct == Construct::Forced;
    let can_halt = reachable(&reversed(&graph(productions, subject)), (0..all.len()).filter(|&id| is_forced(id)));
    // A lookahead reads on past the first token, whatever its rule can start with.
    let is_halting_test =
        |&slot: &usize| matches!(slots[slot].symbol, Symbol::Test { subject, .. } if can_halt[subject as usize]);
    let sources = (0..all.len()).filter(|&id| is_forced(id) || leading[id].iter().any(is_halting_test));
    let at_once = reachable(&reversed(left_calls), sources);
    productions.nonterminals.iter_mut().zip(at_once).for_each(|(nonterminal, can)| nonterminal.can_halt_at_once = can);
}

fn mark_cycles(productions: &mut Productions, leading: &[Vec<usize>], mut left_calls: Vec<Vec<usize>>) {
    for (id, callees) in left_calls.iter_mut().enumerate() {
        callees.retain(|&callee| callee != id || productions.nonterminals[id].construct != Construct::Repeat);
    }
    let cycles = cycles(&left_calls);
    for (id, &cycle) in cycles.iter().enumerate().filter(|(_, cycle)| cycle.is_some()) {
        productions.nonterminals[id].cycle = cycle;
        for &slot in &leading[id] {
            if let Symbol::Test { subject, is_circular, .. } = &mut productions.slots[slot].symbol {
                *is_circular = cycles[*subject as usize] == cycle;
            }
        }
    }
}
