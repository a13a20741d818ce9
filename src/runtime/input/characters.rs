//! The input as characters: for a grammar without a lexer, and inside scannerless rules.
#![cfg(not(omit = "characters"))]

use core::mem;
use core::ops::Range;

use super::gaps::Gaps;
use super::{byte_offset, Found, Input, Pos, IN_TEXT};
use crate::runtime::lex::automaton::{Quick, Scanner, NO_MATCH};
use crate::runtime::lex::skipper::Skipper;
use crate::runtime::lex::terminals::{Patterns, Spelling, MATCHED, NO_BYTE};
use crate::runtime::report::mistake::Seen;
use crate::runtime::text::{bom_length, char_length, is_quote, length_of_characters, rest_of_string};
use crate::runtime::Str;

pub(crate) struct Characters<'src> {
    pub(crate) source: &'src Str,
    pub(crate) patterns: &'src Patterns,
    pub(crate) scanner: Scanner,
    /// See `Input::take_end_met`.
    has_met_end: bool,
    /// How many bytes counts have passed over without reading them.
    #[cfg(not(omit = "prefix"))]
    pub(crate) unread_bytes: usize,
    #[cfg(not(omit = "skipping"))]
    pub(crate) gaps: Gaps,
    #[cfg(not(omit = "skip_rules"))]
    pub(crate) skipper: Skipper<'src>,
}

impl<'src> Characters<'src> {
    pub(crate) fn new(source: &'src Str, patterns: &'src Patterns) -> Self {
        Characters {
            source,
            patterns,
            scanner: Scanner::default(),
            has_met_end: false,
            unread_bytes: 0,
            gaps: Gaps::default(),
            skipper: Skipper::default(),
        }
    }

    pub(crate) fn terminal_ids(&self) -> u32 {
        self.patterns.terminals.len() as u32
    }

    /// The length of a string that a pattern begins to match at `start`, but cannot finish.
    #[cfg(not(omit = "repair"))]
    pub(crate) fn broken_string(&mut self, start: usize) -> Option<usize> {
        let (Patterns { automaton, terminals, .. }, source) = (self.patterns, self.source);
        let quote = source[start..].chars().next().filter(|&c| is_quote(c))?;
        let is_broken = terminals.iter().any(|(spelling, _)| {
            let Spelling::Pattern(state) = spelling else { return false };
            let scan = self.scanner.scan(automaton, *state, source, start);
            scan.kind == NO_MATCH && scan.seen > start + 1
        });
        is_broken.then(|| 1 + rest_of_string(&source[start + 1..], quote))
    }

    /// The end of a pattern's match at the offset `start`. `quick` is the pattern as code.
    #[inline(always)]
    pub(crate) fn scan(&mut self, start: usize, state: u16, quick: Quick) -> Option<usize> {
        if start >= self.scanner.horizon {
            match quick(self.source.as_bytes(), start) {
                (MATCHED, end) => {
                    self.scanner.note_match(start, end);
                    self.note_open(start, end == self.source.len());
                    return Some(end);
                }
                (NO_MATCH, seen) if seen < self.source.len() => return None,
                _ => {}
            }
        }
        self.scan_by_tables(start, state)
    }

    #[inline(never)]
    fn scan_by_tables(&mut self, start: usize, state: u16) -> Option<usize> {
        let scan = self.scanner.scan(&self.patterns.automaton, state, self.source, start);
        let end = (scan.kind != NO_MATCH).then_some(scan.end);
        self.has_met_end |= scan.reach == self.source.len() && end != Some(scan.reach);
        end
    }

    /// Whether `text` stands at the offset `start`.
    #[inline(always)]
    pub(crate) fn has_text(&mut self, start: usize, text: &[u8]) -> bool {
        match self.source.as_bytes().get(start..start + text.len()) {
            Some(found) => found == text,
            None => self.lacks_room(start, text),
        }
    }

    #[cold]
    #[inline(never)]
    fn lacks_room(&mut self, start: usize, text: &[u8]) -> bool {
        let could_fit = text.starts_with(&self.source.as_bytes()[start..]);
        self.has_met_end |= could_fit;
        self.note_open(start, could_fit);
        false
    }

    /// Where a parser goes on that stood at `pos` and has matched `length` bytes from `start`.
    #[inline(always)]
    pub(crate) fn end_of_terminal(&mut self, pos: Pos, start: Pos, length: usize, is_word: bool) -> Option<Pos> {
        let (source, end) = (self.source, byte_offset(start) + length);
        self.note_open(byte_offset(start), is_word && end == source.len());
        if is_word && source[end..].chars().next().is_some_and(|c| c.is_alphanumeric() || c == '_') {
            return None;
        }
        // An empty match leaves the skipped text unread, so that it stays out of spans.
        Some(if length == 0 { pos } else { start + length })
    }
}

