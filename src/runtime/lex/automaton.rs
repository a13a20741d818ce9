//! Runs the token automaton from its tables, in linear time on any input.

use alloc::collections::BTreeMap;

use super::nest_table::NestTable;
use super::nesting::Nests;
use super::open_starts::OpenStarts;
use crate::runtime::text::char_length;
use crate::runtime::List;
use crate::runtime::Str;

/// What a state that ends no token accepts.
pub(crate) const NO_MATCH: u16 = 0;
/// Text that is no token. From a scanner written as code: ask the tables instead.
pub(crate) const INVALID: u16 = 1;

/// The automaton as code: gives a match's kind and end, or `INVALID` to leave it to the tables.
pub(crate) type Quick = fn(&[u8], usize) -> (u16, usize);

/// Stands in where the automaton is not written as code.
pub(crate) fn by_tables(_text: &[u8], at: usize) -> (u16, usize) {
    (INVALID, at)
}

/// A scan notes its state once per block of this many bytes.
const BLOCK: usize = 32;

/// A deterministic automaton over classes of characters. State 0 is dead.
#[derive(Clone)]
pub(crate) struct Automaton {
    pub(crate) ascii_classes: List<u16>,
    /// The first code point of each run beyond ASCII, and its class.
    pub(crate) wide_classes: List<(u32, u16)>,
    pub(crate) class_count: usize,
    /// The class that stands for the end of the input, if a token looks for that.
    #[cfg(not(omit = "end_in_tokens"))]
    pub(crate) end_class: Option<u16>,
    /// A row per state, a column per class.
    pub(crate) transitions: List<u16>,
    pub(crate) accepts: List<u16>,
    #[cfg(not(omit = "nesting"))]
    pub(crate) nest_table: NestTable,
}

impl Automaton {
    #[inline]
    pub(crate) fn next(&self, state: u16, c: char) -> u16 {
        let wide = || self.wide_classes[self.wide_classes.partition_point(|run| run.0 <= c as u32) - 1].1;
        let class = self.ascii_classes.get(c as usize).copied().unwrap_or_else(wide);
        self.transitions[state as usize * self.class_count + class as usize]
    }

    pub(crate) fn state_after(&self, state: u16, text: &Str) -> u16 {
        text.chars().try_fold(state, |state, c| Some(self.next(state, c)).filter(|&next| next != 0)).unwrap_or(0)
    }

    /// What it can accept after one or more further characters.
    pub(crate) fn kinds_after(&self, state: u16) -> Vec<u16> {
        if state == 0 {
            return Vec::new();
        }
        let (mut kinds, mut pending, mut is_seen) = (Vec::new(), vec![state], vec![false; self.accepts.len()]);
        while let Some(state) = pending.pop() {
            for &next in &self.transitions[state as usize * self.class_count..][..self.class_count] {
                if next != 0 && !core::mem::replace(&mut is_seen[next as usize], true) {
                    kinds.extend(Some(self.accepts[next as usize]).filter(|&kind| kind != NO_MATCH));
                    pending.push(next);
                }
            }
        }
        kinds
    }

    /// What it accepts if the input ends after `state`, by a way that needs that.
    #[cfg(not(omit = "end_in_tokens"))]
    pub(crate) fn kind_at_end(&self, state: u16) -> Option<u16> {
        let next = self.transitions[state as usize * self.class_count + self.end_class? as usize];
        Some(self.accepts[next as usize]).filter(|&kind| kind != NO_MATCH)
    }

    /// After a literal such as `is not`, the kind depends on whether `rest` goes on with the word. Such a state
    /// accepts `INVALID` after a letter, and its last two columns lead to the two answers.
    #[cfg(not(omit = "keywords"))]
    #[cold]
    fn kind_before(&self, state: u16, rest: &str) -> u16 {
        let goes_on = rest.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        let row_end = (state as usize + 1) * self.class_count;
        self.accepts[self.transitions[row_end - 2 + usize::from(goes_on)] as usize]
    }
}

/// The longest match at one place.
pub(crate) struct Scan {
    pub(crate) kind: u16,
    pub(crate) end: usize,
    /// Where the automaton stopped.
    pub(crate) seen: usize,
    /// Where it would have, had it not known what lies ahead.
    pub(crate) reach: usize,
}

