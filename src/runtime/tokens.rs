//! The input as a list of tokens.
#![cfg(not(omit = "lexer"))]

use core::ops::Range;

use super::automaton::{Scanner, INVALID};
use super::cutter::{is_quote, Cutter};
use super::input::{bom_length, Found, Input, Pos};
use super::lexeme::{span_of, Lexeme, BAD_DEDENT, DEDENT, END, INDENT, NEWLINE, SKIP};
use super::methods::Lexed;
use super::program::Names;
use super::snippet::{quote, quote_character};
use super::terminals::START_STATE;

pub(crate) struct Tokens<'src> {
    /// Its last lexeme is `END`.
    pub(crate) cutter: Cutter<'src>,
    pub(crate) names: &'src Names,
    /// Whether an outside lexer has cut them.
    #[cfg(not(omit = "layout"))]
    pub(crate) is_imported: bool,
    /// The offsets of the brackets that recovery has given up on, each with where it stops counting.
    #[cfg(not(omit = "error_rules"))]
    pub(crate) given_up: Vec<(usize, usize)>,
}

impl Lexed for Tokens<'_> {
    #[inline(always)]
    fn token_kind(&self, pos: Pos) -> u16 {
        self.cutter.lexemes.get(pos).map_or(END, |lexeme| lexeme.kind)
    }

    #[inline(always)]
    fn after(&mut self, pos: Pos) -> Pos {
        pos + 1
    }
}

impl<'src> Input<'src> for Tokens<'src> {
    fn source(&self) -> &'src str {
        self.cutter.source
    }

    fn size(&self) -> usize {
        self.cutter.lexemes.len()
    }

    fn terminal_count(&self) -> usize {
        self.cutter.lexemes.len()
    }

    #[cfg(not(omit = "glances"))]
    #[inline(always)]
    fn cut_tokens(&self) -> &[Lexeme] {
        &self.cutter.lexemes
    }

    fn origin(&mut self) -> Pos {
        0
    }

    #[inline(always)]
    fn kind(&mut self, pos: Pos) -> u16 {
        self.token_kind(pos)
    }

    #[inline]
    fn terminal(&mut self, pos: Pos, terminal: u32) -> Option<Pos> {
        let matches = match self.cutter.lexicon.terminals[terminal as usize][..] {
            [only] => only == self.token_kind(pos),
            ref kinds => kinds.binary_search(&self.token_kind(pos)).is_ok(),
        };
        matches.then_some(pos + 1)
    }

    fn same_text(&mut self, pos: Pos, (start, end): (Pos, Pos)) -> Option<Pos> {
        (start..end).zip(pos..).all(|(earlier, here)| self.are_alike(earlier, here)).then_some(pos + end - start)
    }

    #[inline(always)]
    fn at_end(&mut self, pos: Pos) -> bool {
        self.token_kind(pos) == END
    }

    fn is_finished(&mut self, pos: Pos) -> bool {
        self.at_end(pos + usize::from(self.token_kind(pos) == NEWLINE))
    }

    fn advance(&mut self, pos: Pos) -> Option<Pos> {
        (!self.at_end(pos)).then_some(pos + 1)
    }

    #[inline(always)]
    fn span(&self, start: Pos, end: Pos) -> Range<usize> {
        span_of(&self.cutter.lexemes, start, end)
    }

    #[inline(always)]
    fn gap(&mut self, pos: Pos) -> Range<usize> {
        let before = self.cutter.lexemes.get(pos.wrapping_sub(1));
        before.map_or(bom_length(self.source()), |before| before.end as usize)..self.span(pos, pos).start
    }

    fn found(&mut self, pos: Pos, _opened: Option<Pos>) -> Found {
        // Broken text may have swallowed the closing bracket.
        self.describe(pos, self.unclosed_bracket(pos).filter(|_| self.token_kind(pos) != INVALID))
    }

    #[cfg(not(omit = "error_rules"))]
    fn give_up_on_brackets(&mut self, start: Pos, error: Pos) -> bool {
        self.forget_brackets(start, error)
    }
}

impl<'src> Tokens<'src> {
    pub(crate) fn cut_from(mut cutter: Cutter<'src>, names: &'src Names) -> Self {
        cutter.cut(bom_length(cutter.source), usize::MAX);
        Tokens::of(cutter, names)
    }

    pub(crate) fn of(cutter: Cutter<'src>, names: &'src Names) -> Self {
        Tokens {
            cutter,
            names,
            #[cfg(not(omit = "layout"))]
            is_imported: false,
            #[cfg(not(omit = "error_rules"))]
            given_up: Vec::new(),
        }
    }

