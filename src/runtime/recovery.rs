//! Runs the machine until the input parses or its errors are known.
//!
//! Each run finds one error. The next run lets one `ERROR` skip it: the first that is tried once
//! the parse has hit the error, which is the innermost. The memo carries the work over.

use super::error::ParseError;
use super::failures::Expected;
use super::failures::Failures;
use super::input::Input;
use super::input::Output;
use super::input::Pos;
use super::machine::Machine;
use super::machine::Observer;
use super::machine::Stop;
use super::program::Function;
use super::program::Op;

const MAX_ERRORS: usize = 100;
/// How many `ERROR`s may try their luck with one error.
const MAX_ATTEMPTS: usize = 8;

/// An `ERROR` in the grammar: a function and an op.
pub(crate) type Site = (u32, usize);

#[derive(Default)]
pub(crate) struct Recovery {
    /// The error that no `ERROR` has skipped yet.
    pub(crate) target: Option<Pos>,
    /// Whether this run has hit it.
    pub(crate) is_hit: bool,
    /// Each `ERROR` that matches: where it starts, and where it ends.
    pub(crate) skips: Vec<(Site, Pos, Pos)>,
    /// Those that matched but did not get the parse past the error.
    pub(crate) in_vain: Vec<(Site, Pos)>,
    /// Those whose alternative matches nowhere after the error.
    pub(crate) hopeless: Vec<Site>,
    /// Where a failed `&&` has been reported, and no longer stops the parse.
    pub(crate) forgiven: Vec<Pos>,
    /// The matches of `invalid_` rules, with their texts.
    pub(crate) messages: Vec<(Pos, Pos, u32)>,
}

impl<'src, I: Input<'src>, O: Output, W: Observer> Machine<'_, I, O, W> {
    /// Gives whether the output holds a parse, and the errors.
    pub(crate) fn parse(&mut self, entry: u32, recover: bool) -> (bool, Vec<ParseError>) {
        let has_skip = |function: &Function| function.ops.iter().any(|op| matches!(op, Op::Skip));
        let recover = recover && self.program.functions.iter().any(has_skip);
        let mut errors = Vec::new();
        let mut last_error = None;
        loop {
            let skips = self.recovery.skips.len();
            match self.run(entry) {
                _ if self.recovery.target.is_some() => return (false, errors),
                Stop::Matched => return (true, errors),
                Stop::Failed => {}
                Stop::Halted(pos, text) => {
                    self.recovery.forgiven.push(pos);
                    (self.failures.farthest, self.failures.expected) = (pos, vec![(Expected::Text(text), pos)]);
                }
                Stop::TooTangled(pos) => {
                    let message = "the grammar's left-recursive rules call one another in too many ways here: the search passes its limit";
                    errors.push(ParseError::new(self.input.source(), self.input.found(pos, None).span, message.into()));
                    return (false, errors);
                }
                Stop::TooDeep(pos) => {
                    let message = format!(
                        "the input is nested deeper than the limit of {} rule calls (max_depth)",
                        self.max_depth
                    );
                    errors.push(ParseError::new(self.input.source(), self.input.found(pos, None).span, message));
                    return (false, errors);
                }
            }
            let pos = self.failures.farthest;
            if Some(pos) > last_error {
                errors.push(self.error(last_error));
                last_error = Some(pos);
                self.recovery.in_vain.clear();
                self.recovery.hopeless.clear();
                self.memo.truncate(self.failures.earlier_entries);
            } else if self.recovery.skips.len() > skips && self.recovery.in_vain.len() < MAX_ATTEMPTS {
                self.recovery.in_vain.extend(self.recovery.skips.pop().map(|(site, start, _)| (site, start)));
                self.memo.truncate(self.failures.earlier_entries);
            } else {
                return (false, errors);
            }
            if !recover || errors.len() == MAX_ERRORS {
                return (false, errors);
            }
            (self.recovery.target, self.recovery.is_hit) = (last_error, false);
            self.failures = Failures::default();
        }
    }

    /// The grammar's own message for the farthest failure, if it has one, or else what was expected.
    fn error(&mut self, last_error: Option<Pos>) -> ParseError {
        let pos = self.failures.farthest;
        let plain = self.failures.error(&self.program.texts, self.input);
        let resumed = self.recovery.skips.last().map(|skip| skip.2).max(last_error).unwrap_or(0);
        let is_new = |message: &&(Pos, Pos, u32)| (resumed..=pos).contains(&message.0);
        let message = self.recovery.messages.iter().filter(is_new).min_by_key(|message| message.1 < pos);
        let Some(&(start, end, text)) = message else {
            return plain;
        };
        let message = self.program.texts[text as usize].to_string();
        ParseError::new(self.input.source(), self.input.span(start, end), message).expecting(plain.expected().to_vec())
    }
}
