//! Keeps keywords out of the automaton, where each would be a chain of hard-to-predict branches.

use std::collections::HashMap;

use super::dfa::Dfa;
use super::pattern::ascii_cases;
use crate::grammar::{is_word, Literal};
use crate::runtime::lex::automaton::INVALID;
use crate::runtime::lex::keywords::{Keyword, Keywords, CASE_BITS};

/// The table's size grows with the square of this. Further keywords stay in the automaton.
const MAX_KEYWORDS: usize = 256;

/// For each literal, the patterns of `dfa` that match it if it can go into the table, and otherwise none.
pub(super) fn hosts<'a>(literals: &[&Literal], dfa: &'a Dfa) -> Vec<&'a [usize]> {
    let is_short = |literal: &&Literal| literal.text.len() <= 16;
    // The hash ignores all after eight bytes. If it ignores case too, it cannot tell `True` from `true`.
    let ignored_bits = ignored_bits(literals.iter().copied().filter(is_short));
    let key = |literal: &Literal| Keyword::new(&literal.text, false, 0).keys[0] | ignored_bits;
    let mut sharing: HashMap<u64, usize> = HashMap::new();
    literals.iter().copied().filter(is_short).for_each(|literal| *sharing.entry(key(literal)).or_default() += 1);
    let (mut all, mut count) = (Vec::new(), 0);
    for literal in literals {
        let fits =
            is_short(literal) && is_word(&literal.text) && literal.text.is_ascii() && sharing[&key(literal)] == 1;
        let hosts = if fits && count < MAX_KEYWORDS { host(literal, dfa) } else { None };
        count += usize::from(hosts.is_some());
        all.push(hosts.unwrap_or_default());
    }
    all
}

fn ignored_bits<'a>(mut literals: impl Iterator<Item = &'a Literal>) -> u64 {
    if literals.any(|literal| literal.any_case) {
        CASE_BITS
    } else {
        0
    }
}

/// The patterns that match `literal`, if the same ones match it in every case that it allows.
fn host<'a>(literal: &Literal, dfa: &'a Dfa) -> Option<&'a [usize]> {
    let mut states = vec![dfa.starts[0]];
    for c in literal.text.chars() {
        states =
            states.iter().flat_map(|&state| ascii_cases(c, literal.any_case).map(|c| dfa.next(state, c))).collect();
        states.sort_unstable();
        states.dedup();
    }
    let accepted = &dfa.accepted[usize::from(states[0])];
    (!accepted.is_empty() && states.iter().all(|&state| dfa.accepted[usize::from(state)] == *accepted))
        .then_some(accepted)
}

/// Searches for a multiplier that gives each keyword a slot of its own. Entry 0 matches nothing.
pub(super) fn table(keywords: &[(Literal, u16)]) -> Keywords {
    const TRIES_PER_SIZE: usize = 2_000;
    let mut entries = vec![Keyword::new("", false, INVALID)];
    entries.extend(keywords.iter().map(|(literal, kind)| Keyword::new(&literal.text, literal.any_case, *kind)));
    let mut size = (keywords.len() * keywords.len() / 10).max(keywords.len()).max(2).next_power_of_two();
    let ignored_bits = ignored_bits(keywords.iter().map(|(literal, _)| literal));
    let mut table = Keywords { multiplier: 0x9e37_79b9_7f4a_7c15, ignored_bits, slots: Vec::new(), entries };
    loop {
        for _ in 0..TRIES_PER_SIZE {
            table.slots = vec![0; size];
            let mut place = |entry: usize| {
                let slot = table.slot(table.entries[entry].keys[0]);
                std::mem::replace(&mut table.slots[slot], entry as u16) == 0
            };
            if (1..=keywords.len()).all(&mut place) {
                return table;
            }
            table.multiplier = table.multiplier.wrapping_mul(0x5851_f42d_4c95_7f2d).rotate_left(29).wrapping_add(1) | 1;
        }
        size = (size * 2).min(1 << 16);
    }
}
