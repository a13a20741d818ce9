//! Seed growing, for left recursion that is no plain loop: a rule is run again for as long as its match grows.
#![cfg(not(omit = "seeds"))]

use super::memo::{Memo, Outcome};
use crate::runtime::input::{byte_offset, Pos};

/// How often rules may start to grow inside other rules' growth: this often, and so often for each
/// position. Only rules that nearly all call one another come close, and they take factorial time.
const NESTED_GROWTHS: u64 = 1_000_000;
const NESTED_GROWTHS_PER_POSITION: u64 = 1_000;

/// A rule that is growing at one place.
struct Seed {
    key: u32,
    cycle: u32,
    start: Pos,
    /// What the memo takes for `start`. A rule that calls itself there gets its seed, whatever is on the stack.
    place: Pos,
    /// The rank of `start`, which is the same for a scannerless rule and an ordinary one that start together.
    rank: usize,
    best: Outcome,
    /// See `Input::length_to`.
    length: Option<usize>,
    /// Whether this round called the rule again. If not, another round would give the same.
    was_read: bool,
    /// Tells this round from every other round of any seed.
    round: u64,
    /// The rules of the cycle that were called at `start`.
    called: u128,
    /// The same rule's seed further out, plus one.
    shadowed: usize,
}

/// A result that holds only while the seeds around it stay as they were.
#[derive(Clone, Copy)]
struct Provisional {
    key: u32,
    place: Pos,
    outcome: Outcome,
    called: u128,
    round: u64,
}

/// A key is a rule's number in its low 16 bits; results with other high bits are kept apart.
#[derive(Default)]
pub(crate) struct Seeds {
    growing: Vec<Seed>,
    /// For each rule: its innermost seed plus one, and its last result inside another's growth.
    rules: Vec<(usize, Option<Provisional>)>,
    round_count: u64,
    nested_growths: u64,
    farthest: u64,
}

/// What to do about a call.
pub(crate) enum Entered {
    /// The rule called itself, and gets its best match so far.
    Seed(Outcome),
    Known(Outcome),
    /// Run the rule's body, and `offer` the result.
    Run,
    TooTangled,
}

impl Seeds {
    pub(crate) fn enter(&mut self, memo: &Memo, key: u32, cycle: u32, [start, place, rank]: [usize; 3]) -> Entered {
        let rule = key as u16 as usize;
        if rule >= self.rules.len() {
            self.rules.resize(rule + 1, (0, None));
        }
        let (shadowed, last) = self.rules[rule];
        if let Some(seed) = self.growing.get_mut(shadowed.wrapping_sub(1)).filter(|seed| seed.start == start) {
            seed.was_read = true;
            let best = seed.best;
            self.note_calls(cycle, rank, rule_bit(key));
            return Entered::Seed(best);
        }
        if self.around(cycle, rank).next().is_none() {
            if let Some(outcome) = memo.get(key, place) {
                return Entered::Known(outcome);
            }
        } else if let Some(last) =
            last.filter(|last| (last.key, last.place) == (key, place) && self.still_holds(last, cycle, rank))
        {
            self.note_calls(cycle, rank, last.called);
            return Entered::Known(last.outcome);
        } else {
            self.nested_growths += 1;
            self.farthest = self.farthest.max(byte_offset(start) as u64);
            if self.nested_growths > NESTED_GROWTHS + NESTED_GROWTHS_PER_POSITION * self.farthest {
                return Entered::TooTangled;
            }
        }
        self.round_count += 1;
        let (best, round) = (Outcome::FAILED, self.round_count);
        self.growing.push(Seed {
            key,
            cycle,
            start,
            place,
            rank,
            best,
            length: None,
            was_read: false,
            round,
            called: 0,
            shadowed,
        });
        self.rules[rule].0 = self.growing.len();
        Entered::Run
    }

    /// Takes the result of a round. Gives the final one, or `None` if the body must run again.
    pub(crate) fn offer(&mut self, memo: &mut Memo, outcome: Outcome, length: Option<usize>) -> Option<Outcome> {
        let seed = self.growing.last_mut()?;
        if length > seed.length {
            (seed.best, seed.length) = (outcome, length);
            self.farthest = self.farthest.max(byte_offset(length.unwrap_or(0)) as u64);
            if core::mem::take(&mut seed.was_read) {
                self.round_count += 1;
                seed.round = self.round_count;
                return None;
            }
        }
        let Seed { key, cycle, place, rank, best, called, shadowed, .. } = self.growing.pop()?;
        let called = called | rule_bit(key);
        let round = self.round_seen_by(called, cycle, rank);
        self.rules[key as u16 as usize] = (shadowed, Some(Provisional { key, place, outcome: best, called, round }));
        if !self.note_calls(cycle, rank, called) {
            memo.insert(key, place, best);
        }
        Some(best)
    }

    pub(crate) fn grows_at(&self, rank: usize) -> bool {
        self.growing.last().is_some_and(|seed| seed.rank == rank)
    }

    /// The seeds that a rule of `cycle` can see at `rank`, innermost first.
    fn around(&self, cycle: u32, rank: usize) -> impl Iterator<Item = &Seed> {
        self.growing.iter().rev().take_while(move |seed| seed.rank == rank && seed.cycle == cycle)
    }

    /// The round of the innermost seed among `called`. While that lasts, so do the outer ones.
    fn round_seen_by(&self, called: u128, cycle: u32, rank: usize) -> u64 {
        self.around(cycle, rank).find(|seed| called & rule_bit(seed.key) != 0).map_or(0, |seed| seed.round)
    }

    fn still_holds(&self, last: &Provisional, cycle: u32, rank: usize) -> bool {
        last.round == self.round_seen_by(last.called, cycle, rank)
    }

    /// Tells the seed around a call what it called, if there is one.
    fn note_calls(&mut self, cycle: u32, rank: usize, called: u128) -> bool {
        let outer = self.growing.last_mut().filter(|seed| seed.rank == rank && seed.cycle == cycle);
        outer.map(|seed| seed.called |= called).is_some()
    }
}

/// Rules that share a bit only cause a result to be worked out again.
fn rule_bit(key: u32) -> u128 {
    1 << (key % 128)
}
