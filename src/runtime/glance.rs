//! Looks along the tokens for one that an alternative cannot do without.
#![cfg(not(omit = "glances"))]

use super::lexeme::{Lexeme, END, LINK};

/// So many tokens ahead a glance gives up, which keeps the parse linear.
const FARTHEST: usize = 96;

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
    pub(crate) const fn sight(&self, kind: u16) -> Sight {
        let is_unsure = kind == END || kind == LINK || is_among(kind, self.unsure);
        Sight {
            floor: if is_unsure { i8::MAX } else { !is_among(kind, self.passed) as i8 },
            change: is_among(kind, self.openers) as i8 - is_among(kind, self.closers) as i8,
            is_hopeful: is_unsure || is_among(kind, self.wanted),
        }
    }

    /// `N` is a power of two.
    pub(crate) const fn sights<const N: usize>(&self) -> [Sight; N] {
        let (mut sights, mut kind) = ([self.sight(END); N], 0);
        while kind < N {
            sights[kind] = self.sight(kind as u16);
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

const fn is_among(kind: u16, kinds: &[u16]) -> bool {
    let mut index = 0;
    while index < kinds.len() && kinds[index] != kind {
        index += 1;
    }
    index < kinds.len()
}
