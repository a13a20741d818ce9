//! Runs the token automaton from its tables, in linear time on any input.

use super::List;
use std::collections::BTreeSet;

/// What a state that ends no token accepts.
pub(crate) const NO_MATCH: u16 = 0;
/// Text that is no token. From a scanner written as code: ask the tables instead.
pub(crate) const INVALID: u16 = 1;

/// The automaton as code: gives a match's kind, start and end, or `INVALID` to leave it to the tables.
pub(crate) type Quick = fn(&[u8], usize) -> (u16, usize, usize);

/// A scan notes its state once per block of this many bytes.
const BLOCK: usize = 32;

/// A deterministic automaton over classes of characters. State 0 is dead.
pub(crate) struct Automaton {
    pub(crate) ascii_classes: List<u16>,
    /// The first code point of each run beyond ASCII, and its class.
    pub(crate) wide_classes: List<(u32, u16)>,
    pub(crate) class_count: usize,
    /// A row per state, a column per class.
    pub(crate) transitions: List<u16>,
    pub(crate) accepts: List<u16>,
}

impl Automaton {
    #[inline]
    pub(crate) fn next(&self, state: u16, c: char) -> u16 {
        let class = match self.ascii_classes.get(c as usize) {
            Some(&class) => class,
            None => self.wide_classes[self.wide_classes.partition_point(|run| run.0 <= c as u32) - 1].1,
        };
        self.transitions[state as usize * self.class_count + class as usize]
    }

    /// After a literal such as `is not`, the kind depends on whether `rest` goes on with the word. Such a state
    /// accepts `INVALID` after a letter, and its last two columns lead to the two answers.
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
}

/// Remembers scans that led nowhere, so that a comment that never closes is read only once.
#[derive(Default)]
pub(crate) struct Scanner {
    dead_ends: BTreeSet<(usize, u16)>,
    trail: Vec<(usize, u16)>,
    /// The end of the last long dead end. Before it, only this scanner is sure to be linear.
    pub(crate) horizon: usize,
}

impl Scanner {
    pub(crate) fn scan(&mut self, automaton: &Automaton, mut state: u16, source: &str, start: usize) -> Scan {
        let mut scan = Scan { kind: automaton.accepts[state as usize], end: start, seen: start };
        self.trail.clear();
        for c in source[start..].chars() {
            state = automaton.next(state, c);
            if state == 0 {
                break;
            }
            let block = scan.seen / BLOCK;
            scan.seen += c.len_utf8();
            let mut kind = automaton.accepts[state as usize];
            if kind == INVALID && c.is_alphabetic() {
                kind = automaton.kind_before(state, &source[scan.seen..]);
            }
            if kind != NO_MATCH {
                (scan.kind, scan.end) = (kind, scan.seen);
                self.trail.clear();
            } else if scan.seen / BLOCK != block {
                if self.dead_ends.contains(&(scan.seen, state)) {
                    break;
                }
                self.trail.push((scan.seen, state));
            }
        }
        if scan.seen - scan.end > BLOCK {
            self.dead_ends.extend(self.trail.iter().copied());
            self.horizon = self.horizon.max(scan.seen);
        }
        scan
    }
}
