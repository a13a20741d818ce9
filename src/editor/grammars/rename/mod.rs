//! Renames a rule, a token, a parameter, a label or a node, so that the grammar means what it did.

mod actions;
mod objections;

use std::rc::Rc;

use super::file::{Edit, File};
use super::names::{scope_of, Manner, Scope, Symbol};
use super::workspace::Workspace;
use crate::reader::rule_named;
use crate::source::Span;

#[derive(Default)]
pub(super) struct Renamed {
    pub(super) edits: Vec<(Rc<File>, Vec<Edit>)>,
    /// What the user should know, in sentences.
    pub(super) notes: Vec<String>,
}

struct Renaming<'a> {
    symbol: &'a Symbol,
    old: &'a str,
    new: &'a str,
    scope: Scope,
}

/// The error is the reason to refuse.
pub(super) fn rename(workspace: &Workspace, file: &Rc<File>, offset: usize, new: &str) -> Result<Renamed, String> {
    let mention = file.mention_at(offset).ok_or("there is no name here to rename")?;
    let old = match &mention.symbol {
        Symbol::Rule(name) | Symbol::Node(name) => name,
        Symbol::Label(span) | Symbol::Parameter(span) => file.slice(*span),
    };
    let mut renamed = Renamed::default();
    if old == new {
        return Ok(renamed);
    }
    let renaming = Renaming { symbol: &mention.symbol, old, new, scope: scope_of(&mention.symbol, file, workspace) };
    objections::check(&renaming)?;
    for file in &renaming.scope.files {
        let mentions = file.mentions().iter().filter(|it| it.symbol == mention.symbol && it.manner != Manner::InCode);
        let mut edits: Vec<Edit> = mentions.map(|mention| Edit { span: mention.span, text: new.to_string() }).collect();
        actions::follow(&renaming, file, &mut edits, &mut renamed.notes)?;
        renamed.edits.push((file.clone(), merged(edits, file)?));
    }
    renamed.notes.extend(effects_outside(&renaming, file));
    Ok(renamed)
}

/// Sorts the edits, and joins an insertion to what it touches: clients differ on the order of those.
fn merged(mut edits: Vec<Edit>, file: &File) -> Result<Vec<Edit>, String> {
    edits.sort_by_key(|edit| edit.span);
    let mut merged: Vec<Edit> = Vec::new();
    for edit in edits {
        match merged.last_mut() {
            Some(last) if last.span.end > edit.span.start => {
                return Err(format!("the text at {} can be read in two ways; mend it first", file.place(edit.span)));
            }
            Some(last) if last.span.end == edit.span.start => {
                last.span.end = edit.span.end;
                last.text += &edit.text;
            }
            _ => merged.push(edit),
        }
    }
    Ok(merged)
}

/// What changes for the Rust code that uses the parser, which no edit here can reach.
fn effects_outside(renaming: &Renaming<'_>, file: &File) -> Vec<String> {
    let Renaming { symbol, old, new, scope } = renaming;
    let has_views = scope.grammars.iter().flatten().any(|file| file.has_directive("ast"));
    let mut notes = Vec::new();
    match symbol {
        Symbol::Label(span) if actions::is_field(*span, file) => {
            let view = if has_views { " and its method in the typed views" } else { "" };
            notes.push(format!("The field `{old}`{view} becomes `{new}`: change the code that reads it."));
        }
        Symbol::Rule(_) | Symbol::Node(_) | Symbol::Parameter(_) if has_views => {
            notes.push(format!(
                "The typed views that are named after `{old}` follow `{new}`: change the code that uses them."
            ));
        }
        _ => {}
    }
    let [was_hidden, is_hidden] = [old, new].map(|name| rule_named(name, Span::default()).is_hidden);
    if matches!(symbol, Symbol::Rule(_)) && was_hidden != is_hidden {
        let effect = if is_hidden { "no node" } else { "a node" };
        notes.push(format!("`{new}` adds {effect} to the tree, unlike `{old}`."));
    }
    notes
}
