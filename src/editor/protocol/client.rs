//! What the editor can do, and the ways to tell it something.

use std::path::PathBuf;

use gen_lsp_types::json_rpc::{Id, RequestObject, ResponseObject};
use gen_lsp_types::{
    Diagnostic, LogMessageNotification, LogMessageParams, MessageType, Notification, PublishDiagnosticsNotification,
    PublishDiagnosticsParams, ShowMessageNotification, ShowMessageParams, Uri,
};
use serde_json::{json, Value};

use super::{frames, uri, Answer, Encoding};

#[derive(Default)]
pub(crate) struct Client {
    pub(in crate::editor) encoding: Encoding,
    pub(in crate::editor) folders: Vec<PathBuf>,
    /// Whether an edit can name the version of the document that it is meant for.
    pub(in crate::editor) checks_versions: bool,
    pub(in crate::editor) nests_symbols: bool,
}

impl Client {
    /// Picks what it needs from the parameters of `initialize`, so that an oddity elsewhere in them does no harm.
    pub(super) fn new(params: &Value) -> Self {
        let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
        let capabilities = &params["capabilities"];
        let offered = list(&capabilities["general"]["positionEncodings"]);
        let folders = list(&params["workspaceFolders"]);
        let uris = folders.iter().map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        Client {
            encoding: offered.iter().find_map(|name| Encoding::named(name.as_str()?)).unwrap_or_default(),
            folders: uris.filter_map(|folder| uri::to_path(&folder.as_str()?.into())).collect(),
            checks_versions: capabilities["workspace"]["workspaceEdit"]["documentChanges"] == true,
            nests_symbols: capabilities["textDocument"]["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
        }
    }

    pub(in crate::editor) fn publish(&self, uri: &Uri, version: Option<i32>, diagnostics: Vec<Diagnostic>) {
        self.notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams {
            uri: uri.clone(),
            version,
            diagnostics,
        });
    }

    pub(in crate::editor) fn warn(&self, message: String) {
        self.notify::<ShowMessageNotification>(ShowMessageParams { kind: MessageType::Warning, message });
    }

    pub(super) fn log(&self, message: String) {
        self.notify::<LogMessageNotification>(LogMessageParams { kind: MessageType::Warning, message });
    }

    pub(super) fn respond(&self, id: Id, answer: Answer<Value>) {
        let response = match answer {
            Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
            Err(error) => json!(ResponseObject::from_error(id, error)),
        };
        frames::write(&response.to_string());
    }

    fn notify<N: Notification>(&self, params: N::Params) {
        frames::write(&json!(RequestObject::from_notification::<N>(params)).to_string());
    }
}
