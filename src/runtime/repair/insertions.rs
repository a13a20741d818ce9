//! Adds one token to an edit: one that finishes what is begun, or a guess.

use core::ops::Range;

use super::clues::Clue;
use super::edits::{Edit, MadeUp};
use super::judge::Parsers;
use super::prices::{touches, unpaired, GUESSED, REPLACING};
use super::search::{Search, Task};
use super::units::Unit;
use crate::runtime::brackets::Role;
use crate::runtime::machine::rounds::Wanted;
use crate::runtime::program::{Sample, Samples};
use crate::runtime::text::{indentation_at, margin_before};

/// How many tokens one edit may insert.
pub(crate) const MOST_INSERTED: usize = 64;
/// An edit has at most one guess, among its first few tokens. After a few more it takes only the likeliest way on.
const GUESSING: usize = 3;
const BRANCHING: usize = 6;

impl Sample {
    pub(crate) fn is_line_end(&self) -> bool {
        &self.text[..] == "\n"
    }

    pub(crate) fn is_ending(&self) -> bool {
        self.role.ends_part() || self.is_line_end()
    }
}

/// The samples that are likeliest to finish a construct: closing marks and a name, or else its next word.
pub(crate) fn ways_on(samples: &Samples, wanted: &[Wanted]) -> Vec<usize> {
    let (all, terminals) = (&samples.all, Vec::from_iter(wanted.iter().filter(|it| !it.1).map(|it| it.0)));
    let needed = Vec::from_iter((0..all.len()).filter(|&number| terminals.contains(&all[number].terminal)));
    let mut ways = Vec::from_iter(needed.iter().copied().filter(|&number| all[number].is_ending()).take(2));
    // A name counts as optional if an option was the first to try it.
    if needed.iter().any(|&number| !all[number].is_literal) {
        ways.extend(all.iter().position(|sample| !sample.is_literal && is_among(sample, wanted)));
    }
    if ways.is_empty() {
        ways.extend(needed.iter().take(3));
    }
    ways
}

fn is_among(sample: &Sample, wanted: &[Wanted]) -> bool {
    wanted.binary_search_by_key(&sample.terminal, |wanted| wanted.0).is_ok()
}

/// Where an edit is, how many blanks it starts with and its guess; its open brackets; and what it wants.
pub(crate) type State = ((Range<usize>, usize, Option<u32>), Vec<Role>, Vec<Wanted>);

