//! Works out which nonterminals can be empty, what they start with, and which are left-recursive.

use super::productions::{Alternative, Construct, Nonterminal, Productions, Slot, Symbol};
use crate::lexer::Lexer;
use crate::support::bitset::BitSet;
use crate::support::graph::{components, fixpoint, is_cycle, reachable, reversed, update};

pub(super) fn complete(productions: &mut Productions, lexer: &Lexer) {
    let calls = call_graph(productions);
    fixpoint(&calls, |id| {
        let is_empty = |alternative| productions.body(alternative).iter().all(|slot| can_be_empty(productions, slot));
        let value = productions.nonterminals[id].alternatives.iter().any(is_empty);
        update(&mut productions.nonterminals[id].can_be_empty, value)
    });
    fixpoint(&calls, |id| {
        let starts = starts(productions, id, lexer);
        update(&mut productions.nonterminals[id].starts, starts)
    });
    let leading: Vec<Vec<usize>> = (0..calls.len()).map(|id| leading_slots(productions, id)).collect();
    mark_halts(productions, &leading);
    mark_cycles(productions, &leading);
}

/// For each nonterminal, those whose text is part of its own.
pub(super) fn call_graph(productions: &Productions) -> Vec<Vec<usize>> {
    let callee = |slot: &Slot| match slot.symbol {
        Symbol::Call(id) | Symbol::Same(id) => Some(id as usize),
        _ => None,
    };
    let callees = |alternatives: &[Alternative]| {
        alternatives.iter().flat_map(|alternative| productions.body(alternative)).filter_map(callee).collect()
    };
    productions.nonterminals.iter().map(|nonterminal| callees(&nonterminal.alternatives)).collect()
}

fn can_be_empty(productions: &Productions, slot: &Slot) -> bool {
    match slot.symbol {
        _ if slot.must_consume => false,
        Symbol::Terminal(id) => productions.terminal_starts[id as usize].is_none(),
        Symbol::Call(id) | Symbol::Same(id) => productions.nonterminal(id).can_be_empty,
        Symbol::Never => false,
        _ => true,
    }
}

/// The slots of a nonterminal that can be reached before anything is consumed.
fn leading_slots(productions: &Productions, id: usize) -> Vec<usize> {
    let of = |alternative: &Alternative| {
        let body = productions.body(alternative);
        let empty = body.iter().take_while(|slot| can_be_empty(productions, slot)).count();
        (alternative.first as usize..).take(body.len().min(empty + 1))
    };
    productions.nonterminals[id].alternatives.iter().flat_map(of).collect()
}

fn starts(productions: &Productions, id: usize, lexer: &Lexer) -> BitSet {
    let mut starts = BitSet::empty(lexer.kind_count());
    for slot in leading_slots(productions, id) {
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

fn mark_halts(productions: &mut Productions, leading: &[Vec<usize>]) {
    let (all, slots) = (&productions.nonterminals, &productions.slots);
    let subjects = |nonterminal: &Nonterminal| {
        nonterminal
            .alternatives
            .iter()
            .flat_map(|alternative| productions.body(alternative))
            .filter_map(subject)
            .collect()
    };
    let is_forced = |id: usize| all[id].construct == Construct::Forced;
    let calls: Vec<Vec<usize>> = all.iter().map(subjects).collect();
    let can_halt = reachable(&reversed(&calls), (0..all.len()).filter(|&id| is_forced(id)));
    // A lookahead reads on past the first token, whatever its rule can start with.
    let is_halting_test =
        |&slot: &usize| matches!(slots[slot].symbol, Symbol::Test { subject, .. } if can_halt[subject as usize]);
    let sources = (0..all.len()).filter(|&id| is_forced(id) || leading[id].iter().any(is_halting_test));
    let left_calls: Vec<Vec<usize>> =
        leading.iter().map(|own| own.iter().filter_map(|&slot| subject(&slots[slot])).collect()).collect();
    let at_once = reachable(&reversed(&left_calls), sources);
    productions.nonterminals.iter_mut().zip(at_once).for_each(|(nonterminal, can)| nonterminal.can_halt_at_once = can);
}

fn mark_cycles(productions: &mut Productions, leading: &[Vec<usize>]) {
    let left_callees = |(id, slots): (usize, &Vec<usize>)| {
        let callees = slots.iter().filter_map(|&slot| subject(&productions.slots[slot]));
        callees.filter(|&callee| callee != id || productions.nonterminals[id].construct != Construct::Repeat).collect()
    };
    let graph: Vec<Vec<usize>> = leading.iter().enumerate().map(left_callees).collect();
    let Productions { nonterminals, slots, .. } = productions;
    for (number, component) in (0..).zip(components(&graph)).filter(|(_, component)| is_cycle(&graph, component)) {
        component.iter().for_each(|&id| nonterminals[id].cycle = Some(number));
        for &slot in component.iter().flat_map(|&id| &leading[id]) {
            if let Symbol::Test { subject, is_circular, .. } = &mut slots[slot].symbol {
                *is_circular = nonterminals[*subject as usize].cycle == Some(number);
            }
        }
    }
}
