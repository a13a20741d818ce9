//! The definitions of a file, as symbols.

use gen_lsp_types as lsp;

use super::kinds::symbol_kind;
use super::names::Definition;
use super::view::View;

/// Clients limit how deep JSON may nest. Deeper symbols stand beside their parents.
const DEEPEST: usize = 40;
/// A field that holds a whole expression is shown by its start.
const LONGEST_NAME: usize = 200;

pub(super) fn symbols(view: &View<'_>) -> lsp::DocumentSymbolResponse {
    if view.offers.nested_symbols() {
        nested(view).into()
    } else {
        flat(view).into()
    }
}

fn nested(view: &View<'_>) -> Vec<lsp::DocumentSymbol> {
    let definitions = &view.analysis.names.definitions;
    // The parent and the depth of each.
    let mut places: Vec<(Option<usize>, usize)> = Vec::new();
    for definition in definitions {
        places.push(match definition.parent.map(|parent| (parent, places[parent])) {
            None => (None, 0),
            Some((_, place @ (_, DEEPEST))) => place,
            Some((parent, (_, depth))) => (Some(parent), depth + 1),
        });
    }
    let (mut top, mut children) = (Vec::new(), vec![Vec::new(); definitions.len()]);
    for (index, definition) in definitions.iter().enumerate().rev() {
        let (whole, selection) = (view.text.range(definition.whole.clone()), view.text.range(definition.name.clone()));
        let own = Some(in_order(std::mem::take(&mut children[index])));
        let (name, kind) = (name_of(definition, view), kind_of(definition, view));
        let siblings = places[index].0.map_or(&mut top, |parent| &mut children[parent]);
        siblings.push(lsp::DocumentSymbol::new(name, None, kind, None, None, whole, selection, own));
    }
    in_order(top)
}

fn in_order(mut symbols: Vec<lsp::DocumentSymbol>) -> Vec<lsp::DocumentSymbol> {
    symbols.sort_by_key(|symbol| symbol.selection_range.start);
    symbols
}

fn flat(view: &View<'_>) -> Vec<lsp::SymbolInformation> {
    let definitions = &view.analysis.names.definitions;
    let symbol = |it: &Definition| {
        let container = it.parent.map(|parent| name_of(&definitions[parent], view));
        let base = lsp::BaseSymbolInformation::new(name_of(it, view), kind_of(it, view), None, container);
        lsp::SymbolInformation::new(None, view.location(&it.whole), base)
    };
    definitions.iter().map(symbol).collect()
}

fn name_of(definition: &Definition, view: &View<'_>) -> String {
    let name = &view.text.as_str()[definition.name.clone()];
    name[..name.floor_char_boundary(LONGEST_NAME)].split_whitespace().collect::<Vec<_>>().join(" ")
}

fn kind_of(definition: &Definition, view: &View<'_>) -> lsp::SymbolKind {
    view.offers.document_symbol_kind(symbol_kind(definition.kind))
}
