//! What each sort of input knows of the end of its text, where more may follow.

use core::mem;
use core::ops::RangeInclusive;

use crate::runtime::input::characters::Characters;
use crate::runtime::input::mixed::Mixed;
use crate::runtime::input::tokens::Tokens;
use crate::runtime::input::{byte_offset, Input, Pos, IN_TEXT};
use crate::runtime::language::{Language, Open};
use crate::runtime::lex::automaton::INVALID;
use crate::runtime::lex::cutter::Cutter;
use crate::runtime::lex::lexeme::RuleComments;
use crate::runtime::lex::lexeme::{Lexeme, BAD_DEDENT, DEDENT, END, INDENT, LINE_END, LINK, SKIP};
use crate::runtime::text::is_quote;
use crate::runtime::Str;

/// What a parser has asked about a position.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Question {
    /// Whether this terminal stands there.
    Terminal(u32),
    /// Where the next token starts, if there is one.
    Start,
    /// Whether text is skipped there. The answer was yes.
    Gap,
    /// What stands there.
    Whatever,
}

/// What a tree or the actions need of an input, beyond its text.
#[derive(Default)]
pub(crate) struct Kept {
    lexemes: Vec<Lexeme>,
    #[cfg(not(omit = "skip_rules"))]
    comments_of_rules: RuleComments,
}

pub(crate) trait Edge<'src>: Open<'src> {
    /// The first of these offsets at which more text could change what was read for positions like `pos`.
    fn first_open(&self, pos: Pos, offsets: RangeInclusive<usize>) -> Option<usize>;
    /// Whether more text could change the answer that was just given.
    fn could_change(&mut self, pos: Pos, question: Question) -> bool;
    /// If not, no answer could change.
    fn has_seen_end(&self) -> bool;
    /// Whether a parse that has failed, and has come to this rank, is all but sure to need more text.
    fn has_failed_at_end(&self, reach: usize) -> bool;
    /// How many bytes were passed over without being read.
    fn unread(&self) -> usize;
    /// Where the last token before `pos` ends.
    fn offset_after(&mut self, pos: Pos) -> usize;
    /// For a text that is cut off at `length`.
    fn take_kept(&mut self, length: usize) -> Kept;
    fn with_kept(source: &'src Str, language: Language<'src>, kept: Kept) -> Self;
}

impl<'src> Edge<'src> for Characters<'src> {
    #[inline]
    fn first_open(&self, _pos: Pos, offsets: RangeInclusive<usize>) -> Option<usize> {
        let mut first = None;
        self.skipper.open_starts.find_first(offsets.clone(), &mut first);
        self.scanner.open_starts.find_first(offsets, &mut first);
        first
    }

    fn could_change(&mut self, pos: Pos, question: Question) -> bool {
        let gap = self.gap(pos);
        let may_be_line_end =
            question == Question::Whatever && matches!(self.source.as_bytes()[gap.end..], [] | [b'\r']);
        may_be_line_end || (question != Question::Gap && self.first_open(pos, gap.start..=gap.end).is_some())
    }

    #[inline]
    fn has_seen_end(&self) -> bool {
        self.first_open(0, 0..=usize::MAX).is_some()
    }

    fn has_failed_at_end(&self, _reach: usize) -> bool {
        self.has_seen_end()
    }

    fn unread(&self) -> usize {
        self.unread_bytes
    }

    #[inline]
    fn offset_after(&mut self, pos: Pos) -> usize {
        byte_offset(pos)
    }

    #[inline]
    fn take_kept(&mut self, _length: usize) -> Kept {
        let mut kept = Kept { lexemes: Vec::new(), ..Kept::default() };
        kept.comments_of_rules = mem::take(&mut self.skipper.comments);
        kept
    }

    #[inline]
    fn with_kept(source: &'src Str, language: Language<'src>, kept: Kept) -> Self {
        let mut input = Characters::open(source, language);
        input.skipper.comments = kept.comments_of_rules;
        input
    }
}

