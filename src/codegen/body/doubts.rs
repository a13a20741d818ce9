//! The statements by which the methods of a context-free grammar notice that ordered choice may not do.

use super::statement::Statement;
use super::Body;
use crate::plan::model::{ContextFreeStep, Match};

impl Body<'_, '_> {
    pub(super) fn context_free_step(&mut self, step: &ContextFreeStep) -> Statement {
        match step {
            ContextFreeStep::Lazy | ContextFreeStep::GiveUp | ContextFreeStep::NameAll(_) => Statement::GiveUp(None),
            ContextFreeStep::GiveUpInDoubt => Statement::GiveUp(Some(self.use_mark_of_choice(0))),
            ContextFreeStep::Doubt(doubt) => Statement::Doubt {
                level: self.use_mark_of_choice(doubt.outward),
                first: doubt.first.as_ref().map(|kinds| self.set_test(kinds, "IN_DOUBT_IN", self.function, "first")),
                second: doubt.second.as_ref().map(|kinds| self.set_test(kinds, "SECOND_IN", self.function, "second")),
                rivals: match &doubt.rivals {
                    Some(Match::Call(call)) => Some(self.context.method_for(call)),
                    _ => None,
                },
            },
        }
    }

    /// Gives the level of the choice that lies so many outside the innermost.
    fn use_mark_of_choice(&mut self, outward: usize) -> usize {
        let level = self.uses_mark.len() - 1 - outward;
        self.uses_mark[level] = true;
        level
    }
}
