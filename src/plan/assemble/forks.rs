//! The sets of kinds by which the search passes over the ways that lead nowhere.

use crate::plan::analysis::outlooks::{Outlook, Outlooks};
use crate::plan::model::{Function, Plan};
use crate::runtime::program::{Forks, EVERY_KIND};
use crate::support::bitset::BitSet;
use crate::support::interner::Interner;

pub(super) struct ForkSets<'a> {
    pub(super) outlooks: Outlooks<'a>,
    sets: Interner<BitSet>,
    ways: Interner<[u32; 4]>,
}

impl<'a> ForkSets<'a> {
    pub(super) fn new(outlooks: Outlooks<'a>) -> Self {
        let mut sets = Interner::default();
        sets.intern(outlooks.first.all());
        ForkSets { outlooks, sets, ways: Interner::default() }
    }

    pub(super) fn set(&mut self, kinds: &BitSet, function: &Function) -> u32 {
        let first = self.outlooks.first;
        if first.readable(function.reads_characters).is_subset(kinds) {
            return EVERY_KIND;
        }
        self.sets.intern(first.as_read(kinds, function.reads_characters)) as u32
    }

    pub(super) fn ways(&mut self, one: &Outlook, other: &Outlook, function: &Function) -> u32 {
        let needs_second = !function.reads_characters && one.first.meets(&other.first);
        let [one, other] = [one, other].map(|way| {
            [self.set(&way.first, function), if needs_second { self.set(&way.second, function) } else { EVERY_KIND }]
        });
        self.ways.intern([one[0], one[1], other[0], other[1]]) as u32
    }
}

pub(super) fn table(sets: Option<ForkSets<'_>>, plan: &Plan) -> Forks {
    let Some(ForkSets { sets, ways, .. }) = sets else {
        return Forks { kind_sets: Vec::new(), way_sets: Vec::new(), left_cycles: Vec::new() };
    };
    Forks {
        kind_sets: sets.values.iter().map(|set| set.words().to_vec()).collect(),
        way_sets: ways.values,
        left_cycles: plan.functions.iter().map(|function| function.cycle().map_or(0, |cycle| cycle + 1)).collect(),
    }
}
