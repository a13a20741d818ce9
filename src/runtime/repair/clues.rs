//! Finds the brackets that lack a partner, and from the indentation where that should be.
//!
//! This reads tokens without the parser, so it may be wrong. It only suggests repairs, and adds to their prices.

use core::ops::Range;

use super::edits::Edited;
use super::judge::{Judge, Parsers};
use super::quotes::end_of_quoted;
use super::units::{Unit, Units};
use crate::runtime::brackets::Role;
use crate::runtime::input::Input;
use crate::runtime::text::{is_quote, line_end, margin_before};

/// How many open brackets a line or a closer looks at.
const LOOKED_DOWN: usize = 32;
/// A closer in the middle of a line has its opener within so many bytes, unless the indentation says otherwise.
const NEARBY: usize = 512;
/// It may still close a bracket whose indented lines have ended, but only within so many bytes.
const SOON: usize = 80;

/// A bracket without a partner.
#[derive(Clone)]
pub(crate) struct Clue {
    pub(crate) role: Role,
    pub(crate) bracket: Range<usize>,
    /// That of its line.
    pub(crate) indentation: usize,
    /// The end of the line on which its partner belongs, if the indentation says so.
    pub(crate) place: Option<usize>,
    /// Where an edit can restore the balance, and where that agrees with the indentation.
    pub(crate) zone: Range<usize>,
    pub(crate) likely: Range<usize>,
    /// Whether the indentation tells it from the other brackets of its sort.
    pub(crate) is_firm: bool,
}

struct OpenBracket {
    sort: u8,
    span: Range<usize>,
    line: Line,
    /// The gap after the last line that is indented under it, once another has come.
    left_at: Option<Range<usize>>,
    /// The clues inside it whose zones end with it.
    inside: Vec<Clue>,
}

#[derive(Clone, Copy, Default)]
struct Line {
    start: usize,
    /// After a closer, that of the line with its opener.
    indentation: usize,
}

#[derive(Default)]
struct Survey {
    open: Vec<OpenBracket>,
    /// Closers that are indented more than the opener which they took. A later one may claim that opener.
    doubted: Vec<(OpenBracket, Clue)>,
    /// The indented blocks that are open: their indentation, and the line before each with the gap after it.
    levels: Vec<(usize, Line, Range<usize>)>,
    /// The same for the block that the current line has ended.
    header: Option<(Line, Range<usize>)>,
    line: Line,
    is_indented: bool,
    /// The clues whose zones have ended, and those whose zones end with the text.
    clues: Vec<Clue>,
    outside: Vec<Clue>,
}

