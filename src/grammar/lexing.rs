//! What ANTLR's notation says of a token rule, beyond the text that it matches.

use super::Name;

pub(crate) const DEFAULT_MODE: &str = "DEFAULT_MODE";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lexing {
    /// `None` in a fragment, and in a token that is only declared.
    pub(crate) mode: Option<String>,
    pub(crate) is_fragment: bool,
    pub(crate) outcome: Outcome,
    pub(crate) mode_commands: Vec<ModeCommand>,
    /// The literal that stands for it in ordinary rules.
    pub(crate) literal: Option<String>,
}

/// What becomes of a match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Token,
    /// `type(NAME)`.
    OtherToken(Name),
    Skipped,
    /// `channel(…)`.
    Comment,
    /// It is the start of the next match.
    More,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ModeCommand {
    Set(Name),
    Push(Name),
    Pop,
}

impl Lexing {
    pub(crate) fn in_mode(mode: Option<&str>) -> Self {
        let mode = mode.map(String::from);
        Lexing { mode, is_fragment: false, outcome: Outcome::Token, mode_commands: Vec::new(), literal: None }
    }

    /// Whether a match depends on the ones before it, or bears on those after it.
    pub(crate) fn has_state(&self) -> bool {
        let is_in_other_mode = self.mode.as_ref().is_some_and(|mode| mode != DEFAULT_MODE);
        is_in_other_mode || self.outcome == Outcome::More || !self.mode_commands.is_empty()
    }

    /// Its mode and its commands, in a few words each.
    #[cfg(feature = "cli")]
    pub(crate) fn facts(&self) -> Vec<String> {
        let mode = self.mode.iter().filter(|&mode| mode != DEFAULT_MODE).map(|mode| format!("in mode {mode}"));
        let outcome = match &self.outcome {
            Outcome::Token => None,
            Outcome::OtherToken(name) => Some(format!("type({})", name.text)),
            Outcome::Skipped => Some("skipped".into()),
            Outcome::Comment => Some("comment".into()),
            Outcome::More => Some("more".into()),
        };
        let commands = self.mode_commands.iter().map(|command| match command {
            ModeCommand::Set(mode) => format!("mode({})", mode.text),
            ModeCommand::Push(mode) => format!("pushMode({})", mode.text),
            ModeCommand::Pop => "popMode".into(),
        });
        mode.chain(outcome).chain(commands).collect()
    }
}
