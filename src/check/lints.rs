//! Warns of what is allowed but probably not meant.

use std::collections::HashSet;

use super::hidden::hidden_alternatives;
use super::juxtaposition::operators_taken_as_operands;
use super::number_dots::dots_taken_by_numbers;
use super::partial_labels::choices_left_out;
use super::skipped::skipped_terminals;
use super::token_slips::{rules_meant_as_tokens, shadowed_tokens, unskipped_tokens};
use super::Checked;
use crate::check::properties::Properties;
use crate::diagnostic::Diagnostic;
use crate::grammar::{call_graph, Expr, ExprKind, Rule, Target};
use crate::notation::{Hint, Notation};
use crate::source::Span;
use crate::support::graph::{components, is_cycle, reachable};

pub(super) fn lint(grammar: &Checked, templates: &[Rule]) -> Vec<Diagnostic> {
    let properties = Properties::of(grammar);
    let mut warnings = Vec::new();
    if !grammar.is_context_free() {
        warnings.extend(hidden_alternatives(grammar, &properties));
        warnings.extend(recursion_on_both_sides(grammar));
    }
    warnings.extend(unused_rules(grammar, templates));
    warnings.extend(empty_repeats(grammar, &properties));
    warnings.extend(items_after_end(grammar, &properties));
    warnings.extend(operators_taken_as_operands(grammar));
    let used = grammar.rules.iter().flat_map(Rule::targets).filter_map(Target::terminal).collect();
    warnings.extend(shadowed_tokens(grammar, &used));
    warnings.extend(unskipped_tokens(grammar, &used));
    warnings.extend(dots_taken_by_numbers(grammar, &properties));
    warnings.extend(choices_left_out(grammar));
    warnings.extend(skipped_terminals(grammar));
    warnings.extend(rules_meant_as_tokens(grammar));
    // An ANTLR grammar is not its user's to change, and means just what it does to ANTLR.
    warnings.retain(|warning| Notation::at(warning.span, &grammar.sources) != Notation::Antlr);
    warnings.extend(rules_that_never_match(grammar, &properties));
    warnings.extend(unused_actions(grammar));
    warnings
}

fn unused_rules(grammar: &Checked, templates: &[Rule]) -> Vec<Diagnostic> {
    let calls = call_graph(&grammar.rules);
    // `--start` picks an entry for one run; the grammar's own entries still use their rules.
    let declared: HashSet<&str> = grammar.settings.starts.iter().map(|name| name.text.as_str()).collect();
    let is_entry =
        |rule: &Rule| declared.contains(rule.name.text.as_str()) || (declared.is_empty() && rule.name.text == "start");
    let mut entries: Vec<usize> = (0..calls.len()).filter(|&rule| is_entry(&grammar.rules[rule])).collect();
    if entries.is_empty() {
        entries.extend(grammar.rules.iter().position(|rule| !rule.is_imported && !rule.is_token()));
    }
    entries.extend((0..calls.len()).filter(|&rule| grammar.rules[rule].has_unseen_use));
    entries.extend(&grammar.skip_rules);
    let is_reached = reachable(&calls, entries.into_iter().chain(grammar.starts.iter().copied()));
    let used: HashSet<&str> =
        grammar.rules.iter().zip(is_reached).filter(|pair| pair.1).map(|pair| &pair.0.name.text[..]).collect();
    let written = grammar.rules.iter().chain(templates).filter(|rule| !rule.is_imported && !rule.is_inner_level());
    let warn = |rule: &Rule| {
        let message = format!("the rule `{}` is unused: no entry rule leads to it", rule.name.text);
        Diagnostic::warning(rule.name.span, message).hint(Hint::UseRule)
    };
    written.filter(|rule| !used.contains(&rule.name.text[..])).map(warn).collect()
}

