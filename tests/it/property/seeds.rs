//! Which random grammars a test tries.

/// Set `PROPERTY_ROUND` to another number to try other grammars.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    let round: u64 = std::env::var("PROPERTY_ROUND").map_or(0, |round| round.parse().unwrap());
    round * count..(round + 1) * count
}