impl<'src> Input<'src> for Characters<'src> {
    fn source(&self) -> &'src Str {
        self.source
    }

    fn size(&self) -> usize {
        self.source.len()
    }

    fn terminal_count(&self) -> usize {
        self.source.len() / 8
    }

    fn origin(&mut self) -> Pos {
        bom_length(self.source)
    }

    #[cfg(not(omit = "skipping"))]
    #[inline(always)]
    fn align(&mut self, pos: Pos) -> Pos {
        self.after_gap(pos)
    }

    #[inline(always)]
    fn start_of(&mut self, start: Pos, end: Pos) -> Pos {
        self.align(start).min(end)
    }

    #[inline(always)]
    fn rank(&mut self, pos: Pos) -> usize {
        byte_offset(self.align(pos))
    }

    #[inline(always)]
    fn symbol_at(&mut self, pos: Pos) -> u16 {
        let at = byte_offset(self.align(pos));
        self.note_open(at, at >= self.source.len());
        self.source.as_bytes().get(at).map_or(NO_BYTE, |&byte| u16::from(byte))
    }

    fn terminal(&mut self, pos: Pos, terminal: u32) -> Option<Pos> {
        let start = self.align(pos);
        let (spelling, is_word) = &self.patterns.terminals[(terminal - self.patterns.first_terminal) as usize];
        let length = match spelling {
            Spelling::Exact(text) => self.has_text(byte_offset(start), text.as_bytes()).then_some(text.len())?,
            Spelling::Pattern(state) => self.scan_by_tables(byte_offset(start), *state)? - byte_offset(start),
        };
        // A lookahead or a predicate may object to a match that more text would change.
        let could_grow = *is_word || matches!(spelling, Spelling::Pattern(_));
        self.has_met_end |= could_grow && byte_offset(start) + length == self.source.len();
        self.end_of_terminal(pos, start, length, *is_word)
    }

    fn same_text(&mut self, pos: Pos, (start, end): (Pos, Pos)) -> Option<Pos> {
        let (text, at) = (self.token_of(start, end).text, self.align(pos));
        self.has_text(byte_offset(at), text.as_bytes()).then(|| self.end_of_terminal(pos, at, text.len(), false))?
    }

    fn is_excluded(&mut self, terminal: u32, (start, end): (Pos, Pos)) -> bool {
        let Patterns { automaton, terminals, .. } = self.patterns;
        let Spelling::Pattern(state) = terminals[terminal as usize].0 else { return false };
        automaton.accepts[automaton.state_after(state, self.token_of(start, end).text) as usize] != NO_MATCH
    }

    #[inline(always)]
    fn after_characters(&mut self, pos: Pos, count: usize) -> Result<Pos, Pos> {
        let start = if count == 0 { pos } else { self.align(pos) };
        let rest = &self.source[byte_offset(start)..];
        let length = length_of_characters(rest, count);
        self.note_open(byte_offset(start), length.is_none());
        self.note_passed(count, rest.len());
        length.map(|length| start + length).ok_or(start + rest.len())
    }

    #[inline]
    fn at_end(&mut self, pos: Pos) -> bool {
        self.symbol_at(pos) == NO_BYTE
    }

    fn is_finished(&mut self, pos: Pos) -> bool {
        self.at_end(pos)
    }

    fn advance(&mut self, pos: Pos) -> Option<Pos> {
        let at = self.align(pos);
        self.source[byte_offset(at)..].chars().next().map(|c| at + char_length(c))
    }

    #[inline(always)]
    fn span(&self, start: Pos, end: Pos) -> Range<usize> {
        byte_offset(start)..byte_offset(end)
    }

    fn gap(&mut self, pos: Pos) -> Range<usize> {
        byte_offset(pos)..byte_offset(self.align(pos))
    }

    fn found(&mut self, pos: Pos, unclosed: Option<Range<usize>>) -> Found {
        let (at, source) = (self.rank(pos), self.source);
        let next = source[at..].chars().next();
        let mut seen = match next {
            None => Seen::EndOfInput,
            Some(c) if c == '\n' || source.as_bytes()[at..].starts_with(b"\r\n") => Seen::EndOfLine,
            Some(c) => Seen::Character(c),
        };
        self.skipper.name_fault(at, &mut seen);
        Found { span: at..at + next.map_or(0, char_length), seen, unclosed, is_end: next.is_none() }
    }

    fn has_unfinished_token(&mut self, _pos: Pos, _wanted: impl IntoIterator<Item = u32>) -> bool {
        false
    }

    fn take_end_met(&mut self) -> bool {
        self.skipper.pass_on_end_met(&mut self.has_met_end);
        mem::take(&mut self.has_met_end)
    }

    #[inline(always)]
    fn leaf_kind(&self, _pos: Pos, terminal: u32) -> Option<u16> {
        let index = terminal.wrapping_sub(self.patterns.first_terminal);
        Some(if terminal == u32::MAX { u16::MAX } else { index.wrapping_add(self.patterns.first_name) as u16 })
    }

    fn enter_text(&mut self, pos: Pos) -> Option<Pos> {
        Some(self.align(pos) | IN_TEXT)
    }
}

/// An input in which terminals are matched against characters, everywhere or in places.
pub(crate) trait Scanned<'src>: Input<'src> {
    fn characters(&mut self) -> &mut Characters<'src>;
}

impl<'src> Scanned<'src> for Characters<'src> {
    #[inline(always)]
    fn characters(&mut self) -> &mut Characters<'src> {
        self
    }
}
