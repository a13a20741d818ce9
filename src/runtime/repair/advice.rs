//! Puts a repair into words, and makes the rest of its error agree with it.

use super::edits::{Edit, Insertion};
use crate::runtime::brackets::Role;
use crate::runtime::language::Language;
use crate::runtime::report::error::{ErrorKind, ParseError};
use crate::runtime::report::lines::Lines;
use crate::runtime::report::mistake::Mistake;
use crate::runtime::report::snippet::quote;

/// What was done about a mistake.
pub(crate) enum Remedy {
    Edit(Edit),
    /// An `ERROR` has skipped it, or the rest of the input was cut off.
    None,
    /// The search for a repair has passed its limit.
    GaveUp,
}

pub(crate) fn advised(mut mistake: Mistake, remedy: Remedy, lines: &Lines<'_>, language: Language<'_>) -> ParseError {
    let place_of = |offset: usize| lines.place(offset);
    let edit = match remedy {
        Remedy::Edit(edit) => edit,
        Remedy::None => return mistake.worded(&place_of),
        Remedy::GaveUp => {
            let error = mistake.worded(&place_of);
            let message = error.message + "; recovery stops here, at its limit on work";
            return ParseError { kind: ErrorKind::Limit, message, ..error };
        }
    };
    let span = edit.deleted.first().map_or(edit.range.end..edit.range.end, |first| first.span.start..edit.range.end);
    let ((line, column), error_line) = (lines.line_column(span.start), lines.line_column(mistake.span.start).0);
    let is_lack = edit.deleted.is_empty() && !edit.inserted.is_empty();
    mistake.earlier_line = (is_lack && line < error_line).then_some(span.start);
    let is_adjacent =
        lines.source.get(edit.range.start..mistake.span.start).is_some_and(|gap| gap.trim_start().is_empty());
    let (is_marked, advice) = (mistake.earlier_line.is_some(), describe(&edit, lines.source, language));
    let mut error = mistake.worded(&place_of);
    error.message += &format!("; {advice}");
    if !is_adjacent || line != error_line {
        error.message += &format!(" at line {line}, column {column}");
        error.other_places =
            error.other_places.into_vec().into_iter().chain((!is_marked).then_some((span, advice))).collect();
    }
    let invents_name = |insertion: &Insertion| insertion.sample(language.samples).is_some_and(|it| !it.is_literal);
    error.fix = (!edit.inserted.iter().any(invents_name)).then(|| Box::new((edit.range, edit.text)));
    error
}

pub(crate) fn describe(edit: &Edit, source: &str, language: Language<'_>) -> String {
    let old = match source[edit.range.clone()].trim() {
        _ if edit.deleted.is_empty() => None,
        "" if edit.deleted.iter().any(|unit| unit.is_layout) => Some("the line end".to_string()),
        "" => Some(quote(&source[edit.range.clone()])),
        text => Some(quote(text)),
    };
    let name = |insertion: &Insertion| {
        let Some(sample) = insertion.sample(language.samples) else { return quote(&edit.text[insertion.span.clone()]) };
        match language.program.terms.get(sample.terminal as usize) {
            None => "a line break".to_string(),
            Some((_, example, Role::Unnamed)) => example.to_string(),
            Some((name, ..)) => name.to_string(),
        }
    };
    let new = Vec::from_iter(edit.inserted.iter().map(name)).join(" ");
    match old {
        None if new.is_empty() => "change the indentation".to_string(),
        None => format!("insert {new}"),
        Some(old) if new.is_empty() => format!("remove {old}"),
        Some(old) => format!("replace {old} with {new}"),
    }
}
