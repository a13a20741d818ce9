//! Sorts characters into classes that no pattern tells apart.

use crate::limits;
use crate::runtime::lex::nest_table::END_OF_TEXT;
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
        let mut starts: Vec<u32> = edges.chain([0, ASCII]).filter(|&start| start < END_OF_TEXT).collect();
        starts.extend(sets.iter().any(|set| set[..] == [(END_OF_TEXT, END_OF_TEXT)]).then_some(END_OF_TEXT));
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

    /// That of the end of the input, if a set has it.
    pub(super) fn end_class(&self) -> Option<u16> {
        self.runs.last().filter(|run| run.0 == END_OF_TEXT).map(|run| run.1)
    }

    /// The first and the last code point of each run, and its class.
    pub(super) fn ranges(&self) -> impl Iterator<Item = ((u32, u32), u16)> + '_ {
        let ends = self.runs.iter().skip(1).map(|run| run.0 - 1).chain([char::MAX.into()]);
        self.runs.iter().zip(ends).map(|(&(first, class), last)| ((first, last.max(first)), class))
    }

    pub(super) fn ascii_classes(&self) -> Vec<u16> {
        (0..ASCII).map(|c| self.class_of(c)).collect()
    }

    pub(super) fn wide_classes(&self) -> Vec<(u32, u16)> {
        let mut runs: Vec<(u32, u16)> =
            self.runs.iter().copied().filter(|run| (ASCII..END_OF_TEXT).contains(&run.0)).collect();
        runs.dedup_by_key(|run| run.1);
        runs
    }
}
