//! The input as characters, for a grammar without a lexer.

use super::automaton::Automaton;
use super::automaton::Scanner;
use super::automaton::NO_MATCH;
use super::input::bom_length;
use super::input::closing_bracket;
use super::input::Found;
use super::input::Input;
use super::input::Pos;
use super::snippet::quote;
use super::List;
use super::Text;
use std::ops::Range;

/// What `kind` gives after the last byte.
pub(crate) const NO_BYTE: u16 = 256;
/// What the automaton accepts where a pattern ends.
pub(crate) const MATCHED: u16 = 2;

pub(crate) enum Spelling {
    Exact(Text),
    /// Starts the automaton in this state.
    Pattern(u16),
}

/// A scannerless grammar's terminals.
pub(crate) struct Patterns {
    pub(crate) automaton: Automaton,
    /// Each with whether it must not be followed by more of a word.
    pub(crate) terminals: List<(Spelling, bool)>,
    /// The automaton's state for `@skip`.
    pub(crate) skip: Option<u16>,
}

pub(crate) struct Characters<'src> {
    pub(crate) source: &'src str,
    pub(crate) patterns: &'src Patterns,
    pub(crate) scanner: Scanner,
    /// The last answer of `align`: alternatives ask about the same place in turn.
    pub(crate) aligned: (Pos, Pos),
}

impl<'src> Characters<'src> {
    pub(crate) fn new(source: &'src str, patterns: &'src Patterns) -> Self {
        Characters { source, patterns, scanner: Scanner::default(), aligned: (Pos::MAX, 0) }
    }

    #[inline(never)]
    pub(crate) fn scan(&mut self, state: u16, start: Pos) -> Option<Pos> {
        let scan = self.scanner.scan(&self.patterns.automaton, state, self.source, start);
        (scan.kind != NO_MATCH).then_some(scan.end)
    }

    #[inline]
    pub(crate) fn ends_word(&self, end: Pos) -> bool {
        !self.source[end..].starts_with(|c: char| c.is_alphanumeric() || c == '_')
    }
}

impl<'src> Input<'src> for Characters<'src> {
    const NEEDS_LEAVES: bool = true;

    fn source(&self) -> &'src str {
        self.source
    }

    fn origin(&self) -> Pos {
        bom_length(self.source)
    }

    #[inline]
    fn align(&mut self, pos: Pos) -> Pos {
        let Some(skip) = self.patterns.skip else {
            return pos;
        };
        if self.aligned.0 != pos {
            let mut at = pos;
            while let Some(end) = self.scan(skip, at) {
                at = end;
            }
            self.aligned = (pos, at);
        }
        self.aligned.1
    }

    #[inline]
    fn kind(&mut self, pos: Pos) -> u16 {
        let at = self.align(pos);
        self.source.as_bytes().get(at).map_or(NO_BYTE, |&byte| u16::from(byte))
    }

    fn terminal(&mut self, pos: Pos, terminal: u32) -> Option<Pos> {
        let start = self.align(pos);
        let (spelling, is_word) = &self.patterns.terminals[terminal as usize];
        let end = match spelling {
            Spelling::Exact(text) => self.source[start..].starts_with(&text[..]).then(|| start + text.len())?,
            Spelling::Pattern(state) => self.scan(*state, start)?,
        };
        // An empty match leaves the skipped text unread, so that it stays out of spans.
        (!is_word || self.ends_word(end)).then_some(if end == start { pos } else { end })
    }

    fn same_text(&mut self, pos: Pos, (start, end): (Pos, Pos)) -> Option<Pos> {
        let text = self.token(start, end).text;
        let at = if text.is_empty() { pos } else { self.align(pos) };
        self.source[at..].starts_with(text).then_some(at + text.len())
    }

    fn is_excluded(&mut self, terminal: u32, (start, end): (Pos, Pos)) -> bool {
        let Patterns { automaton, terminals, .. } = self.patterns;
        let Spelling::Pattern(mut state) = terminals[terminal as usize].0 else { return false };
        for c in self.source[start..end].chars() {
            state = automaton.next(state, c);
            if state == 0 {
                break;
            }
        }
        automaton.accepts[state as usize] != NO_MATCH
    }

    #[inline]
    fn at_end(&mut self, pos: Pos) -> bool {
        self.align(pos) == self.source.len()
    }

    fn is_finished(&mut self, pos: Pos) -> bool {
        self.at_end(pos)
    }

    fn advance(&mut self, pos: Pos) -> Option<Pos> {
        let at = self.align(pos);
        self.source[at..].chars().next().map(|c| at + c.len_utf8())
    }

    #[inline]
    fn span(&mut self, start: Pos, end: Pos) -> Range<usize> {
        start..end
    }

    fn found(&mut self, pos: Pos, opened: Option<Pos>) -> Found {
        let at = self.align(pos);
        let end = self.advance(pos).unwrap_or(at);
        let what = match &self.source[at..end] {
            "" => "end of input".to_string(),
            "\n" | "\r" => "end of line".to_string(),
            text => quote(text),
        };
        let opened = opened.map(|opened| self.align(opened)).filter(|&opened| opened < at);
        let closer = opened.and_then(|opened| closing_bracket(self.source.get(opened..opened + 1)?));
        let unclosed = opened.filter(|_| closer.is_some_and(|closer| !self.source[at..].contains(closer)));
        Found { span: at..end, what, unclosed }
    }
}
