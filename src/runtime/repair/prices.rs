//! The one cost by which repairs are ranked: what they delete and invent, and the errors that they leave.

use core::ops::Range;

use super::clues::Clue;
use super::edits::{Edit, Insertion, QuoteChange};
use super::judge::Parsers;
use super::search::Search;
use super::trials::Ahead;
use crate::runtime::brackets::Role;
use crate::runtime::lex::automaton::INVALID;
use crate::runtime::text::{line_around, margin_before};

pub(crate) type Price = i32;

/// A token that the construct needs: at the end of a line, and after another new one.
pub(crate) const NEEDED: Price = 10;
pub(crate) const ALSO_NEEDED: Price = 4;
/// One that takes the place of another.
pub(crate) const REPLACING: Price = 20;
/// A literal that the construct needs elsewhere, one that ends something, such as `,` or `)`, and any other token.
const ONLY_WAY: Price = 22;
const ENDING: Price = 25;
pub(crate) const GUESSED: Price = 40;
/// A token that only a guess has made necessary.
pub(crate) const AFTER_GUESS: Price = 20;
/// Each of the first few deleted units of a statement or an element, and each further one. So half a line is cheap
/// to drop, but the next mistake is not.
pub(crate) const DELETED: Price = 30;
const DEARLY_DELETED: usize = 3;
const ALSO_DELETED: Price = 6;
const INDENTED: Price = 25;
/// An edit before the error, and for each unit in between, up to so many.
const EARLIER: Price = 6;
const EARLIER_LINE: Price = 20;
const FARTHEST: usize = 12;

/// For each bracket that an edit adds or takes away against the indentation, and without any clue.
const AGAINST_INDENTATION: Price = 70;
const UNBALANCED: Price = 150;
/// For each clue that may explain the error and is ignored, among the last few. It would cause another.
const IGNORED: Price = 40;
const MOST_IGNORED: usize = 3;

/// An error that is left; more if it is on the same line, and more the sooner it comes.
const LEFT: Price = 60;
const LEFT_ON_LINE: Price = 30;
const LEFT_AT_ONCE: Price = 120;

/// The part of a price that more tokens cannot take back, and the part that they can.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bill {
    pub(crate) fixed: Price,
    pub(crate) unbalanced: Price,
}

