//! Changes to documents, and quick fixes, in the forms that the editor takes.

use gen_lsp_types as lsp;
use serde_json::{json, Value};

use super::Offers;

pub(crate) struct Change {
    pub(crate) uri: lsp::Uri,
    /// That of the document, if it is open.
    pub(crate) version: Option<i32>,
    pub(crate) edits: Vec<lsp::TextEdit>,
}

pub(crate) fn workspace_edit(changes: impl IntoIterator<Item = Change>, offers: &Offers) -> lsp::WorkspaceEdit {
    if !offers.versioned_edits() {
        let changes = changes.into_iter().map(|change| (change.uri, change.edits));
        return lsp::WorkspaceEdit { changes: Some(changes.collect()), ..Default::default() };
    }
    let changes = changes.into_iter().map(|Change { uri, version, edits }| {
        let text_document_identifier = lsp::TextDocumentIdentifier { uri };
        lsp::DocumentChange::TextDocumentEdit(lsp::TextDocumentEdit {
            text_document: lsp::OptionalVersionedTextDocumentIdentifier { version, text_document_identifier },
            edits: edits.into_iter().map(lsp::Edit::TextEdit).collect(),
        })
    });
    lsp::WorkspaceEdit { document_changes: Some(changes.collect()), ..Default::default() }
}

/// The capability of a server that has them.
pub(crate) fn fix_provider(offers: &Offers) -> Value {
    match offers.action_literals() {
        true => json!({ "codeActionKinds": Vec::from_iter(offers.action_kind(lsp::CodeActionKind::QuickFix)) }),
        false => json!(false),
    }
}

/// The fix for a diagnostic, if the editor has asked for that.
pub(crate) fn quick_fix(
    asked: &lsp::CodeActionParams,
    diagnostic: &lsp::Diagnostic,
    (title, change): (String, Change),
    offers: &Offers,
) -> Option<lsp::CodeActionResponse> {
    let covers_fixes = |kind| matches!(kind, &lsp::CodeActionKind::QuickFix | &lsp::CodeActionKind::Empty);
    let wants_fixes = asked.context.only.as_ref().is_none_or(|kinds| kinds.iter().any(covers_fixes));
    let overlaps = diagnostic.range.start <= asked.range.end && asked.range.start <= diagnostic.range.end;
    (wants_fixes && overlaps && offers.action_literals()).then(|| {
        lsp::CodeActionResponse::CodeAction(lsp::CodeAction {
            title,
            kind: offers.action_kind(lsp::CodeActionKind::QuickFix),
            diagnostics: Some(vec![offers.fit_diagnostic(diagnostic.clone())]),
            is_preferred: offers.preferred_actions().then_some(true),
            edit: Some(workspace_edit([change], offers)),
            ..Default::default()
        })
    })
}
