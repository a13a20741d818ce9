//! The server for files of a user's own language: `pegen-rs lsp --grammar`.

mod analysis;
mod completion;
mod grammar;
mod guide;
mod kinds;
mod names;
mod outline;
mod painter;
mod ranges;
mod spans;
mod view;

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use gen_lsp_types as lsp;
use serde_json::{json, Value};

use super::grammars::workspace::Workspace;
use super::protocol::edits::fix_provider;
use super::protocol::{typed, unknown_method, uri, Answer, Client, Document, Encoding, Service, Text};
use crate::check::load::identity;
use crate::check::Options;
use analysis::Analysis;
use grammar::Watched;
use view::View;

pub(crate) struct LanguageService {
    grammar: Watched,
    encoding: Encoding,
    files: HashMap<lsp::Uri, OpenFile>,
    /// Those whose diagnostics are out of date.
    changed: HashSet<lsp::Uri>,
}

struct OpenFile {
    version: i32,
    text: Text,
    /// It is made once for each text and grammar.
    analysis: OnceCell<Analysis>,
}

impl LanguageService {
    /// `grammar` is an absolute path.
    pub(crate) fn new(grammar: PathBuf, options: Options) -> Self {
        let grammar = Watched::new(grammar, options);
        LanguageService { grammar, encoding: Encoding::default(), files: HashMap::new(), changed: HashSet::new() }
    }

    /// There is none of a file that is not open, or without a grammar.
    fn view<'a>(&'a self, uri: &'a lsp::Uri, client: &'a Client) -> Option<View<'a>> {
        let (OpenFile { version, text, analysis }, language) = (self.files.get(uri)?, self.grammar.language.as_ref()?);
        let analysis = analysis.get_or_init(|| Analysis::of(text.as_str(), language));
        Some(View { uri, version: *version, text, analysis, language, offers: &client.offers })
    }
}

impl Service for LanguageService {
    fn initialize(&mut self, client: &Client) -> Value {
        (self.encoding, self.grammar.workspace) = (client.encoding, Workspace::new(client.encoding, Vec::new()));
        json!({
            "codeActionProvider": fix_provider(&client.offers),
            "completionProvider": {},
            "definitionProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "referencesProvider": true,
            "selectionRangeProvider": true,
            "semanticTokensProvider": { "legend": view::legend(&client.offers), "full": true },
        })
    }

    fn update(&mut self, uri: &lsp::Uri, document: Option<&Document>) {
        // An editor may send the grammar here too, so that we hear when it is saved.
        if uri::to_path(uri).is_some_and(|path| identity(&path) == identity(&self.grammar.path)) {
            return;
        }
        match document {
            Some(Document { version, text }) => {
                let text = Text::new(text.clone(), self.encoding);
                self.files.insert(uri.clone(), OpenFile { version: *version, text, analysis: OnceCell::new() })
            }
            None => self.files.remove(uri),
        };
        self.changed.insert(uri.clone());
    }

    fn publish(&mut self, client: &Client) {
        if self.grammar.follow(client) && !self.files.is_empty() {
            self.files.values_mut().for_each(|file| file.analysis = OnceCell::new());
            self.changed.extend(self.files.keys().cloned());
            client.refresh_colours();
        }
        for uri in std::mem::take(&mut self.changed) {
            let diagnostics = self.view(&uri, client).map_or(Vec::new(), |view| view.diagnostics());
            client.publish(&uri, self.files.get(&uri).map(|file| file.version), diagnostics);
        }
    }

    fn answer(&mut self, method: &str, params: Value, client: &Client) -> Answer<Value> {
        let uri = lsp::Uri::from(params["textDocument"]["uri"].as_str().unwrap_or(""));
        let view = || self.view(&uri, client);
        match method {
            "textDocument/codeAction" => {
                typed::<lsp::CodeActionRequest>(params, |params| Ok(view().map(|view| view.fixes(&params))))
            }
            "textDocument/completion" => typed::<lsp::CompletionRequest>(params, |params| {
                Ok(view().and_then(|view| completion::complete(&view, params.text_document_position_params.position)))
            }),
            "textDocument/definition" => typed::<lsp::DefinitionRequest>(params, |params| {
                Ok(view().and_then(|view| view.definition(params.text_document_position_params.position)))
            }),
            "textDocument/documentHighlight" => typed::<lsp::DocumentHighlightRequest>(params, |params| {
                let found =
                    view().and_then(|view| view.references(params.text_document_position_params.position, true));
                Ok(found.map(|found| found.iter().map(|it| lsp::DocumentHighlight::new(it.range, None)).collect()))
            }),
            "textDocument/documentSymbol" => {
                typed::<lsp::DocumentSymbolRequest>(params, |_| Ok(view().map(|view| outline::symbols(&view))))
            }
            "textDocument/foldingRange" => {
                typed::<lsp::FoldingRangeRequest>(params, |_| Ok(view().map(|view| ranges::folds(&view))))
            }
            "textDocument/references" => typed::<lsp::ReferencesRequest>(params, |params| {
                let position = params.text_document_position_params.position;
                Ok(view().and_then(|view| view.references(position, params.context.include_declaration)))
            }),
            "textDocument/selectionRange" => typed::<lsp::SelectionRangeRequest>(params, |params| {
                Ok(view().map(|view| params.positions.iter().map(|&at| ranges::selection(&view, at)).collect()))
            }),
            "textDocument/semanticTokens/full" => {
                typed::<lsp::SemanticTokensRequest>(params, |_| Ok(view().map(|view| view.colours())))
            }
            _ => Err(unknown_method(method)),
        }
    }
}
