//! What an error must know of the tokens that were cut in a mode, or from several matches.
#![cfg(not(omit = "modes"))]

use super::tokens::Tokens;
use crate::runtime::lex::automaton::Scanner;
use crate::runtime::lex::commands::Fate;
use crate::runtime::lex::lexeme::SKIP;
use crate::runtime::report::mistake::Seen;
use crate::runtime::text::is_quote;

impl Tokens<'_> {
    /// What the invalid token at `start` is, unless it is an ordinary one.
    pub(crate) fn describe_in_mode(&self, start: usize, text: &str) -> Option<Seen> {
        let (source, (state, from)) = (self.cutter.source, self.cutter.modes.last_match_of(start)?);
        let seen = Scanner::default().scan(&self.cutter.lexicon.automaton, state, source, from).seen;
        let (read, next) = (source[start..seen].to_string(), source[seen..].chars().next());
        Some(match next {
            _ if read.starts_with(is_quote) => Seen::BrokenString(read, next.filter(|c| !matches!(c, '\n' | '\r'))),
            None if seen > start => Seen::Unfinished(read),
            _ if from > start => Seen::Token(None, text.into()),
            _ => Seen::Stray(text.chars().next()?, None),
        })
    }

    /// Corrects the `kinds` that more text could make of the token at `start`, which are those of the default mode.
    pub(crate) fn heed_modes(&self, start: usize, kinds: &mut Vec<u16>) {
        let lexicon = self.cutter.lexicon;
        if let Some((state, from)) = self.cutter.modes.last_match_of(start) {
            *kinds = lexicon.automaton.kinds_after(lexicon.automaton.state_after(state, &self.cutter.source[from..]));
        }
        let is_no_token = |&kind: &u16| lexicon.commands.get(usize::from(kind)).is_some_and(|it| it.fate != Fate::Kept);
        kinds.extend(kinds.iter().any(is_no_token).then_some(SKIP));
    }
}