    pub(crate) fn text_at(&self, pos: Pos) -> &'src str {
        self.token(pos, pos + 1).text
    }

    pub(crate) fn are_alike(&self, one: Pos, other: Pos) -> bool {
        let kinds = [self.token_kind(one), self.token_kind(other)];
        if kinds.iter().any(|&kind| kind <= DEDENT) {
            return kinds[0] == kinds[1];
        }
        self.text_at(one) == self.text_at(other)
    }

    pub(crate) fn describe(&self, pos: Pos, mut unclosed: Option<Range<usize>>) -> Found {
        let (kind, mut span) = (self.token_kind(pos), self.span(pos, pos + 1));
        let (name, mut is_end) = (&self.names.tokens[kind as usize], kind == END);
        #[cfg(not(omit = "layout"))]
        {
            let next = self.cutter.lexemes[pos..].iter().find(|lexeme| !matches!(lexeme.kind, DEDENT | NEWLINE));
            // A line that has ended cannot be mended by more lines.
            is_end |= next.is_some_and(|next| next.kind == END) && (kind != NEWLINE || span.is_empty());
            span = next.filter(|_| kind == DEDENT).map_or(span, |next| next.start as usize..next.start as usize);
        }
        let what = match kind {
            END => "end of input".to_string(),
            #[cfg(not(omit = "layout"))]
            NEWLINE if span.is_empty() && unclosed.is_some() => "end of input".to_string(),
            #[cfg(not(omit = "layout"))]
            INDENT => "INDENT (unexpected indentation)".to_string(),
            #[cfg(not(omit = "layout"))]
            DEDENT => "DEDENT (the end of the block)".to_string(),
            #[cfg(not(omit = "layout"))]
            BAD_DEDENT => "a dedent that matches no outer indentation level".to_string(),
            #[cfg(not(omit = "fstrings"))]
            INVALID if span.is_empty() => {
                unclosed = self.cutter.unclosed_fstring(pos).map(|start| start.start as usize..start.end as usize);
                is_end = span.end == self.source().len();
                if is_end { "end of input" } else { "end of line" }.to_string()
            }
            INVALID => self.describe_invalid(pos, &mut is_end),
            NEWLINE..=DEDENT => name.to_string(),
            _ if name.starts_with(char::is_alphabetic) => format!("{name} {}", quote(self.text_at(pos))),
            _ => quote(self.text_at(pos)),
        };
        #[cfg(not(omit = "long_marks"))]
        if let Some(unfinished) = (pos.saturating_sub(1)..=pos).find_map(|pos| self.unfinished_at(pos)) {
            (is_end, unclosed) = (true, Some(unfinished));
        }
        Found { span, what, is_end, unclosed }
    }

    /// The opening of something like a comment that never closes, if the lexer has cut it into shorter tokens.
    fn unfinished_at(&self, pos: Pos) -> Option<Range<usize>> {
        let (token, automaton) = (self.token(pos, pos + 1), &self.cutter.lexicon.automaton);
        let rest = self.source().get(token.span.start..).filter(|_| self.token_kind(pos) > SKIP)?;
        let marks = rest.bytes().take(4).take_while(u8::is_ascii_punctuation).count();
        let goes_on = |text: &str| {
            let scan = Scanner::default().scan(automaton, START_STATE, text, 0);
            scan.seen == text.len() && scan.end == token.text.len()
        };
        let is_open = marks > token.text.len() && goes_on(rest) && goes_on(&format!("{rest} "));
        is_open.then(|| token.span.start..token.span.start + marks)
    }

    fn describe_invalid(&self, pos: Pos, is_end: &mut bool) -> String {
        let (source, text, start) = (self.source(), self.text_at(pos), self.span(pos, pos).start);
        #[cfg(not(omit = "skip_rules"))]
        if let Some(fault) = self.cutter.skipper.faults.get(&start) {
            *is_end = start + text.len() == source.len() && fault.starts_with("an unclosed");
            return fault.clone();
        }
        let first = text.chars().next().unwrap_or(' ');
        #[cfg(not(omit = "idle_tokens"))]
        if self.cutter.lexicon.has_idle_tokens && (first.is_alphabetic() || matches!(first, '_' | '"' | '\'')) {
            let is_closed = text.len() > 1 && text.ends_with(first);
            let string = if is_closed { "STRING" } else { "an unclosed string" };
            return format!("{} {}", if is_quote(first) { string } else { "NAME" }, quote(text));
        }
        let seen = Scanner::default().scan(&self.cutter.lexicon.automaton, START_STATE, source, start).seen;
        let is_string = seen > start && text.trim_start_matches(char::is_alphabetic).starts_with(is_quote);
        let word = source[start..].split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
        let read = quote(&source[start..seen]);
        *is_end = seen == source.len();
        match source[seen..].chars().next() {
            None | Some('\n' | '\r') if is_string => format!("an unclosed string {read}"),
            Some(c) if is_string => format!("a string that cannot go on with {} after {read}", quote_character(c)),
            None if seen > start + text.len() => format!("{read}, which is never closed or finished"),
            _ if word.len() > text.len() => format!("a stray character {} in {}", quote(text), quote(word)),
            _ => format!("a stray character {}", quote_character(first)),
        }
    }
}
