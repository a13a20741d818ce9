//! The reasons to refuse a new name.

use super::Renaming;
use crate::editor::grammars::file::{Definition, File};
use crate::editor::grammars::names::{is_token, visit_readers, Manner, Mention, Reader, Symbol};
use crate::grammar::syntax::SyntaxKind;
use crate::grammar::{is_name, Name, Rule};
use crate::lexer::builtin;
use crate::reader::rule_named;
use crate::source::Span;

type Verdict = Result<(), String>;

pub(super) fn check(renaming: &Renaming<'_>) -> Verdict {
    let Renaming { symbol, new, scope, .. } = renaming;
    if !is_name(new) || *new == "_" {
        return Err(format!("`{new}` is not a name"));
    }
    for file in &scope.files {
        if !file.is_gram() {
            return Err(format!("{} names it too, and only .gram files can be edited", file.source().base_name()));
        }
        for definition in file.definitions() {
            check_unread_part(renaming, definition, file)?;
            check_capture(renaming, definition, file)?;
        }
    }
    match symbol {
        Symbol::Rule(_) => {
            check_is_free(renaming)?;
            check_kind_of_rule(renaming)?;
            check_entry_rule(renaming)
        }
        Symbol::Node(_) => check_is_free(renaming),
        Symbol::Label(span) => check_label(*span, new, &scope.files[0]),
        Symbol::Parameter(_) => Ok(()),
    }
}

fn taken(new: &str, span: Span, file: &File) -> Verdict {
    Err(format!("the name `{new}` is taken, at {}", file.place(span)))
}

fn check_is_free(Renaming { symbol, old, new, scope }: &Renaming<'_>) -> Verdict {
    let mut is_declared = false;
    for file in scope.grammars.iter().flatten() {
        for mention in file.mentions().iter().filter(|mention| mention.manner == Manner::Declares) {
            if matches!(&mention.symbol, Symbol::Rule(name) | Symbol::Node(name) if name == new) {
                return taken(new, mention.span, file);
            }
            is_declared |= mention.symbol == **symbol;
        }
    }
    match (is_declared, builtin::lookup(old), builtin::lookup(new)) {
        (false, Some(_), _) => Err(format!("`{old}` is built in")),
        (false, None, _) => Err(format!("`{old}` is not defined")),
        (true, _, Some(_)) => Err(format!("the name `{new}` is taken: it is built in")),
        (true, _, None) => Ok(()),
    }
}

/// A parameter hides the rule of the same name.
fn check_capture(Renaming { symbol, new, .. }: &Renaming<'_>, definition: Definition<'_>, file: &File) -> Verdict {
    let mentions = mentions_in(definition, file);
    if !mentions.iter().any(|mention| mention.symbol == **symbol && mention.span != definition.tokens[0].span) {
        return Ok(());
    }
    let collides = |mention: &&Mention| match (symbol, &mention.symbol) {
        (Symbol::Rule(_) | Symbol::Parameter(_), Symbol::Parameter(span)) => file.slice(*span) == *new,
        (Symbol::Parameter(_), Symbol::Rule(name)) => name == new && mention.manner == Manner::Uses,
        _ => false,
    };
    if let Some(other) = mentions.iter().find(collides) {
        return taken(new, other.span, file);
    }
    let mut types = definition.tokens.iter().filter(|token| token.kind == SyntaxKind::Type);
    match types.find(|ty| words(file.slice(ty.span)).any(|word| word == *new)) {
        Some(ty) if matches!(symbol, Symbol::Parameter(_)) => taken(new, ty.span, file),
        _ => Ok(()),
    }
}

