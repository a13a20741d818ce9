//! Token kinds. A kind stands for all the text that the same terminals match.

use super::commands::{Commands, Effect};
use super::{Definition, Terminal};
use crate::grammar::{ends_in_word, is_word, TerminalId};
use crate::runtime::lex::automaton::{INVALID, NO_MATCH};
use crate::runtime::lex::commands::Command;
use crate::runtime::lex::lexeme::{DEDENT, INDENT, LINE_END, NEWLINE, SKIP};
use crate::support::interner::Interner;

/// The names of the kinds in `runtime::lex::lexeme`, which come before a grammar's own.
const FIXED_KINDS: [&str; 8] = ["END", "INVALID", "BAD_DEDENT", "NEWLINE", "INDENT", "DEDENT", "SKIP", "LINE_END"];

/// What a pattern in the automaton is for. On a tie the lesser one wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Purpose {
    Literal(TerminalId),
    /// With its rank among the patterns.
    Pattern(usize, TerminalId),
    Invalid,
    LineEnd,
    Skip,
    /// Makes no token, but gives a bracket a kind of its own, with this nesting.
    Bracket(i8),
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Kind {
    pub(crate) name: String,
    /// Literals first.
    pub(crate) terminals: Vec<TerminalId>,
    pub(super) nesting: i8,
    pub(super) command: Command,
}

pub(super) struct Kinds<'a> {
    terminals: &'a [Terminal],
    commands: &'a Commands<'a>,
    pub(super) known: Interner<Kind>,
}

impl<'a> Kinds<'a> {
    pub(super) fn new(terminals: &'a [Terminal], commands: &'a Commands<'a>) -> Self {
        let mut known = Interner::default();
        for (kind, name) in FIXED_KINDS.into_iter().enumerate() {
            let is_this = |&id: &usize| terminals[id].definition == Definition::Layout(kind as u16);
            let terminals = (0..terminals.len()).filter(is_this).collect();
            known.intern(Kind { name: name.to_string(), terminals, ..Kind::default() });
        }
        Kinds { terminals, commands, known }
    }

    /// The kind of a text that patterns with these purposes match.
    pub(super) fn of_purposes(&mut self, mut purposes: Vec<Purpose>) -> u16 {
        purposes.sort_unstable();
        let (mut literals, mut patterns, mut nesting) = (Vec::new(), Vec::new(), 0);
        for &purpose in &purposes {
            match purpose {
                Purpose::Literal(id) => literals.push(id),
                Purpose::Pattern(_, id) => patterns.extend(self.commands.effect(id).token),
                Purpose::Bracket(step) => nesting = step,
                _ => {}
            }
        }
        match purposes.first() {
            None | Some(Purpose::Bracket(_)) => return NO_MATCH,
            Some(Purpose::Invalid) => return INVALID,
            Some(Purpose::LineEnd) => return LINE_END,
            Some(Purpose::Skip) => return SKIP,
            Some(&Purpose::Pattern(_, id)) if self.terminals[id].lexing().is_some() => {
                return self.of_effect(id, nesting)
            }
            Some(Purpose::Literal(_) | Purpose::Pattern(..)) => {}
        }
        // A literal also counts as the named token that matches it, even if an unnamed pattern is ahead of that.
        let named =
            patterns.iter().copied().find(|&id| !literals.is_empty() && self.terminals[id].definition.has_name());
        let mut also: Vec<TerminalId> = patterns.first().copied().into_iter().chain(named).collect();
        also.dedup();
        self.intern(literals, also, nesting)
    }

    fn of_effect(&mut self, terminal: TerminalId, nesting: i8) -> u16 {
        let Effect { token, command } = self.commands.effect(terminal);
        if token.is_none() && command.is_plain() {
            return SKIP;
        }
        let name = self.terminals[token.unwrap_or(terminal)].name.clone();
        self.number(Kind { name, terminals: Vec::from_iter(token), nesting, command })
    }

    /// A kind that no terminal matches, and whose name tells an error why.
    pub(super) fn of_nesting_limit(&mut self) -> u16 {
        self.number(Kind { name: "a token beyond the limit on the lexer's work".into(), ..Kind::default() })
    }

    /// The kind of a token that an outside lexer calls `terminal`, and whose text is of the kind `spelled`.
    pub(super) fn of_external(&mut self, terminal: TerminalId, spelled: Option<u16>) -> u16 {
        if let Definition::Layout(kind) = self.terminals[terminal].definition {
            return kind;
        }
        self.intern(spelled.map_or(Vec::new(), |kind| self.literals(kind)), vec![terminal], 0)
    }

    pub(super) fn literals(&self, kind: u16) -> Vec<TerminalId> {
        let terminals = self.known.values[usize::from(kind)].terminals.iter().copied();
        terminals.filter(|&id| matches!(self.terminals[id].definition, Definition::Literal(_))).collect()
    }

    pub(super) fn is_word(&self, terminal: TerminalId) -> bool {
        matches!(&self.terminals[terminal].definition, Definition::Literal(literal) if is_word(&literal.text))
    }

    pub(super) fn ends_in_word(&self, purpose: Purpose) -> bool {
        let Purpose::Literal(terminal) = purpose else { return false };
        matches!(&self.terminals[terminal].definition, Definition::Literal(literal) if ends_in_word(&literal.text))
    }

    /// For each terminal, the kinds that it matches.
    pub(super) fn by_terminal(&self) -> Vec<Vec<u16>> {
        let mut matched = vec![Vec::new(); self.terminals.len()];
        let (mut tokens, mut keywords, mut soft_keywords) = (Vec::new(), Vec::new(), Vec::new());
        for (number, kind) in (0..).zip(&self.known.values) {
            kind.terminals.iter().for_each(|&id| matched[id].push(number));
            if (number > LINE_END && !kind.terminals.is_empty()) || [NEWLINE, INDENT, DEDENT].contains(&number) {
                tokens.push(number);
            }
            if kind.terminals.iter().any(|&id| self.is_word(id)) {
                if self.is_reserved(&kind.terminals) { &mut keywords } else { &mut soft_keywords }.push(number);
            }
        }
        for (kinds, terminal) in matched.iter_mut().zip(self.terminals) {
            match terminal.definition {
                Definition::Any => kinds.clone_from(&tokens),
                Definition::Keyword => kinds.clone_from(&keywords),
                Definition::SoftKeyword => kinds.clone_from(&soft_keywords),
                _ => {}
            }
        }
        matched
    }

    fn is_reserved(&self, terminals: &[TerminalId]) -> bool {
        terminals
            .iter()
            .any(|&id| matches!(&self.terminals[id].definition, Definition::Literal(literal) if !literal.is_soft))
    }

    fn intern(&mut self, literals: Vec<TerminalId>, mut also: Vec<TerminalId>, nesting: i8) -> u16 {
        if self.is_reserved(&literals) {
            also.clear();
        }
        // A soft keyword is a name to the reader of an error; `'+'` is not an OP.
        let mark = literals.first().filter(|&&id| !self.is_word(id));
        let name =
            mark.or(also.last()).or(literals.first()).map_or(String::new(), |&id| self.terminals[id].name.clone());
        self.number(Kind { name, terminals: [literals, also].concat(), nesting, command: Command::default() })
    }

    fn number(&mut self, kind: Kind) -> u16 {
        self.known.intern(kind).min(usize::from(u16::MAX)) as u16
    }
}
