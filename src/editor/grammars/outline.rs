//! The rules and tokens of a file or of the workspace, as symbols.

use gen_lsp_types as lsp;

use super::file::File;
use super::names::is_token;
use super::workspace::Workspace;
use crate::editor::protocol::Offers;
use crate::grammar::Rule;
use crate::source::Span;

pub(super) fn of_file(file: &File, offers: &Offers) -> lsp::DocumentSymbolResponse {
    if offers.nested_symbols() {
        rules(file).map(|(rule, whole)| nested(file, rule, whole, offers)).collect::<Vec<_>>().into()
    } else {
        let symbol = |(rule, whole)| flat(file, rule, whole, offers.document_symbol_kind(kind(rule)));
        rules(file).map(symbol).collect::<Vec<_>>().into()
    }
}

pub(super) fn search(workspace: &Workspace, query: &str, offers: &Offers) -> Vec<lsp::SymbolInformation> {
    let query = query.to_lowercase();
    let mut symbols = Vec::new();
    for file in workspace.own_files() {
        let found = rules(&file).filter(|(rule, _)| rule.name.text.to_lowercase().contains(&query));
        symbols.extend(found.map(|(rule, whole)| flat(&file, rule, whole, offers.workspace_symbol_kind(kind(rule)))));
    }
    symbols
}

fn rules(file: &File) -> impl Iterator<Item = (&Rule, Span)> {
    file.definitions().filter_map(|definition| Some((definition.rule?, definition.span())))
}

fn kind(rule: &Rule) -> lsp::SymbolKind {
    if is_token(rule) {
        lsp::SymbolKind::Constant
    } else {
        lsp::SymbolKind::Function
    }
}

/// The named alternatives are its children.
fn nested(file: &File, rule: &Rule, whole: Span, offers: &Offers) -> lsp::DocumentSymbol {
    let symbol = |name: &crate::grammar::Name, kind, whole, detail, children| {
        let (range, selection_range) = (file.range(whole), file.range(name.span));
        let kind = offers.document_symbol_kind(kind);
        lsp::DocumentSymbol::new(name.text.clone(), detail, kind, None, None, range, selection_range, children)
    };
    let named = rule.alts.iter().filter_map(|alt| Some((alt, alt.node_name()?)));
    let children =
        named.map(|(alt, name)| symbol(name, lsp::SymbolKind::EnumMember, alt.span.to(name.span), None, None));
    let ty = rule.ty.as_ref().map(|ty| ty.text.trim().to_string());
    symbol(&rule.name, kind(rule), whole, ty, Some(children.collect()))
}

fn flat(file: &File, rule: &Rule, whole: Span, kind: lsp::SymbolKind) -> lsp::SymbolInformation {
    let base = lsp::BaseSymbolInformation::new(rule.name.text.clone(), kind, None, None);
    lsp::SymbolInformation::new(None, file.location(whole), base)
}
