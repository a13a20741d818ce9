//! The last resort: deletes the rest of the input, from as late a place as leaves something that can be finished.

use super::draft::{Draft, Row};
use super::edits::{Edit, Edited};
use super::insertions::{ways_on, with_sample, MOST_INSERTED};
use super::judge::{Judge, Parsers};

/// At how many of the places where rounds or repairs end the input may be cut off.
const CUTS: usize = 8;

impl<P: Parsers> Judge<'_, P> {
    /// The last terminal before the error ends at `gap_start`.
    pub(crate) fn cut_off(&self, draft: &mut Draft<'_>, gap_start: usize) {
        let mut cuts = Vec::from_iter(draft.finished.iter().map(Row::end));
        cuts.extend(draft.edits.iter().rev().take(CUTS / 2).flat_map(|edit| [edit.range.start, edit.range.end]));
        cuts.sort_unstable();
        cuts.dedup();
        if cuts.len() > CUTS {
            cuts.drain(CUTS / 2..cuts.len() - CUTS / 2);
        }
        cuts.push(gap_start);
        for cut in cuts.into_iter().rev().filter(|&cut| cut <= gap_start).chain([0]) {
            draft.edits.retain(|edit| edit.range.end <= cut && cut > 0);
            draft.reopen_from(cut + 1);
            let mut ending = self.ending(draft, cut);
            // An insertion that was made for the text after it may only be in the way now.
            if ending.is_none() && draft.edits.last().is_some_and(|last| last.range == (cut..cut)) {
                draft.edits.pop();
                ending = self.ending(draft, cut);
            }
            if ending.is_some() || cut == 0 {
                let (range, deleted) = (cut..draft.source.len(), self.last_units(draft.source, cut));
                return draft.make(Edit { range, deleted, ..ending.unwrap_or_default() });
            }
        }
    }

    /// What makes the text up to `cut` parse.
    fn ending(&self, draft: &Draft<'_>, cut: usize) -> Option<Edit> {
        let (mut edit, mut short, samples) = (Edit::at(cut), Edited::default(), self.language.samples);
        while edit.inserted.len() < MOST_INSERTED {
            draft.write(core::slice::from_ref(&edit), &[], (cut, cut), &mut short);
            let Some(scene) = self.scene_of(&short.text) else { return Some(edit) };
            if scene.is_final || scene.offset < short.text.trim_end().len() {
                break;
            }
            edit = with_sample(edit, *ways_on(samples, &scene.wanted).first()?, false, samples, &draft.source[..cut]);
        }
        None
    }
}
