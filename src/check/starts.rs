//! Finds the entry rules.

use super::expand::Parts;
use super::Options;
use crate::diagnostic::{closest, Diagnostic};
use crate::error::Error;
use crate::grammar::settings::Settings;
use crate::grammar::{Rule, RuleId};
use crate::source::Span;

/// Faults in the grammar go to `report`. A wrong name in the options is the `Err`.
pub(super) fn find(
    parts: &Parts,
    settings: &Settings,
    options: &Options,
    is_fully_read: bool,
    report: &mut Vec<Diagnostic>,
) -> Result<Vec<RuleId>, Error> {
    let mut starts = Vec::new();
    for name in &options.starts {
        let fault = |(message, hint)| Error::Usage(format!("--start: {message}; {hint}"));
        starts.push(entry_rule(parts, name).map_err(fault)?);
    }
    for name in settings.starts.iter().filter(|_| options.starts.is_empty()) {
        match entry_rule(parts, &name.text) {
            Ok(rule) => starts.push(rule),
            Err((message, hint)) => report.push(Diagnostic::error(name.span, message).hint(hint)),
        }
    }
    if options.starts.is_empty() && settings.starts.is_empty() {
        let first =
            |is_wanted: fn(&Rule) -> bool| parts.rules.iter().position(|rule| can_start(rule) && is_wanted(rule));
        starts.extend(first(|rule| rule.name.text == "start").or(first(|rule| !rule.is_imported)).or(first(|_| true)));
        if starts.is_empty() && is_fully_read {
            let error = Diagnostic::error(Span::default(), "the grammar has no rule to start with");
            report.push(error.hint("add one, such as `start: NAME+`"));
        }
    }
    let mut seen = std::collections::HashSet::new();
    starts.retain(|&rule| seen.insert(rule));
    let (typed, untyped): (Vec<&Rule>, Vec<&Rule>) =
        starts.iter().map(|&id| &parts.rules[id]).partition(|rule| rule.ty.is_some());
    if let (Some(typed), Some(untyped)) = (typed.first(), untyped.first()) {
        let message = format!("the entry rule `{}` has no type, but `{}` has one", untyped.name.text, typed.name.text);
        report.push(
            Diagnostic::error(untyped.name.span, message)
                .hint("a parser gives either trees or values: type all entry rules or none"),
        );
    }
    Ok(starts)
}

fn can_start(rule: &Rule) -> bool {
    rule.instance.is_empty() && !rule.is_invalid()
}

/// The rule, or a message and a hint.
fn entry_rule(parts: &Parts, name: &str) -> Result<RuleId, (String, String)> {
    parts.rules.iter().position(|rule| can_start(rule) && rule.name.text == name).ok_or_else(|| {
        if parts.rules.iter().chain(&parts.tokens).chain(&parts.templates).any(|rule| rule.name.text == name) {
            let hint = "tokens, `invalid_` rules and rules with parameters cannot; add a plain rule that uses it";
            return (format!("`{name}` cannot start a parse"), hint.to_string());
        }
        let meant =
            closest(name, parts.rules.iter().filter(|rule| can_start(rule)).map(|rule| rule.name.text.as_str()));
        let hint =
            meant.map_or("name one of the grammar's rules".to_string(), |meant| format!("did you mean `{meant}`?"));
        (format!("there is no rule `{name}`"), hint)
    })
}
