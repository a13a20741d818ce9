//! `@recover`: edits the text until it parses, and gives that parse in terms of the input.
//!
//! Working on the text keeps layout and scannerless rules right by itself, and lets the rule methods judge each edit.
#![cfg(not(omit = "repair"))]

pub(crate) mod advice;
pub(crate) mod balance;
pub(crate) mod edits;
pub(crate) mod giving_up;
pub(crate) mod rebuild;
pub(crate) mod scene;
pub(crate) mod search;
pub(crate) mod side_effects;
pub(crate) mod trials;
pub(crate) mod values;

use self::advice::advice;
use self::edits::{Edit, Edited};
use self::scene::{examine_failure, Judge, Parsers, Scene};
use self::search::{Search, CONVINCING};
use self::trials::Trials;
use super::engine::Engine;
use super::report::error::{ParseError, MAX_ERRORS};
use super::report::mistake::Mistake;

/// How many bytes the trials for one error may read, and those for all errors beyond that: a fixed part, and a part
/// for each byte of the input.
const EFFORT_EACH: (usize, usize) = (100_000, 2);
const EFFORT_SHARED: (usize, usize) = (12_000_000, 64);
const EFFORT_IF_SHORT: (usize, usize) = (0, 4_000);
/// How many units after an error one deletion may take.
const LONGEST_DELETION: usize = 600;
/// At how many of the places where a round began the input may be cut off.
const CUTS: usize = 6;

/// A text that parses, unless not even the empty one does.
pub(crate) struct Repaired {
    pub(crate) edited: Edited,
    pub(crate) errors: Vec<ParseError>,
}

impl<P: Parsers> Judge<'_, P> {
    /// `engine` is for `source`, and its methods have just failed.
    pub(crate) fn repair<'t>(&self, source: &'t str, mut engine: Engine<'t, P::Input<'t>, P::Output>) -> Repaired {
        let mut edited = Edited { text: source.to_string(), edits: Vec::new(), starts: Vec::new() };
        let (mut skipped, mut found) = examine_failure(&mut engine, self.entry, CONVINCING + 2);
        drop(engine);
        let first = skipped.first().cloned();
        let allowance = |(fixed, each): (usize, usize)| source.len().saturating_mul(each).saturating_add(fixed);
        let (mut errors, mut shared) = (Vec::new(), allowance(EFFORT_SHARED).min(allowance(EFFORT_IF_SHORT)));
        while let Some((scene, mut error)) = found.take().and_then(|scene| Some((scene, skipped.pop()?))) {
            error = edited.in_input(error);
            let effort = allowance(EFFORT_EACH) + shared / 6;
            let may_go_on = !scene.is_final && errors.len() + skipped.len() + 1 < MAX_ERRORS;
            let (edit, left) =
                if may_go_on { self.best_edit(&edited, &scene, skipped.last(), effort) } else { (None, 0) };
            shared -= (shared / 6).saturating_sub(left);
            let Some((edit, is_whole)) = edit else {
                errors.push((error, None));
                errors.extend(skipped.drain(..).map(|error| (edited.in_input(error), None)));
                self.cut_off(&mut edited, &scene, source, effort);
                break;
            };
            edited.make(edit);
            errors.push((error, edited.edits.last().cloned()));
            if !is_whole || !skipped.is_empty() {
                (skipped, found) = self.examine(&edited.text, CONVINCING + 2);
            }
        }
        errors.extend(skipped.into_iter().map(|error| (edited.in_input(error), None)));
        // A repair may mend an error that an `ERROR` had skipped, or cause an earlier one. The first stays the input's.
        if let Some(first) = first {
            errors.retain(|error| error.0.span.start >= first.span.start);
            errors.push((first, None));
        }
        errors.sort_by_key(|error| error.0.span.start);
        errors.dedup_by_key(|error| error.0.span.start);
        errors.truncate(MAX_ERRORS);
        let worded = |(mistake, edit): (Mistake, Option<Edit>)| {
            let advice = edit.and_then(|edit| advice(&edit, &mistake, source, self.language));
            mistake.worded(source, &advice.unwrap_or_default())
        };
        Repaired { edited, errors: errors.into_iter().map(worded).collect() }
    }

    /// The repair for one error, with whether it is known to be the last, and the effort that is left.
    fn best_edit(
        &self,
        edited: &Edited,
        scene: &Scene,
        skipped: Option<&Mistake>,
        effort: usize,
    ) -> (Option<(Edit, bool)>, usize) {
        // An error that an `ERROR` has skipped stays as it is.
        let floor = skipped.map_or(0, |error| error.span.end.min(scene.offset)).max(edited.floor());
        let (text, has_skips) = (&edited.text[..], skipped.is_some());
        let mut search =
            Search { trials: Trials::new(self, text, scene, has_skips, effort - effort / 3), floor, best: None };
        search.one_token();
        search.drop_needless_blank();
        let left = search.trials.effort + effort / 3;
        if let Some(edit) = search.best {
            return (Some((edit, search.trials.is_whole())), left);
        }
        let Some(scene) = &self.examine(text, LONGEST_DELETION).1 else { return (None, left) };
        let mut search = Search { trials: Trials::new(self, text, scene, has_skips, left), floor, best: None };
        search.several_tokens();
        (search.best.map(|edit| (edit, false)), search.trials.effort)
    }

    /// Deletes the rest of the text, from as late a place as leaves something that can be finished.
    fn cut_off(&self, edited: &mut Edited, scene: &Scene, source: &str, effort: usize) {
        let mut cuts: Vec<usize> =
            scene.rounds.windows(2).filter(|pair| pair[0].1 < pair[1].0.start).map(|pair| pair[0].1).collect();
        cuts.extend(scene.rounds.last().map(|round| round.1));
        if cuts.len() > CUTS {
            cuts.drain(CUTS / 2..cuts.len() - CUTS / 2);
        }
        for cut in [scene.gap_start].into_iter().chain(cuts.into_iter().rev()).chain([0]) {
            if edited.floor() > cut {
                edited.undo_after(cut, source);
            }
            let Some(kept) = edited.text.get(..cut) else { continue };
            let ending = match self.examine(kept, 0) {
                (_, None) => Some(Edit::default()),
                (errors, Some(scene)) if !scene.is_final && scene.offset >= kept.trim_end().len() => {
                    let trials = Trials::new(self, kept, &scene, errors.len() > 1, effort);
                    let mut search = Search { trials, floor: 0, best: None };
                    search.finish(Edit { range: cut..cut, ..Edit::default() }, scene.here).map(|(edit, _)| edit)
                }
                _ => None,
            };
            if ending.is_some() || cut == 0 {
                let deleted = self.last_units(&edited.text, cut);
                return edited.make(Edit { range: cut..edited.text.len(), deleted, ..ending.unwrap_or_default() });
            }
        }
    }
}