impl<P: Parsers> Judge<'_, P> {
    /// In terms of the input, and in the order of their zones' ends.
    pub(crate) fn clues_in(&self, edited: &Edited) -> Vec<Clue> {
        let (text, mut survey, mut previous_end) = (&edited.text[..], Survey::default(), 0);
        let mut input = self.engine(text).input;
        let (mut at, mut searched) = (input.origin(), 0);
        while let Some((mut unit, next)) = input.unit_at(at) {
            at = next;
            // A scannerless rule would read such a string, and the lexer would find brackets in it.
            if let Some(end) = P::Input::position_of(0).and_then(|_| self.end_of_string(text, &unit, &mut searched)) {
                (unit.span.end, at) = (end, P::Input::position_of(end).unwrap_or(at));
            }
            if !unit.has_text() || text.as_bytes()[unit.span.start].is_ascii_whitespace() {
                continue;
            }
            let (role, margin) = (self.role_of(&unit), margin_before(text, unit.span.start));
            if let Some(margin) = &margin {
                let width = width_of(&text[margin.clone()]);
                survey.start_line(
                    Line { start: margin.start, indentation: width },
                    previous_end..unit.span.start,
                    role,
                );
            }
            previous_end = unit.span.end;
            match role {
                Role::Opens(sort) => survey.open.push(OpenBracket {
                    sort,
                    span: unit.span,
                    line: survey.line,
                    left_at: None,
                    inside: Vec::new(),
                }),
                Role::Closes(sort) => survey.close(sort, unit.span, margin.is_some()),
                _ => {}
            }
        }
        survey.give_up_from(0, text.len());
        let outside = core::mem::take(&mut survey.outside);
        survey.end_zones(outside, text.len());
        let in_input = |range: &Range<usize>| edited.end_in_input(range.start)..edited.start_in_input(range.end);
        for clue in &mut survey.clues {
            if !survey.is_indented {
                (clue.place, clue.is_firm, clue.likely) = (None, false, clue.zone.clone());
            } else if !clue.is_firm {
                clue.likely = clue.zone.start.max(clue.bracket.start.saturating_sub(NEARBY))..clue.bracket.end;
            }
            (clue.zone, clue.likely) = (in_input(&clue.zone), in_input(&clue.likely));
            (clue.bracket, clue.place) =
                (edited.span_in_input(clue.bracket.clone()), clue.place.map(|at| edited.end_in_input(at)));
        }
        survey.clues
    }

    /// If the unit is only the start of a string. Up to `searched`, the text has an unclosed one.
    fn end_of_string(&self, text: &str, unit: &Unit, searched: &mut usize) -> Option<usize> {
        let rest =
            text.get(unit.span.start..).filter(|rest| unit.span.start >= *searched && rest.starts_with(is_quote))?;
        let quote = self
            .language
            .samples
            .quotes
            .iter()
            .find(|it| it.opener == it.closer && rest.starts_with(&it.opener[..]))?;
        let start = unit.span.start + quote.opener.len();
        let end = end_of_quoted(text.as_bytes(), start, quote.closer.as_bytes(), quote.spans_lines);
        if end.is_none() {
            *searched = if quote.spans_lines { text.len() } else { line_end(text, start) };
        }
        end.filter(|&end| end > unit.span.end)
    }
}

pub(crate) fn width_of(margin: &str) -> usize {
    margin.bytes().map(|byte| if byte == b'\t' { 8 } else { 1 }).sum()
}

impl Survey {
    /// `gap` lies before the line's first token, whose role is `first`.
    fn start_line(&mut self, line: Line, gap: Range<usize>, first: Role) {
        let width = line.indentation;
        let is_settled = |open: &OpenBracket| match open.line.indentation.cmp(&width) {
            core::cmp::Ordering::Equal => first != Role::Closes(open.sort),
            order => order.is_gt(),
        };
        for open in self.open.iter_mut().rev().take(LOOKED_DOWN).take_while(|open| is_settled(open)) {
            open.left_at.get_or_insert(gap.clone());
        }
        while self.doubted.last().is_some_and(|doubt| is_settled(&doubt.0)) {
            self.doubted.pop();
        }
        self.header = None;
        while self.levels.last().is_some_and(|level| level.0 > width) {
            self.header = self.levels.pop().map(|(_, line, gap)| (line, gap));
        }
        if width > self.levels.last().map_or(0, |level| level.0) {
            self.levels.push((width, self.line, gap));
            self.is_indented = true;
        }
        self.line = line;
    }

