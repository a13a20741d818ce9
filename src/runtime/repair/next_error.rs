//! Finds the error after a repair: first in short forms, and in the end in the whole text.

use super::advice::Remedy;
use super::edits::Edited;
use super::judge::{Detail, EngineOf, Parsers};
use super::mender::Mender;
use super::scene::Scene;
use super::trials::STRETCH;
use crate::runtime::report::mistake::Mistake;
use crate::runtime::text::char_boundary;

/// How many units after an error a scene has.
pub(crate) const AHEAD: usize = STRETCH + 24;
pub(crate) const IN_FULL: Detail = Detail::All { ahead: AHEAD };
/// The next error is looked for in this many bytes first, and then in four times as many.
const FIRST_WINDOW: usize = 2_048;
/// An error within so many bytes of a window's end is put down to the cut.
const NEAR_CUT: usize = 64;
/// How many repairs may be taken back, since each costs two parses of the whole text.
const MOST_UNDONE: usize = 8;

impl<'a, P: Parsers> Mender<'a, P> {
    pub(crate) fn take_note(&mut self, edited: &Edited, errors: Vec<Mistake>, scene: Option<Scene>) {
        self.skipped = errors.into_iter().map(|error| edited.in_input(error)).collect();
        let Some((mut scene, mistake)) = scene.and_then(|scene| Some((scene, self.skipped.pop()?))) else { return };
        let known = core::mem::take(&mut self.draft.finished);
        self.draft.finished = self.draft.rows(known, edited, &scene.rounds);
        scene.move_to_input(edited);
        self.found = Some((mistake, scene));
    }

    /// Looks for the next error in short forms, for as long as they are much shorter than the text.
    pub(crate) fn look_ahead(&mut self) {
        let (source, mut short) = (self.draft.source, Edited::default());
        let mut window = FIRST_WINDOW.max(2 * self.last_error.len());
        loop {
            let end = char_boundary(source, self.last_error.end + window);
            self.draft.write(&[], &[], (end, end), &mut short);
            if 2 * short.text.len() > source.len() {
                return;
            }
            let mut engine = self.judge.engine(&short.text);
            let reach = self.judge.first_reach(&mut engine);
            let is_cut = end < source.len();
            let is_at_cut = is_cut && matches!(reach, Ok(Some(reach)) if reach + NEAR_CUT >= short.text.len());
            if reach != Ok(None) && !is_at_cut {
                let (mut errors, scene) = self.judge.examine_failure(&mut engine, IN_FULL);
                let (Some(scene), [error]) = (scene, &mut errors[..]) else { return };
                // The cut may fall inside a string or a comment, and makes every bracket look unclosed.
                if !is_cut || (!error.is_incomplete && scene.units.len() > scene.here + AHEAD) {
                    error.unclosed.take_if(|_| is_cut);
                    return self.take_note(&short, errors, Some(scene));
                }
            }
            if !is_cut {
                return;
            }
            window *= 4;
        }
    }

    /// Parses the whole text, and says whether that has left a parse in `engine`. `None` if there is more to mend.
    pub(crate) fn confirm<'t>(&mut self, edited: &'t Edited, engine: &mut EngineOf<'t, P>) -> Option<bool>
    where
        'a: 't,
    {
        let (mut errors, mut scene) = (Vec::new(), None);
        if self.judge.first_reach(engine) != Ok(None) {
            (errors, scene) = self.judge.examine_failure(engine, IN_FULL);
        }
        if self.is_cut_off {
            return Some(scene.is_none());
        }
        self.draft.finished.clear();
        self.take_note(edited, errors, scene);
        let Some((_, Scene { offset, .. })) = self.found else { return Some(true) };
        self.is_confirmed = !self.undo_repair_at(offset);
        self.found.take_if(|_| !self.is_confirmed);
        None
    }

    /// Takes back the repair that was to get the parse past `offset`, if there is one: it has fitted only a short form.
    fn undo_repair_at(&mut self, offset: usize) -> bool {
        let place_if_failed = |(mistake, remedy): &(Mistake, Remedy)| match remedy {
            Remedy::Edit(edit) if (edit.range.start..=edit.range.end.max(mistake.span.start)).contains(&offset) => {
                Some((mistake.span.start, edit.range.start))
            }
            _ => None,
        };
        let Some((error, start)) = self.told.iter().find_map(place_if_failed) else { return false };
        if self.undone.len() == MOST_UNDONE || self.undone.iter().any(|known| known.end == error) {
            return false;
        }
        for (_, remedy) in self.told.iter().filter(|told| told.0.span.start == error) {
            if let Remedy::Edit(edit) = remedy {
                self.draft.edits.retain(|made| made.range != edit.range);
            }
        }
        self.told.retain(|told| told.0.span.start != error);
        self.undone.push(start..error);
        (self.clues, self.last_error) = (None, 0..0);
        true
    }
}
