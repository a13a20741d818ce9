//! Looks for short inputs that the context-free reading accepts and the PEG rejects.

use std::collections::{BTreeMap, HashSet};

use super::budget::{Budget, GaveUp};
use super::sentences;
use super::words::Words;
use super::Reading;
use crate::check::Checked;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// How many phrases each production gets, round by round.
const WIDTHS: [usize; 5] = [2, 8, 32, 128, 512];
const DERIVING_STEPS: usize = 3_000_000;
const TRYING_STEPS: usize = 20_000_000;
const STEPS_PER_SENTENCE: usize = 200_000;

pub(crate) struct Findings {
    /// One for each cause, with the shortest input that was found for it.
    pub(crate) warnings: Vec<Diagnostic>,
    /// Whether the steps were enough for the first round, which tries every production.
    pub(crate) is_thorough: bool,
}

/// The entry rules share the steps evenly.
pub(crate) fn search(grammar: &Checked) -> Findings {
    let mut search = Search {
        reading: Reading::new(grammar),
        words: Words::of(grammar),
        other_start: None,
        tried: HashSet::new(),
        found: BTreeMap::new(),
    };
    let mut is_thorough = true;
    for (index, &start) in grammar.starts.iter().enumerate() {
        search.reading.productions.entry = search.reading.productions.entries[index];
        search.other_start = (index > 0).then_some(&grammar.rules[start].name.text);
        search.tried.clear();
        let share = |steps: usize| Budget::new(steps / grammar.starts.len());
        let (mut deriving, mut trying) = (share(DERIVING_STEPS), share(TRYING_STEPS));
        for width in WIDTHS {
            if search.round(width, &mut deriving, &mut trying).is_err() {
                is_thorough &= width != WIDTHS[0];
                break;
            }
        }
    }
    Findings { warnings: search.found.into_values().map(|(_, warning)| warning).collect(), is_thorough }
}

struct Search<'a> {
    reading: Reading<'a>,
    words: Words,
    /// The entry rule being searched, unless it is the first.
    other_start: Option<&'a str>,
    tried: HashSet<String>,
    /// Each warning with the length of its input.
    found: BTreeMap<(Span, Option<Span>), (usize, Diagnostic)>,
}

impl Search<'_> {
    fn round(&mut self, width: usize, deriving: &mut Budget, trying: &mut Budget) -> Result<(), GaveUp> {
        for phrase in sentences::derive(&self.reading.productions, &self.words, width, deriving)? {
            let sentence = self.words.join(&phrase.words);
            trying.spend(1 + sentence.len())?;
            if !self.tried.insert(sentence.clone()) {
                continue;
            }
            let is_rejected = trying.lend(STEPS_PER_SENTENCE, |budget| self.reading.is_rejected(&sentence, budget));
            if !is_rejected.unwrap_or(false) {
                continue;
            }
            // This parses the text afresh, so words that ran together or broke a lookahead raise no alarm.
            let explanation = trying.lend(STEPS_PER_SENTENCE, |budget| self.reading.explanation(&sentence, budget));
            let Some(explanation) = explanation else { continue };
            if self.found.get(&explanation.identity).is_none_or(|&(length, _)| sentence.len() < length) {
                self.found
                    .insert(explanation.identity, (sentence.len(), explanation.warning(&sentence, self.other_start)));
            }
        }
        Ok(())
    }
}
