//! Finds the tokens that open a bracket which is never closed.
#![cfg(not(omit = "lexer"))]

use core::ops::Range;

use super::tokens::Tokens;
use super::{Input, Pos};
use crate::runtime::brackets::{without_partners, Role};
use crate::runtime::lex::automaton::INVALID;
use crate::runtime::lex::cutter::Cutter;
use crate::runtime::lex::lexeme::Lexeme;
use crate::runtime::text::{bom_length, line_end};

impl Tokens<'_> {
    fn unclosed_brackets(&self) -> Vec<(Pos, Pos)> {
        let mut unclosed = without_partners(self.cutter.lexemes.iter().map(|it| self.names.roles[it.kind as usize]));
        #[cfg(not(omit = "error_rules"))]
        unclosed.retain(|&(opener, _)| !self.given_up.iter().any(|known| known.0 == self.span(opener, opener).start));
        unclosed
    }

    /// The innermost bracket that is open at `pos` and never closed.
    pub(crate) fn unclosed_bracket(&self, pos: Pos) -> Option<Range<usize>> {
        let is_opener = |lexeme: &Lexeme| matches!(self.names.roles[lexeme.kind as usize], Role::Opens(_));
        self.cutter.lexemes.iter().take(pos).find(|lexeme| is_opener(lexeme))?;
        let around = self.unclosed_brackets().into_iter().filter(|&(opener, plain)| opener < pos && pos <= plain);
        around.max().map(|(opener, _)| self.span(opener, opener + 1))
    }

    /// Gives up on the unclosed brackets from `start` to the end of the line of `error`, so that no later error
    /// blames them and they hide no line ends after the error. Gives whether there were any.
    #[cfg(not(omit = "error_rules"))]
    pub(crate) fn forget_brackets(&mut self, start: Pos, error: Pos) -> bool {
        const MOST: usize = 1_000;
        let (source, gap, count) = (self.source(), self.gap(error), self.given_up.len());
        let line_end = line_end(source, gap.end);
        for (opener, _) in self.unclosed_brackets() {
            let span = self.span(opener, opener + 1);
            if opener >= start && span.start < line_end && self.given_up.len() < MOST {
                self.given_up.push((span.start, span.end.max(gap.start)));
            }
        }
        #[cfg(not(omit = "layout"))]
        if self.given_up.len() > count && self.cutter.lexicon.has_state && !self.is_imported {
            self.cut_again();
            return true;
        }
        false
    }

    #[cfg(not(omit = "error_rules"))]
    #[cfg(not(omit = "layout"))]
    fn cut_again(&mut self) {
        let (source, lexicon) = (self.source(), self.cutter.lexicon);
        let (mut cutter, mut at) = (Cutter::new(source, lexicon), Some(bom_length(source)));
        self.given_up.sort_unstable_by_key(|bracket| bracket.1);
        for &(opener, limit) in &self.given_up {
            at = at.and_then(|at| if at < limit { cutter.cut(at, limit) } else { Some(at) });
            let index = cutter.lexemes.partition_point(|lexeme| lexeme.end as usize <= opener);
            let kind = cutter.lexemes.get(index).map_or(INVALID, |lexeme| lexeme.kind);
            cutter.layout.open_brackets =
                (cutter.layout.open_brackets - i32::from(lexicon.nesting[kind as usize] == 1)).max(0);
        }
        at.and_then(|at| cutter.cut(at, usize::MAX));
        self.cutter = cutter;
    }
}
