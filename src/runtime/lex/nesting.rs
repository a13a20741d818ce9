//! Matches a token whose text nests, which no finite automaton can.
//!
//! It runs every way through the token's rules side by side, each with its stack of calls, in the order and with the
//! losses that the automaton was built by. The lists of ways that it meets are the states of an automaton in turn.
#![cfg(not(omit = "nesting"))]

use alloc::collections::{BTreeMap, BTreeSet};

use super::automaton::{Scan, Scanner};
use super::nest_table::{Nest, NestStep, NestTable, END_OF_TEXT};
use crate::runtime::text::char_length;
use crate::runtime::Str;

/// The work on one text: a fixed amount, and so much for each byte. A character takes 1, and a step so much.
const MAX_NESTING_WORK: (usize, usize) = (2_000_000, 256);
const WORK_PER_STEP: usize = 8;
/// How many ways, and how many calls, may be kept.
const MAX_KEPT: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Strand {
    /// Its rule's index among those that compete.
    rival: u16,
    step: u32,
    /// Its innermost call, plus one.
    call: u32,
    /// Whether it is given up once a way before it has matched.
    yields: bool,
}

#[derive(Default)]
pub(crate) struct Nests {
    nest_states: Vec<Vec<Strand>>,
    state_numbers: BTreeMap<Vec<Strand>, usize>,
    known_moves: BTreeMap<(usize, u32), usize>,
    kept_strands: usize,
    /// For each call, the step after it and the call around it.
    open_calls: Vec<(u32, u32)>,
    call_numbers: BTreeMap<(u32, u32), u32>,
    nesting_work: usize,
    /// Where a match starts that more text could change, with a kind that it could get.
    open_nests: BTreeSet<(usize, u16)>,
}

impl Scanner {
    /// Reads the text from `start` again. `scan` is what the automaton has made of it so far.
    #[cold]
    pub(crate) fn scan_nest(
        &mut self,
        table: &NestTable,
        nest: &Nest,
        source: &Str,
        start: usize,
        mut scan: Scan,
    ) -> Scan {
        let (nests, most_work) =
            (&mut self.nests, source.len().saturating_mul(MAX_NESTING_WORK.1).saturating_add(MAX_NESTING_WORK.0));
        let first = nest.rivals.iter().zip(0..).map(|(&(step, yields), rival)| Strand { rival, step, call: 0, yields });
        let (mut state, mut at) = (nests.state_of(table, first.collect(), false), start);
        for (code, length) in source[start..].chars().map(|c| (c as u32, char_length(c))).chain([(END_OF_TEXT, 0)]) {
            if nests.nesting_work > most_work || nests.open_calls.len() > MAX_KEPT {
                return Scan { kind: table.kind_at_limit, end: source.len(), seen: source.len(), reach: source.len() };
            } else if code == END_OF_TEXT {
                nests.note_open_nest(table, nest, state, start);
            }
            state = nests.state_after_code(table, state, code);
            if nests.nest_states[state].is_empty() {
                break;
            }
            at += length;
            if let Some(kind) = nests.kind_in(table, state).filter(|_| at >= scan.seen) {
                (scan.kind, scan.end) = (kind, at);
            }
        }
        self.open_starts.note_if(start, self.nests.open_nests.range((start, 0)..(start + 1, 0)).next().is_some());
        self.horizon = self.horizon.max(at);
        Scan { seen: at, reach: at, ..scan }
    }
}

impl Nests {
    /// Adds the kinds that more text could give to the match at `start`.
    pub(crate) fn add_open_kinds(&self, start: usize, kinds: &mut Vec<u16>) {
        kinds.extend(self.open_nests.range((start, 0)..(start + 1, 0)).map(|open| open.1));
    }

    fn note_open_nest(&mut self, table: &NestTable, nest: &Nest, state: usize, start: usize) {
        let going_on =
            self.nest_states[state].iter().filter(|it| matches!(table.steps[it.step as usize], NestStep::Take(..)));
        self.open_nests.extend(going_on.map(|strand| (start, nest.kinds[usize::from(strand.rival)])));
    }

    fn kind_in(&self, table: &NestTable, state: usize) -> Option<u16> {
        match table.steps[self.nest_states[state].first()?.step as usize] {
            NestStep::Matched(kind) => Some(kind),
            _ => None,
        }
    }

    fn state_after_code(&mut self, table: &NestTable, state: usize, code: u32) -> usize {
        self.nesting_work += 1;
        if let Some(&next) = self.known_moves.get(&(state, code)) {
            return next;
        }
        let mut moved = Vec::new();
        for &strand in &self.nest_states[state] {
            if let NestStep::Take(set, step) = table.steps[strand.step as usize] {
                moved.extend(table.has(set, code).then_some(Strand { step, ..strand }));
            }
        }
        self.nesting_work += self.nest_states[state].len();
        if self.kept_strands > MAX_KEPT {
            (self.nest_states, self.state_numbers, self.known_moves, self.kept_strands) = Default::default();
            return self.state_of(table, moved, code == END_OF_TEXT);
        }
        let next = self.state_of(table, moved, code == END_OF_TEXT);
        self.known_moves.insert((state, code), next);
        self.kept_strands += 1;
        next
    }

    /// The state of all that `pending` reach without reading. If one of them has matched, the first such comes first.
    fn state_of(&mut self, table: &NestTable, mut pending: Vec<Strand>, is_at_end: bool) -> usize {
        let (mut strands, mut seen, mut matched) = (Vec::new(), BTreeSet::new(), None);
        pending.reverse();
        while let Some(strand) = pending.pop() {
            self.nesting_work += WORK_PER_STEP;
            if !seen.insert(strand) || (matched == Some(strand.rival) && strand.yields) {
                continue;
            }
            match table.steps[strand.step as usize] {
                NestStep::Take(set, step) if is_at_end => {
                    pending.extend(table.has(set, END_OF_TEXT).then_some(Strand { step, ..strand }));
                }
                NestStep::Take(..) => strands.push(strand),
                NestStep::Ways(is_lazy, ways) => {
                    let yields = strand.yields || is_lazy;
                    pending.extend(table.ways[ways as usize].iter().rev().map(|&step| Strand {
                        step,
                        yields,
                        ..strand
                    }));
                }
                NestStep::Descend(step, after) => {
                    pending.push(Strand { step, call: self.call_of(after, strand.call), ..strand })
                }
                NestStep::Ascend => {
                    let (step, call) = self.open_calls[strand.call as usize - 1];
                    pending.push(Strand { step, call, ..strand });
                }
                NestStep::Matched(_) => {
                    if matched.replace(strand.rival).is_none() {
                        strands.insert(0, strand);
                    }
                }
            }
        }
        *self.state_numbers.entry(strands).or_insert_with_key(|strands| {
            self.kept_strands += strands.len();
            self.nest_states.push(strands.clone());
            self.nest_states.len() - 1
        })
    }

    fn call_of(&mut self, after: u32, outer: u32) -> u32 {
        *self.call_numbers.entry((after, outer)).or_insert_with(|| {
            self.open_calls.push((after, outer));
            self.open_calls.len() as u32
        })
    }
}
