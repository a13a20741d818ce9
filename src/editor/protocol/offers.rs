//! What the editor has said that it understands. It has not offered what it does not mention.

use gen_lsp_types::{CodeActionKind, CompletionItemKind, Diagnostic, MarkupKind, Message, SymbolKind};
use serde_json::{json, Value};

use super::{uri, Encoding};

/// The kinds of symbols and of completions that a client knows if it lists none.
const FIRST_KINDS: std::ops::RangeInclusive<u32> = 1..=18;

/// The client's capabilities. They stay JSON, so that an oddity in one does no harm to the others.
#[derive(Default)]
pub(crate) struct Offers(pub(super) Value);

impl Offers {
    pub(super) fn encoding(&self) -> Encoding {
        names(&self.0["general"]["positionEncodings"]).find_map(Encoding::named).unwrap_or_default()
    }

    /// Whether an edit can name the version of the document that it is meant for.
    pub(crate) fn versioned_edits(&self) -> bool {
        self.0["workspace"]["workspaceEdit"]["documentChanges"] == true
    }

    pub(crate) fn prepare_rename(&self) -> bool {
        self.of("rename")["prepareSupport"] == true
    }

    /// Whether a code action can carry its edit.
    pub(crate) fn action_literals(&self) -> bool {
        self.of("codeAction")["codeActionLiteralSupport"].is_object()
    }

    pub(crate) fn preferred_actions(&self) -> bool {
        self.of("codeAction")["isPreferredSupport"] == true
    }

    pub(crate) fn action_kind(&self, wanted: CodeActionKind) -> Option<CodeActionKind> {
        let offered = self.of("codeAction")["codeActionLiteralSupport"]["codeActionKind"]["valueSet"].as_array()?;
        offered.contains(&json!(wanted)).then_some(wanted)
    }

    pub(crate) fn hover_markup(&self) -> MarkupKind {
        match names(&self.of("hover")["contentFormat"]).find(|name| ["markdown", "plaintext"].contains(name)) {
            Some("markdown") => MarkupKind::Markdown,
            _ => MarkupKind::PlainText,
        }
    }

    pub(crate) fn completion_kind(&self, wanted: CompletionItemKind) -> Option<CompletionItemKind> {
        let similar = match wanted {
            CompletionItemKind::Constant => CompletionItemKind::Value,
            CompletionItemKind::TypeParameter => CompletionItemKind::Variable,
            _ => CompletionItemKind::Text,
        };
        let offered = kinds(&self.of("completion")["completionItemKind"]);
        [wanted, similar].into_iter().find(|&kind| offered.contains(&kind.into()))
    }

    pub(crate) fn nested_symbols(&self) -> bool {
        self.of("documentSymbol")["hierarchicalDocumentSymbolSupport"] == true
    }

    pub(crate) fn document_symbol_kind(&self, wanted: SymbolKind) -> SymbolKind {
        symbol_kind(self.of("documentSymbol"), wanted)
    }

    pub(crate) fn workspace_symbol_kind(&self, wanted: SymbolKind) -> SymbolKind {
        symbol_kind(&self.0["workspace"]["symbol"], wanted)
    }

    pub(crate) fn token_type(&self, name: &str) -> bool {
        self.is_in_legend("tokenTypes", name)
    }

    pub(crate) fn token_modifier(&self, name: &str) -> bool {
        self.is_in_legend("tokenModifiers", name)
    }

    pub(super) fn refreshes_colours(&self) -> bool {
        self.0["workspace"]["semanticTokens"]["refreshSupport"] == true
    }

    pub(crate) fn most_folds(&self) -> Option<usize> {
        self.of("foldingRange")["rangeLimit"].as_u64()?.try_into().ok()
    }

    /// Moves the related places into the message, unless the editor shows them by itself.
    pub(crate) fn fit_diagnostic(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        if self.of("publishDiagnostics")["relatedInformation"] == true {
            return diagnostic;
        }
        for related in diagnostic.related_information.take().unwrap_or_default() {
            let path = uri::to_path(&related.location.uri).unwrap_or_else(|| related.location.uri.0.into());
            let (name, line) = (path.file_name().unwrap_or_default().display(), related.location.range.start.line + 1);
            if let Message::String(message) = &mut diagnostic.message {
                *message += &format!("\nnote: {name}:{line}: {}", related.message);
            }
        }
        diagnostic
    }

    /// A client that asks for tokens and gives no list can only go by our legend.
    fn is_in_legend(&self, list: &str, name: &str) -> bool {
        let offered = &self.of("semanticTokens")[list];
        !offered.is_array() || names(offered).any(|offered| offered == name)
    }

    fn of(&self, feature: &str) -> &Value {
        &self.0["textDocument"][feature]
    }
}

/// A symbol cannot do without a kind, so at worst it gets any that the editor has.
fn symbol_kind(feature: &Value, wanted: SymbolKind) -> SymbolKind {
    let offered = kinds(&feature["symbolKind"]);
    let similar = if wanted == SymbolKind::EnumMember { SymbolKind::Field } else { SymbolKind::Variable };
    let fitting = [wanted, similar].into_iter().find(|&kind| offered.contains(&kind.into()));
    fitting.or(offered.first().map(|&kind| kind.into())).unwrap_or(similar)
}

fn kinds(offer: &Value) -> Vec<u32> {
    match offer["valueSet"].as_array() {
        Some(kinds) => kinds.iter().filter_map(|kind| kind.as_u64()?.try_into().ok()).collect(),
        None => FIRST_KINDS.collect(),
    }
}

fn names(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}
