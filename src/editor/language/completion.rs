//! The keywords and the defined names that fit at a place.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use gen_lsp_types as lsp;

use super::grammar::Language;
use super::kinds::{completion_kind, COMMENT, STRING};
use super::painter::Paint;
use super::view::View;
use crate::runtime::complete::Prompt;
use crate::runtime::program::Vocabulary;

struct Item {
    text: String,
    kind: lsp::CompletionItemKind,
    detail: Option<&'static str>,
    /// In the prompt.
    span: Range<usize>,
}

pub(super) fn complete(view: &View<'_>, position: lsp::Position) -> Option<lsp::CompletionResponse> {
    let (cursor, Language { grammar, interpreter, .. }) = (view.text.offset(position), view.language);
    if is_in_prose(view, cursor) {
        return Some(Vec::<lsp::CompletionItem>::new().into());
    }
    let start = view.analysis.record_starts.iter().copied().rfind(|&start| start <= cursor).unwrap_or(0);
    let items = interpreter.with_prompt(grammar, &view.text.as_str()[start..cursor], |prompt, vocabulary| {
        let mut items = keywords(prompt, vocabulary, grammar.lexer.has_tokens());
        items.extend(names(view, prompt, cursor));
        items
    })?;
    let (mut seen, mut list) = (HashSet::new(), Vec::new());
    for Item { text, kind, detail, span } in items.into_iter().filter(|item| seen.insert(item.text.clone())) {
        let edit = lsp::TextEdit { range: view.text.range(start + span.start..cursor), new_text: text.clone() };
        list.push(lsp::CompletionItem {
            label: text,
            kind: view.offers.completion_kind(kind),
            detail: detail.map(String::from),
            text_edit: Some(edit.into()),
            ..lsp::CompletionItem::default()
        });
    }
    Some(list.into())
}

/// A comment that ends with its line may go on at its end.
fn is_in_prose(view: &View<'_>, cursor: usize) -> bool {
    let paints = &view.analysis.paints;
    let before = paints[..paints.partition_point(|paint| paint.span.start < cursor)].last();
    let may_go_on = |it: &Paint| it.kind == COMMENT && !view.text.as_str()[..cursor].ends_with(['\n', '\r']);
    before.is_some_and(|it| matches!(it.kind, COMMENT | STRING) && cursor < it.span.end + usize::from(may_go_on(it)))
}

/// Without a lexer, a single letter is most often a part of a name.
fn keywords(prompt: &Prompt<'_>, vocabulary: &Vocabulary, has_lexer: bool) -> Vec<Item> {
    let mut items = Vec::new();
    for suggestion in prompt.suggestions(vocabulary) {
        if let Some(text) =
            suggestion.text.filter(|text| text.contains(char::is_alphabetic) && (has_lexer || text.len() > 1))
        {
            let kind = lsp::CompletionItemKind::Keyword;
            items.push(Item { text: text.into(), kind, detail: None, span: suggestion.span });
        }
    }
    items
}

/// The editor picks those that fit what has been typed. One parse answers for all names that are spelled alike.
fn names(view: &View<'_>, prompt: &Prompt<'_>, cursor: usize) -> Vec<Item> {
    let (mut items, mut verdicts) = (Vec::new(), HashMap::new());
    for definition in &view.analysis.names.definitions {
        let name = &view.text.as_str()[definition.name.clone()];
        if (definition.name.start..=definition.name.end).contains(&cursor) || name.contains(['\n', '\r']) {
            continue;
        }
        let start = prompt.start_of(name, false);
        let look = (start, definition.spelling, name.starts_with(char::is_uppercase), name.contains(' '));
        if *verdicts.entry(look).or_insert_with(|| prompt.takes(start, name)) {
            let (kind, detail) = (completion_kind(definition.kind), Some(definition.kind));
            items.push(Item { text: name.into(), kind, detail, span: prompt.span_from(start) });
        }
    }
    items
}
