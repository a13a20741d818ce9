//! What `@recover` has done to an input, in the terms in which a trace tells it.

use std::ops::Range;

use crate::check::Checked;
use crate::lexer::{Definition, Terminal};
use crate::runtime::program::Sample;
use crate::runtime::repair::edits::{Edit, Edited};
use crate::runtime::repair::Repaired;
use crate::runtime::report::error::ParseError;
use crate::runtime::report::snippet::quote;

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
    pub(crate) fn new(repaired: Repaired, input: &str, grammar: &Checked, samples: &[Sample]) -> Self {
        let Repaired { edited, errors } = repaired;
        let mut all = Vec::new();
        for (edit, &start) in edited.edits.iter().zip(&edited.starts) {
            if !edit.range.is_empty() || !edit.text.is_empty() {
                let with_terminal =
                    |sample: usize| (&samples[sample], &grammar.terminals[samples[sample].terminal as usize]);
                let inserted: Vec<_> = edit.inserted.iter().copied().map(with_terminal).collect();
                all.push(Repair {
                    removed: edit.range.clone(),
                    removes_tokens: !edit.deleted.is_empty(),
                    inserted: start..start + edit.text.len(),
                    stand_ins: stand_ins(&edit.text, start, &inserted),
                    description: describe(edit, input, &inserted),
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

/// A pattern inside a rule has no name but its own text, which would say less than the sample does.
fn name_of(terminal: &Terminal) -> Option<&str> {
    (!matches!(terminal.definition, Definition::Inline(_))).then(|| terminal.description())
}

/// `text` holds the samples in their order, perhaps with blanks between them, and stands at `start`.
fn stand_ins(text: &str, start: usize, inserted: &[(&Sample, &Terminal)]) -> Vec<(Range<usize>, String)> {
    let (mut stand_ins, mut end) = (Vec::new(), 0);
    for (sample, terminal) in inserted {
        let Some(gap) = text[end..].find(&sample.text[..]) else { break };
        let from = end + gap;
        end = from + sample.text.len();
        if !sample.is_literal && !sample.text.trim().is_empty() && name_of(terminal).is_some() {
            stand_ins.push((start + from..start + end, terminal.name.clone()));
        }
    }
    stand_ins
}

fn describe(edit: &Edit, input: &str, inserted: &[(&Sample, &Terminal)]) -> String {
    let old = match input[edit.range.clone()].trim() {
        "" if edit.deleted.iter().any(|unit| unit.is_layout) => Some("the line end".to_string()),
        "" if edit.deleted.is_empty() => None,
        "" => Some(quote(&input[edit.range.clone()])),
        text => Some(quote(text)),
    };
    let mut names = Vec::new();
    for (sample, terminal) in inserted {
        names.push(name_of(terminal).map_or_else(|| quote(&sample.text), String::from));
    }
    let new = match edit.text.trim() {
        _ if !names.is_empty() => Some(names.join(" ")),
        "" => None,
        text => Some(quote(text)),
    };
    match (old, new) {
        (None, None) => "change the indentation".to_string(),
        (None, Some(new)) => format!("insert {new}"),
        (Some(old), None) => format!("remove {old}"),
        (Some(old), Some(new)) => format!("replace {old} with {new}"),
    }
}
