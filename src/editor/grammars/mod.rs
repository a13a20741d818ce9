//! The server for `.gram` files: `pegen-rs lsp`.

mod completion;
pub(super) mod diagnostics;
mod file;
mod highlighting;
mod hover;
mod names;
mod navigation;
mod outline;
mod rename;
mod variables;
pub(super) mod workspace;

use std::rc::Rc;

use gen_lsp_types as lsp;
use serde_json::{json, Value};

use super::format::format;
use super::protocol::{refusal, typed, unknown_method, Answer, Client, Document, Service};
use diagnostics::Diagnostics;
use file::File;
use workspace::Workspace;

#[derive(Default)]
pub(crate) struct GrammarService {
    workspace: Workspace,
    diagnostics: Diagnostics,
    skip_actions: bool,
}

impl GrammarService {
    pub(crate) fn new(skip_actions: bool) -> Self {
        GrammarService { skip_actions, ..GrammarService::default() }
    }

    fn file(&self, document: &lsp::TextDocumentIdentifier) -> Option<Rc<File>> {
        self.workspace.file(&file::path_of(&document.uri))
    }

    /// Answers a question about one place. A file that we cannot read has no answer.
    fn at<T>(
        &self,
        place: &lsp::TextDocumentPositionParams,
        answer: impl FnOnce(&Workspace, &Rc<File>, usize) -> Option<T>,
    ) -> Answer<Option<T>> {
        let Some(file) = self.file(&place.text_document) else { return Ok(None) };
        Ok(answer(&self.workspace, &file, file.text.offset(place.position)))
    }

    fn rename(&mut self, params: &lsp::RenameParams, client: &Client) -> Answer<Option<lsp::WorkspaceEdit>> {
        self.workspace.look_around();
        let renamed = self.at(&params.text_document_position_params, |workspace, file, offset| {
            Some(rename::rename(workspace, file, offset, &params.new_name))
        })?;
        let Some(renamed) = renamed.transpose().map_err(refusal)? else { return Ok(None) };
        if !renamed.notes.is_empty() {
            client.warn(renamed.notes.join(" "));
        }
        Ok(Some(file::workspace_edit(&renamed.edits, client)))
    }
}

impl Service for GrammarService {
    fn initialize(&mut self, client: &Client) -> Value {
        self.workspace = Workspace::new(client.encoding, client.folders.clone());
        json!({
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": { "triggerCharacters": ["@", "%", "\\"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "semanticTokensProvider": { "legend": highlighting::legend(), "full": true },
            "workspaceSymbolProvider": true,
        })
    }

    fn update(&mut self, uri: &lsp::Uri, document: Option<&Document>) {
        self.workspace.update(uri, document);
        self.diagnostics.mark_changed(uri);
    }

    fn publish(&mut self, client: &Client) {
        self.diagnostics.publish(&self.workspace, self.skip_actions, client);
    }

    fn answer(&mut self, method: &str, params: Value, client: &Client) -> Answer<Value> {
        match method {
            "textDocument/codeAction" => typed::<lsp::CodeActionRequest>(params, |params| {
                Ok(self.file(&params.text_document).map(|file| self.diagnostics.fixes(&file, params.range, client)))
            }),
            "textDocument/completion" => typed::<lsp::CompletionRequest>(params, |params| {
                self.at(&params.text_document_position_params, completion::complete)
            }),
            "textDocument/definition" => typed::<lsp::DefinitionRequest>(params, |params| {
                self.at(&params.text_document_position_params, navigation::definition)
            }),
            "textDocument/documentHighlight" => typed::<lsp::DocumentHighlightRequest>(params, |params| {
                self.at(&params.text_document_position_params, |_, file, offset| navigation::highlights(file, offset))
            }),
            "textDocument/documentSymbol" => typed::<lsp::DocumentSymbolRequest>(params, |params| {
                Ok(self.file(&params.text_document).map(|file| outline::of_file(&file, client)))
            }),
            "textDocument/formatting" => typed::<lsp::DocumentFormattingRequest>(params, |params| {
                Ok(self.file(&params.text_document).and_then(|file| formatting_edits(&file)))
            }),
            "textDocument/hover" => typed::<lsp::HoverRequest>(params, |params| {
                self.at(&params.text_document_position_params, hover::hover)
            }),
            "textDocument/prepareRename" => typed::<lsp::PrepareRenameRequest>(params, |params| {
                self.at(&params.text_document_position_params, |_, file, offset| {
                    Some(file.range(file.mention_at(offset)?.span).into())
                })
            }),
            "textDocument/references" => typed::<lsp::ReferencesRequest>(params, |params| {
                self.workspace.look_around();
                self.at(&params.text_document_position_params, |workspace, file, offset| {
                    navigation::references(workspace, file, offset, params.context.include_declaration)
                })
            }),
            "textDocument/rename" => typed::<lsp::RenameRequest>(params, |params| self.rename(&params, client)),
            "textDocument/semanticTokens/full" => typed::<lsp::SemanticTokensRequest>(params, |params| {
                Ok(self.file(&params.text_document).map(|file| highlighting::tokens(&self.workspace, &file)))
            }),
            "workspace/symbol" => typed::<lsp::WorkspaceSymbolRequest>(params, |params| {
                self.workspace.look_around();
                Ok(Some(outline::search(&self.workspace, &params.query).into()))
            }),
            _ => Err(unknown_method(method)),
        }
    }
}

/// Replaces only the lines from the first that differs to the last, so that the editor's cursor and marks stay.
fn formatting_edits(file: &File) -> Option<Vec<lsp::TextEdit>> {
    let (old, new) = (file.text.as_str(), format(file.source()).ok()?);
    if old == new {
        return Some(Vec::new());
    }
    let lines = |text| str::split_inclusive(text, '\n');
    let same_length = |(old, new): (&str, &str)| (old == new).then_some(old.len());
    let start: usize = lines(old).zip(lines(&new)).map_while(same_length).sum();
    let end: usize = lines(&old[start..]).rev().zip(lines(&new[start..]).rev()).map_while(same_length).sum();
    let new_text = new[start..new.len() - end].replace('\n', file.line_end);
    Some(vec![lsp::TextEdit { range: file.text.range(start..old.len() - end), new_text }])
}
