//! Goes through an input from error to error, and repairs each.

use core::ops::Range;

use super::advice::{advised, Remedy};
use super::clues::Clue;
use super::draft::Draft;
use super::edits::{Edit, Edited};
use super::judge::{Detail, EngineOf, Judge, Parsers};
use super::next_error::{AHEAD, IN_FULL};
use super::prices::touches;
use super::quotes::OpenQuotes;
use super::scene::Scene;
use super::search::Search;
use super::trials::Trials;
use crate::runtime::brackets::Role;
use crate::runtime::report::error::{ParseError, MAX_ERRORS};
use crate::runtime::report::lines::Lines;
use crate::runtime::report::mistake::{Mistake, Problem};
use crate::runtime::report::snippet::quote;
use crate::runtime::text::char_boundary;

/// How many bytes the trials for each error may read. Beyond that, all errors share a fixed part and a part for each
/// byte of the input, or less if that is short.
const EFFORT_EACH: usize = 100_000;
const EFFORT_SHARED: (usize, usize) = (24_000_000, 16);
const EFFORT_IF_SHORT: usize = 4_000;
/// How many units one deletion may take if no shorter one will do.
const LONGEST_DELETION: usize = 600;
/// The second repair of an error is tried with so many bytes before the place of the first.
const KEPT_AFTER_UNDOING: usize = 1_024;
/// How many clues one search heeds.
const NEAR_CLUES: usize = 128;

pub(crate) struct Mender<'a, P> {
    pub(crate) judge: &'a Judge<'a, P>,
    pub(crate) draft: Draft<'a>,
    /// The error to repair next.
    pub(crate) found: Option<(Mistake, Scene)>,
    /// Where the last one was, and how far it was from the one before.
    pub(crate) last_error: Range<usize>,
    pub(crate) told: Vec<(Mistake, Remedy)>,
    /// From each edit that was taken back to its error.
    pub(crate) undone: Vec<Range<usize>>,
    /// The errors that the grammar's `ERROR`s skip, and the one at which an ordinary parse stops.
    pub(crate) skipped: Vec<Mistake>,
    first: Option<Mistake>,
    pub(crate) clues: Option<Vec<Clue>>,
    quotes: OpenQuotes,
    shared_effort: usize,
    /// Whether a parse of the whole text has shown that the edits so far leave no error before `found`.
    pub(crate) is_confirmed: bool,
    pub(crate) is_cut_off: bool,
}

impl<'a, P: Parsers> Mender<'a, P> {
    /// `engine` is for `source`, and its methods have just failed.
    pub(crate) fn new(judge: &'a Judge<'a, P>, source: &'a str, mut engine: EngineOf<'_, P>) -> Self {
        let (samples, (errors, scene)) = (judge.language.samples, judge.examine_failure(&mut engine, IN_FULL));
        let mut mender = Mender {
            judge,
            draft: Draft { source, edits: Vec::new(), finished: Vec::new(), has_layout: samples.has_layout },
            found: None,
            last_error: 0..0,
            told: Vec::new(),
            undone: Vec::new(),
            skipped: Vec::new(),
            first: errors.first().cloned(),
            clues: None,
            quotes: OpenQuotes::of(source, &samples.quotes),
            shared_effort: shared_effort(source.len()),
            is_confirmed: true,
            is_cut_off: false,
        };
        mender.take_note(&mender.draft.whole(), errors, scene);
        mender
    }

