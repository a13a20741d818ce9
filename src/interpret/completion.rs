//! What `@complete` gives a generated parser, in the interpreter.

use std::marker::PhantomData;

use super::{run_job, FastProgram, Interpreter, Job, Parse, Sort};
use crate::check::Checked;
use crate::runtime::complete::{last_word_start, Prompt, Tried};
use crate::runtime::input::DEFAULT_MAX_DEPTH;
use crate::runtime::program::Vocabulary;
use crate::runtime::tree::builder::Builder;

impl Interpreter {
    /// Lets `ask` look at the text before a cursor, if the grammar has `@complete`.
    pub(crate) fn with_prompt<T>(
        &self,
        grammar: &Checked,
        source: &str,
        ask: impl FnOnce(&Prompt<'_>, &Vocabulary) -> T,
    ) -> Option<T> {
        let (vocabulary, entry) = (self.tables.vocabulary.as_ref()?, self.entries[0]);
        let parse = Parse { interpreter: self, entry, grammar, source, max_depth: DEFAULT_MAX_DEPTH, recover: true };
        Some(run_job(grammar, Complete(parse, |prompt: &Prompt<'_>| ask(prompt, vocabulary))))
    }
}

struct Complete<'a, F>(Parse<'a>, F);

impl<T, F: FnOnce(&Prompt<'_>) -> T> Job for Complete<'_, F> {
    type Result = T;

    fn run<S: Sort>(self) -> T {
        let Complete(parse @ Parse { interpreter, entry, grammar, source, max_depth, .. }, ask) = self;
        let (language, parsers) =
            (interpreter.tables.language(grammar), FastProgram::<S>(interpreter, entry, PhantomData));
        let repair = |_| parse.judge(&parsers).prepared_up_to(source, last_word_start(source));
        let repaired = grammar.settings.recover.map(repair);
        ask(&Prompt {
            text: repaired.as_deref().unwrap_or(source),
            cursor: source.len(),
            parse: &|place| Tried::at_cursor::<S::Input<'_>, Builder>(language, (entry.careful, max_depth), place),
        })
    }
}
