//! Cuts a text into tokens.

use super::automaton::Automaton;
use super::automaton::Quick;
use super::automaton::Scanner;
use super::automaton::INVALID;
use super::automaton::NO_MATCH;
use super::input::bom_length;
use super::keywords::Keywords;
use super::layout::Indents;
use super::lexeme::Lexeme;
use super::lexeme::END;
use super::lexeme::LINE_END;
use super::lexeme::NEWLINE;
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
    /// The kind of the grammar's own NEWLINE token, after which indentation counts too.
    pub(crate) own_newline: Option<u16>,
}

/// Never fails: text that is no token becomes an `INVALID` one, which no terminal matches.
#[inline(always)]
pub(crate) fn tokenize(source: &str, lexicon: &Lexicon, quick: Quick) -> Vec<Lexeme> {
    let text = source.as_bytes();
    let has_layout = lexicon.newlines || lexicon.indents;
    let mut tokens = Vec::with_capacity(text.len().min(1 << 24) / 6 + 8);
    let (mut scanner, mut indents) = (Scanner::default(), Indents::default());
    let mut at = bom_length(source);
    // Where the current line starts, until its first token is seen.
    let mut fresh_line = Some(at);
    let mut open_brackets: i32 = 0;
    while at < text.len() {
        let (mut kind, mut start, mut end) = quick(text, at);
        // The tables go on for as long as the code would only run into the same dead end again.
        loop {
            let is_slow = kind == INVALID;
            if is_slow {
                (kind, end) = scan_token(source, start, lexicon, &mut scanner);
            }
            if has_layout && (kind == LINE_END || Some(kind) == lexicon.own_newline) {
                if kind != LINE_END {
                    tokens.push(Lexeme::new(kind, start, end));
                } else if lexicon.newlines && open_brackets == 0 && fresh_line.is_none() {
                    tokens.push(Lexeme::new(NEWLINE, start, end));
                }
                fresh_line = (open_brackets == 0).then_some(end);
            } else if kind != SKIP {
                if let Some(line_start) = fresh_line.take().filter(|_| lexicon.indents) {
                    indents.line(text, line_start, start, &mut tokens);
                }
                if has_layout {
                    open_brackets = (open_brackets + i32::from(lexicon.nesting[kind as usize])).max(0);
                }
                tokens.push(Lexeme::new(kind, start, end));
            }
            if !is_slow || end >= scanner.horizon {
                break;
            }
            (kind, start) = (INVALID, end);
        }
        at = end;
    }
    if lexicon.newlines && fresh_line.is_none() {
        tokens.push(Lexeme::new(NEWLINE, at, at));
    }
    indents.line(text, at, at, &mut tokens);
    tokens.push(Lexeme::new(END, at, at));
    tokens
}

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