impl<P: Parsers> Search<'_, P> {
    pub(crate) fn bill(&self, edits: &[Edit]) -> Bill {
        let (mut bill, mut ignored) =
            (Bill::default(), self.due[self.due.len().saturating_sub(MOST_IGNORED)..].to_vec());
        for edit in edits {
            let mut is_pointed_to = self.due.iter().any(|&clue| self.clues[clue].place == Some(edit.range.start));
            self.match_clues(edit, |role, clue| {
                let Some(index) = clue else {
                    // A further closer takes back an opener that is too many, but nothing does so for a closer.
                    let may_be_paired = matches!(role, Role::Closes(_)) || !edit.deleted.is_empty();
                    return *(if may_be_paired { &mut bill.unbalanced } else { &mut bill.fixed }) += UNBALANCED;
                };
                bill.fixed += if self.agrees(&self.clues[index], edit) { 0 } else { AGAINST_INDENTATION };
                is_pointed_to |= self.clues[index].is_firm && edit.range == self.clues[index].bracket;
                ignored.retain(|&due| due != index);
            });
            bill.fixed += self.price_of_deleted(edit) + self.price_of_inserted(edit);
            bill.fixed += if is_pointed_to { 0 } else { self.price_of_distance(edit) };
        }
        // What an open quote has swallowed was never counted.
        if !edits[0].is_relexing() {
            for &clue in &ignored {
                let may_be_served = touches(&self.clues[clue].likely, &edits[0].range);
                *(if may_be_served { &mut bill.unbalanced } else { &mut bill.fixed }) += IGNORED;
            }
        }
        bill
    }

    /// Whether an edit deletes a bracket on the line of the one that lacks a partner, or adds one where that belongs.
    fn agrees(&self, clue: &Clue, edit: &Edit) -> bool {
        if !clue.is_firm || !edit.deleted.iter().any(|unit| self.trials.judge.role_of(unit) == clue.role) {
            return touches(&clue.likely, &edit.range);
        }
        let between = edit.range.end.min(clue.bracket.end)..edit.range.start.max(clue.bracket.start);
        self.source().get(between).map_or(true, |text| !text.contains(['\n', '\r']))
    }

    pub(crate) fn price_of_rest(&self, edit: &Edit, ahead: &Ahead) -> Price {
        let &Ahead::Error(offset, units) = ahead else { return 0 };
        let is_on_line =
            self.source().get(self.scene().offset..offset).is_some_and(|text| !text.contains(['\n', '\r']));
        let price = LEFT + LEFT_AT_ONCE / units.max(1) as Price + if is_on_line { LEFT_ON_LINE } else { 0 };
        // A wrong guess at the end of a string turns all later ones inside out, so more errors will follow.
        let is_guessed_quote = edit.closed_quote().is_some() && edit.inserted[0].is_guess;
        price + if is_guessed_quote { UNBALANCED } else { 0 }
    }

    fn price_of_deleted(&self, edit: &Edit) -> Price {
        let (mut price, mut count) = (0, 0);
        if edit.quote == QuoteChange::Dropped {
            return DELETED;
        }
        for unit in &edit.deleted {
            // A stray character beyond the error is a mistake of its own.
            price += if unit.kind == INVALID && unit.span.start > self.scene().offset { LEFT } else { 0 };
            price += if count < DEARLY_DELETED { DELETED } else { ALSO_DELETED };
            let ends_part = self.trials.judge.role_of(unit) == Role::Separator || self.ends_line(unit.span.end);
            count = if ends_part { 0 } else { count + 1 };
        }
        price
    }

    fn price_of_inserted(&self, edit: &Edit) -> Price {
        let mut price = if edit.has_margin && !edit.text.starts_with('\n') { INDENTED } else { 0 };
        for (index, insertion) in edit.inserted.iter().enumerate() {
            price += match (index, insertion.is_guess) {
                (0, false) if edit.has_margin || self.ends_line(edit.range.end) || edit.closed_quote().is_some() => {
                    NEEDED
                }
                (0, _) if !edit.deleted.is_empty() => REPLACING,
                (0, false) if insertion.sample(self.samples()).is_some_and(|sample| sample.is_literal) => ONLY_WAY,
                (0, _) if self.is_ending(insertion) => ENDING,
                (0, _) | (_, true) => GUESSED,
                (_, false) if edit.inserted[index - 1].is_guess => AFTER_GUESS,
                (_, false) => ALSO_NEEDED,
            };
        }
        price
    }

    fn is_ending(&self, insertion: &Insertion) -> bool {
        match insertion.sample(self.samples()) {
            Some(sample) => sample.is_ending(),
            None => !insertion.is_guess,
        }
    }

    /// The end of a line is a likely place for a mistake, wherever the parse notices it.
    pub(crate) fn price_of_distance(&self, edit: &Edit) -> Price {
        let scene = self.scene();
        if let Some(opener) = edit.closed_quote() {
            // A comment that runs into the next one is a sure sign.
            let is_string = edit.text.starts_with(&self.source()[opener.clone()]);
            return if is_string && line_around(self.source(), opener.start).end < scene.gap_start {
                FARTHEST as Price
            } else {
                0
            };
        }
        let between = scene.units[scene.index_at(edit.range.end).min(scene.here)..scene.here].iter();
        let units = between.filter(|unit| unit.has_text()).take(FARTHEST).count() as Price;
        let is_plain = edit.inserted.iter().all(|insertion| !insertion.is_guess && edit.deleted.is_empty());
        let line_before =
            self.source().get(edit.range.end..scene.offset).is_some_and(|text| text.contains(['\n', '\r']));
        let is_margin =
            edit.deleted.is_empty() && !line_before && margin_before(self.source(), edit.range.end).is_some();
        match units {
            0 if self.ends_line(edit.range.end) => 0,
            0 => 1 + if edit.range.start < scene.offset && !edit.deleted.is_empty() { EARLIER } else { 0 },
            _ if is_margin => EARLIER + units,
            _ if is_plain && self.ends_line(edit.range.end) => units,
            _ if line_before => EARLIER_LINE + 3 * units,
            _ => EARLIER + 3 * units,
        }
    }

    /// For each bracket by which an edit changes the balance, gives `visit` the role of which there is then one
    /// less, and the index of the clue that asks for that.
    pub(crate) fn match_clues(&self, edit: &Edit, mut visit: impl FnMut(Role, Option<usize>)) {
        if edit.is_relexing() {
            return;
        }
        let mut removed = unpaired(edit.deleted.iter().map(|unit| self.trials.judge.role_of(unit)));
        for role in unpaired(edit.inserted.iter().map(|insertion| insertion.role(self.samples()))) {
            // Inserting a bracket does what deleting its partner would.
            removed.push(role.partner());
        }
        let mut taken = Vec::new();
        for role in removed {
            let fits = |&index: &usize| {
                self.clues[index].role == role
                    && touches(&self.clues[index].zone, &edit.range)
                    && !taken.contains(&index)
            };
            let rank = |&index: &usize| (!self.agrees(&self.clues[index], edit), !self.due.contains(&index));
            let clue = (0..self.clues.len()).filter(fits).min_by_key(rank);
            taken.extend(clue);
            visit(role, clue);
        }
    }
}

/// The brackets that have no partner among these.
pub(crate) fn unpaired(roles: impl Iterator<Item = Role>) -> Vec<Role> {
    let mut left: Vec<Role> = Vec::new();
    for role in roles.filter(|role| *role != role.partner()) {
        if matches!(role, Role::Closes(_)) && left.last() == Some(&role.partner()) {
            left.pop();
        } else {
            left.push(role);
        }
    }
    left
}

/// Ranges that only meet count too.
pub(crate) fn touches(one: &Range<usize>, other: &Range<usize>) -> bool {
    one.start <= other.end && other.start <= one.end
}
