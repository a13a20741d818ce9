//! Puts a repair into words.

use super::edits::Edit;
use super::scene::Unit;
use crate::runtime::language::Language;
use crate::runtime::report::lines::Place;
use crate::runtime::report::mistake::Mistake;
use crate::runtime::report::snippet::quote;

/// What the message for `mistake` says of its repair, if that is of one token.
pub(crate) fn advice(edit: &Edit, mistake: &Mistake, source: &str, language: Language<'_>) -> Option<String> {
    let inserted = |number: usize| match &language.samples.all[number] {
        sample if sample.has_name => language.program.terms[sample.terminal as usize].0.to_string(),
        sample => format!("something like {}", quote(&sample.text)),
    };
    let deleted = |unit: &Unit| if unit.is_layout { "the line end".into() } else { quote(&source[unit.span.clone()]) };
    let advice = match (&edit.inserted[..], &edit.deleted[..]) {
        ([], []) if language.samples.has_layout => "change the indentation".to_string(),
        (&[number], []) => format!("insert {}", inserted(number)),
        ([], [unit]) => format!("remove {}", deleted(unit)),
        (&[number], [unit]) => format!("replace {} with {}", deleted(unit), inserted(number)),
        _ => return None,
    };
    let place = Place::FIRST.moved_to(source, edit.deleted.first().map_or(edit.range.end, |unit| unit.span.start));
    let is_adjacent = source.get(edit.range.start..mistake.span.start).is_some_and(|between| between.trim().is_empty());
    if is_adjacent && place.line == Place::FIRST.moved_to(source, mistake.span.start).line {
        return Some(format!("; {advice}"));
    }
    Some(format!("; {advice} at line {}, column {}", place.line, place.column))
}
