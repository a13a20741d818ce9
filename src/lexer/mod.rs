//! Turns a grammar's literals, patterns and token rules into one automaton.

mod alphabet;
mod blanks;
pub(crate) mod builtin;
mod commands;
mod comments;
mod dfa;
mod difference;
mod entries;
mod keywords;
mod kinds;
mod nests;
mod nfa;
mod octets;
mod pattern;
mod patterner;
pub(crate) mod plain;
pub(crate) mod quotes;
pub(crate) mod samples;
mod scannerless;
mod subsets;
mod token_rules;
mod tokens;
mod word_ends;

pub(crate) use kinds::Kind;
pub(crate) use tokens::TokenLexer;

use crate::diagnostic::Diagnostic;
use crate::grammar::lexing::Lexing;
use crate::grammar::settings::Settings;
use crate::grammar::{Literal, Rule, RuleId, TerminalId};
use crate::runtime::lex::automaton::{Automaton, NO_MATCH};
use crate::runtime::lex::terminals::{Patterns, Spelling, NO_BYTE};
use crate::runtime::program::CommentKinds;
use crate::source::Span;
use patterner::Patterner;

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
    /// Whether it stands in a scannerless rule. Those come after all others.
    pub(crate) in_text: bool,
}

impl Terminal {
    /// What errors say was expected.
    pub(crate) fn description(&self) -> &str {
        self.alias.as_ref().unwrap_or(&self.name)
    }

    /// Its text, if it has only one, letter case aside.
    pub(crate) fn literal(&self) -> Option<&str> {
        match &self.definition {
            Definition::Literal(literal) | Definition::TokenRule(Some(literal), _) => Some(&literal.text),
            _ => None,
        }
    }

    /// Whether it is a literal that matches in any letter case.
    pub(crate) fn has_any_case(&self) -> bool {
        matches!(&self.definition, Definition::Literal(it) | Definition::TokenRule(Some(it), _) if it.any_case)
    }

    pub(crate) fn lexing(&self) -> Option<&Lexing> {
        match &self.definition {
            Definition::TokenRule(_, lexing) => lexing.as_deref(),
            _ => None,
        }
    }

