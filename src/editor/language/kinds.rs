//! What the protocol has for each kind of `@define` and `@highlight`. It has three lists, and most kinds are not in all.

use gen_lsp_types::{CompletionItemKind, SymbolKind};

use crate::grammar::kinds::{Kind, SYMBOL_KINDS};

pub(super) const COMMENT: Kind = "comment";
pub(super) const KEYWORD: Kind = "keyword";
pub(super) const NUMBER: Kind = "number";
pub(super) const OPERATOR: Kind = "operator";
pub(super) const STRING: Kind = "string";

/// The kind itself, and then one that stands for it.
pub(super) fn token_types(kind: Kind) -> [Kind; 2] {
    let similar = match kind {
        "file" | "module" | "package" => "namespace",
        "class" | "enum" | "interface" | "struct" | "typeParameter" => "type",
        "constructor" | "method" | "macro" | "decorator" => "function",
        "field" | "key" => "property",
        "boolean" | "null" | "modifier" => KEYWORD,
        "regexp" => STRING,
        COMMENT | KEYWORD | NUMBER | OPERATOR | STRING => kind,
        _ => "variable",
    };
    [kind, similar]
}

pub(super) fn symbol_kind(kind: Kind) -> SymbolKind {
    let similar = match kind {
        "type" => "class",
        "macro" | "decorator" => "function",
        "label" => "key",
        _ => kind,
    };
    let index = SYMBOL_KINDS.iter().position(|&known| known == similar);
    index.map_or(SymbolKind::Variable, |index| SymbolKind::from(index as u32 + 1))
}

pub(super) fn completion_kind(kind: Kind) -> CompletionItemKind {
    match symbol_kind(kind) {
        SymbolKind::Module | SymbolKind::Namespace | SymbolKind::Package => CompletionItemKind::Module,
        SymbolKind::Class | SymbolKind::Struct => CompletionItemKind::Class,
        SymbolKind::Method => CompletionItemKind::Method,
        SymbolKind::Property | SymbolKind::Key => CompletionItemKind::Property,
        SymbolKind::Field => CompletionItemKind::Field,
        SymbolKind::Constructor => CompletionItemKind::Constructor,
        SymbolKind::Enum => CompletionItemKind::Enum,
        SymbolKind::Interface => CompletionItemKind::Interface,
        SymbolKind::Function => CompletionItemKind::Function,
        SymbolKind::Constant | SymbolKind::EnumMember => CompletionItemKind::Constant,
        SymbolKind::TypeParameter => CompletionItemKind::TypeParameter,
        _ => CompletionItemKind::Variable,
    }
}

pub(super) fn is_parameter(kind: Kind) -> bool {
    matches!(kind, "parameter" | "typeParameter")
}
