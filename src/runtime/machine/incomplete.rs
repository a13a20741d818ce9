//! Finds out whether more input could take a failed parse farther.

use super::failures::{Expected, Failures};
use super::{Machine, Observer};
use crate::runtime::input::{Input, ANY_OTHER};
use crate::runtime::output::Output;
use crate::runtime::Str;

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, 'src, I, O, W> {
    /// Whether a match has failed that could succeed, or be another, if the input went on.
    pub(crate) fn depends_on_end(&mut self) -> bool {
        let input = &mut self.engine.input;
        #[cfg(not(omit = "characters"))]
        if input.take_end_met() {
            return true;
        }
        #[cfg(not(omit = "lookaheads"))]
        if self.negated.rank >= self.failures.rank && self.negated.need_more_text(input) {
            return true;
        }
        self.failures.need_more_text(input)
    }
}

impl Failures {
    /// Whether they are at the end of the tokens, or at one that could grow into what they want.
    fn need_more_text<'src>(&self, input: &mut impl Input<'src>) -> bool {
        #[cfg(not(omit = "text_rules"))]
        if let Some((_, start)) = self.text_rule {
            let entered_at = input.enter_tokens(start);
            if input.has_unfinished_token(entered_at, [ANY_OTHER]) {
                return true;
            }
        }
        #[cfg(not(omit = "labels"))]
        for failure in &self.all {
            let Expected::Same(start, end) = failure.wanted else { continue };
            let rest = &input.source()[input.gap(self.farthest).end..];
            if starts_with_but_for_blanks(input.token_of(start, end).text, rest) {
                return true;
            }
        }
        let terminals = self.all.iter().filter_map(|failure| match failure.wanted {
            Expected::Text(terminal) => Some(terminal),
            other => (other == Expected::SomethingElse).then_some(ANY_OTHER),
        });
        !self.all.is_empty() && input.has_unfinished_token(self.farthest, terminals)
    }
}

fn starts_with_but_for_blanks(text: &Str, start: &Str) -> bool {
    let mut characters = text.chars().filter(|c| !c.is_whitespace());
    start.chars().all(|c| c.is_whitespace() || characters.next() == Some(c))
}
