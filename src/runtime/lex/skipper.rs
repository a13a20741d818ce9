//! Runs the scannerless rules that `@skip` names.
#![cfg(not(omit = "skip_rules"))]

use alloc::collections::BTreeMap;

use super::automaton::INVALID;
use super::lexeme::{RuleComments, SKIP};
use super::open_starts::OpenStarts;
use super::terminals::{has_byte, SkipRule};
use crate::runtime::report::mistake::{Limit, Seen};
use crate::runtime::Str;

/// What a rule makes of a place.
pub(crate) enum Skipped {
    /// It matches up to this offset. With `true`, more input could change that.
    To(usize, bool),
    /// It fails, after it has read up to this offset.
    Fails(usize),
    /// The same, but more input could make it match.
    Unfinished(usize),
    Refused(Limit),
}

/// Calls a function at an offset. Unless that holds no token, a failure short of the end may be placed at its start.
pub(crate) type SkipCall<'src> = Box<dyn FnMut(u32, usize, bool) -> Skipped + Send + Sync + 'src>;

#[derive(Default)]
pub(crate) struct Skipper<'src> {
    rules: &'src [SkipRule],
    call: Option<SkipCall<'src>>,
    first_bytes: [u64; 4],
    text: &'src [u8],
    pub(crate) comments: RuleComments,
    /// What stands at each offset where a rule starts and cannot end.
    pub(crate) faults: BTreeMap<usize, Seen>,
    /// Whether one of the rules has been unfinished.
    has_met_end: bool,
    #[cfg(not(omit = "prefix"))]
    pub(crate) open_starts: OpenStarts,
}

impl<'src> Skipper<'src> {
    pub(crate) fn new(rules: &'src [SkipRule], source: &'src Str, call: SkipCall<'src>) -> Self {
        let first_bytes = [0, 1, 2, 3].map(|word| rules.iter().fold(0, |all, rule| all | rule.first_bytes[word]));
        Skipper { rules, call: Some(call), first_bytes, text: source.as_bytes(), ..Skipper::default() }
    }

    #[inline(always)]
    pub(crate) fn can_start(&self, text: &[u8], at: usize) -> bool {
        text.get(at).is_some_and(|&byte| has_byte(&self.first_bytes, byte))
    }

    pub(crate) fn hand_over_comments(&mut self, comments: &mut RuleComments) {
        comments.append(&mut self.comments);
    }

    pub(crate) fn name_fault(&self, at: usize, seen: &mut Seen) {
        if let Some(fault) = self.faults.get(&at) {
            seen.clone_from(fault);
        }
    }

    pub(crate) fn pass_on_end_met(&mut self, has_met_end: &mut bool) {
        *has_met_end |= core::mem::take(&mut self.has_met_end);
    }

    /// Whether more input could make one of the rules match at `start`.
    pub(crate) fn is_unfinished(&mut self, start: usize) -> bool {
        let Some(call) = &mut self.call else { return false };
        self.rules.iter().any(|rule| matches!(call(rule.function, start, false), Skipped::Unfinished(_)))
    }

    /// The kind and the end of what stands at `start`, where the patterns have found this much. The longest wins.
    #[inline(never)]
    pub(crate) fn compete(&mut self, start: usize, kind: u16, end: usize) -> (u16, usize) {
        let Some(call) = &mut self.call else { return (kind, end) };
        let (mut longest, mut fault) = (if kind == INVALID { start } else { end }, None);
        let (mut winner, length) = (None, self.text.len());
        for SkipRule { name, function, comment, second_bytes, .. } in self.rules {
            // Where there is no token, even one byte of a rule says more than none.
            if kind != INVALID && self.text.get(start + 1).is_some_and(|&byte| !has_byte(second_bytes, byte)) {
                continue;
            }
            let skipped = call(*function, start, kind == INVALID);
            self.has_met_end |= matches!(skipped, Skipped::Unfinished(_));
            self.open_starts.note_if(start, matches!(skipped, Skipped::Unfinished(_) | Skipped::To(_, true)));
            match skipped {
                Skipped::To(end, _) if end > longest => (longest, winner) = (end, Some(*comment)),
                Skipped::Fails(reach) | Skipped::Unfinished(reach)
                    if reach > longest && (reach == length || kind == INVALID) =>
                {
                    fault = Some((reach, Seen::Comment(name.to_string(), None)));
                }
                Skipped::Refused(limit) => fault = Some((length, Seen::Comment(name.to_string(), Some(limit)))),
                _ => {}
            }
        }
        if let Some(comment) = winner {
            self.comments.insert(start, (longest, comment));
            return (SKIP, longest);
        }
        let Some((reach, fault)) = fault else { return (kind, end) };
        self.faults.insert(start, fault);
        (INVALID, reach)
    }
}
