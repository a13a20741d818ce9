//! Counts a forest's derivations without listing them.

use std::fmt;

use num_bigint::BigUint;

use super::budget::GaveUp;
use super::forest::{Forest, Link, NONE};

/// Bounds on the products of 64-bit words, and on the words that are held at once or printed.
const WORK: u64 = 10_000_000_000;
const WORDS_HELD: u64 = 64_000_000;
const WORDS_IN_NUMBER: u64 = 100_000;

pub(crate) enum Count {
    Finite(BigUint),
    Infinite,
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Count::Finite(number) => number.fmt(f),
            Count::Infinite => f.write_str("infinite"),
        }
    }
}

pub(super) fn count(forest: &Forest) -> Result<Count, GaveUp> {
    if forest.has_cycle {
        return Ok(Count::Infinite);
    }
    // A count is dropped after its last use: in a long input, all of them would take quadratic space.
    let mut uses = vec![0u32; forest.nodes.len()];
    let parts_of = |node| forest.links(node).flat_map(Link::parts);
    forest.order.iter().flat_map(|&node| parts_of(node)).for_each(|part| uses[part as usize] += 1);
    let one = BigUint::from(1u8);
    // `None` stands for 1, which is what nearly every node of a real input counts.
    let mut counts: Vec<Option<Box<BigUint>>> = vec![None; forest.nodes.len()];
    let (mut work, mut held) = (0, 0);
    for &node in &forest.order {
        let count_of = |part| (part != NONE).then(|| counts[part as usize].as_deref()).flatten();
        if forest.links(node).nth(1).is_some() || parts_of(node).any(|part| count_of(part).is_some()) {
            let mut sum = BigUint::ZERO;
            for link in forest.links(node) {
                let (before, last) = (count_of(link.before), count_of(link.last));
                work += before.map_or(1, words) * last.map_or(1, words);
                match (before, last) {
                    _ if work > WORK => return Err(GaveUp::Digits),
                    (Some(before), Some(last)) => sum += before * last,
                    _ => sum += before.or(last).unwrap_or(&one),
                }
            }
            held += words(&sum);
            if held > WORDS_HELD || words(&sum) > WORDS_IN_NUMBER {
                return Err(GaveUp::Digits);
            }
            counts[node as usize] = Some(Box::new(sum));
        }
        for part in parts_of(node).map(|part| part as usize) {
            uses[part] -= 1;
            if uses[part] == 0 {
                held -= counts[part].as_deref().map_or(0, words);
                counts[part] = None;
            }
        }
    }
    Ok(Count::Finite(counts[forest.root as usize].take().map_or(one, |count| *count)))
}

fn words(number: &BigUint) -> u64 {
    number.bits().div_ceil(64)
}
