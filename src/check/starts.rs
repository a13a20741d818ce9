//! Finds the entry rules.

use super::expand::Parts;
use super::Options;
use crate::diagnostic::{closest, Diagnostic};
use crate::error::Error;
use crate::grammar::settings::Settings;
use crate::grammar::{Rule, RuleId};
use crate::notation::{Hint, Notation};
use crate::source::{Sources, Span};

/// Faults in the grammar go to `report`. A wrong name in the options is the `Err`.
pub(super) fn find(
    parts: &Parts,
    settings: &Settings,
    sources: &Sources,
    options: &Options,
    is_fully_read: bool,
    report: &mut Vec<Diagnostic>,
) -> Result<Vec<RuleId>, Error> {
    let mut starts = Vec::new();
    for name in &options.starts {
        let usage = |fault: Diagnostic| {
            Error::Usage(format!("--start: {}; {}", fault.message, fault.hint_in(Notation::Gram).unwrap_or_default()))
        };
        starts.push(entry_rule(parts, sources, name, Span::default()).map_err(usage)?);
    }
    // pest names no entry, so each rule is one. But only the root of a single entry has a typed view.
    let is_pest = settings.starts.first().is_some_and(|name| Notation::at(name.span, sources) == Notation::Pest);
    let count = if is_pest && settings.ast.is_some() { 1 } else { usize::MAX };
    for name in settings.starts.iter().take(count).filter(|_| options.starts.is_empty()) {
        match entry_rule(parts, sources, &name.text, name.span) {
            Ok(rule) => starts.push(rule),
            Err(fault) => report.push(fault),
        }
    }
    if options.starts.is_empty() && settings.starts.is_empty() {
        let first =
            |is_wanted: &dyn Fn(&Rule) -> bool| parts.rules.iter().position(|rule| can_start(rule) && is_wanted(rule));
        let is_skipped = |rule: &Rule| settings.skip.iter().flatten().any(|skipped| skipped.text == rule.name.text);
        let named =
            first(&|rule| rule.name.text == "start" && !Notation::at(rule.name.span, sources).has_plain_names());
        // Tokens and comments are often written first.
        let own = first(&|rule| !(rule.is_imported || rule.is_token() || (rule.is_scannerless && is_skipped(rule))));
        starts.extend(named.or(own).or(first(&|rule| !rule.is_token())).or(first(&|_| true)));
        if starts.is_empty() && is_fully_read {
            let error = Diagnostic::error(Span::default(), "the grammar has no rule to start with");
            report.push(error.hint(Hint::AddFirstRule));
        }
    }
    let mut seen = std::collections::HashSet::new();
    starts.retain(|&rule| seen.insert(rule));
    let (typed, untyped): (Vec<&Rule>, Vec<&Rule>) =
        starts.iter().map(|&id| &parts.rules[id]).partition(|rule| rule.ty.is_some());
    if let (Some(typed), Some(untyped)) = (typed.first(), untyped.first()) {
        let message = format!("the entry rule `{}` has no type, but `{}` has one", untyped.name.text, typed.name.text);
        let hint = "a parser gives either trees or values: type all entry rules or none";
        report.push(Diagnostic::error(untyped.name.span, message).hint(hint));
    }
    Ok(starts)
}

fn can_start(rule: &Rule) -> bool {
    rule.instance.is_empty() && !rule.is_invalid
}

fn entry_rule(parts: &Parts, sources: &Sources, name: &str, span: Span) -> Result<RuleId, Diagnostic> {
    let is_exact = |rule: &Rule| can_start(rule) && rule.name.text == name;
    let is_in_other_case = |rule: &Rule| {
        rule.name.text.eq_ignore_ascii_case(name) && Notation::at(rule.name.span, sources) == Notation::Abnf
    };
    if let Some(rule) = parts.rules.iter().position(is_exact).or_else(|| parts.rules.iter().position(is_in_other_case))
    {
        return Ok(rule);
    }
    if parts.rules.iter().chain(&parts.tokens).chain(&parts.templates).any(|rule| rule.name.text == name) {
        let hint = "tokens, `invalid_` rules and rules with parameters cannot; add a plain rule that uses it";
        return Err(Diagnostic::error(span, format!("`{name}` cannot start a parse")).hint(hint));
    }
    let error = Diagnostic::error(span, format!("there is no rule `{name}`")).hint("name one of the grammar's rules");
    let candidates = parts.rules.iter().filter(|rule| can_start(rule)).map(|rule| rule.name.text.as_str());
    Err(error.did_you_mean(closest(name, candidates)))
}
