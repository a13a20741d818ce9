//! Turns a grammar's literals and patterns into one automaton.

mod alphabet;
pub(crate) mod builtin;
mod dfa;
mod keywords;
mod kinds;
mod nfa;
mod pattern;
mod scannerless;
mod tokens;
mod word_ends;

pub(crate) use kinds::Kind;
pub(crate) use tokens::TokenLexer;

use crate::diagnostic::Diagnostic;
use crate::grammar::settings::Settings;
use crate::grammar::{Literal, TerminalId};
use crate::runtime::automaton::{Automaton, NO_MATCH};
use crate::runtime::characters::{Patterns, Spelling, NO_BYTE};
use crate::source::Span;

/// Something that a rule can match directly.
pub(crate) struct Terminal {
    pub(crate) name: String,
    /// `(as "…")` on a token's definition.
    pub(crate) alias: Option<String>,
    /// The comment lines right above a token's definition.
    pub(crate) comment: String,
    /// Its definition or its first use.
    pub(crate) span: Span,
    pub(crate) definition: Definition,
}

impl Terminal {
    /// What errors say was expected.
    pub(crate) fn description(&self) -> &str {
        self.alias.as_ref().unwrap_or(&self.name)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Definition {
    /// It is soft unless it is a reserved word.
    Literal(Literal),
    Named(String),
    /// A pattern inside a rule.
    Inline(String),
    /// The right side of `a - b`. It is tested against a whole text, in every way that it can match.
    Excluded(String),
    Builtin(&'static str),
    /// NEWLINE, INDENT or DEDENT, by its kind.
    Layout(u16),
    External,
    SoftKeyword,
    Any,
}

impl Definition {
    pub(crate) fn is_own_token(&self) -> bool {
        matches!(self, Definition::Named(_) | Definition::Inline(_) | Definition::External)
    }

    /// Whether it is one token with a name, which an outside lexer could give.
    pub(crate) fn has_name(&self) -> bool {
        matches!(self, Definition::Named(_) | Definition::Builtin(_) | Definition::Layout(_) | Definition::External)
    }
}

pub(crate) enum Lexer {
    Tokens(TokenLexer),
    Scannerless(Patterns),
}

/// The terminal that passes the limit on their number. The few built-in ones do not count.
pub(crate) fn first_beyond_limit(terminals: &[Terminal]) -> Option<&Terminal> {
    use Definition::{Any, Builtin, Layout, SoftKeyword};
    let is_own = |terminal: &&Terminal| !matches!(terminal.definition, Builtin(_) | Layout(_) | SoftKeyword | Any);
    terminals.iter().filter(is_own).nth(crate::limits::TERMINALS)
}

/// `file_rank` orders the files of the grammar, for ties between patterns.
pub(crate) fn build(
    terminals: &[Terminal],
    settings: &Settings,
    file_rank: &dyn Fn(Span) -> usize,
    report: &mut Vec<Diagnostic>,
) -> Option<Lexer> {
    if first_beyond_limit(terminals).is_some() {
        return None;
    }
    if settings.scannerless {
        scannerless::build(terminals, settings, report).map(Lexer::Scannerless)
    } else {
        tokens::build(terminals, settings, file_rank, report).map(Lexer::Tokens)
    }
}

impl Lexer {
    /// How many kinds of token there are or, without tokens, how many bytes, with one for the end.
    pub(crate) fn kind_count(&self) -> usize {
        match self {
            Lexer::Tokens(lexer) => lexer.kinds.len(),
            Lexer::Scannerless(_) => usize::from(NO_BYTE) + 1,
        }
    }

    /// The kind that stands at the end of the input.
    pub(crate) fn end_kind(&self) -> u16 {
        match self {
            Lexer::Tokens(_) => crate::runtime::lexeme::END,
            Lexer::Scannerless(_) => NO_BYTE,
        }
    }

    /// The kinds that a terminal matches or, without tokens, the bytes that it can start with. Sorted.
    pub(crate) fn first_kinds(&self, terminal: TerminalId) -> Vec<u16> {
        match self {
            Lexer::Tokens(lexer) => lexer.lexicon.terminals[terminal].clone(),
            Lexer::Scannerless(patterns) => match &patterns.terminals[terminal].0 {
                Spelling::Exact(text) => text.bytes().take(1).map(u16::from).collect(),
                Spelling::Pattern(state) => first_bytes(&patterns.automaton, *state),
            },
        }
    }

    pub(crate) fn can_be_empty(&self, terminal: TerminalId) -> bool {
        let Lexer::Scannerless(Patterns { automaton, terminals, .. }) = self else { return false };
        matches!(terminals[terminal].0, Spelling::Pattern(state) if automaton.accepts[usize::from(state)] != NO_MATCH)
    }

    pub(crate) fn automaton(&self) -> &Automaton {
        match self {
            Lexer::Tokens(lexer) => &lexer.lexicon.automaton,
            Lexer::Scannerless(patterns) => &patterns.automaton,
        }
    }
}

/// The states that characters beyond ASCII lead to from `state`, without repeats.
pub(crate) fn wide_targets(automaton: &Automaton, state: u16) -> Vec<u16> {
    let row = &automaton.transitions[usize::from(state) * automaton.class_count..];
    let mut targets: Vec<u16> = automaton.wide_classes.iter().map(|&(_, class)| row[usize::from(class)]).collect();
    targets.sort_unstable();
    targets.dedup();
    targets
}

fn first_bytes(automaton: &Automaton, state: u16) -> Vec<u16> {
    let ascii = (0..0x80u8).filter(|&byte| automaton.next(state, char::from(byte)) != 0);
    let has_wide = wide_targets(automaton, state) != [0];
    ascii.chain((0x80..=0xff).filter(|_| has_wide)).map(u16::from).collect()
}

#[cfg(test)]
mod tests;