impl<P: Parsers> Search<'_, P> {
    /// Offers the edit with each token that finishes or ends something. Other guesses wait for their turn.
    pub(crate) fn list_extensions(&mut self, edit: Edit) {
        let (samples, count) = (self.samples(), edit.inserted.len());
        let bill = self.bill(core::slice::from_ref(&edit));
        // Once the input fits again, only the balance of brackets can ask for more.
        let is_needed = edit.inserted.last().is_some_and(|last| !last.is_guess);
        let fits = is_needed && !edit.is_relexing() && self.trials.fits(&edit);
        if fits && bill.unbalanced == 0 {
            return;
        }
        let Some((wanted, repetition)) = self.wanted_after(&edit) else { return };
        let open = unpaired(edit.inserted.iter().map(|insertion| insertion.role(samples)));
        if !self.is_new_state(&edit, &open, &wanted) {
            return;
        }
        if let Some(text) = repetition {
            let source = samples.skips_blanks.then_some(self.source());
            self.offer_with_more(edit.clone().with(MadeUp::Repetition, &text, false, source));
        }
        let (ways, mut guesses) = (self.ways_after(&edit, &open, &wanted), Vec::new());
        let may_guess = count < GUESSING && !fits && !edit.inserted.iter().any(|insertion| insertion.is_guess);
        for (number, sample) in samples.all.iter().enumerate().filter(|(_, sample)| is_among(sample, &wanted)) {
            let is_guess = !ways.contains(&number);
            let is_allowed = if is_guess { may_guess } else { !fits || sample.role != sample.role.partner() };
            if is_allowed && is_guess && !sample.is_ending() {
                guesses.push(number);
            } else if is_allowed {
                for start in self.starts_for(&edit, number, is_guess) {
                    self.offer_with_more(self.with_sample(start, number, is_guess));
                }
            }
        }
        let least = if count == 0 && !edit.deleted.is_empty() { REPLACING } else { GUESSED };
        self.plan(bill.fixed + least, Task::Guess(edit, guesses));
    }

    pub(crate) fn list_guesses(&mut self, edit: &Edit, guesses: &[usize]) {
        let (samples, lacking) = (&self.samples().all, self.lacking_opener(edit));
        for &number in guesses {
            for start in self.starts_for(edit, number, true) {
                let has_new_line = start.has_margin || start.text.trim_end_matches([' ', '\t']).ends_with('\n');
                let starts_line = has_new_line || margin_before(self.source(), start.range.start).is_some();
                let longer = self.with_sample(start, number, true);
                // A word begins something, but an operator mends nothing with an operand that is made up.
                if starts_line && samples[number].text.starts_with(char::is_alphabetic) {
                    self.offer_with_more(longer);
                    continue;
                }
                for opener in (0..samples.len()).filter(|&opener| Some(samples[opener].role) == lacking) {
                    self.offer(vec![self.with_sample(longer.clone(), opener, false)]);
                }
                self.offer(vec![longer]);
            }
        }
    }

    /// The terminals that can follow an edit, and the text of a `\label` that can.
    fn wanted_after(&mut self, edit: &Edit) -> Option<(Vec<Wanted>, Option<String>)> {
        let scene = self.scene();
        let adds_nothing = edit.inserted.is_empty() && !edit.has_margin;
        if adds_nothing && (scene.gap_start..=scene.offset).contains(&edit.range.start) && !scene.wanted.is_empty() {
            return Some((scene.wanted.clone(), scene.repetition.clone()));
        }
        self.trials.scene_after(edit).map(|after| (after.wanted, after.repetition))
    }

    /// The role of the opener that a stray closer lacks, if the edit is where that belongs.
    fn lacking_opener(&self, edit: &Edit) -> Option<Role> {
        let is_stray = |clue: &&Clue| matches!(clue.role, Role::Closes(_)) && touches(&clue.likely, &edit.range);
        self.due.iter().map(|&clue| &self.clues[clue]).rfind(is_stray).map(|clue| clue.role.partner())
    }

    /// Two edits at one place that leave the same brackets open and the same tokens wanted go on alike.
    fn is_new_state(&mut self, edit: &Edit, open: &[Role], wanted: &[Wanted]) -> bool {
        let guess = edit.inserted.iter().find(|insertion| insertion.is_guess).and_then(|it| it.sample(self.samples()));
        let start = edit.inserted.first().map_or(edit.text.len(), |first| first.span.start);
        let state = ((edit.range.clone(), start, guess.map(|sample| sample.terminal)), open.to_vec(), wanted.to_vec());
        let is_new = !self.states.contains(&state);
        self.states.extend(is_new.then_some(state));
        is_new
    }

    /// The samples that are no guess after an edit, which has these `open` brackets.
    fn ways_after(&self, edit: &Edit, open: &[Role], wanted: &[Wanted]) -> Vec<usize> {
        let (samples, count) = (self.samples(), edit.inserted.len());
        let mut ways = ways_on(samples, wanted);
        if count >= BRANCHING {
            ways.truncate(usize::from(count < MOST_INSERTED));
            return ways;
        }
        let (last, lacks_opener) =
            (edit.inserted.last().map(|last| last.role(samples)), self.lacking_opener(edit).is_some());
        if matches!(last, Some(Role::Opens(_))) {
            ways.extend(samples.all.iter().position(|sample| !sample.is_literal && is_among(sample, wanted)));
        }
        for (number, sample) in samples.all.iter().enumerate().filter(|it| matches!(it.1.role, Role::Opens(_))) {
            let is_asked_for =
                self.count_asking(sample.role, edit) > open.iter().filter(|&&role| role == sample.role).count();
            // As the `(` after the name, in the header that a stray `}` lacks.
            let leads_on = lacks_opener
                && last == Some(Role::Plain)
                && open.is_empty()
                && wanted.contains(&(sample.terminal, false));
            // Nobody writes an empty pair on two lines where nothing has to stand.
            let is_idle =
                wanted.contains(&(sample.terminal, true)) && self.next_line_starts_with(sample.role.partner(), edit);
            ways.extend(((is_asked_for && !is_idle) || leads_on).then_some(number));
        }
        ways
    }

    /// Whether the token after an edit has this role, and is the first on its line.
    fn next_line_starts_with(&self, role: Role, edit: &Edit) -> bool {
        let scene = self.scene();
        let next = scene.units[scene.index_at(edit.range.end)..].iter().find(|unit| unit.has_text());
        let starts_line = |unit: &&Unit| margin_before(self.source(), unit.span.start).is_some();
        next.filter(starts_line).is_some_and(|unit| self.trials.judge.role_of(unit) == role)
    }

    /// A first token goes after the last one if it ends something, and else before the next. At the end of a line
    /// it may belong to either.
    fn starts_for(&self, edit: &Edit, number: usize, is_guess: bool) -> Vec<Edit> {
        let (scene, source, sample) = (self.scene(), self.source(), &self.samples().all[number]);
        let is_first = edit.range.is_empty() && edit.text.is_empty() && edit.range.start >= scene.units[0].span.start;
        let next = scene.units[scene.index_at(edit.range.start)..].iter().find(|unit| !unit.span.is_empty());
        let Some(next) = next.filter(|next| is_first && !sample.role.ends_part() && next.has_text()) else {
            return vec![edit.clone()];
        };
        let at = next.span.start;
        if sample.is_line_end() {
            let blanks = source[..at].trim_end_matches([' ', '\t']).len().max(edit.range.start)..at;
            return vec![Edit { range: blanks, ..Edit::default() }];
        }
        let mut starts = Vec::from_iter(self.ends_line(edit.range.start).then(|| edit.clone()));
        starts.extend((starts.is_empty() || is_guess || !sample.is_literal).then(|| Edit::at(at)));
        // A lost first token leaves the blank that followed it, which is then no part of the indentation.
        let is_unique = |margin: Range<usize>| {
            let others = scene.units.iter().filter(|unit| unit.has_text() && unit.span.start < at);
            let mut margins = others.filter_map(|unit| margin_before(source, unit.span.start));
            !margin.is_empty() && margins.all(|other| other.len() != margin.len())
        };
        if self.samples().has_layout && margin_before(source, at).is_some_and(is_unique) {
            starts.push(Edit::at(at - 1));
        }
        starts
    }

    /// How many clues lack a bracket with this role where the edit is.
    pub(crate) fn count_asking(&self, role: Role, edit: &Edit) -> usize {
        self.clues.iter().filter(|clue| clue.role == role.partner() && touches(&clue.zone, &edit.range)).count()
    }

    pub(crate) fn with_sample(&self, edit: Edit, number: usize, is_guess: bool) -> Edit {
        with_sample(edit, number, is_guess, self.samples(), self.source())
    }
}

pub(crate) fn with_sample(edit: Edit, number: usize, is_guess: bool, samples: &Samples, source: &str) -> Edit {
    let sample = &samples.all[number];
    if !sample.is_line_end() {
        return edit.with(MadeUp::Sample(number), &sample.text, is_guess, sample.is_padded.then_some(source));
    }
    let indentation = if samples.skips_blanks { indentation_at(source, edit.range.start) } else { "" };
    edit.with(MadeUp::Sample(number), &format!("\n{indentation}"), is_guess, None)
}