/// Reports the causes, and not each rule that merely calls one.
fn rules_that_never_match(grammar: &Checked, properties: &Properties<'_>) -> Vec<Diagnostic> {
    let is_hopeless = |&rule: &usize| !properties.of_rules[rule].can_match;
    let calls: Vec<Vec<usize>> =
        grammar.rules.iter().map(|rule| rule.callees().into_iter().filter(is_hopeless).collect()).collect();
    // A rule with parameters is at fault only if none of its copies can match.
    let hopeful: HashSet<Span> =
        (0..calls.len()).filter(|rule| !is_hopeless(rule)).map(|rule| grammar.rules[rule].name.span).collect();
    let mut warnings = Vec::new();
    for component in components(&calls) {
        let is_recursive = is_cycle(&calls, &component);
        for rule in component.into_iter().filter(is_hopeless).filter(|&rule| is_recursive || calls[rule].is_empty()) {
            let hint = match is_recursive {
                true => "every alternative needs the rule again; add one that does not".into(),
                false => Hint::AllowMatch,
            };
            let name = &grammar.rules[rule].name;
            if !hopeful.contains(&name.span) {
                let message = format!("the rule `{}` can never match", name.text);
                warnings.push(Diagnostic::warning(name.span, message).hint(hint));
            }
        }
    }
    warnings
}

fn empty_repeats(grammar: &Checked, properties: &Properties<'_>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for expr in grammar.rules.iter().flat_map(Rule::parts) {
        let ExprKind::Repeat { item, separator, max: None, times: None, .. } = &expr.kind else { continue };
        if separator.iter().chain([item]).all(|part| properties.can_be_empty(part)) {
            let message = format!("this repeats `{item}`, which can match the empty string");
            let hint = "the repeat stops at the first empty match; make the item consume something";
            warnings.push(Diagnostic::warning(expr.span, message).hint(hint));
        }
    }
    warnings
}

fn recursion_on_both_sides(grammar: &Checked) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (id, rule) in grammar.rules.iter().enumerate().filter(|(_, rule)| rule.level.is_none()) {
        for alt in &rule.alts {
            let mut parts = alt.exprs().filter(|expr| !expr.is_assertion()).map(|expr| expr.target());
            if [parts.next(), parts.next_back()] == [Some(Some(Target::Rule(id))); 2] {
                let name = &rule.name.text;
                let message =
                    format!("`{name}` recurses on both sides here, so it groups to the right and ignores precedence");
                let hint = format!("to group to the left, put a rule that binds tighter in place of the last `{name}`");
                warnings.push(Diagnostic::warning(alt.span, message).hint(hint));
            }
        }
    }
    warnings
}

/// In peggy and rust-peg, `$item` is the text of the item.
fn items_after_end(grammar: &Checked, properties: &Properties<'_>) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for alt in grammar.rules.iter().flat_map(Rule::all_alts) {
        let mut from_end = alt.exprs().skip_while(|expr| expr.target() != Some(Target::End));
        let Some(end) = from_end.next() else { continue };
        // `$ &&a` is a way to stop with an error.
        let wants_text = |expr: &&Expr| {
            let is_meant_to_fail = expr.is_assertion() || matches!(expr.kind, ExprKind::Forced(_));
            !is_meant_to_fail && (expr.span.start == end.span.end || properties.always_consumes(expr))
        };
        if let Some(item) = from_end.find(wants_text) {
            let message = format!("this can match no text: `{end}` is the end of the input");
            let hint = format!("remove the `{end}`, or put it last; the text of an item needs no mark");
            warnings.push(Diagnostic::warning(item.span, message).hint(hint));
        }
    }
    warnings
}

fn unused_actions(grammar: &Checked) -> Option<Diagnostic> {
    let is_reached = reachable(&call_graph(&grammar.rules), grammar.starts.iter().copied());
    let (typed, _) =
        grammar.rules.iter().zip(is_reached).find(|(rule, is_reached)| *is_reached && rule.ty.is_some())?;
    let start = &grammar.rules[grammar.starts[0]].name;
    let message = format!("`{}` has no type, so the parser builds a tree and runs no action", start.text);
    let hint = format!("write `{}[Type]` to get a value, or pass --skip-actions", start.text);
    let warning = Diagnostic::warning(start.span, message).hint(hint).note(typed.name.span, "this rule has a type");
    (!grammar.has_values()).then_some(warning)
}
