//! Prepares the text before a cursor for a completion, which parses it several times.
#![cfg(not(omit = "complete"))]

use super::draft::{Draft, KEPT};
use super::edits::Edited;
use super::judge::{Judge, Parsers};
use super::mender::Mender;
use super::scene::Scene;

/// A shorter text is not worth another parse.
const WORTH_SHORTENING: usize = 2_048;

impl<P: Parsers> Judge<'_, P> {
    /// A text that goes on as this one would without its mistakes. It is the same from `end` on, and a little before.
    pub(crate) fn prepared_up_to(&self, text: &str, end: usize) -> String {
        let (beginning, rest) = text.split_at(end);
        let repaired = self.with_open_end_repaired(beginning).unwrap_or_else(|| beginning.into());
        self.short_form(&repaired).unwrap_or(repaired) + rest
    }

    /// Repairs only the mistakes that no more text could mend.
    fn with_open_end_repaired(&self, text: &str) -> Option<String> {
        let mut engine = self.engine(text);
        if self.first_reach(&mut engine) == Ok(None) {
            return None;
        }
        let mut mender = Mender::new(self, text, engine);
        loop {
            mender.mend_while(|mistake| !mistake.is_incomplete);
            let edited = Some(mender.draft.whole()).filter(|_| !mender.is_cut_off)?;
            if mender.found.is_some() || mender.confirm(&edited, &mut self.engine(&edited.text)).is_some() {
                return Some(edited.text);
            }
        }
    }

    /// The text without its finished rounds, if that wants the same at its end.
    fn short_form(&self, text: &str) -> Option<String> {
        // Only an error says which rounds are finished.
        let source = &format!("{}\u{1}", Some(text).filter(|text| text.len() > WORTH_SHORTENING)?);
        let (scene, has_layout) = (self.scene_of(source)?, self.language.samples.has_layout);
        let mut draft = Draft { source, edits: Vec::new(), finished: Vec::new(), has_layout };
        draft.finished = draft.rows(Vec::new(), &draft.whole(), &scene.rounds);
        let mut short = Edited::default();
        draft.write(&[], &[], (scene.offset.saturating_sub(KEPT), source.len()), &mut short);
        let is_alike = |it: &Scene| short.start_in_input(it.offset) == scene.offset && it.wanted == scene.wanted;
        self.scene_of(&short.text).filter(is_alike)?;
        short.text.pop();
        Some(short.text)
    }
}
