//! What the lexer does after a match of each terminal. Only ANTLR's tokens have commands and modes.

use std::collections::HashMap;

use super::Terminal;
use crate::grammar::lexing::{Lexing, ModeCommand, Outcome, DEFAULT_MODE};
use crate::grammar::TerminalId;
use crate::runtime::lex::commands::{Command, Fate, ModeChange, NAMELESS};
use crate::support::interner::Interner;

pub(super) struct Commands<'a> {
    terminals: &'a [Terminal],
    by_name: HashMap<&'a str, TerminalId>,
    /// The default one comes first.
    modes: Interner<&'a str>,
    /// The terminals that are comments. They come first among the names of comments.
    pub(super) comments: Vec<TerminalId>,
}

/// What a match of a terminal is to the parser, and to the lexer.
#[derive(Default)]
pub(super) struct Effect {
    pub(super) token: Option<TerminalId>,
    /// It is the default one for a plain token, and for skipped text that a tree can find again by itself.
    pub(super) command: Command,
}

impl<'a> Commands<'a> {
    pub(super) fn of(terminals: &'a [Terminal]) -> Self {
        let mut commands =
            Commands { terminals, by_name: HashMap::new(), modes: Interner::default(), comments: Vec::new() };
        commands.modes.intern(DEFAULT_MODE);
        for (id, terminal) in terminals.iter().enumerate().filter(|(_, terminal)| !terminal.in_text) {
            commands.by_name.insert(&terminal.name, id);
            if let Some(Lexing { mode: Some(mode), outcome, .. }) = terminal.lexing() {
                commands.modes.intern(mode);
                commands.comments.extend((*outcome == Outcome::Comment).then_some(id));
            }
        }
        commands
    }

    pub(super) fn mode_count(&self) -> usize {
        self.modes.values.len()
    }

    /// `None` if no text is this terminal by itself.
    pub(super) fn mode_of(&self, terminal: TerminalId) -> Option<usize> {
        match self.terminals[terminal].lexing() {
            Some(lexing) => self.modes.get(&lexing.mode.as_deref()?),
            None => Some(0),
        }
    }

    pub(super) fn comment_number(&self, terminal: TerminalId) -> Option<u16> {
        self.comments.binary_search(&terminal).ok().map(|number| number as u16)
    }

    pub(super) fn effect(&self, terminal: TerminalId) -> Effect {
        let Some(lexing) = self.terminals[terminal].lexing() else {
            return Effect { token: Some(terminal), command: Command::default() };
        };
        let is_unseen = !lexing.has_state() || (self.comments.is_empty() && lexing.mode_commands.is_empty());
        let (token, fate) = match &lexing.outcome {
            Outcome::Token => (Some(terminal), Fate::Kept),
            Outcome::OtherToken(name) => (self.by_name.get(&name.text[..]).copied(), Fate::Kept),
            Outcome::Skipped | Outcome::Comment if is_unseen => return Effect::default(),
            Outcome::Skipped | Outcome::Comment => {
                (None, Fate::Hidden(self.comment_number(terminal).unwrap_or(NAMELESS)))
            }
            Outcome::More => (None, Fate::More),
        };
        let number = |mode: &'a str| self.modes.get(&mode).unwrap_or(0) as u16;
        let change = |command: &'a ModeCommand| match command {
            ModeCommand::Set(mode) => ModeChange::Set(number(&mode.text)),
            ModeCommand::Push(mode) => ModeChange::Push(number(&mode.text)),
            ModeCommand::Pop => ModeChange::Pop,
        };
        Effect { token, command: Command { fate, changes: lexing.mode_commands.iter().map(change).collect() } }
    }
}
