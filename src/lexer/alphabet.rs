//! Sorts characters into classes that no pattern tells apart.

use crate::limits;
use crate::support::interner::Interner;

const ASCII: u32 = 0x80;

pub(super) struct Alphabet {
    pub(super) class_count: usize,
    /// The first code point of each run, and its class.
    runs: Vec<(u32, u16)>,
    /// For each set, the classes in it.
    pub(super) members: Vec<Vec<usize>>,
}

impl Alphabet {
    /// Gives `None` if that takes more work than the limit allows.
    pub(super) fn of(sets: &[Vec<(u32, u32)>]) -> Option<Self> {
        let edges = sets.iter().flatten().flat_map(|&(first, last)| [first, last + 1]);
        let mut starts: Vec<u32> = edges.chain([0, ASCII]).filter(|&start| start <= u32::from(char::MAX)).collect();
        starts.sort_unstable();
        starts.dedup();
        let mut signatures = vec![Vec::new(); starts.len()];
        let mut work = 0;
        for (set, ranges) in sets.iter().enumerate() {
            for &(first, last) in ranges {
                let runs =
                    starts.partition_point(|&start| start < first)..starts.partition_point(|&start| start <= last);
                work += runs.len();
                signatures[runs].iter_mut().for_each(|signature| signature.push(set as u32));
            }
            if work > limits::AUTOMATON_WORK / 4 {
                return None;
            }
        }
        let mut classes = Interner::default();
        let numbered = signatures.into_iter().map(|signature| u16::try_from(classes.intern(signature)).ok());
        let runs =
            starts.into_iter().zip(numbered).map(|(start, class)| Some((start, class?))).collect::<Option<_>>()?;
        let mut members = vec![Vec::new(); sets.len()];
        for (class, signature) in classes.values.iter().enumerate() {
            signature.iter().for_each(|&set| members[set as usize].push(class));
        }
        Some(Alphabet { class_count: classes.values.len(), runs, members })
    }

    pub(super) fn class_of(&self, c: u32) -> u16 {
        self.runs[self.runs.partition_point(|run| run.0 <= c) - 1].1
    }

    pub(super) fn ascii_classes(&self) -> Vec<u16> {
        (0..ASCII).map(|c| self.class_of(c)).collect()
    }

    pub(super) fn wide_classes(&self) -> Vec<(u32, u16)> {
        let mut runs: Vec<(u32, u16)> = self.runs.iter().copied().filter(|run| run.0 >= ASCII).collect();
        runs.dedup_by_key(|run| run.1);
        runs
    }
}