impl<'src> Edge<'src> for Tokens<'src> {
    #[inline]
    fn first_open(&self, _pos: Pos, offsets: RangeInclusive<usize>) -> Option<usize> {
        let mut first = None;
        self.cutter.skipper.open_starts.find_first(offsets.clone(), &mut first);
        self.cutter.scanner.open_starts.find_first(offsets, &mut first);
        first
    }

    fn could_change(&mut self, pos: Pos, question: Question) -> bool {
        // Indentation depends on where the next token starts.
        let is_indentation = |lexeme: &&Lexeme| matches!(lexeme.kind, BAD_DEDENT | INDENT | DEDENT);
        let own = pos + self.cutter.lexemes[pos..].iter().take_while(is_indentation).count();
        let (lexeme, gap_start) = (self.cutter.lexemes[own], self.gap(pos).start);
        let (start, is_skipped) = (lexeme.start as usize, |kind: &u16| matches!(*kind, SKIP | LINE_END));
        match (self.first_open(pos, gap_start.min(start)..=start), question) {
            (Some(open), Question::Gap) if open < start => {
                !self.kinds_with_more_text(Lexeme::new(SKIP, open, open)).iter().all(is_skipped)
            }
            (_, Question::Gap) => false,
            (open, _) if start == self.source().len() || open.is_some_and(|open| open < start) => true,
            (open, Question::Whatever) => {
                open.is_some() || (lexeme.kind == INVALID && self.could_stray_text_grow(lexeme))
            }
            (None, _) => false,
            (Some(_), _) => {
                let kinds = self.kinds_with_more_text(lexeme);
                let wanted = match question {
                    Question::Terminal(terminal) if own == pos => &self.cutter.lexicon.terminals[terminal as usize][..],
                    _ => &[],
                };
                wanted.contains(&lexeme.kind) || kinds.iter().any(|kind| is_skipped(kind) || wanted.contains(kind))
            }
        }
    }

    #[inline]
    fn has_seen_end(&self) -> bool {
        self.uncut.is_none() || self.first_open(0, 0..=usize::MAX).is_some()
    }

    fn has_failed_at_end(&self, reach: usize) -> bool {
        self.is_open_at(self.span(reach, reach).start)
    }

    fn unread(&self) -> usize {
        0
    }

    #[inline]
    fn offset_after(&mut self, pos: Pos) -> usize {
        self.gap(pos).start
    }

    #[inline]
    fn take_kept(&mut self, length: usize) -> Kept {
        let mut kept = Kept { lexemes: mem::take(&mut self.cutter.lexemes), ..Kept::default() };
        // An empty match stands at the next token.
        for lexeme in &mut kept.lexemes {
            lexeme.end = lexeme.end.min(length as u32);
            lexeme.start = if lexeme.kind == LINK { lexeme.start } else { lexeme.start.min(length as u32) };
        }
        kept.comments_of_rules = mem::take(&mut self.cutter.skipper.comments);
        kept
    }

    #[inline]
    fn with_kept(source: &'src Str, language: Language<'src>, kept: Kept) -> Self {
        let mut cutter = Cutter { source, lexemes: kept.lexemes, ..Cutter::new("", language.lexicon) };
        cutter.skipper.comments = kept.comments_of_rules;
        Tokens::of(cutter, language.names)
    }
}

impl Tokens<'_> {
    fn is_open_at(&self, offset: usize) -> bool {
        offset == self.source().len() || self.first_open(0, offset..=offset).is_some()
    }

    /// A message shows all of a word or a string that is no token.
    fn could_stray_text_grow(&self, lexeme: Lexeme) -> bool {
        let rest = &self.source()[lexeme.start as usize..];
        let is_string = rest.trim_start_matches(char::is_alphabetic).starts_with(is_quote);
        (is_string && lexeme.end as usize == self.source().len())
            || rest.chars().all(|c| c.is_alphanumeric() || c == '_')
    }
}

impl<'src> Edge<'src> for Mixed<'src> {
    fn first_open(&self, pos: Pos, offsets: RangeInclusive<usize>) -> Option<usize> {
        if pos & IN_TEXT == 0 {
            self.tokens.first_open(pos, offsets)
        } else {
            self.text.first_open(pos, offsets)
        }
    }

    fn could_change(&mut self, pos: Pos, question: Question) -> bool {
        if pos & IN_TEXT == 0 {
            self.tokens.could_change(pos, question)
        } else {
            self.text.could_change(pos, question)
        }
    }

    #[inline]
    fn has_seen_end(&self) -> bool {
        let has_last_token = self.tokens.cutter.lexemes.iter().any(|lexeme| lexeme.kind == END);
        has_last_token || self.tokens.first_open(0, 0..=usize::MAX).is_some() || self.text.has_seen_end()
    }

    fn has_failed_at_end(&self, reach: usize) -> bool {
        self.text.has_seen_end() || reach / 3 == self.source().len()
    }

    fn unread(&self) -> usize {
        self.text.unread_bytes
    }

    #[inline]
    fn offset_after(&mut self, pos: Pos) -> usize {
        self.gap(pos).start
    }

    #[inline]
    fn take_kept(&mut self, length: usize) -> Kept {
        self.tokens.take_kept(length)
    }

    fn with_kept(source: &'src Str, language: Language<'src>, kept: Kept) -> Self {
        let mut input = Mixed::open("", language);
        (input.tokens, input.text.source) = (Tokens::with_kept(source, language, kept), source);
        input
    }
}
