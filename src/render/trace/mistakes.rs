//! The errors and repairs of a recovery as the page's data, which `templates/pages/trace-repairs.js` reads.

use serde_json::{json, Value};

use super::places::Places;
use super::repairs::{Repair, Repairs};
use crate::render::printable;
use crate::runtime::report::error::ParseError;

/// How many bytes are kept from each end of a long removed text.
const KEPT: usize = 500;

/// A repair, an error or both, in the order of the input. An error that an `ERROR` has skipped has no repair.
pub(super) fn mistakes(repairs: &Repairs, places: &Places<'_>) -> Vec<Value> {
    let mut rows: Vec<(usize, Option<&Repair>, Option<&ParseError>)> =
        repairs.all.iter().map(|repair| (repair.removed.start, Some(repair), None)).collect();
    for error in &repairs.errors {
        // A repair lies at its error or a little before it.
        match repairs.last_up_to(error.span.start).filter(|&index| rows[index].2.is_none()) {
            Some(index) => rows[index].2 = Some(error),
            None => rows.push((error.span.start, None, Some(error))),
        }
    }
    rows.sort_by_key(|row| row.0);
    let mut mistakes = Vec::new();
    for (_, repair, error) in rows {
        let error = error.map(|error| error_data(error, repairs));
        mistakes.push(json!({ "repair": repair.map(|repair| repair_data(repair, places)), "error": error }));
    }
    mistakes
}

fn repair_data(repair: &Repair, places: &Places<'_>) -> Value {
    let Repair { removed, removes_tokens, inserted, stand_ins, description } = repair;
    json!({
        "description": printable(description),
        "place": places.line_and_column(removed.start),
        "placeAfter": places.line_and_column(removed.end),
        "removed": abridged(&places.input[removed.clone()]),
        "removesTokens": removes_tokens,
        "start": inserted.start,
        "end": inserted.end,
        "standIns": Vec::from_iter(stand_ins.iter().map(|(bytes, name)| (bytes.start, bytes.end, printable(name)))),
    })
}

fn error_data(error: &ParseError, repairs: &Repairs) -> Value {
    let offset = error.span.start;
    json!({
        "message": printable(error.message()),
        "place": [error.line(), error.column()],
        "offset": repairs.in_text(offset),
        "isRemoved": repairs.all.iter().any(|repair| repair.removed.contains(&offset)),
    })
}

fn abridged(text: &str) -> String {
    if text.len() <= 4 * KEPT {
        return text.to_string();
    }
    format!("{} … {}", &text[..text.floor_char_boundary(KEPT)], &text[text.floor_char_boundary(text.len() - KEPT)..])
}
