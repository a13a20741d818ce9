//! What `@recover` has done to an input, in the terms in which a trace tells it.

use std::ops::Range;

use crate::check::Checked;
use crate::interpret::Repaired;
use crate::runtime::program::Samples;
use crate::runtime::repair::edits::{Edit, Edited};
use crate::runtime::report::error::ParseError;

pub(crate) struct Repairs {
    pub(super) edited: Edited,
    pub(super) errors: Vec<ParseError>,
    pub(super) all: Vec<Repair>,
}

pub(super) struct Repair {
    /// The bytes of the input that it takes out.
    pub(super) removed: Range<usize>,
    /// Whether those hold tokens, and not only skipped text.
    pub(super) removes_tokens: bool,
    /// The bytes of the repaired text that it puts in.
    pub(super) inserted: Range<usize>,
    /// The made-up tokens among these, such as a name, each with what it stands for.
    pub(super) stand_ins: Vec<(Range<usize>, String)>,
    pub(super) description: String,
}

impl Repairs {
    /// `samples` are those that the edits have chosen from.
    pub(crate) fn new(repaired: Repaired, grammar: &Checked, samples: &Samples) -> Self {
        let Repaired { edited, edits, errors } = repaired;
        let mut all = Vec::new();
        for ((edit, description), seam) in edits.into_iter().zip(&edited.seams) {
            if !edit.range.is_empty() || !edit.text.is_empty() {
                all.push(Repair {
                    removes_tokens: !edit.deleted.is_empty(),
                    inserted: seam.text.clone(),
                    stand_ins: stand_ins(&edit, seam.text.start, grammar, samples),
                    removed: edit.range,
                    description,
                });
            }
        }
        Repairs { edited, errors, all }
    }

    /// An offset in the repaired text as one in the input. Inserted text is at the place of its repair.
    pub(super) fn in_input(&self, offset: usize) -> usize {
        let before = &self.all[..self.all.partition_point(|repair| repair.inserted.start <= offset)];
        match before.last() {
            Some(repair) if repair.inserted.contains(&offset) => repair.removed.start,
            _ => self.edited.start_in_input(offset),
        }
    }

    /// The other way round. Removed text is at the place of its repair.
    pub(super) fn in_text(&self, offset: usize) -> usize {
        match self.last_up_to(offset).map(|index| &self.all[index]) {
            Some(repair) if repair.removed.contains(&offset) => repair.inserted.start,
            Some(repair) => repair.inserted.end + (offset - repair.removed.end),
            None => offset,
        }
    }

    /// The index of the last repair that starts at or before this offset in the input.
    pub(super) fn last_up_to(&self, offset: usize) -> Option<usize> {
        self.all.partition_point(|repair| repair.removed.start <= offset).checked_sub(1)
    }
}

/// The edit's text stands at `start`. A pattern inside a rule has no name that would say more than its sample does.
fn stand_ins(edit: &Edit, start: usize, grammar: &Checked, samples: &Samples) -> Vec<(Range<usize>, String)> {
    let mut stand_ins = Vec::new();
    for insertion in &edit.inserted {
        let Some(sample) = insertion.sample(samples).filter(|sample| !sample.is_literal) else { continue };
        let terminal = &grammar.terminals[sample.terminal as usize];
        if !sample.text.trim().is_empty() && terminal.has_name() {
            stand_ins.push((start + insertion.span.start..start + insertion.span.end, terminal.name.clone()));
        }
    }
    stand_ins
}
