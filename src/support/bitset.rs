//! Sets of small numbers.

/// The sets in one operation must have the same universe, except that a smaller one can be added to a larger.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BitSet {
    words: Vec<u64>,
}

impl BitSet {
    pub(crate) fn empty(universe: usize) -> Self {
        BitSet { words: vec![0; universe.div_ceil(64)] }
    }

    pub(crate) fn full(universe: usize) -> Self {
        let mut words = vec![u64::MAX; universe / 64];
        words.extend((!universe.is_multiple_of(64)).then_some((1 << (universe % 64)) - 1));
        BitSet { words }
    }

    pub(crate) fn insert(&mut self, member: usize) {
        self.words[member / 64] |= 1 << (member % 64);
    }

    pub(crate) fn contains(&self, member: usize) -> bool {
        self.words[member / 64] >> (member % 64) & 1 == 1
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub(crate) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub(crate) fn add(&mut self, other: &BitSet) {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word |= other);
    }

    pub(crate) fn or(&self, other: &BitSet) -> BitSet {
        self.combine(other, |a, b| a | b)
    }

    pub(crate) fn and(&self, other: &BitSet) -> BitSet {
        self.combine(other, |a, b| a & b)
    }

    pub(crate) fn minus(&self, other: &BitSet) -> BitSet {
        self.combine(other, |a, b| a & !b)
    }

    pub(crate) fn meets(&self, other: &BitSet) -> bool {
        self.words.iter().zip(&other.words).any(|(a, b)| a & b != 0)
    }

    pub(crate) fn is_subset(&self, other: &BitSet) -> bool {
        self.words.iter().zip(&other.words).all(|(a, b)| a & !b == 0)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let filled = self.words.iter().enumerate().filter(|(_, &word)| word != 0);
        filled
            .flat_map(|(index, &word)| (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| index * 64 + bit))
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    fn combine(&self, other: &BitSet, operation: impl Fn(u64, u64) -> u64) -> BitSet {
        BitSet { words: self.words.iter().zip(&other.words).map(|(&a, &b)| operation(a, b)).collect() }
    }
}