/// Remembers where long scans led, so that no long match and no unclosed comment is read again and again.
#[derive(Default)]
pub(crate) struct Scanner {
    /// For a place and a state, the kind and the end of the last match after it, or else the scan's reach.
    known: BTreeMap<(usize, u16), (u16, usize)>,
    trail: Vec<(usize, u16)>,
    /// The end of the last long scan. Before it, only this scanner is sure to be linear on long ones.
    pub(crate) horizon: usize,
    /// How many bytes the scanner written as code has read in long matches.
    #[cfg(not(omit = "characters"))]
    read: usize,
    #[cfg(not(omit = "nesting"))]
    pub(crate) nests: Nests,
    /// The starts of the matches that more text could change.
    #[cfg(not(omit = "prefix"))]
    pub(crate) open_starts: OpenStarts,
}

impl Scanner {
    pub(crate) fn scan(&mut self, automaton: &Automaton, mut state: u16, source: &Str, start: usize) -> Scan {
        let mut scan = Scan { kind: automaton.accepts[state as usize], end: start, seen: start, reach: start };
        self.trail.clear();
        for c in source[start..].chars() {
            state = automaton.next(state, c);
            if state == 0 {
                break;
            }
            let block = scan.seen / BLOCK;
            scan.seen += char_length(c);
            #[cfg(not(omit = "nesting"))]
            if let Some(nest) = automaton.nest_table.nests.iter().find(|nest| nest.state == state) {
                return self.scan_nest(&automaton.nest_table, nest, source, start, scan);
            }
            let mut kind = automaton.accepts[state as usize];
            #[cfg(not(omit = "keywords"))]
            if kind == INVALID && c.is_alphabetic() {
                kind = automaton.kind_before(state, &source[scan.seen..]);
            }
            #[cfg(not(omit = "end_in_tokens"))]
            if scan.seen == source.len() {
                kind = automaton.kind_at_end(state).unwrap_or(kind);
            }
            if kind != NO_MATCH {
                (scan.kind, scan.end) = (kind, scan.seen);
            }
            if scan.seen / BLOCK != block {
                match self.known.get(&(scan.seen, state)) {
                    Some(&(NO_MATCH, reach)) => {
                        scan.reach = reach;
                        break;
                    }
                    Some(&(kind, end)) => {
                        (scan.kind, scan.end, scan.seen) = (kind, end, end);
                        break;
                    }
                    None => self.trail.push((scan.seen, state)),
                }
            }
        }
        scan.reach = scan.reach.max(scan.seen);
        self.note_scan(automaton, state, start..scan.reach, source.len());
        if scan.seen - start > 2 * BLOCK {
            self.remember_trail(&scan, start < self.horizon);
        }
        scan
    }

    /// Most long matches are read only once, so their trail is kept only `is_again`.
    #[cold]
    fn remember_trail(&mut self, scan: &Scan, is_again: bool) {
        for &(at, state) in self.trail.iter().filter(|step| is_again || step.0 > scan.end) {
            self.known.insert((at, state), if at > scan.end { (NO_MATCH, scan.reach) } else { (scan.kind, scan.end) });
        }
        self.horizon = self.horizon.max(scan.seen);
    }

    /// Takes note of a match that the scanner written as code has found. It is much quicker than the tables, so it
    /// may read the text a few times over before they take the long matches from it.
    #[cfg(not(omit = "characters"))]
    #[inline(always)]
    pub(crate) fn note_match(&mut self, start: usize, end: usize) {
        if end - start > 8 * BLOCK {
            self.read = self.read.saturating_add(end - start);
            if self.read / 4 > end {
                self.horizon = self.horizon.max(end);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_take_over_a_long_match_once_it_was_read_a_few_times() {
        let mut scanner = Scanner::default();
        let horizons = [0, 1, 2, 3, 4, 5].map(|start| {
            scanner.note_match(start, 10_000);
            scanner.horizon
        });
        assert_eq!(horizons, [0, 0, 0, 0, 10_000, 10_000]);
    }
}
