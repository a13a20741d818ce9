//! Finds the cheapest repair for one error: a best-first search, which lists candidates only when their turn comes.

use alloc::collections::BTreeMap;

use super::clues::Clue;
use super::edits::{Edit, MadeUp, QuoteChange};
use super::insertions::State;
use super::judge::Parsers;
use super::prices::{Price, AFTER_GUESS, ALSO_NEEDED};
use super::quotes::{lone_quote, OpenQuotes};
use super::scene::Scene;
use super::trials::Trials;
use crate::runtime::program::Samples;
use crate::runtime::text::line_around;

/// Offers the repairs of one sort.
pub(crate) type Lister<'a, P> = fn(&mut Search<'a, P>);

pub(crate) enum Task<'a, P> {
    /// Several edits are several mistakes that show at one place.
    Try(Vec<Edit>),
    /// Lists the edit with one token more.
    Extend(Edit),
    /// Lists the edit with each of these samples.
    Guess(Edit, Vec<usize>),
    List(Lister<'a, P>),
}

pub(crate) struct Search<'a, P> {
    pub(crate) trials: Trials<'a, P>,
    /// Those near the error.
    pub(crate) clues: &'a [Clue],
    /// The indexes of those that may explain it, by their places.
    pub(crate) due: Vec<usize>,
    pub(crate) quotes: &'a OpenQuotes,
    /// Where the error before this one was. What lies before that has had its chance to cause one.
    pub(crate) last_error: usize,
    /// No edit may start before this.
    pub(crate) floor: usize,
    /// By the least that each can cost, and then in the order in which they came.
    tasks: BTreeMap<(Price, usize), Task<'a, P>>,
    count: usize,
    /// Those of the edits that were extended.
    pub(crate) states: Vec<State>,
}

impl<'a, P: Parsers> Search<'a, P> {
    pub(crate) fn new(trials: Trials<'a, P>, clues: &'a [Clue], quotes: &'a OpenQuotes, last_error: usize) -> Self {
        Search {
            trials,
            clues,
            due: Vec::new(),
            quotes,
            last_error,
            floor: 0,
            tasks: BTreeMap::new(),
            count: 0,
            states: Vec::new(),
        }
    }

    /// Does the tasks until none can beat the best repair.
    pub(crate) fn cheapest(&mut self) -> Option<Vec<Edit>> {
        // Deletions can mend nearly anything, so a part of the effort is kept for them.
        let (reserve, mut best) = (self.trials.effort / 3, None::<(Price, Vec<Edit>)>);
        while let Some(((price, _), task)) = self.tasks.pop_first() {
            if self.trials.effort == 0 || best.as_ref().is_some_and(|best| best.0 <= price) {
                break;
            }
            let may_insert = self.trials.effort > reserve;
            match task {
                Task::List(list) => list(self),
                Task::Extend(edit) if may_insert && edit.range.start >= self.floor => self.list_extensions(edit),
                Task::Guess(edit, samples) if may_insert => self.list_guesses(&edit, &samples),
                Task::Try(edits) if may_insert || edits[0].inserted.is_empty() => {
                    let Some(ahead) = self.trials.run(&edits) else { continue };
                    let price = price + self.price_of_rest(&edits[0], &ahead);
                    if best.as_ref().map_or(true, |best| price < best.0) {
                        best = Some((price, edits));
                    }
                }
                _ => {}
            }
        }
        best.map(|best| best.1)
    }

    pub(crate) fn plan(&mut self, price: Price, task: Task<'a, P>) {
        self.count += 1;
        self.tasks.insert((price, self.count), task);
    }

    pub(crate) fn offer(&mut self, edits: Vec<Edit>) {
        // Pricing a long deletion takes time too.
        self.trials.effort = self.trials.effort.saturating_sub(edits[0].deleted.len() * self.clues.len());
        if let Some(edits) = edits.into_iter().map(|edit| self.admit(edit)).collect::<Option<Vec<Edit>>>() {
            let bill = self.bill(&edits);
            self.plan(bill.fixed + bill.unbalanced, Task::Try(edits));
        }
    }

    /// Offers an edit by itself, and with more tokens after it.
    pub(crate) fn offer_with_more(&mut self, edit: Edit) {
        let Some(edit) = self.admit(edit) else { return };
        let bill = self.bill(core::slice::from_ref(&edit));
        self.plan(bill.fixed + bill.unbalanced, Task::Try(vec![edit.clone()]));
        let is_guess = edit.inserted.last().is_some_and(|last| last.is_guess);
        self.plan(bill.fixed + if is_guess { AFTER_GUESS } else { ALSO_NEEDED }, Task::Extend(edit));
    }

    /// A lone quote would hide any mistake, so there must be a sign that the text has one too many or too few.
    fn admit(&self, mut edit: Edit) -> Option<Edit> {
        let made_up = edit.inserted.iter().filter(|insertion| matches!(insertion.what, MadeUp::Sample(_)));
        let inserted = made_up.map(|insertion| &edit.text[insertion.span.clone()]);
        let half = lone_quote(inserted.chain(edit.deleted.iter().map(|unit| &self.source()[unit.span.clone()])));
        let half = half.filter(|_| edit.quote != QuoteChange::Dropped);
        let line = || edit.range.start..line_around(self.source(), edit.range.end).end;
        let is_likely = half.map_or(true, |half| self.quotes.may_lack(half, line(), &self.samples().quotes));
        if edit.quote != QuoteChange::Dropped {
            edit.quote = if half.is_some() { QuoteChange::Lone } else { QuoteChange::None };
        }
        (is_likely && edit.range.start >= self.floor && self.trials.draft.is_free(&edit.range)).then_some(edit)
    }

    pub(crate) fn source(&self) -> &'a str {
        self.trials.draft.source
    }

    pub(crate) fn scene(&self) -> &'a Scene {
        self.trials.scene
    }

    pub(crate) fn samples(&self) -> &'a Samples {
        self.trials.judge.language.samples
    }

    /// Whether no token follows `offset` on its line.
    pub(crate) fn ends_line(&self, offset: usize) -> bool {
        let (source, scene) = (self.source(), self.scene());
        let rest = source[offset..].trim_start_matches([' ', '\t']);
        let is_among_units = offset >= scene.units[0].span.start && offset <= scene.ahead(scene.units.len() - 1, 0);
        let gap = || source.get(offset..scene.ahead(scene.index_at(offset), 0)).unwrap_or("");
        rest.is_empty() || rest.starts_with(['\n', '\r']) || (is_among_units && gap().contains(['\n', '\r']))
    }
}
