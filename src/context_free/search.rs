//! Looks for short inputs that the context-free reading accepts and the PEG rejects.

use std::collections::{BTreeMap, HashSet};

use super::budget::{Budget, GaveUp};
use super::explanation::Explanation;
use super::sentences;
use super::words::Words;
use super::Reading;
use crate::check::Checked;
use crate::diagnostic::Diagnostic;
use crate::interpret::Interpreter;
use crate::runtime::input::DEFAULT_MAX_DEPTH;
use crate::source::Span;

/// How many phrases each production gets, round by round.
const WIDTHS: [usize; 5] = [2, 8, 32, 128, 512];
const DERIVING_STEPS: usize = 3_000_000;
const TRYING_STEPS: usize = 20_000_000;
/// What a run of the interpreter is taken to cost, and the most that one explanation may.
const STEPS_PER_WORD: usize = 40;
const STEPS_PER_EXPLANATION: usize = 200_000;

/// A warning for each cause, with the shortest input that was found for it.
pub(crate) fn search(grammar: &Checked) -> Vec<Diagnostic> {
    let mut search = Search {
        reading: Reading::new(grammar),
        interpreter: Interpreter::new(grammar).ok(),
        words: Words::of(grammar),
        tried: HashSet::new(),
        found: BTreeMap::new(),
    };
    let (mut deriving, mut trying) = (Budget::new(DERIVING_STEPS), Budget::new(TRYING_STEPS));
    // Running out of steps is the usual way for a search to end.
    let _ = WIDTHS.into_iter().try_for_each(|width| search.round(width, &mut deriving, &mut trying));
    search.found.into_values().map(|(sentence, explanation)| explanation.warning(&sentence)).collect()
}

struct Search<'a> {
    reading: Reading<'a>,
    /// Quickly passes over accepted inputs. A grammar with predicates has none.
    interpreter: Option<Interpreter>,
    words: Words,
    tried: HashSet<String>,
    found: BTreeMap<(Span, Option<Span>), (String, Explanation)>,
}

impl Search<'_> {
    fn round(&mut self, width: usize, deriving: &mut Budget, trying: &mut Budget) -> Result<(), GaveUp> {
        for phrase in sentences::derive(&self.reading.productions, &self.words, width, deriving)? {
            let sentence = self.words.join(&phrase.words);
            trying.spend_on_text(sentence.len())?;
            if !self.tried.insert(sentence.clone()) {
                continue;
            }
            trying.spend(STEPS_PER_WORD * (1 + phrase.words.len()))?;
            if self.is_accepted(&sentence) {
                continue;
            }
            // This parses the text afresh, so words that ran together or broke a lookahead raise no alarm.
            let explanation = trying.lend(STEPS_PER_EXPLANATION, |budget| self.reading.explanation(&sentence, budget));
            let Some(explanation) = explanation else { continue };
            if self.found.get(&explanation.identity).is_none_or(|(known, _)| sentence.len() < known.len()) {
                self.found.insert(explanation.identity, (sentence, explanation));
            }
        }
        Ok(())
    }

    fn is_accepted(&self, sentence: &str) -> bool {
        let accepts = |interpreter: &Interpreter| {
            interpreter.parse(self.reading.grammar, sentence, DEFAULT_MAX_DEPTH, false).1.is_empty()
        };
        self.interpreter.as_ref().is_some_and(accepts)
    }
}
