//! Looks along the tokens for one that an alternative cannot do without.
#![cfg(not(omit = "glances"))]

use super::lexeme::{Lexeme, END, LINK};

/// So many tokens ahead a glance gives up, which keeps the parse linear.
const FARTHEST: usize = 96;

/// A grammar with more kinds gets no glances, since each has a table.
pub(crate) const MAX_GLANCED_KINDS: usize = 1_024;

/// What a glance looks for.
pub(crate) struct Glance<'a> {
    pub(crate) wanted: &'a [u16],
    /// What may stand before that. So may anything inside brackets.
    pub(crate) passed: &'a [u16],
    /// Where a scannerless rule may take over, so that the tokens ahead mean nothing.
    pub(crate) unsure: &'a [u16],
    pub(crate) openers: &'a [u16],
    pub(crate) closers: &'a [u16],
}

/// What a glance makes of one kind.
#[derive(Clone, Copy)]
#[repr(align(4))]
pub(crate) struct Sight {
    /// The least depth of brackets at which it goes on, and how the depth then changes.
    floor: i8,
    change: i8,
    /// Whether the alternative is worth trying if the glance ends here.
    is_hopeful: bool,
}

impl Glance<'_> {
    /// What it makes of each of the first `N` kinds.
    pub(crate) const fn sights<const N: usize>(&self) -> [Sight; N] {
        let (wanted, passed, unsure) = (flags::<N>(self.wanted), flags::<N>(self.passed), flags::<N>(self.unsure));
        let (openers, closers) = (flags::<N>(self.openers), flags::<N>(self.closers));
        let (mut sights, mut kind) = ([Sight { floor: i8::MAX, change: 0, is_hopeful: true }; N], 0);
        while kind < N {
            if !unsure[kind] && kind != END as usize && kind != LINK as usize {
                let change = openers[kind] as i8 - closers[kind] as i8;
                sights[kind] = Sight { floor: !passed[kind] as i8, change, is_hopeful: wanted[kind] };
            }
            kind += 1;
        }
        sights
    }
}

/// How many tokens a glance passes before the one that rules the alternative out, if one does.
#[inline(always)]
pub(crate) fn ruled_out_after(lexemes: &[Lexeme], sights: &[Sight]) -> Option<usize> {
    let mut depth = 0;
    for (passed, lexeme) in lexemes[..lexemes.len().min(FARTHEST)].iter().enumerate() {
        let sight = &sights[lexeme.kind as usize % sights.len()];
        if depth < sight.floor {
            return (!sight.is_hopeful).then_some(passed);
        }
        depth += sight.change;
    }
    None
}

const fn flags<const N: usize>(kinds: &[u16]) -> [bool; N] {
    let (mut flags, mut index) = ([false; N], 0);
    while index < kinds.len() {
        flags[kinds[index] as usize] = true;
        index += 1;
    }
    flags
}
