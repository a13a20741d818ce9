//! Carries a new name into the code that sees the old one: `term` is a variable in the action of `'-' term { -term }`.

use std::collections::HashSet;

use super::Renaming;
use crate::check::values::item_names;
use crate::editor::grammars::file::{Edit, File};
use crate::editor::grammars::names::{visit_readers, Reader, Symbol};
use crate::editor::grammars::variables::{spelling, uses, Use};
use crate::grammar::{Alt, Atom, Code, Expr, ExprKind, Item, Rule};
use crate::source::Span;

/// `edits` has those of the grammar's own text, and gets those of its code.
pub(super) fn follow(
    renaming: &Renaming<'_>,
    file: &File,
    edits: &mut Vec<Edit>,
    notes: &mut Vec<String>,
) -> Result<(), String> {
    let Renaming { symbol, old, new, .. } = *renaming;
    let refusal = |code: &Code| {
        let place = file.place(code.span);
        format!("the code at {place} uses `{new}` already, or `{old}` in a way that is not safe to change")
    };
    let renamed_at: HashSet<usize> = edits.iter().map(|edit| edit.span.start).collect();
    let mut labelled = Vec::new();
    for rule in &file.grammar.rules {
        let renamed = with_new_name(rule, &renamed_at, new);
        for (before, after) in rule.all_alts().zip(renamed.all_alts()) {
            let Some(action) = &before.action else { continue };
            let changed = changed_items(before, after);
            let names: Vec<(&str, &str)> = changed.iter().map(|(_, old, new)| (old.as_str(), new.as_str())).collect();
            match (substitute(action, &names), symbol) {
                (Some(substitutions), _) => edits.extend(substitutions),
                (None, Symbol::Label(_)) => return Err(refusal(action)),
                // A label keeps the old name for the action, which then needs no change.
                (None, _) => {
                    for (item, old, _) in &changed {
                        let before = Span { end: item.expr.span.start, ..item.expr.span };
                        edits.push(Edit { span: before, text: format!("{old}=") });
                    }
                    labelled.push(file.place(action.span));
                }
            }
        }
        for predicate in predicates_that_see(symbol, rule) {
            edits.extend(substitute(predicate, &[(old, new)]).ok_or_else(|| refusal(predicate))?);
        }
    }
    if !labelled.is_empty() {
        notes.push(format!("The actions at {} keep the old name, through a label.", labelled.join(", ")));
    }
    Ok(())
}

/// Whether the label is in a part of the grammar that builds a tree, where it names children.
pub(super) fn is_field(label: Span, file: &File) -> bool {
    let Some(rule) = file.definition_at(label.start).and_then(|definition| definition.rule) else { return false };
    let has_label = |alt: &&Alt| alt.items.iter().any(|item| item.label.as_ref().is_some_and(|it| it.span == label));
    rule.ty.is_none() && rule.all_alts().find(has_label).is_some_and(|alt| alt.action.is_none())
}

fn with_new_name(rule: &Rule, renamed_at: &HashSet<usize>, new: &str) -> Rule {
    let mut renamed = rule.clone();
    renamed.walk_mut(&mut |expr| {
        if let Expr { kind: ExprKind::Atom(Atom::Name(name, _), _), span, .. } = expr {
            if renamed_at.contains(&span.start) {
                *name = new.to_string();
            }
        }
    });
    renamed.for_each_alt_mut(&mut |alt| {
        let labels = alt.items.iter_mut().filter_map(|item| item.label.as_mut());
        labels.filter(|label| renamed_at.contains(&label.span.start)).for_each(|label| label.text = new.to_string());
    });
    renamed
}

/// Each with its old name and its new one. An item that is not renamed can still lose or gain its `_1`.
fn changed_items<'a>(before: &'a Alt, after: &Alt) -> Vec<(&'a Item, String, String)> {
    let names = item_names(before).into_iter().zip(item_names(after));
    let named = before.items.iter().zip(names).filter_map(|(item, (old, new))| Some((item, old?, new?)));
    named.filter(|(_, old, new)| old != new).collect()
}

fn predicates_that_see<'a>(symbol: &Symbol, rule: &'a Rule) -> Vec<&'a Code> {
    let mut predicates = Vec::new();
    visit_readers(rule, &mut |reader, labels| match reader {
        Reader::Predicate(code) if labels.iter().any(|label| Symbol::Label(label.span) == *symbol) => {
            predicates.push(code)
        }
        _ => {}
    });
    predicates
}

/// Changes each old variable to its new one, unless that might change what the code means.
fn substitute(code: &Code, names: &[(&str, &str)]) -> Option<Vec<Edit>> {
    let mut edits = Vec::new();
    for &(old, new) in names {
        let is_set_free = names.iter().any(|&(other, _)| other == new);
        if !is_set_free && !uses(code, new).is_empty() {
            return None;
        }
        for (span, usage) in uses(code, old) {
            edits.push(match usage {
                Use::Plain => Edit { span, text: spelling(new) },
                Use::Shorthand => Edit { span: Span { start: span.end, ..span }, text: format!(": {}", spelling(new)) },
                Use::Unsure => return None,
            });
        }
    }
    Some(edits)
}