    /// Repairs all errors. `finish` gets the edited text, and an engine with its parse unless not even that has one.
    pub(crate) fn finish_with<T>(
        mut self,
        finish: impl for<'t> FnOnce(&Draft<'a>, &'t Edited, Option<EngineOf<'t, P>>) -> T,
    ) -> (T, Vec<ParseError>) {
        loop {
            self.mend_while(|_| true);
            let edited = self.draft.whole();
            let mut engine = self.judge.engine(&edited.text);
            if let Some(is_parsed) = self.confirm(&edited, &mut engine) {
                return (finish(&self.draft, &edited, is_parsed.then_some(engine)), self.errors());
            }
        }
    }

    /// Goes from error to error, for as long as short forms show the next.
    pub(crate) fn mend_while(&mut self, is_due: fn(&Mistake) -> bool) {
        while let Some((mistake, scene)) = self.found.take_if(|found| is_due(&found.0)) {
            if self.mend(mistake, &scene) && self.skipped.is_empty() {
                self.look_ahead();
            }
        }
    }

    fn errors(self) -> Vec<ParseError> {
        let Mender { mut told, skipped, first, draft, judge, .. } = self;
        // A repair may mend an error that an `ERROR` had skipped, or cause an earlier one. The first stays the input's.
        let start = first.as_ref().map_or(0, |first| first.span.start);
        for mistake in skipped.into_iter().chain(first) {
            if told.iter().all(|known| known.0.span.start != mistake.span.start) {
                told.push((mistake, Remedy::None));
            }
        }
        told.retain(|error| error.0.span.start >= start);
        told.sort_by_key(|error| error.0.span.start);
        told.truncate(MAX_ERRORS);
        let lines = Lines::new(draft.source);
        told.into_iter().map(|(mistake, remedy)| advised(mistake, remedy, &lines, judge.language)).collect()
    }

    /// Gives whether it has found a repair.
    fn mend(&mut self, mut mistake: Mistake, scene: &Scene) -> bool {
        let share = self.shared_effort / 4;
        let mut effort = EFFORT_EACH + share;
        // The last place in the list is kept for the error that says that it is full.
        let room = MAX_ERRORS.saturating_sub(self.told.len() + self.skipped.len() + 1);
        let mut edits = None;
        if !scene.is_final && room > 0 {
            let undone = self.undone.iter().find(|undone| undone.end == mistake.span.start);
            if let Some(undone) = undone {
                self.draft.reopen_from(undone.start.saturating_sub(KEPT_AFTER_UNDOING));
            }
            // A repair that has failed may have looked like progress, since the methods count what a `!` has read.
            let has_come_back =
                undone.is_some() || self.told.iter().any(|told| told.0.span.start == mistake.span.start);
            let asks_machine = self.shorten(scene) || has_come_back;
            edits = self.search(scene, asks_machine, &mut effort, |search| search.list_all());
            if let Some(longer) = edits.is_none().then(|| self.longer_scene(scene)).flatten() {
                effort += EFFORT_EACH;
                edits = self.search(&longer, asks_machine, &mut effort, |search| search.whole_deletions());
            }
            self.shared_effort -= share.saturating_sub(effort);
        }
        let is_full = edits.as_ref().map_or(1, Vec::len) > room;
        let Some(edits) = edits.filter(|_| !is_full) else {
            // An earlier repair may fit only a short form, and then nothing can help here.
            if !self.is_confirmed {
                return false;
            }
            if is_full && !scene.is_final {
                mistake = Mistake::new(mistake.span, Problem::TooMany);
            }
            self.told.push((mistake, if effort == 0 { Remedy::GaveUp } else { Remedy::None }));
            self.is_cut_off = true;
            self.judge.cut_off(&mut self.draft, scene.gap_start);
            return false;
        };
        let end = edits.iter().map(|edit| edit.range.end).fold(scene.offset, usize::max);
        self.last_error = self.last_error.end.min(end)..end;
        for edit in edits {
            let unclosed = self.closed_by(&edit, &mistake, scene);
            self.told.push((Mistake { unclosed, ..mistake.clone() }, Remedy::Edit(edit.clone())));
            self.draft.make(edit);
        }
        self.is_confirmed = false;
        true
    }

    /// Puts finished rounds back until the short form has the error. Gives whether trials must go through `ERROR`s.
    fn shorten(&mut self, scene: &Scene) -> bool {
        let has_skips = !self.skipped.is_empty();
        for kept in [0, 64, 4_096] {
            // In another derivation the last rounds may be no rounds, and the repair may need that one.
            #[cfg(not(omit = "search"))]
            if kept == 0 && self.judge.language.program.forks.is_context_free() {
                continue;
            }
            self.draft.reopen_from((scene.offset + 1).saturating_sub(kept));
            for asks_machine in [false, true].into_iter().take(1 + usize::from(has_skips)) {
                if Trials::new(self.judge, &self.draft, scene, asks_machine, 0).is_faithful(&[]) {
                    return asks_machine;
                }
            }
        }
        self.draft.reopen_from(0);
        has_skips
    }

    /// The same scene with more units after the error.
    fn longer_scene(&self, scene: &Scene) -> Option<Scene> {
        let (source, mut short) = (self.draft.source, Edited::default());
        let end = char_boundary(source, scene.offset + 16 * LONGEST_DELETION);
        self.draft.write(&[], &[], (end, end), &mut short);
        let mut longer = self.judge.examine(&short.text, Detail::All { ahead: LONGEST_DELETION }).1?;
        longer.move_to_input(&short);
        (longer.offset == scene.offset && longer.units.len() - longer.here > AHEAD + 1).then_some(longer)
    }

    fn search(
        &mut self,
        scene: &Scene,
        asks_machine: bool,
        effort: &mut usize,
        list: for<'s> fn(&mut Search<'s, P>),
    ) -> Option<Vec<Edit>> {
        let all = self.clues.get_or_insert_with(|| self.judge.clues_in(&self.draft.whole()));
        let around = scene.units[0].span.start.min(scene.gap_start)..scene.ahead(scene.units.len() - 1, 0);
        let first = all.partition_point(|clue| clue.zone.end < around.start);
        let indexes =
            Vec::from_iter((first..all.len()).filter(|&index| touches(&all[index].zone, &around)).take(NEAR_CLUES));
        let near = Vec::from_iter(indexes.iter().map(|&index| all[index].clone()));
        let mut trials = Trials::new(self.judge, &self.draft, scene, asks_machine, *effort);
        trials.leave_out_long_texts();
        let mut search = Search::new(trials, &near, &self.quotes, self.last_error.end);
        // An error that an `ERROR` has skipped stays as it is.
        search.floor = self.skipped.last().map_or(0, |error| error.span.end.min(scene.offset));
        list(&mut search);
        let edits = search.cheapest();
        *effort = search.trials.effort;
        let (mut served, mut is_unbalanced) = (Vec::new(), false);
        for edit in edits.iter().flatten() {
            search.match_clues(edit, |_, clue| match clue {
                Some(index) => served.push(indexes[index]),
                None => is_unbalanced = true,
            });
        }
        served.sort_unstable();
        served.dedup();
        for &index in served.iter().rev() {
            all.remove(index);
        }
        // Then the clues were wrong, or what follows a quote that is now closed has other tokens.
        let is_relexed =
            edits.iter().flatten().any(|edit| edit.is_relexing() && edit.range.end <= scene.units[scene.here].span.end);
        if let Some(left) =
            self.shared_effort.checked_sub(2 * self.draft.source.len()).filter(|_| is_relexed || is_unbalanced)
        {
            (self.clues, self.shared_effort) = (None, left);
        }
        edits
    }

    /// The name and the opener of what a repair closes or removes. Nothing else is called unclosed.
    fn closed_by(&self, edit: &Edit, mistake: &Mistake, scene: &Scene) -> Option<(String, Range<usize>)> {
        let known = |part: &Range<usize>| mistake.unclosed.clone().filter(|(_, opener)| part.contains(&opener.start));
        if let Some(opener) = edit.closed_quote() {
            let own = (quote(&self.draft.source[opener.clone()]), opener.clone());
            let is_told = mistake.span.contains(&opener.start) && mistake.span.len() > opener.len();
            return known(&opener).or((!is_told).then_some(own));
        }
        let mut depth = 0;
        for insertion in &edit.inserted {
            match insertion.role(self.judge.language.samples) {
                Role::Opens(_) => depth += 1,
                Role::Closes(_) if depth > 0 => depth -= 1,
                Role::Closes(_) => {
                    let before = Edit { text: edit.text[..insertion.span.start].into(), ..Edit::at(edit.range.start) };
                    return Trials::new(self.judge, &self.draft, scene, false, 0).mistake_at_end(&before)?.unclosed;
                }
                _ => {}
            }
        }
        known(&edit.range)
    }
}

fn shared_effort(length: usize) -> usize {
    let (fixed, each) = EFFORT_SHARED;
    length.saturating_mul(each).saturating_add(fixed).min(length.saturating_mul(EFFORT_IF_SHORT))
}
