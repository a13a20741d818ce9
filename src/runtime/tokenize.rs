//! Cuts a text into tokens.

use super::automaton::Automaton;
use super::automaton::Scanner;
use super::automaton::INVALID;
use super::automaton::NO_MATCH;
use super::input::bom_length;
use super::keywords::Keywords;
use super::layout::Layout;
use super::lexeme::Lexeme;
use super::lexeme::END;
use super::lexeme::LINE_END;
use super::lexeme::SKIP;
use super::List;

/// The automaton's state before a token.
pub(crate) const START_STATE: u16 = 1;

/// A grammar's tokens.
pub(crate) struct Lexicon {
    pub(crate) automaton: Automaton,
    pub(crate) keywords: Keywords,
    /// For each kind: 1 if it opens a bracket, -1 if it closes one.
    pub(crate) nesting: List<i8>,
    /// For each terminal, the kinds that it matches, sorted.
    pub(crate) terminals: List<List<u16>>,
    pub(crate) newlines: bool,
    pub(crate) indents: bool,
}

/// Never fails: text that is no token becomes an `INVALID` one, which no terminal matches.
///
/// `quick` is the automaton as code. It gives the kind, start and end of the next token, or
/// `INVALID` and the start where it takes the tables to tell.
#[inline(always)]
pub(crate) fn tokenize(
    source: &str,
    lexicon: &Lexicon,
    quick: impl Fn(&[u8], usize) -> (u16, usize, usize),
) -> Vec<Lexeme> {
    let text = source.as_bytes();
    let has_layout = lexicon.newlines || lexicon.indents;
    let mut tokens = Vec::with_capacity(text.len().min(1 << 24) / 6 + 8);
    let mut scanner = Scanner::default();
    let mut at = bom_length(source);
    let mut layout = Layout {
        makes_newlines: lexicon.newlines,
        makes_indents: lexicon.indents,
        fresh_line: Some(at),
        ..Layout::default()
    };
    while at < text.len() {
        let (mut kind, start, mut end) = if at < scanner.horizon { (INVALID, at, at) } else { quick(text, at) };
        if kind == INVALID {
            (kind, end) = scan_token(source, start, lexicon, &mut scanner);
        }
        at = end;
        if kind == SKIP {
            continue;
        }
        if has_layout {
            if kind == LINE_END {
                layout.line_end(start, end, &mut tokens);
                continue;
            }
            match lexicon.nesting[kind as usize] {
                ENDS_LINE => layout.line_end(start, end, &mut tokens),
                nesting => layout.token(text, start, nesting, &mut tokens),
            }
        }
        tokens.push(Lexeme::new(kind, start, end));
    }
    if has_layout {
        layout.finish(text.len(), &mut tokens);
    }
    tokens.push(Lexeme::new(END, text.len(), text.len()));
    tokens
}

/// In `Lexicon::nesting`: the grammar's own NEWLINE token, after which indentation counts.
pub(crate) const ENDS_LINE: i8 = i8::MIN;

#[inline(never)]
pub(crate) fn scan_token(source: &str, start: usize, lexicon: &Lexicon, scanner: &mut Scanner) -> (u16, usize) {
    let Some(first) = source[start..].chars().next() else {
        return (SKIP, start);
    };
    let scan = scanner.scan(&lexicon.automaton, START_STATE, source, start);
    if scan.kind != NO_MATCH {
        return (lexicon.keywords.classify(source.as_bytes(), start, scan.end, scan.kind), scan.end);
    }
    // The rest of a broken string is part of the same mistake.
    let rest = &source[start + first.len_utf8()..];
    let is_string = is_quote(first) && scan.seen > start;
    let length = match rest.find(|c| !is_string || c == first || c == '\n' || c == '\r') {
        Some(at) => at + usize::from(is_string && rest[at..].starts_with(first)),
        None => rest.len(),
    };
    (INVALID, start + first.len_utf8() + length)
}

pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '\'' | '`')
}