    fn close(&mut self, sort: u8, span: Range<usize>, starts_line: bool) {
        let width = self.line.indentation;
        // Else two mistakes that are far apart would pair up.
        let is_stale = |open: &&OpenBracket| {
            let is_long_left = open.left_at.as_ref().is_some_and(|gap| gap.end + SOON < span.start);
            self.is_indented && is_long_left && !(starts_line && width <= open.line.indentation)
        };
        let stale = self.open.iter().rev().take(LOOKED_DOWN).take_while(is_stale).count();
        self.give_up_from(self.open.len() - stale, span.end);
        let is_level = |open: &OpenBracket| starts_line && open.sort == sort && open.line.indentation == width;
        // A bracket whose indented lines still go on shields those around it.
        let is_over = |open: &&OpenBracket| open.left_at.is_some() || open.span.start >= self.line.start;
        let count = self.open.iter().rev().take(LOOKED_DOWN).take_while(is_over).count();
        let reachable = self.open.iter().enumerate().rev().take(count + 1);
        let level = reachable.clone().find(|(_, open)| is_level(open));
        if level.is_none() && self.doubted.last().is_some_and(|doubt| is_level(&doubt.0)) {
            if let Some((_, stray)) = self.doubted.pop() {
                self.add(Clue { is_firm: true, ..stray }, sort, 0);
            }
            return;
        }
        let partner = level.or(reachable.clone().find(|(_, open)| open.sort == sort)).map(|(index, _)| index);
        self.give_up_from(partner.map_or(self.open.len(), |index| index + 1), span.end);
        let mut opener = partner.and_then(|_| self.open.pop());
        if let Some(opener) = &mut opener {
            self.end_zones(core::mem::take(&mut opener.inside), span.end);
        }
        let from = opener.as_ref().or(self.open.last()).map_or(0, |outer| outer.span.start);
        let header = self.header.as_ref();
        let likely = header.map_or(self.line.start..span.end, |(line, gap)| line.start..gap.end);
        let (place, zone) = (header.map(|header| header.1.start), from.min(likely.start)..span.end);
        let is_firm = starts_line && header.map_or(true, |header| header.0.indentation >= width);
        let stray = Clue { role: Role::Closes(sort), bracket: span, indentation: width, place, zone, likely, is_firm };
        match opener {
            None => self.clues.push(stray),
            Some(opener) if opener.span.start < self.line.start => {
                self.line.indentation = if starts_line { width } else { opener.line.indentation };
                self.doubted.extend((opener.line.indentation < width).then_some((opener, stray)));
            }
            Some(_) => {}
        }
    }

    /// The open brackets from `index` on are unclosed, as is plain at `end`.
    fn give_up_from(&mut self, index: usize, end: usize) {
        if index == self.open.len() {
            return;
        }
        // The closer goes to the first of them that has its sort, and then those below stay open.
        let mut taken: Option<u8> = None;
        let closer = self.open[..index].last().map(|partner| partner.sort);
        // In `f({ g({` without one `})`, each closer fits the bracket two places further in, and so shows nothing.
        let shifted = self.open[..index].iter().rev().zip(self.open.iter().rev()).take(LOOKED_DOWN);
        let fitting = shifted.take_while(|(meant, got)| meant.sort == got.sort).count();
        for OpenBracket { sort, span, line, left_at, inside } in self.open.split_off(index).into_iter().rev() {
            taken = taken.or(closer.filter(|&closer| closer == sort));
            // Closing the bracket around it would restore the balance too.
            let outer = self.open.last().filter(|outer| outer.sort == sort);
            let zone = outer.map_or(line.start, |outer| outer.span.start.min(line.start))..end;
            let place = left_at.as_ref().map(|gap| gap.start);
            let (role, likely) = (Role::Opens(sort), line.start..left_at.map_or(end, |gap| gap.end));
            let clue = Clue { role, bracket: span, indentation: line.indentation, place, zone, likely, is_firm: true };
            self.add(clue, taken.unwrap_or(sort), fitting);
            self.end_zones(inside, end);
        }
    }

    /// The parser pairs brackets of one sort by their count, and so may go on up to a closer of another.
    /// It is known to pass the closers of so many `fitting` brackets.
    fn add(&mut self, clue: Clue, sort: u8, fitting: usize) {
        let outer = self.open.iter_mut().rev().take(LOOKED_DOWN).skip(fitting).find(|open| open.sort != sort);
        let waiting = outer.map_or(&mut self.outside, |outer| &mut outer.inside);
        // Where the indentation is merely unusual, an opener and its closer are both blamed.
        let is_partner = |stray: &Clue| stray.role == clue.role.partner() && clue.likely.contains(&stray.bracket.start);
        if waiting.last().is_some_and(is_partner) {
            waiting.pop();
        } else {
            waiting.push(clue);
        }
    }

    fn end_zones(&mut self, clues: Vec<Clue>, end: usize) {
        self.clues.extend(clues.into_iter().map(|clue| Clue { zone: clue.zone.start..end, ..clue }));
    }
}
