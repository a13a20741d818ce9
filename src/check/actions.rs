//! Checks actions, so that their faults show in the grammar and not in generated code.

use super::labels;
use super::values::{bindings, is_unit, never_matches, value_holders};
use crate::diagnostic::Diagnostic;
use crate::grammar::settings::{Options, Settings};
use crate::grammar::{Alt, Expr, ExprKind, Rule, Target};
use crate::reader::code::words;

/// Drops the types and actions that no parser will use. An `invalid_` rule keeps its messages.
pub(super) fn drop_unused(rules: &mut [Rule], options: &Options) {
    for rule in rules.iter_mut().filter(|rule| options.skip_actions || rule.is_invalid) {
        let keeps_actions = rule.is_invalid;
        rule.ty = None;
        rule.for_each_alt_mut(&mut |alt| {
            alt.items.iter_mut().for_each(|item| item.ty = None);
            // For an editor the labels become fields, which `@define` can name.
            alt.had_action = alt.action.is_some() && !options.for_editor;
            alt.action = alt.action.take().filter(|_| keeps_actions);
        });
    }
}

pub(super) fn check(
    rules: &[Rule],
    settings: &Settings,
    skip_actions: bool,
    has_values: bool,
    report: &mut Vec<Diagnostic>,
) {
    let may_alias_token = settings.headers.iter().chain(&settings.trailers).any(|code| names_token(&code.text));
    for rule in rules {
        labels::check(rule, skip_actions || rule.is_invalid, report);
        match &rule.ty {
            None if !rule.is_invalid => report.extend(action_without_type(rule)),
            Some(ty) if has_values && !is_unit(rule) => {
                let takes_text = may_alias_token || names_token(&ty.text);
                check_values(&rule.alts, true, Some(ty.text.trim()).filter(|_| !takes_text), rules, report);
            }
            _ if has_values && !rule.is_invalid => check_values(&rule.alts, false, None, rules, report),
            _ => {}
        }
    }
}

fn names_token(code: &str) -> bool {
    words(code).any(|word| word == "Token")
}

fn action_without_type(rule: &Rule) -> Option<Diagnostic> {
    let action = rule.all_alts().find_map(|alt| alt.action.as_ref())?;
    let name = &rule.name.text;
    let error = Diagnostic::error(action.span_with_brackets(), format!("`{name}` has an action but no type"));
    let hint =
        format!("write `{name}[Type]`, or `{name}[()]` for side effects; or pass --skip-actions to build a tree");
    Some(error.hint(hint))
}

/// `not_text` is the type that the alternatives must give, if that is known not to be `Token`.
fn check_values(alts: &[Alt], is_needed: bool, not_text: Option<&str>, rules: &[Rule], report: &mut Vec<Diagnostic>) {
    for alt in alts.iter().filter(|alt| !never_matches(alt, rules)) {
        let mut needed: Vec<bool> = bindings(alt).iter().map(Option::is_some).collect();
        match (&alt.action, is_needed, &value_holders(alt, rules)[..], not_text) {
            (Some(_), ..) | (_, false, ..) | (_, _, [], None) => {}
            (_, _, [only], _) => needed[*only] = true,
            (_, _, [], Some(ty)) => {
                let message = format!("this alternative gives its text as a `Token`, but a `{ty}` is needed");
                let hint = "add an action that makes the value, or pass --skip-actions to build a tree";
                report.push(Diagnostic::error(alt.span, message).hint(hint));
            }
            (_, _, several, _) => {
                let count = several.len();
                let message = format!("this alternative has {count} values and no action, so its value is unclear");
                let hint = "add an action that says what to make of them, or pass --skip-actions to build a tree";
                report.push(Diagnostic::error(alt.span, message).hint(hint));
            }
        }
        alt.exprs().zip(needed).for_each(|(expr, is_needed)| check_groups(expr, is_needed, rules, report));
    }
}

fn check_groups(expr: &Expr, is_needed: bool, rules: &[Rule], report: &mut Vec<Diagnostic>) {
    match &expr.kind {
        ExprKind::Group(alts) => {
            let not_text = alts.iter().find_map(|alt| passed_rule_type(alt, rules)).filter(|ty| !names_token(ty));
            check_values(alts, is_needed, not_text, rules, report);
        }
        ExprKind::Repeat { item, separator, .. } => {
            check_groups(item, is_needed, rules, report);
            separator.iter().for_each(|separator| check_groups(separator, false, rules, report));
        }
        ExprKind::Optional(item) | ExprKind::Forced(item) => check_groups(item, is_needed, rules, report),
        _ => {}
    }
}

/// The type of the rule whose value the alternative passes on, if it does.
fn passed_rule_type<'a>(alt: &Alt, rules: &'a [Rule]) -> Option<&'a str> {
    match (&alt.action, &value_holders(alt, rules)[..]) {
        (None, &[only]) => match alt.items[only].expr.target()? {
            Target::Rule(rule) => Some(rules[rule].ty.as_ref()?.text.trim()),
            _ => None,
        },
        _ => None,
    }
}
