//! Lays the states out as nested `match`es, with jumps to those that several ways lead to.

use std::collections::{BTreeMap, BTreeSet};

use super::{Code, States, MAX_WORD_RANGES};
use crate::codegen::text::{indent, spelled_ranges};

/// How deep states are written inside the arms that lead to them.
const MAX_NESTING: usize = 3;

pub(super) struct Writer<'a> {
    pub(super) all: &'a States<'a>,
    /// For each state, from how many others it is entered.
    pub(super) entries: Vec<usize>,
    pub(super) lines: Vec<(String, Code)>,
    /// For each state, its place in the order of the code; and the place of the code being written.
    pub(super) ranks: Vec<usize>,
    pub(super) rank: usize,
    /// The states that jumps go to, by rank.
    pub(super) wanted: BTreeMap<usize, u16>,
    pub(super) revisited: BTreeSet<u16>,
}

impl Writer<'_> {
    pub(super) fn state(&mut self, id: u16, depth: usize, nesting: usize) {
        let state = &self.all.states[usize::from(id)];
        let loops_on_wide = state.wide == Some(id);
        let own = state.edges.get(&id).map_or(&[][..], Vec::as_slice);
        let others: Vec<u8> = (0..0x80).filter(|byte| !own.contains(byte)).collect();
        match spelled_ranges(if loops_on_wide { &others } else { own }) {
            ranges if ranges.len() > MAX_WORD_RANGES || (!self.all.has_runs && !own.is_empty()) => {
                self.add(depth, Code::SkipBytes(spelled_ranges(own), loops_on_wide))
            }
            ranges if loops_on_wide => self.add(depth, Code::SkipUntil(ranges)),
            ranges if !ranges.is_empty() && state.stays_on_wide => self.add(depth, Code::SkipWide(id, ranges)),
            ranges if !ranges.is_empty() => self.add(depth, Code::SkipWhile(ranges)),
            _ => {}
        }
        if self.is_leaf(id) && state.wide.is_some() {
            return self.add(depth, Code::Return(state.exit.clone()));
        }
        self.add(depth, Code::Match);
        self.arms(id, depth, nesting);
        self.add(depth, Code::Close);
    }

    fn arms(&mut self, id: u16, depth: usize, nesting: usize) {
        let state = &self.all.states[usize::from(id)];
        let is_opening = self.rank == 0 && nesting == 0;
        for (&target, bytes) in &state.edges {
            let next = &self.all.states[usize::from(target)];
            if target == id || (is_opening && self.all.common.omitted.contains(&target)) {
                continue;
            } else if next.is_final() {
                self.add(depth + 1, Code::LastByte(spelled_ranges(bytes), next.exit.clone()));
            } else {
                self.arm(
                    Code::Arm(spelled_ranges(bytes)),
                    target,
                    self.entries[usize::from(target)] == 1,
                    depth + 1,
                    nesting,
                );
            }
        }
        match state.wide {
            None => self.add(depth + 1, Code::GiveUpOnWide),
            Some(target) if target != 0 && target != id => {
                self.arm(Code::WideArm(self.all.reads_bytes), target, false, depth + 1, nesting)
            }
            Some(_) => {}
        }
        self.add(depth + 1, Code::Otherwise(state.exit.clone()));
    }

    fn arm(&mut self, opening: Code, target: u16, is_only_way_in: bool, depth: usize, nesting: usize) {
        let rank = self.ranks[usize::from(target)];
        if self.is_leaf(target) || (is_only_way_in && nesting < MAX_NESTING && !self.wanted.contains_key(&rank)) {
            let state = &self.all.states[usize::from(target)];
            let has_run = state.edges.contains_key(&target) || state.wide == Some(target);
            if let (Code::Arm(ranges), false) = (&opening, has_run || self.is_leaf(target)) {
                self.add(depth, Code::ArmWithMatch(ranges.clone()));
                self.arms(target, depth, nesting + 1);
                return self.add(depth, Code::CloseBoth);
            }
            self.add(depth, opening);
            self.state(target, depth + 1, nesting + 1);
            return self.add(depth, Code::Close);
        }
        let is_back = rank <= self.rank;
        self.wanted.insert(rank, target);
        self.revisited.extend(is_back.then_some(target));
        if let Code::Arm(ranges) = opening {
            return self.add(depth, Code::Step(ranges, target, is_back));
        }
        self.add(depth, opening);
        self.add(depth + 1, if is_back { Code::Back(target) } else { Code::Forward(target) });
        self.add(depth, Code::Close);
    }

    /// Whether the code for a state goes on to no other.
    fn is_leaf(&self, id: u16) -> bool {
        let state = &self.all.states[usize::from(id)];
        state.edges.keys().chain(&state.wide).all(|&target| target == id || target == 0)
    }

    fn add(&mut self, depth: usize, code: Code) {
        self.lines.push((indent(depth), code));
    }
}
