//! What a lexer with modes does after a match.
#![cfg(not(omit = "modes"))]

use super::terminals::Lexicon;
use crate::runtime::List;

/// In place of the number of a comment's name.
pub(crate) const NAMELESS: u16 = u16::MAX;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Command {
    pub(crate) fate: Fate,
    pub(crate) changes: List<ModeChange>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Fate {
    #[default]
    Kept,
    /// It is skipped, as the comment with this number.
    Hidden(u16),
    /// It is the start of the next match.
    More,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ModeChange {
    Set(u16),
    Push(u16),
    Pop,
}

impl Command {
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.fate == Fate::Kept && self.changes.is_empty()
    }
}

impl Lexicon {
    #[inline(always)]
    pub(crate) fn has_command(&self, kind: u16) -> bool {
        self.commands.get(usize::from(kind)).is_some_and(|command| !command.is_plain())
    }
}
