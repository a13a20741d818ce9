//! The server for `.gram` files: `pegen-rs lsp`.

mod completion;
mod diagnostics;
mod file;
mod formatting;
mod highlighting;
mod hover;
mod names;
mod navigation;
mod outline;
mod rename;
pub(super) mod report;
mod variables;
pub(super) mod workspace;

use std::rc::Rc;

use gen_lsp_types as lsp;
use serde_json::{json, Value};

use super::protocol::edits::{fix_provider, workspace_edit};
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

    /// Answers a question about a document. A file that we cannot read has no answer.
    fn about<T>(
        &self,
        document: &lsp::TextDocumentIdentifier,
        answer: impl FnOnce(&Workspace, &Rc<File>) -> Option<T>,
    ) -> Answer<Option<T>> {
        Ok(self.workspace.seen_from(&document.uri).and_then(|(workspace, file)| answer(&workspace, &file)))
    }

    /// The same about one place.
    fn at<T>(
        &self,
        place: &lsp::TextDocumentPositionParams,
        answer: impl FnOnce(&Workspace, &Rc<File>, usize) -> Option<T>,
    ) -> Answer<Option<T>> {
        self.about(&place.text_document, |workspace, file| answer(workspace, file, file.text.offset(place.position)))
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
        Ok(Some(workspace_edit(renamed.edits.iter().map(|(file, edits)| file.change(edits)), &client.offers)))
    }
}

impl Service for GrammarService {
    fn initialize(&mut self, client: &Client) -> Value {
        self.workspace = Workspace::new(client.encoding, client.folders.clone());
        let offers = &client.offers;
        json!({
            "codeActionProvider": fix_provider(offers),
            "completionProvider": { "triggerCharacters": ["@", "%", "\\"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": if offers.prepare_rename() { json!({ "prepareProvider": true }) } else { json!(true) },
            "semanticTokensProvider": { "legend": highlighting::legend(offers), "full": true },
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
        let offers = &client.offers;
        match method {
            "textDocument/codeAction" => typed::<lsp::CodeActionRequest>(params, |params| {
                self.about(&params.text_document, |_, file| Some(self.diagnostics.fixes(file, &params, client)))
            }),
            "textDocument/completion" => typed::<lsp::CompletionRequest>(params, |params| {
                self.at(&params.text_document_position_params, |workspace, file, offset| {
                    completion::complete(workspace, file, offset, offers)
                })
            }),
            "textDocument/definition" => typed::<lsp::DefinitionRequest>(params, |params| {
                self.at(&params.text_document_position_params, navigation::definition)
            }),
            "textDocument/documentHighlight" => typed::<lsp::DocumentHighlightRequest>(params, |params| {
                self.at(&params.text_document_position_params, |_, file, offset| navigation::highlights(file, offset))
            }),
            "textDocument/documentSymbol" => typed::<lsp::DocumentSymbolRequest>(params, |params| {
                self.about(&params.text_document, |_, file| Some(outline::of_file(file, offers)))
            }),
            "textDocument/formatting" => typed::<lsp::DocumentFormattingRequest>(params, |params| {
                self.about(&params.text_document, |_, file| formatting::edits(file))
            }),
            "textDocument/hover" => typed::<lsp::HoverRequest>(params, |params| {
                self.at(&params.text_document_position_params, |workspace, file, offset| {
                    hover::hover(workspace, file, offset, &offers.hover_markup())
                })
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
                self.about(&params.text_document, |workspace, file| Some(highlighting::tokens(workspace, file, offers)))
            }),
            "workspace/symbol" => typed::<lsp::WorkspaceSymbolRequest>(params, |params| {
                self.workspace.look_around();
                Ok(Some(outline::search(&self.workspace, &params.query, offers).into()))
            }),
            _ => Err(unknown_method(method)),
        }
    }
}