    /// Whether errors have a name for it, and not just its pattern.
    pub(crate) fn has_name(&self) -> bool {
        self.alias.is_some() || !matches!(self.definition, Definition::Inline(_))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Definition {
    /// It is soft unless it is a reserved word.
    Literal(Literal),
    Named(String),
    /// The one of `Request::tokens` that has its name. With its text, if it has only one.
    TokenRule(Option<Literal>, Option<Box<Lexing>>),
    /// A pattern inside a rule.
    Inline(String),
    /// The right side of `a - b`. It is tested against a whole text, in every way that it can match.
    Excluded(String),
    Builtin(&'static str),
    /// NEWLINE, INDENT or DEDENT, by its kind.
    Layout(u16),
    External,
    /// The text or the end of an f-string or a t-string.
    StringPart,
    /// An upper-case scannerless rule. It is here for its name, and matches nothing by itself.
    Rule(RuleId),
    Keyword,
    SoftKeyword,
    Any,
}

impl Definition {
    pub(crate) fn is_own_token(&self) -> bool {
        matches!(self, Definition::Named(_) | Definition::TokenRule(..) | Definition::Inline(_) | Definition::External)
    }

    /// Whether it is one token with a name, which an outside lexer could give.
    pub(crate) fn has_name(&self) -> bool {
        matches!(
            self,
            Definition::Named(_)
                | Definition::TokenRule(..)
                | Definition::Builtin(_)
                | Definition::Layout(_)
                | Definition::External
                | Definition::StringPart
        )
    }
}

/// A pattern that `@skip` has, or a token that it names.
pub(crate) struct SkipPattern {
    pub(crate) name: Option<String>,
    /// `None` for a token rule.
    pub(crate) text: Option<String>,
    pub(crate) span: Span,
}

/// What `@skip` lists, once its names are resolved.
#[derive(Default)]
pub(crate) struct Skips {
    pub(crate) patterns: Vec<SkipPattern>,
    /// Each with its name.
    pub(crate) rules: Vec<(RuleId, String)>,
}

pub(crate) struct Lexer {
    /// It has no kinds in a `@scannerless` grammar.
    pub(crate) tokens: TokenLexer,
    /// The terminals that the lexer does not know: all of them in such a grammar, else those of scannerless rules.
    pub(crate) patterns: Patterns,
    pub(crate) comments: CommentKinds,
}

/// The terminal that passes the limit on their number. The few built-in ones do not count.
pub(crate) fn first_beyond_limit(terminals: &[Terminal]) -> Option<&Terminal> {
    use Definition::{Any, Builtin, Keyword, Layout, SoftKeyword, StringPart};
    let is_own = |terminal: &&Terminal| {
        !matches!(terminal.definition, Builtin(_) | Layout(_) | Keyword | SoftKeyword | StringPart | Any)
    };
    terminals.iter().filter(is_own).nth(crate::limits::TERMINALS)
}

/// What a lexer is built from.
pub(crate) struct Request<'a> {
    pub(crate) terminals: &'a [Terminal],
    /// The definitions of tokens, fragments too.
    pub(crate) tokens: &'a [Rule],
    pub(crate) settings: &'a Settings,
    /// `None` without a `@skip`.
    pub(crate) skips: Option<&'a Skips>,
    /// Whether rules can take any token at all, by `ERROR` or by recovery, or look at the text after one.
    pub(crate) takes_any_token: bool,
    /// The tokens that `@newline_after` lists.
    pub(crate) line_enders: Option<&'a [TerminalId]>,
    /// Orders the files of the grammar, for ties between patterns.
    pub(crate) file_rank: &'a dyn Fn(Span) -> usize,
    /// Whether the pattern at a place is read as with `(?-u)`. Other notations name a byte by its code point.
    pub(crate) is_of_bytes: &'a dyn Fn(Span) -> bool,
}

pub(crate) fn build(request: &Request<'_>, report: &mut Vec<Diagnostic>) -> Option<Lexer> {
    let terminals = request.terminals;
    if first_beyond_limit(terminals).is_some() {
        return None;
    }
    let patterner = &Patterner::new(request, report);
    let (tokens, known) = match request.settings.scannerless {
        true => (TokenLexer::none(), 0),
        false => {
            let known = terminals.partition_point(|terminal| !terminal.in_text);
            (tokens::build(&Request { terminals: &terminals[..known], ..*request }, patterner, report)?, known)
        }
    };
    let patterns = scannerless::build(request, patterner, known, tokens.kinds.len(), report)?;
    Some(Lexer { comments: comments::kinds(request, patterner, tokens.skips_hash_comments), tokens, patterns })
}

impl Lexer {
    pub(crate) fn has_tokens(&self) -> bool {
        !self.tokens.kinds.is_empty()
    }

    /// Whether any terminal is matched against characters.
    pub(crate) fn has_characters(&self) -> bool {
        !self.has_tokens() || !self.patterns.terminals.is_empty()
    }

    /// How a terminal is matched against characters, and whether it must end a word, if it is no token.
    pub(crate) fn spelling(&self, terminal: TerminalId) -> Option<&(Spelling, bool)> {
        self.patterns.terminals.get(terminal.checked_sub(self.patterns.first_terminal as usize)?)
    }

    /// In FIRST sets the kinds of token come first, and then the bytes and one for the end of the input.
    pub(crate) fn first_byte_kind(&self) -> usize {
        self.tokens.kinds.len()
    }

    pub(crate) fn kind_count(&self) -> usize {
        self.first_byte_kind() + usize::from(NO_BYTE) + 1
    }

    /// The kinds that a terminal matches or, if it is no token, those of the bytes that it can start with. Sorted.
    pub(crate) fn first_kinds(&self, terminal: TerminalId) -> Vec<usize> {
        let bytes: Vec<u8> = match self.spelling(terminal) {
            None => return self.tokens.lexicon.terminals[terminal].iter().map(|&kind| kind.into()).collect(),
            Some((Spelling::Exact(text), _)) => text.bytes().take(1).collect(),
            Some((Spelling::Pattern(state), _)) => first_bytes(&self.patterns.automaton, *state),
        };
        bytes.into_iter().map(|byte| self.first_byte_kind() + usize::from(byte)).collect()
    }

    /// The bytes that can come second in a terminal that is no token, if it always has two.
    pub(crate) fn second_bytes(&self, terminal: TerminalId) -> Option<Vec<u8>> {
        let (automaton, start) = match &self.spelling(terminal)?.0 {
            Spelling::Exact(text) => return Some(vec![*text.as_bytes().get(1)?]),
            Spelling::Pattern(start) => (&self.patterns.automaton, *start),
        };
        let mut bytes = Vec::new();
        for first in first_bytes(automaton, start) {
            let state = automaton.next(start, first.into());
            if !first.is_ascii() || automaton.accepts[usize::from(state)] != NO_MATCH {
                return None;
            }
            bytes.extend(first_bytes(automaton, state));
        }
        (!self.can_be_empty(terminal)).then_some(bytes)
    }

    pub(crate) fn can_be_empty(&self, terminal: TerminalId) -> bool {
        let accepts = &self.patterns.automaton.accepts;
        matches!(self.spelling(terminal), Some((Spelling::Pattern(state), _)) if accepts[usize::from(*state)] != NO_MATCH)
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

fn first_bytes(automaton: &Automaton, state: u16) -> Vec<u8> {
    let ascii = (0..0x80u8).filter(|&byte| automaton.next(state, char::from(byte)) != 0);
    let has_wide = wide_targets(automaton, state) != [0];
    ascii.chain((0x80..=0xff).filter(|_| has_wide)).collect()
}

#[cfg(test)]
mod tests;
