//! Repairs the start of a text, and leaves its end open for a completion.
#![cfg(not(omit = "complete"))]

use super::judge::{Judge, Parsers};
use super::mender::Mender;

impl<P: Parsers> Judge<'_, P> {
    /// The text with the repairs of those mistakes that no more text could mend. It stays as it is from `end` on.
    pub(crate) fn repaired_up_to(&self, text: &str, end: usize) -> String {
        let (beginning, rest) = text.split_at(end);
        let mut engine = self.engine(beginning);
        if self.first_reach(&mut engine) == Ok(None) {
            return text.into();
        }
        let mut mender = Mender::new(self, beginning, engine);
        loop {
            mender.mend_while(|mistake| !mistake.is_incomplete);
            let edited = mender.draft.whole();
            if mender.is_cut_off {
                return text.into();
            }
            if mender.found.is_some() || mender.confirm(&edited, &mut self.engine(&edited.text)).is_some() {
                return edited.text + rest;
            }
        }
    }
}
