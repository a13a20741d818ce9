//! Definitions, references and highlights.

use std::rc::Rc;

use gen_lsp_types as lsp;

use super::file::File;
use super::names::{declaration, scope_of, Manner};
use super::workspace::Workspace;
use crate::source::Span;

/// On an import, this is the start of that file.
pub(super) fn definition(workspace: &Workspace, file: &Rc<File>, offset: usize) -> Option<lsp::DefinitionResponse> {
    let (target, span) = match file.imports.iter().find(|(span, _)| (span.start..=span.end).contains(&offset)) {
        Some((_, path)) => (workspace.file(path)?, Span::default()),
        None => declaration(&file.mention_at(offset)?.symbol, file, workspace)?,
    };
    Some(lsp::Definition::Location(target.location(span)).into())
}

pub(super) fn references(
    workspace: &Workspace,
    file: &Rc<File>,
    offset: usize,
    with_declarations: bool,
) -> Option<Vec<lsp::Location>> {
    let symbol = &file.mention_at(offset)?.symbol;
    let mut locations = Vec::new();
    for file in scope_of(symbol, file, workspace).files {
        let mentions = file.mentions().iter().filter(|mention| mention.symbol == *symbol);
        let wanted = mentions.filter(|mention| with_declarations || mention.manner != Manner::Declares);
        locations.extend(wanted.map(|mention| file.location(mention.span)));
    }
    Some(locations)
}

pub(super) fn highlights(file: &File, offset: usize) -> Option<Vec<lsp::DocumentHighlight>> {
    let symbol = &file.mention_at(offset)?.symbol;
    let mentions = file.mentions().iter().filter(|mention| mention.symbol == *symbol);
    Some(mentions.map(|mention| lsp::DocumentHighlight { range: file.range(mention.span), kind: None }).collect())
}