/// After a fault, we cannot tell which alternative an action or a `\label` belongs to.
fn check_unread_part(Renaming { symbol, old, .. }: &Renaming<'_>, definition: Definition<'_>, file: &File) -> Verdict {
    let last_alt = definition.rule.and_then(|rule| rule.alts.last());
    let good_end = last_alt.map_or(0, |alt| alt.action.as_ref().map_or(alt.span.end, |action| action.span.end));
    let is_mentioned = mentions_in(definition, file).iter().any(|mention| mention.symbol == **symbol);
    let variable = old.to_lowercase();
    let may_mean_it = |word: &str| {
        let unnumbered = word.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('_');
        [word, unnumbered].iter().any(|&word| word == *old || word == variable)
    };
    for token in definition.tokens.iter().filter(|token| token.span.start >= good_end) {
        let is_in_doubt = match token.kind {
            SyntaxKind::Action | SyntaxKind::Predicate | SyntaxKind::Backreference => is_mentioned,
            SyntaxKind::Unread => is_mentioned || matches!(symbol, Symbol::Rule(_)),
            _ => false,
        };
        if is_in_doubt && words(file.slice(token.span)).any(may_mean_it) {
            return Err(format!("`{old}` may be used at {}, after a fault; mend that first", file.place(token.span)));
        }
    }
    Ok(())
}

/// Some names make a rule another kind of thing.
fn check_kind_of_rule(Renaming { old, new, scope, .. }: &Renaming<'_>) -> Verdict {
    let kind = |rule: &Rule| match rule {
        _ if is_token(rule) => "a token",
        _ if rule.is_invalid => "a rule that only explains errors",
        _ if rule.mutes_invalid => "a rule that turns `invalid_` rules off",
        _ => "an ordinary rule",
    };
    for rule in scope.files.iter().filter_map(|file| file.rule(old)) {
        let Rule { parameters, is_scannerless, is_token_rule, alts, .. } = rule.clone();
        let renamed = Rule { parameters, is_scannerless, is_token_rule, alts, ..rule_named(new, rule.name.span) };
        let (before, after) = (kind(rule), kind(&renamed));
        if before != after {
            return Err(format!("`{old}` is {before}, but under the name `{new}` it would be {after}"));
        }
    }
    Ok(())
}

/// Without `@start`, a parse starts at `start`, or else at the first rule.
fn check_entry_rule(Renaming { old, new, scope, .. }: &Renaming<'_>) -> Verdict {
    let can_start = |rule: &&Rule| rule.parameters.is_empty() && !is_token(rule) && !rule.is_invalid;
    for files in scope.grammars.iter().filter(|files| !files[0].has_directive("start")) {
        let first = files.iter().flat_map(|file| &file.grammar.rules).find(can_start);
        let has_it = files.iter().any(|file| file.rule(old).is_some());
        if has_it && [*old, *new].contains(&"start") && first.is_some_and(|first| first.name.text != *old) {
            let name = files[0].source().base_name();
            return Err(format!("{name} would get another entry rule; name the present one in `@start` first"));
        }
    }
    Ok(())
}

/// A label must differ from those of its alternative, and must not come between another one and its reader.
fn check_label(label: Span, new: &str, file: &File) -> Verdict {
    let Some(rule) = file.definition_at(label.start).and_then(|definition| definition.rule) else { return Ok(()) };
    let mut together: Vec<Vec<&Name>> = Vec::new();
    for alt in rule.all_alts() {
        together.push(alt.items.iter().filter_map(|item| item.label.as_ref()).collect());
    }
    visit_readers(rule, &mut |reader, labels| {
        if !matches!(reader, Reader::Action(_)) {
            together.push(labels.to_vec());
        }
    });
    let mut neighbours = together.iter().filter(|labels| labels.iter().any(|it| it.span == label)).flatten();
    neighbours.find(|other| other.text == new).map_or(Ok(()), |other| taken(new, other.span, file))
}

fn mentions_in<'a>(definition: Definition<'_>, file: &'a File) -> &'a [Mention] {
    let before = |offset: usize| file.mentions().partition_point(|mention| mention.span.start < offset);
    &file.mentions()[before(definition.span().start)..before(definition.span().end)]
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !unicode_ident::is_xid_continue(c))
}
