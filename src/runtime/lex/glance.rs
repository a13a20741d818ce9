//! Looks along the tokens for one that an alternative cannot do without.
#![cfg(not(omit = "glances"))]

use super::lexeme::{Lexeme, END, LINK};

/// Nearly every glance ends within so many tokens, and so needs no other limit.
const SHORT_GLANCE: usize = 32;
/// Any other gives up at one of these, which bounds how many glances pass a token and keeps the parse linear.
const MOST_OUTSIDE_BRACKETS: usize = 64;
const DEEPEST_GLANCE: i8 = 4;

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
    let near = lexemes.first_chunk::<SHORT_GLANCE>().and_then(|near| follow(near, sights, |_| true));
    let (passed, sight) = near.or_else(|| follow_far(lexemes, sights))?;
    (!sight.is_hopeful).then_some(passed)
}

#[cold]
#[inline(never)]
fn follow_far(lexemes: &[Lexeme], sights: &[Sight]) -> Option<(usize, Sight)> {
    let mut outside = 0;
    follow(lexemes, sights, |depth| {
        outside += usize::from(depth == 0);
        outside < MOST_OUTSIDE_BRACKETS && depth <= DEEPEST_GLANCE
    })
}

/// The token at which a glance ends, and what it makes of that. `may_go_on` is given the depth of brackets.
#[inline(always)]
fn follow(lexemes: &[Lexeme], sights: &[Sight], mut may_go_on: impl FnMut(i8) -> bool) -> Option<(usize, Sight)> {
    let mut depth = 0;
    for (passed, lexeme) in lexemes.iter().enumerate() {
        let sight = &sights[lexeme.kind as usize % sights.len()];
        if depth < sight.floor {
            return Some((passed, *sight));
        }
        depth += sight.change;
        if !may_go_on(depth) {
            break;
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a glance for `=` rules out this text, in which each byte is a token and names may be passed.
    fn rules_out(text: &str) -> bool {
        let kinds = |text: &str| Vec::from_iter(text.bytes().map(u16::from));
        let [wanted, passed, openers, closers] = ["=", "a(", "(", ")"].map(kinds);
        let glance = Glance { wanted: &wanted, passed: &passed, unsure: &[], openers: &openers, closers: &closers };
        let lexemes = Vec::from_iter(kinds(text).into_iter().map(|kind| Lexeme::new(kind, 0, 0)));
        ruled_out_after(&lexemes, &glance.sights::<128>()).is_some()
    }

    #[test]
    fn a_glance_passes_long_brackets_but_not_deep_ones_or_many_tokens_outside_them() {
        let nested = |depth| format!("a{}{}{}", "(".repeat(depth), "+=".repeat(500), ")".repeat(depth));
        assert!(rules_out("a(=);") && !rules_out("a(;)="));
        assert!(rules_out(&(nested(4) + ";")) && !rules_out(&(nested(4) + "=")) && !rules_out(&(nested(5) + ";")));
        assert!(rules_out(&("a".repeat(63) + ";")) && !rules_out(&("a".repeat(64) + ";")));
    }
}
