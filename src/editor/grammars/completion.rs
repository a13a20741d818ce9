//! Offers the names that can stand at a place.

use std::collections::BTreeMap;
use std::rc::Rc;

use gen_lsp_types::{CompletionItem, CompletionItemKind as Kind, CompletionResponse, Documentation};

use super::file::{Definition, File};
use super::hover::builtin_meaning;
use super::names::{is_token, Manner, Symbol};
use super::variables::spelling;
use super::workspace::Workspace;
use crate::check::values::item_names;
use crate::editor::protocol::Offers;
use crate::grammar::settings::directives;
use crate::grammar::syntax::{SyntaxKind, SyntaxToken};
use crate::grammar::{Rule, Side};
use crate::lexer::builtin;

/// The editor picks those that fit what has been typed.
pub(super) fn complete(
    workspace: &Workspace,
    file: &Rc<File>,
    offset: usize,
    offers: &Offers,
) -> Option<CompletionResponse> {
    let before_word = file.text.as_str()[..offset].trim_end_matches(unicode_ident::is_xid_continue);
    let definition = file.definition_at(offset);
    let rule = definition.and_then(|definition| definition.rule);
    let around = file.grammar.tokens.iter().find(|token| is_inside(token, offset)).map(|token| token.kind);
    let mut items = match around {
        Some(SyntaxKind::Action) => variables(rule?, offset),
        Some(SyntaxKind::Predicate) => labels(definition?, file, offset),
        Some(
            SyntaxKind::Comment | SyntaxKind::String | SyntaxKind::Pattern | SyntaxKind::Type | SyntaxKind::Unread,
        ) => return None,
        _ if before_word.ends_with('@') => {
            directives().map(|(name, example)| item(name, Kind::Keyword, example)).collect()
        }
        _ if before_word.ends_with('%') => Side::ALL.iter().map(|side| item(side.word(), Kind::Keyword, "")).collect(),
        _ if before_word.ends_with('\\') => labels(definition?, file, offset),
        _ if before_word.trim_end().ends_with("->") => return None,
        _ if rule.is_some() && is_among_flags(definition?, file, offset) => {
            ["memo", "scannerless", "token", "as"].map(|flag| item(flag, Kind::Keyword, "")).into()
        }
        _ => rules(workspace, file, rule),
    };
    for item in &mut items {
        item.kind = item.kind.and_then(|kind| offers.completion_kind(kind));
    }
    Some(CompletionResponse::CompletionItemList(items))
}

/// Comments and unread text have no closing mark, so their end is inside them too.
fn is_inside(token: &SyntaxToken, offset: usize) -> bool {
    let is_open = matches!(token.kind, SyntaxKind::Comment | SyntaxKind::Unread);
    token.span.start < offset && offset < token.span.end + usize::from(is_open)
}

fn is_among_flags(definition: Definition<'_>, file: &File, offset: usize) -> bool {
    let before = || definition.tokens.iter().take_while(|token| token.span.end <= offset).map(|it| file.slice(it.span));
    before().any(|text| text == "(") && !before().any(|text| text == ":")
}

fn variables(rule: &Rule, offset: usize) -> Vec<CompletionItem> {
    let mut items = vec![item("span", Kind::Variable, "the alternative's range of bytes")];
    for alt in rule.all_alts() {
        if alt.action.as_ref().is_some_and(|action| (action.span.start..=action.span.end).contains(&offset)) {
            let named = item_names(alt).into_iter().zip(alt.exprs()).filter_map(|(name, expr)| Some((name?, expr)));
            items.extend(named.map(|(name, expr)| item(&spelling(&name), Kind::Variable, &expr.to_string())));
        }
    }
    items
}

/// Goes by the tokens, since the rule is faulty for as long as the name after a `\` is missing.
fn labels(definition: Definition<'_>, file: &File, offset: usize) -> Vec<CompletionItem> {
    // Those of the current alternative at each depth of brackets.
    let mut open: Vec<Vec<&str>> = vec![Vec::new()];
    for token in definition.tokens.iter().take_while(|token| token.span.end <= offset) {
        let depth = open.len() - 1;
        match file.slice(token.span) {
            label if token.kind == SyntaxKind::Label => open[depth].push(label),
            "|" => open[depth].clear(),
            "(" | "[" | "<" => open.push(Vec::new()),
            ")" | "]" | ">" => open.truncate(depth.max(1)),
            _ => {}
        }
    }
    open.concat().into_iter().map(|label| item(label, Kind::Variable, "")).collect()
}

fn rules(workspace: &Workspace, file: &Rc<File>, current: Option<&Rule>) -> Vec<CompletionItem> {
    let visible = workspace.visible_from(file);
    let is_scannerless = workspace.root_of(file).has_directive("scannerless");
    let exists = |name: &&str| !is_scannerless || builtin::lookup(name).is_some_and(|it| it.needs_no_lexer());
    let mut items: Vec<CompletionItem> =
        builtin::names().filter(exists).map(|name| item(name, Kind::Constant, builtin_meaning(name))).collect();
    for file in visible.iter().rev() {
        for mention in file.mentions().iter().filter(|mention| mention.manner == Manner::Declares) {
            if let Symbol::Rule(name) = &mention.symbol {
                items.push(item(name, Kind::Constant, "a token from an outside lexer"));
            }
        }
        for rule in &file.grammar.rules {
            let kind = if is_token(rule) { Kind::Constant } else { Kind::Function };
            let documentation = (!rule.comment.is_empty()).then(|| Documentation::String(rule.comment.clone()));
            let ty = rule.ty.as_ref().map_or("", |ty| ty.text.trim());
            items.push(CompletionItem { documentation, ..item(&rule.name.text, kind, ty) });
        }
    }
    items.extend(current.iter().flat_map(|rule| &rule.parameters).map(|it| item(&it.text, Kind::TypeParameter, "")));
    // Of several with one name, the last counts.
    let by_name: BTreeMap<String, CompletionItem> = items.into_iter().map(|item| (item.label.clone(), item)).collect();
    by_name.into_values().collect()
}

fn item(label: &str, kind: Kind, detail: &str) -> CompletionItem {
    let detail = (!detail.is_empty()).then(|| detail.to_string());
    CompletionItem { label: label.to_string(), kind: Some(kind), detail, ..CompletionItem::default() }
}
